/* Coexistence at a given temperature or pressure, for any model and with no guess. */
#include "pure/isotherm.h"

/* The bound on Tc/T - 1 below which rounding hides the two phases. */
EOS_INLINE double eos_asymptotic(const eos_solver *solver)
{
    return EOS_LOOPS(solver) ? EOS_ASYMPTOTIC : EOS_ASYMPTOTIC_WITHOUT_LOOP;
}

static eos_dome eos_solve_from_hull(eos_solver *solver, double T)
{
    const eos_coexistence_curve *curve = solver->curve;
    double vapor = EOS_NAN, liquid = EOS_NAN;
    eos_set_temperature(solver, eos_splat(T));
    const int status = eos_find_hull_gap(solver, curve->rhoc, &vapor, &liquid);
    const eos_real P = eos_isotherm_at(solver, eos_splat(vapor)).P;
    const eos_dome dome = {eos_splat(T),     EOS_R(solver) * T * P,          eos_splat(liquid),
                           eos_splat(vapor), eos_splat(log(liquid / vapor)), eos_splat(status)};
    return dome;
}

/* Where rounding hides the two phases, the curve goes on by its asymptotic power law. */
static eos_dome eos_coexist_at_one_temperature(eos_solver *solver, double T)
{
    const eos_coexistence_curve *curve = solver->curve;
    const double Tc = curve->Tc, hottest = Tc / (1.0 + eos_asymptotic(solver));
    eos_dome dome =
        (EOS_LOOPS(solver) ? eos_solve_from_curve : eos_solve_from_hull)(solver, fmin(T, hottest));
    if (T > hottest) {
        const double ratio = (Tc - T) / (Tc - hottest);
        const double rhoc = curve->rhoc, pc = curve->pc;
        const eos_real centre = rhoc + (0.5 * (dome.liquid + dome.vapor) - rhoc) * ratio;
        const eos_real half = 0.5 * (dome.liquid - dome.vapor) * pow(ratio, EOS_BETA(solver));
        dome.p = pc + (dome.p - pc) * ratio;
        dome.liquid = centre + half;
        dome.vapor = centre - half;
        dome.gap = eos_log1p(2.0 * half / dome.vapor);
    }
    return dome;
}

/* All wanted lanes are below the critical temperature, and the isotherm is at T. */
static eos_dome eos_coexist_below_critical(eos_solver *solver, eos_real T, eos_mask wanted)
{
    eos_dome dome = {T, T, T, T, T, eos_splat(EOS_NOT_CONVERGED)};
    if (EOS_LOOPS(solver))
        dome = eos_polish_from_curve(solver, T, wanted);
    eos_mask left = wanted & (dome.status != 0.0);
    for (int lane = 0; eos_any(left); ++lane)
        if (eos_holds(left, lane)) {
            const eos_dome one = eos_coexist_at_one_temperature(solver, eos_lane(T, lane));
            const eos_mask same = left & (T == eos_lane(T, lane));
            eos_merge_dome(&dome, same, &one);
            left = left & eos_not(same);
        }
    return dome;
}

/* Coexistence at T. It may leave the solver's isotherm at another temperature. */
EOS_INTERNAL eos_dome eos_coexist(eos_solver *solver, eos_real T, eos_mask wanted)
{
    const eos_coexistence_curve *curve = solver->curve;
    eos_real status = eos_fail(eos_splat(0.0), eos_not(eos_is_positive(T)), EOS_BAD_TEMPERATURE);
    status = eos_fail(status, eos_everywhere(), curve->critical_status);
    status = eos_fail(status, eos_not(wanted & (T < curve->Tc)), EOS_SUPERCRITICAL);
    if (eos_any(status == 0.0))
        status = eos_first_failure(status, eos_set_temperature(solver, T));
    const eos_real unknown = eos_splat(EOS_NAN);
    eos_dome dome = {T, unknown, unknown, unknown, unknown, status};
    if (eos_any(status == 0.0)) {
        const eos_dome found = eos_coexist_below_critical(solver, T, status == 0.0);
        eos_merge_dome(&dome, status == 0.0, &found);
        dome.T = T;
    }
    return dome;
}

/* Coexistence for those who need the loop between the phases as well. */
EOS_INTERNAL eos_dome eos_coexist_with_loop(eos_solver *solver, eos_real T)
{
    const double hottest = solver->curve->Tc / (1.0 + eos_asymptotic(solver));
    eos_dome dome = eos_coexist(solver, T, eos_splat(EOS_LOOPS(solver)) > 0.0);
    dome.status = EOS_LOOPS(solver) ? eos_fail(dome.status, T > hottest, EOS_NOT_CONVERGED)
                                    : eos_splat(EOS_UNSUPPORTED);
    return dome;
}

/* The secant's slope of ln p in theta, or the earlier one where the points are too close for it. */
EOS_INLINE eos_real eos_secant(eos_real rise, eos_real run, eos_real earlier)
{
    return eos_select((eos_abs(rise) > 1e-9) & eos_is_positive(-rise * run), rise / run, earlier);
}

/* Coexistence at p, by secants in theta, of which ln p is nearly a linear function. */
EOS_INTERNAL eos_dome eos_coexist_at_pressure(eos_solver *solver, eos_real p, eos_mask wanted)
{
    const eos_coexistence_curve *curve = solver->curve;
    const double Tc = curve->Tc, pc = curve->pc;
    eos_real status = eos_fail(eos_splat(0.0), eos_not(eos_is_positive(p)), EOS_BAD_PRESSURE);
    status = eos_fail(status, eos_everywhere(), curve->critical_status);
    status = eos_fail(status, eos_not(wanted & (p < pc)), EOS_SUPERCRITICAL);
    const eos_real goal = eos_select(status == 0.0, eos_log(p / pc), eos_splat(-1.0));
    eos_real slope = eos_splat(-7.0), theta = goal / slope;
    eos_real last_theta = eos_splat(0.0), last_f = -goal;
    for (int iteration = 0; iteration < 4 && curve->nodes >= EOS_STENCIL; ++iteration) {
        const eos_real mean_slope = eos_read_pressure_slope(curve, theta);
        const eos_real f = mean_slope * theta - goal;
        slope = iteration ? eos_secant(f - last_f, theta - last_theta, slope) : mean_slope;
        last_theta = theta, last_f = f;
        theta = eos_max(theta - f / slope, 0.1 * theta);
    }
    if (EOS_LOOPS(solver))
        last_f = eos_splat(EOS_NAN);
    const eos_real start = eos_min(Tc / (1.0 + theta), eos_splat(Tc * (1.0 - DBL_EPSILON)));
    eos_search search = eos_search_start(start, eos_splat(1e-6 * Tc), eos_splat(Tc), status == 0.0);
    search.high_is_wall = eos_nowhere();
    search.anchor = search.high;
    eos_dome dome = {start, p, start, start, start, status};
    while (eos_any(search.active)) {
        const eos_dome trial = eos_coexist(solver, search.x, search.active);
        const eos_real f =
            eos_log(eos_select(trial.status == 0.0, trial.p / p, eos_splat(EOS_NAN)));
        eos_merge_dome(&dome, search.active, &trial);
        theta = (Tc - search.x) / search.x;
        slope = eos_secant(f - last_f, theta - last_theta, slope);
        last_theta = theta, last_f = f;
        const eos_real change = -f / slope;
        eos_search_step_temperature(&search, f, -search.x * change / (1.0 + theta + change));
    }
    dome.status = eos_first_failure(search.status, dome.status);
    dome.status = eos_fail(dome.status, eos_not(eos_abs(dome.p - p) < EOS_PRESSURE_MISS * p),
                           EOS_NOT_CONVERGED);
    dome.p = p;
    return dome;
}
