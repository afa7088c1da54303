/* Finds what the other solvers start from. */
#include "pure/isotherm.h"

static int eos_locate_critical_point(eos_solver *solver, eos_coexistence_curve *curve)
{
    const eos_model_head *const closed_form = solver->substance->model;
    double T = closed_form->critical_temperature, rho = closed_form->critical_density;
    int status = !isnan(T)           ? EOS_OK
                 : EOS_LOOPS(solver) ? eos_find_critical_point(solver, &T, &rho)
                                     : eos_find_hull_critical_point(solver, &T, &rho);
    if (status || (status = (int)eos_first(eos_set_temperature(solver, eos_splat(T)))))
        return status;
    const double p = EOS_R(solver) * T * eos_first(eos_isotherm_at(solver, eos_splat(rho)).P);
    if (!(p > 0.0))
        return EOS_UNDEFINED;
    curve->Tc = T, curve->rhoc = rho, curve->pc = p;
    return EOS_OK;
}

/* Fills `curve`, which the substance has as its estimates. To find nothing is no failure. */
EOS_INTERNAL void eos_prepare_fluid(const eos_substance *substance, eos_coexistence_curve *curve,
                                    eos_scratch scratch)
{
    eos_solver solver;
    memset(curve, 0, sizeof *curve);
    curve->Tc = curve->rhoc = curve->pc = EOS_NAN;
    eos_start_solver(&solver, substance, scratch, 1);
    curve->critical_status = eos_locate_critical_point(&solver, curve);
    if (!curve->critical_status && EOS_LOOPS(&solver))
        eos_trace_curve(&solver, curve);
}

/* Adds to a prepared curve what makes flashes quick. */
EOS_INTERNAL void eos_prepare_flashes(const eos_substance *substance, eos_coexistence_curve *curve,
                                      eos_scratch scratch)
{
    eos_solver solver;
    eos_start_solver(&solver, substance, scratch, 0);
    if (curve->nodes >= EOS_STENCIL && eos_has_heat_capacities(substance)) {
        eos_measure_curve(&solver, curve);
        eos_tabulate_guesses(&solver, curve);
    }
}
