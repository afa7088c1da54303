/* The sure way to the other flashes: a bracketed search among equilibria at given T and rho. */
#include "pure/solver.h"

/* From rho and an eos_variable that rises with T. Water's pressure has a minimum near 4 degC, and
 * the search, which comes from above, ends on the warmer side of that. */
EOS_INTERNAL eos_real eos_solve_isochore(eos_solver *solver, eos_real rho, int variable,
                                         eos_real goal, eos_real *out)
{
    eos_real status =
        eos_fail(eos_splat(0.0), eos_not((rho >= 0.0) & (rho < EOS_INFINITY)), EOS_BAD_DENSITY);
    if (variable == EOS_PRESSURE)
        status = eos_fail(status, eos_not(eos_is_positive(goal)), EOS_BAD_PRESSURE);
    if (variable == EOS_PRESSURE || variable == EOS_ENTROPY)
        status = eos_fail(status, rho == 0.0, EOS_BAD_DENSITY);
    status = eos_fail(status, eos_not(eos_is_finite(goal)), EOS_BAD_ARGUMENT);
    const eos_mask wanted = status == 0.0;
    eos_search search = eos_search_temperature(solver->curve, wanted);
    eos_real last;
    eos_mask too_dense = wanted;
    do {
        /* Lanes that have settled are evaluated again, to the same values. */
        last = eos_equilibrate(solver, search.x, rho, wanted, out);
        too_dense = too_dense & (last == eos_splat(EOS_TOO_DENSE));
        const eos_real cv = out[EOS_OVERALL(cv)], heating = out[EOS_SLOPE(dp_dt)];
        eos_real f = out[EOS_OVERALL(u)] - goal, slope = cv;
        if (variable == EOS_ENTROPY) {
            f = out[EOS_OVERALL(s)] - goal, slope = cv / search.x;
        } else if (variable == EOS_ENTHALPY) {
            f = out[EOS_OVERALL(h)] - goal;
            slope = cv + eos_select(rho > 0.0, heating / rho, eos_splat(EOS_R(solver)));
        } else if (variable == EOS_PRESSURE) {
            /* A vapour pressure is nearer to a straight line as its logarithm. */
            const eos_real p = out[EOS_OVERALL(p)];
            const eos_mask two = out[EOS_OVERALL(n_phases)] == 2.0;
            f = eos_select(two, p * eos_log(p / goal), p - goal), slope = heating;
            f = eos_select(heating > 0.0, f, eos_splat(EOS_NAN));
        }
        f = eos_select(eos_has_values(last), f, eos_splat(EOS_NAN));
        eos_search_step_temperature(&search, f, -f / slope);
    } while (eos_any(search.active));
    if (variable == EOS_PRESSURE)
        out[EOS_OVERALL(p)] = goal;
    status = eos_fail(status, too_dense, EOS_TOO_DENSE);
    return eos_first_failure(eos_first_failure(status, search.status), last);
}

/* The step of a search in density, given that of its logarithm. It stops without a last move. */
EOS_INLINE void eos_search_step_density(eos_search *s, eos_real f, eos_real growth, double dense)
{
    const eos_real size = eos_abs(growth), small = eos_splat(EOS_TEMPERATURE_NOISE);
    const eos_mask settled =
        (size <= EOS_KERNEL_ROUNDING) | ((size < small) & (eos_abs(s->last_step) < small * s->x));
    const eos_real step = s->x * eos_expm1(eos_min(growth, eos_splat(10.0)));
    /* Short steps in a dense fluid land on a false loop rather than pass over it. */
    eos_search_step(s, f, eos_select(settled, eos_splat(0.0), step), settled, 1e-6 * s->x,
                    eos_max(1.12 * s->x, eos_splat(dense)));
}

/* The critical density; or, failing that, one that is ordinary for the model. */
static double eos_middle_density(eos_solver *solver)
{
    if (!solver->curve->critical_status)
        return solver->curve->rhoc;
    eos_set_temperature(solver, eos_splat(298.15));
    return 0.2 * eos_first(eos_max_density(solver));
}

/* The entropy falls with the density, but for water below 4 degC. It comes from the side of the
 * gas, and so ends on the least dense state. */
EOS_INTERNAL eos_real eos_solve_t_s(eos_solver *solver, eos_real T, eos_real s, eos_real *out)
{
    eos_real status = eos_fail(eos_splat(0.0), eos_not(eos_is_positive(T)), EOS_BAD_TEMPERATURE);
    status = eos_fail(status, eos_not(eos_is_finite(s)), EOS_BAD_ARGUMENT);
    const eos_mask wanted = status == 0.0;
    const double middle = eos_middle_density(solver);
    eos_search search = eos_search_start(eos_splat(1e-3 * middle), eos_splat(DBL_MIN),
                                         eos_splat(1e3 * middle), wanted);
    eos_real last;
    do {
        last = eos_equilibrate(solver, T, search.x, wanted, out);
        const eos_real f =
            eos_select(eos_has_values(last), s - out[EOS_OVERALL(s)], eos_splat(EOS_NAN));
        /* The volume changes by this fraction of itself. In two phases that is exact. */
        const eos_real swelling = f * search.x / out[EOS_SLOPE(dp_dt)];
        const eos_mask two = out[EOS_OVERALL(n_phases)] == 2.0;
        const eos_real least = search.x / (1.001 * out[EOS_OVERALL(rho_liquid)]) - 1.0;
        const eos_real growth = eos_select(two, -eos_log1p(eos_max(swelling, least)), -swelling);
        const eos_real from = search.x, edge = out[EOS_OVERALL(rho_liquid)];
        eos_search_step_density(&search, f, growth, middle);
        /* Between the two phases there are no false loops to be wary of. */
        const eos_real far = from * eos_exp(growth);
        search.x = eos_select(search.active & two & (far > search.x) & (far < search.high),
                              eos_min(far, 1.001 * edge), search.x);
    } while (eos_any(search.active));
    return eos_first_failure(eos_first_failure(status, search.status), last);
}

/* Along an isentrope the enthalpy rises with the density, in one phase or two. */
EOS_INTERNAL eos_real eos_solve_h_s(eos_solver *solver, eos_real h, eos_real s, eos_real *out)
{
    const eos_real status =
        eos_fail(eos_splat(0.0), eos_not(eos_is_finite(h + s)), EOS_BAD_ARGUMENT);
    const double middle = eos_middle_density(solver);
    /* A thin gas's isentrope would be far too hot at the critical density. */
    const eos_mask thin =
        (eos_solve_t_s(solver, eos_search_temperature(solver->curve, status == 0.0).x, s, out)
         == 0.0)
        & (out[EOS_OVERALL(rho)] < middle);
    eos_search search =
        eos_search_start(eos_select(thin, out[EOS_OVERALL(rho)], eos_splat(middle)),
                         eos_splat(DBL_MIN), eos_splat(1e3 * middle), status == 0.0);
    /* A cold liquid's isentrope may leave the model on its way into the two-phase region. */
    search.anchor = search.high;
    eos_real last;
    do {
        last = eos_solve_isochore(solver, search.x, EOS_ENTROPY, s, out);
        const eos_real f =
            eos_select(eos_has_values(last), out[EOS_OVERALL(h)] - h, eos_splat(EOS_NAN));
        const eos_real heating = out[EOS_SLOPE(dp_dt)] / search.x, T = out[EOS_OVERALL(T)];
        const eos_real slope =
            out[EOS_SLOPE(dp_drho)] + T * heating * heating / out[EOS_OVERALL(cv)];
        /* Where the enthalpy barely changes, it is met long before the steps become small. */
        const eos_mask met = eos_abs(f) < EOS_ROUNDING * (eos_abs(h) + EOS_R(solver) * T);
        eos_search_step_density(&search, f, eos_select(met, eos_splat(0.0), -f / slope), middle);
    } while (eos_any(search.active));
    return eos_first_failure(eos_first_failure(status, search.status), last);
}
