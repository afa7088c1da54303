/* The sure way to a flash from p and the enthalpy or the entropy: a search in temperature along the
 * isobar, on which these rise steadily. */
#include "pure/solver.h"

/* By how much the entropy over R must rise to meet `goal`, the enthalpy or the entropy in `row`. */
EOS_INLINE eos_real eos_entropy_lacking(const eos_solver *solver, const eos_real *state, int row,
                                        eos_real goal)
{
    const eos_real lacking = (goal - state[row]) * (1.0 / EOS_R(solver));
    return row == EOS_ROW(h) ? lacking / state[EOS_ROW(T)] : lacking;
}

/* Newton's step towards `goal` along the isobar, as a fraction of the temperature. */
EOS_INLINE eos_real eos_warming(const eos_solver *solver, const eos_real *state, int row,
                                eos_real goal)
{
    return EOS_R(solver) * eos_entropy_lacking(solver, state, row, goal) / state[EOS_ROW(cp)];
}

/* Newton's method in T and rho together, from close by. Unlike a search along the isobar, it is
 * well conditioned at the critical point. Gives the lanes that converged. */
static eos_mask eos_finish_isobar(eos_solver *solver, eos_real p, int row, eos_real goal,
                                  eos_mask wanted, eos_real *T, eos_real *rho)
{
    eos_mask active = wanted;
    for (int iteration = 0; iteration < 12 && eos_any(active); ++iteration) {
        eos_bulk bulk;
        eos_set_bulk(solver, *T, *rho, eos_splat(EOS_NAN), &bulk);
        const eos_real D = eos_stiffness(bulk.Ar), N = eos_thermal_pressure(bulk.Ar);
        const eos_real cv = bulk.rows[EOS_ROW(cv)] * (1.0 / EOS_R(solver));
        const eos_real dp = (p - bulk.rows[EOS_ROW(p)]) / (*rho * EOS_R(solver) * *T);
        const eos_real ds = eos_entropy_lacking(solver, bulk.rows, row, goal)
                            - (row == EOS_ROW(h) ? dp : eos_splat(0.0));
        const eos_real determinant = N * N + cv * D;
        const eos_real t = (N * dp + D * ds) / determinant, r = (cv * dp - N * ds) / determinant;
        /* At a singular point there is no step, and there may be no need of one. */
        active = active
                 & eos_not(eos_not(eos_is_finite(t + r))
                           & (eos_abs(dp) + eos_abs(ds) < EOS_ISOBAR_RESIDUAL));
        *T = eos_select(active, *T + *T * t, *T);
        *rho = eos_select(active, *rho + *rho * r, *rho);
        active = active & eos_not(eos_abs(t) + eos_abs(r) < EOS_NEWTON_TOLERANCE);
    }
    return eos_not(active);
}

/* From p and the enthalpy or the entropy, whichever is in `row` of a state. */
EOS_INTERNAL eos_real eos_solve_isobar(eos_solver *solver, eos_real p, int row, eos_real goal,
                                       eos_real *out)
{
    const eos_real unknown = eos_splat(EOS_NAN), zero = eos_splat(0.0);
    eos_real status = eos_fail(zero, eos_not(eos_is_positive(p)), EOS_BAD_PRESSURE);
    status = eos_fail(status, eos_not(eos_is_finite(goal)), EOS_BAD_ARGUMENT);
    eos_search search = eos_search_temperature(solver->curve, status == 0.0);
    eos_real phase = eos_splat(EOS_STABLE), fraction = unknown,
             rho = eos_splat(1e-3 * solver->curve->rhoc);

    const eos_dome dome = eos_coexist_at_pressure(solver, p, status == 0.0);
    const eos_mask crosses = dome.status == 0.0;
    eos_mask inside = eos_nowhere();
    eos_bulk liquid, vapor, bulk;
    if (!eos_dome_is_unknown(solver))
        status = eos_fail(status, dome.status == eos_splat(EOS_NOT_CONVERGED), EOS_NOT_CONVERGED);
    if (eos_any(crosses)) {
        eos_set_bulk(solver, dome.T, dome.liquid, p, &liquid);
        eos_set_bulk(solver, dome.T, dome.vapor, p, &vapor);
        fraction = (goal - liquid.rows[row]) / (vapor.rows[row] - liquid.rows[row]);
        const eos_mask colder = crosses & (fraction <= 0.0), hotter = crosses & (fraction >= 1.0);
        inside = crosses & (fraction > 0.0) & (fraction < 1.0);
        phase = eos_select(colder, eos_splat(EOS_LIQUID),
                           eos_select(hotter, eos_splat(EOS_VAPOR), phase));
        const eos_real change = eos_select(colder, eos_warming(solver, liquid.rows, row, goal),
                                           eos_warming(solver, vapor.rows, row, goal));
        const eos_real least = eos_select(colder, eos_splat(-0.3), zero),
                       most = eos_as_real(hotter);
        search.x =
            eos_select(crosses, dome.T + dome.T * eos_min(most, eos_max(least, change)), search.x);
        search.anchor = eos_select(crosses, dome.T, search.anchor);
        search.high = eos_select(colder, dome.T, search.high);
        search.low = eos_select(hotter, dome.T, search.low);
        search.high_is_wall = eos_not(colder);
        search.low_is_wall = eos_not(hotter);
    }
    const eos_mask single = search.active = (status == 0.0) & eos_not(inside);
    while (eos_any(search.active)) {
        eos_real trial;
        const eos_real found = eos_solve_density(solver, search.x, p, phase, search.active, &trial);
        rho = eos_select(search.active & (found == 0.0), trial, rho);
        eos_set_bulk(solver, search.x, rho, p, &bulk);
        const eos_real f =
            eos_select(found == 0.0, -eos_entropy_lacking(solver, bulk.rows, row, goal), unknown);
        const eos_real step = search.x * eos_warming(solver, bulk.rows, row, goal);
        const eos_mask settled = eos_abs(f) < EOS_ISOBAR_HANDOVER;
        eos_search_step(&search, f, eos_select(settled, zero, step), settled, 0.7 * search.x,
                        2.0 * search.x);
    }
    status = eos_first_failure(status, search.status);
    const eos_mask converged =
        eos_finish_isobar(solver, p, row, goal, single & (status == 0.0), &search.x, &rho);
    eos_set_bulk(solver, search.x, eos_select(inside, dome.liquid, rho), p, &bulk);
    eos_one_phase(solver, &bulk, out);
    if (eos_any(inside))
        eos_two_phases(EOS_R(solver), &liquid, &vapor, fraction, inside, out);
    status = eos_first_failure(status, eos_confirm_one_phase(solver, bulk.rows, status == 0.0));
    return eos_first_failure(eos_fail(status, eos_not(converged), EOS_NOT_CONVERGED), bulk.status);
}
