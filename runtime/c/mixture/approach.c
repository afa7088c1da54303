/* Two ways to reach a phase boundary of a feed, for a system that holds it as x: from Wilson's
 * estimate, which is quick, and by stability tests along T or p, which needs no estimate. */
#include "mixture/curves.h"

#define EOS_MIX_BOUNDARY_SUBSTITUTIONS 8

/* Sets y_i = x_i K_i, and scales K to make them mole fractions. Returns the logarithm of their sum
 * before that. */
static double eos_mix_compose(int n, const double *x, double *ln_K, double *y)
{
    double largest = -EOS_INFINITY;
    for (int i = 0; i < n; ++i)
        if (x[i] > 0.0 && ln_K[i] > largest)
            largest = ln_K[i];
    for (int i = 0; i < n; ++i)
        y[i] = x[i] * eos_mix_exp(ln_K[i] - largest);
    const double ln_sum = largest + log(eos_mix_normalise(n, y));
    for (int i = 0; i < n; ++i)
        ln_K[i] -= ln_sum;
    return ln_sum;
}

/* Wilson's estimate of d ln(sum of K x)/d ln T. */
static double eos_mix_volatility_slope(const eos_mix_solver *solver, const double *y, double T)
{
    double slope = 0.0;
    for (int i = 0; i < EOS_N(solver); ++i)
        slope += y[i] * solver->scales[i].slope * solver->scales[i].temperature;
    return slope / T;
}

/* Sets the one of T and p that is not held, ln K and y, by Wilson. `sign` is 1 if x is the liquid.
 */
static void eos_mix_estimate(const eos_mix_system *system, int held, double sign, double *T,
                             double *p, double *ln_K)
{
    const eos_mix_solver *const solver = system->solver;
    const eos_mix_range range = eos_mix_range_of(solver, system->from);
    *(held == EOS_MIX_LN_T ? p : T) = held == EOS_MIX_LN_T ? 1.0 : range.T_high;
    for (int iteration = 0; iteration < 50; ++iteration) {
        for (int i = 0; i < EOS_N(solver); ++i)
            ln_K[i] = sign * eos_mix_wilson(&solver->scales[i], *T, *p);
        const double surplus =
            sign * eos_mix_compose(EOS_N(solver), system->from, ln_K, system->y->x);
        if (held == EOS_MIX_LN_T) {
            /* From above the envelope, substitution would lead to the trivial solution. */
            *p = fmin(eos_mix_exp(surplus), range.p_high);
            return;
        }
        const double change =
            fmax(-0.5, fmin(1.0, surplus / eos_mix_volatility_slope(solver, system->y->x, *T)));
        *T /= 1.0 + change;
        if (fabs(change) < 1e-3)
            return;
    }
}

/* A bubble or dew point at a value of T or p, by successive substitution and then Newton's method.
 * Returns whether it found two clearly different phases. */
EOS_INTERNAL int eos_mix_solve_directly(eos_mix_system *system, int bubble, int held, double value,
                                        eos_mix_point point, eos_scratch scratch)
{
    eos_mix_solver *const solver = system->solver;
    const int n = EOS_N(solver);
    eos_mix_phase *const x = system->x, *const y = system->y, *const phases[2] = {x, y};
    const double sign = bubble ? 1.0 : -1.0;
    double *const v = point.v, *const ln_K = v + EOS_MIX_LN_K, T = value, p = value;
    double *const before = eos_take_doubles(&scratch, n);
    eos_mix_estimate(system, held, sign, &T, &p, ln_K);
    eos_mix_place(solver, x, T, system->from, 0.0);
    y->rho = 0.0, phases[!bubble]->packing = EOS_MIX_FROM_LIQUID;
    for (int iteration = 1;; ++iteration) {
        double moved = 0.0;
        phases[bubble]->packing = EOS_MIX_FROM_GAS;
        x->T = y->T = T;
        if (!eos_mix_settle(solver, phases, 2, p, EOS_COARSE_TOLERANCE))
            return 0;
        for (int i = 0; i < n; ++i)
            before[i] = y->x[i], ln_K[i] = x->ln_phi[i] - y->ln_phi[i];
        const double surplus = sign * eos_mix_compose(n, x->x, ln_K, y->x);
        for (int i = 0; i < n; ++i)
            moved += fabs(y->x[i] - before[i]);
        if ((fabs(surplus) < 0.2 && moved < 0.1) || iteration == EOS_MIX_BOUNDARY_SUBSTITUTIONS)
            break;
        if (held == EOS_MIX_LN_T)
            p *= eos_mix_exp(surplus);
        else
            T /= 1.0 + eos_limited(surplus / eos_mix_volatility_slope(solver, y->x, T), 0.2);
    }
    v[EOS_MIX_LN_RATIO] = log(y->rho / x->rho), v[EOS_MIX_LN_RHO] = log(x->rho);
    v[EOS_MIX_LN_T] = log(T), v[EOS_MIX_LN_P] = log(p), v[EOS_MIX_WAY] = 0.0;
    return eos_mix_separation(system, v) > EOS_MIX_NEAR_CRITICAL
           && eos_mix_correct(system, held, 20, point, scratch)
           && eos_mix_separation(system, v) > EOS_MIX_NEAR_CRITICAL
           && (x->packing > y->packing) == bubble;
}

/* A dew or bubble point at p or, failing that, at a somewhat higher pressure. Its tangent points
 * to higher pressures. */
EOS_INTERNAL int eos_mix_find_foot(eos_mix_system *system, int bubble, double p,
                                   eos_mix_point point, eos_scratch scratch)
{
    for (int attempt = 0; attempt < 4; ++attempt, p *= 6.0)
        if (eos_mix_solve_directly(system, bubble, EOS_MIX_LN_P, p, point, scratch))
            return 1;
    return 0;
}

EOS_INTERNAL eos_mix_sweep eos_mix_new_sweep(int held, double value, double highest, double lowest)
{
    const eos_mix_sweep sweep = {held, value, highest, lowest, -1, 1, 0, {0.0}};
    return sweep;
}

/* Tests the feed, which is left as the system's x. */
static int eos_mix_test_at(eos_mix_system *system, const eos_mix_sweep *sweep, double at,
                           int exhaustive, eos_mix_candidate *other, eos_scratch scratch)
{
    const int at_T = sweep->held == EOS_MIX_LN_T;
    return eos_mix_test_feed(system->solver, at_T ? sweep->value : at, at_T ? at : sweep->value,
                             system->from, exhaustive, system->x, other, scratch);
}

/* Finds the boundary between a place where the feed is stable and one where it splits. Near a
 * critical point, the phase that would form is a good start only very close to the boundary. */
static int eos_mix_close_on_boundary(eos_mix_system *system, const eos_mix_sweep *sweep,
                                     double stable, double split, eos_mix_point point,
                                     eos_scratch scratch)
{
    eos_mix_solver *const solver = system->solver;
    eos_mix_candidate other = eos_mix_new_candidate(solver, &scratch);
    const int sought = EOS_MIX_LN_T + EOS_MIX_LN_P - sweep->held;
    for (double width = 1e-3; width > EOS_RESIDUAL_TOLERANCE; width *= 0.01) {
        while (fabs(log(stable / split)) > width) {
            const double between = sqrt(stable) * sqrt(split);
            *(eos_mix_test_at(system, sweep, between, 0, &other, scratch) == EOS_UNSTABLE
                  ? &split
                  : &stable) = between;
        }
        if (eos_mix_test_at(system, sweep, split, 1, &other, scratch) != EOS_UNSTABLE)
            return 0;
        eos_mix_place_candidate(solver, &other, system->x->T, system->y);
        if (!eos_mix_settle(solver, &system->y, 1, system->x->p, EOS_NEWTON_TOLERANCE))
            return 0;
        eos_mix_read_phases(system, point.v);
        for (int i = 0; i < EOS_N(solver); ++i)
            if (system->from[i] > 0.0)
                point.v[EOS_MIX_LN_K + i] = other.ln_x[i] - system->x->ln_x[i];
        const double apart = eos_mix_separation(system, point.v);
        if (eos_mix_correct(system, sweep->held, 20, point, scratch)
            && eos_mix_separation(system, point.v) > 0.3 * apart
            && fabs(point.v[sought] - log(split)) < 0.01
            && !eos_mix_test_point(system, point.v, exp(point.v[EOS_MIX_LN_P]), &other, scratch))
            return 1;
    }
    return 0;
}

/* Goes on to the next stable boundary, and leaves the system there. Returns whether there is one.
 */
EOS_INTERNAL int eos_mix_sweep_on(eos_mix_system *system, eos_mix_sweep *sweep, eos_mix_point point,
                                  eos_scratch scratch)
{
    eos_mix_candidate other = eos_mix_new_candidate(system->solver, &scratch);
    const double low_pressure = 1e-3 * eos_mix_range_of(system->solver, NULL).p_low;
    const int at_T = sweep->held == EOS_MIX_LN_T;
    while (sweep->at > sweep->lowest) {
        const double last = sweep->at;
        const int before = sweep->status;
        if (before >= 0)
            sweep->at *= !at_T ? 0.98 : last > low_pressure ? 0.8 : 1e-3;
        const int status = sweep->status =
            eos_mix_test_at(system, sweep, sweep->at, 0, &other, scratch);
        sweep->complete &= status != EOS_NOT_CONVERGED;
        /* A stable gas that is ideal stays stable as it expands. One that still splits at the end
         * has a dew point below the least double. */
        if (at_T && !status && sweep->at < low_pressure && fabs(system->x->Z - 1.0) < 0.01)
            sweep->lowest = EOS_INFINITY;
        else if (at_T && !(sweep->at > sweep->lowest))
            sweep->complete &= status != EOS_UNSTABLE || sweep->lowest > 1e-200;
        int known = 0;
        for (int k = 0; k < sweep->known; ++k)
            known += sweep->places[k] >= sweep->at && sweep->places[k] <= last;
        if (before < 0 || before + status != EOS_OK + EOS_UNSTABLE || known % 2)
            continue;
        if (eos_mix_close_on_boundary(system, sweep, status ? last : sweep->at,
                                      status ? sweep->at : last, point, scratch))
            return 1;
        sweep->complete = 0;
    }
    return 0;
}
