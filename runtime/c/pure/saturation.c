#include "pure/solver.h"

/* T, or p if `from_pressure`, to T, p and the densities of the liquid and the vapour. */
EOS_INTERNAL eos_real eos_task_dome(eos_solver *solver, const eos_real *given, int from_pressure,
                                    eos_real *rows)
{
    const eos_dome dome = from_pressure
                              ? eos_coexist_at_pressure(solver, given[0], eos_everywhere())
                              : eos_coexist(solver, given[0], eos_everywhere());
    rows[0] = dome.T, rows[1] = dome.p, rows[2] = dome.liquid, rows[3] = dome.vapor;
    return eos_fail(dome.status, eos_min(dome.p, dome.vapor) < DBL_MIN, EOS_OUT_OF_RANGE);
}

/* Both halves of an eos_saturation. */
static eos_real eos_two_states(eos_solver *solver, eos_real T, eos_real p, eos_real liquid,
                               eos_real vapor, eos_real *rows)
{
    if (EOS_LANES > 1 && solver->single) {
        eos_set_lane(&liquid, EOS_LANES - 1, eos_first(vapor));
        const eos_real both = eos_state_rows(solver, T, liquid, p, rows);
        for (int k = 0; k < EOS_STATE_WIDTH; ++k)
            rows[EOS_STATE_WIDTH + k] = eos_splat(eos_lane(rows[k], EOS_LANES - 1));
        return eos_first_failure(both, eos_splat(eos_lane(both, EOS_LANES - 1)));
    }
    const eos_real status = eos_state_rows(solver, T, liquid, p, rows);
    return eos_first_failure(status, eos_state_rows(solver, T, vapor, p, rows + EOS_STATE_WIDTH));
}

/* Likewise, to an eos_saturation. */
EOS_INTERNAL eos_real eos_task_saturation(eos_solver *solver, const eos_real *given,
                                          int from_pressure, eos_real *rows)
{
    eos_real dome[4];
    const eos_real status = eos_task_dome(solver, given, from_pressure, dome);
    return eos_first_failure(status,
                             eos_two_states(solver, dome[0], dome[1], dome[2], dome[3], rows));
}

/* Shifts `gas`, which is the substance's own, so that h and s have an eos_reference_state. */
EOS_INTERNAL int eos_shift_ideal_gas(const eos_substance *substance, eos_ideal_gas *gas, int state,
                                     eos_scratch scratch)
{
    const eos_real given = eos_splat(state == EOS_IIR   ? 273.15
                                     : state == EOS_NBP ? 101325
                                                        : 233.15);
    const double entropy = state == EOS_IIR ? 1000.0 * gas->molar_mass : 0.0;
    eos_real rows[2 * EOS_STATE_WIDTH];
    eos_solver solver;
    if (state != EOS_IIR && state != EOS_ASHRAE && state != EOS_NBP)
        return EOS_BAD_ARGUMENT;
    if (!eos_has_heat_capacities(substance) || isnan(entropy))
        return EOS_NO_IDEAL_GAS;
    eos_start_solver(&solver, substance, scratch, 1);
    const int status = (int)eos_first(eos_task_saturation(&solver, &given, state == EOS_NBP, rows));
    if (!status) {
        gas->enthalpy += 200.0 * entropy - eos_first(rows[EOS_ROW(h)]);
        gas->entropy += entropy - eos_first(rows[EOS_ROW(s)]);
    }
    return status;
}

/* T to an eos_saturation. */
EOS_INTERNAL eos_real eos_task_spinodal(eos_solver *solver, const eos_real *given, int option,
                                        eos_real *rows)
{
    const eos_dome dome = eos_coexist_with_loop(solver, given[0]);
    eos_real status = dome.status, liquid, vapor;
    (void)option;
    status = eos_first_failure(
        status, eos_find_spinodal(solver, &dome, eos_everywhere(), status == 0.0, &liquid));
    status = eos_first_failure(
        status, eos_find_spinodal(solver, &dome, eos_nowhere(), status == 0.0, &vapor));
    return eos_first_failure(
        status, eos_two_states(solver, dome.T, eos_splat(EOS_NAN), liquid, vapor, rows));
}
