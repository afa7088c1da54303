/* Coexistence at a given temperature or pressure, for any model and with no guess. */
#include "pure/fluid.c"
#include "pure/search.c"

/* Bounds on the two-phase region at some temperatures, in the form of an estimate and its doubt:
 * the logarithms of p, liquid and vapor over their critical values are right to this fraction. */
typedef struct eos_estimate {
    eos_dome dome;
    eos_real ln_p, ln_liquid, doubt;
} eos_estimate;

/* An estimate with more doubt than this decides nothing. */
#define EOS_TRUSTED 0.01

#if EOS_HAS_LOOP

/* Below this theta even D is lost in rounding. */
#define EOS_ASYMPTOTIC 2e-10

/* Solves at one temperature, for which the table's guess and eos_polish do not serve. */
static eos_dome eos_solve_one_temperature(eos_solver *solver, double T)
{
    const eos_fluid *fluid = solver->fluid;
    const eos_real theta = eos_theta(fluid, eos_splat(T));
    const double s = eos_first(eos_eighth_root(theta));
    const double position = fmin((s - EOS_FIRST_NODE) / EOS_NODE_SPACING, fluid->curve_nodes - 1.0);
    const int node = position > 0.0 ? (int)position : 0;
    double y[3];
    if (eos_first(theta) >= EOS_NEAR_CRITICAL && fluid->curve_nodes)
        return eos_follow_curve(solver, node, T, y);
    eos_real columns[4];
    eos_read_curve(fluid, theta, columns);
    for (int k = 0; k < 3; ++k)
        y[k] = fluid->curve_nodes < EOS_STENCIL ? fluid->curve[node][k] : eos_first(columns[k]);
    return eos_solve_node(solver, T, y);
}

#else

/* A tabulated isotherm has far more rounding than a formula. */
#define EOS_ASYMPTOTIC 1e-6

static eos_dome eos_solve_one_temperature(eos_solver *solver, double T)
{
    const eos_fluid *fluid = solver->fluid;
    double vapor = EOS_NAN, liquid = EOS_NAN;
    eos_set_temperature(solver, eos_splat(T));
    const int status = eos_find_coexistence(&fluid->model, &solver->isotherm,
                                            fluid->critical_density, &vapor, &liquid);
    const eos_real P = eos_isotherm_at(&fluid->model, &solver->isotherm, eos_splat(vapor)).P;
    const eos_dome dome = {eos_splat(T),     EOS_GAS_CONSTANT * T * P,       eos_splat(liquid),
                           eos_splat(vapor), eos_splat(log(liquid / vapor)), eos_splat(status)};
    return dome;
}

#endif

/* Where rounding hides the two phases, the curve goes on by its asymptotic power law. */
static eos_dome eos_coexist_at_one_temperature(eos_solver *solver, double T)
{
    const eos_fluid *fluid = solver->fluid;
    const double Tc = fluid->critical_temperature, hottest = Tc / (1.0 + EOS_ASYMPTOTIC);
    eos_dome dome = eos_solve_one_temperature(solver, fmin(T, hottest));
    if (T > hottest) {
        const double ratio = (Tc - T) / (Tc - hottest);
        const double rhoc = fluid->critical_density, pc = fluid->critical_pressure;
        const eos_real centre = rhoc + (0.5 * (dome.liquid + dome.vapor) - rhoc) * ratio;
        const eos_real half = 0.5 * (dome.liquid - dome.vapor) * pow(ratio, EOS_CRITICAL_BETA);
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
#if EOS_HAS_LOOP
    const eos_fluid *fluid = solver->fluid;
    const eos_real safe_T = eos_select(wanted, T, eos_splat(0.7 * fluid->critical_temperature));
    const eos_real theta = eos_theta(fluid, safe_T);
    eos_real y[4];
    eos_read_curve(fluid, theta, y);
    eos_dome dome = eos_dome_from_columns(fluid, safe_T, y);
    const eos_mask ordinary = (theta >= EOS_NEAR_CRITICAL) & (y[EOS_CURVE_DOUBT] < 0.1);
    eos_polish(&fluid->model, &solver->isotherm, solver->single, wanted & ordinary, &dome);
#else
    eos_dome dome = {T, T, T, T, T, eos_splat(EOS_NOT_CONVERGED)};
#endif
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
EOS_KERNEL eos_dome eos_coexist(eos_solver *solver, eos_real T, eos_mask wanted)
{
    const eos_fluid *fluid = solver->fluid;
    eos_real status = eos_fail(eos_splat(0.0), eos_not(eos_is_positive(T)), EOS_BAD_TEMPERATURE);
    status = eos_fail(status, eos_everywhere(), fluid->critical_status);
    status =
        eos_fail(status, eos_not(wanted & (T < fluid->critical_temperature)), EOS_SUPERCRITICAL);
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
EOS_HELPER eos_dome eos_coexist_with_loop(eos_solver *solver, eos_real T)
{
    const double hottest = solver->fluid->critical_temperature / (1.0 + EOS_ASYMPTOTIC);
    eos_dome dome = eos_coexist(solver, T, eos_splat(EOS_HAS_LOOP) > 0.0);
    dome.status = EOS_HAS_LOOP ? eos_fail(dome.status, T > hottest, EOS_NOT_CONVERGED)
                               : eos_splat(EOS_UNSUPPORTED);
    return dome;
}

/* The table's view of the dome where T is below Tc. The doubt is infinite where it has none. */
EOS_INLINE eos_estimate eos_estimate_dome(const eos_fluid *fluid, eos_real T)
{
    const eos_real one = eos_splat(1.0);
    eos_estimate estimate = {
        {T, one, one, one, one, eos_splat(0.0)}, -one, one, eos_splat(EOS_INFINITY)};
#if EOS_HAS_LOOP
    const eos_mask below = T < fluid->critical_temperature;
    if (eos_any(below)) {
        const eos_real theta = eos_select(below, eos_theta(fluid, T), one);
        const eos_real scale = eos_theta_to_beta(theta);
        eos_real y[4];
        eos_read_curve(fluid, theta, y);
        estimate.ln_p = y[EOS_CURVE_PRESSURE] * theta;
        estimate.ln_liquid = y[EOS_CURVE_LIQUID] * scale;
        estimate.doubt = y[EOS_CURVE_DOUBT];
        estimate.dome.gap = y[EOS_CURVE_GAP] * scale;
        estimate.dome.p = fluid->critical_pressure * eos_exp(estimate.ln_p);
        estimate.dome.liquid = fluid->critical_density * eos_exp(estimate.ln_liquid);
        estimate.dome.vapor = estimate.dome.liquid * eos_exp(-estimate.dome.gap);
    }
#else
    (void)fluid;
#endif
    return estimate;
}

/* The secant's slope of ln p in theta, or the earlier one where the points are too close for it. */
EOS_INLINE eos_real eos_secant(eos_real rise, eos_real run, eos_real earlier)
{
    return eos_select((eos_abs(rise) > 1e-9) & eos_is_positive(-rise * run), rise / run, earlier);
}

/* Coexistence at p, by secants in theta, of which ln p is nearly a linear function. */
EOS_KERNEL eos_dome eos_coexist_at_pressure(eos_solver *solver, eos_real p, eos_mask wanted)
{
    const eos_fluid *fluid = solver->fluid;
    const double Tc = fluid->critical_temperature, pc = fluid->critical_pressure;
    eos_real status = eos_fail(eos_splat(0.0), eos_not(eos_is_positive(p)), EOS_BAD_PRESSURE);
    status = eos_fail(status, eos_everywhere(), fluid->critical_status);
    status = eos_fail(status, eos_not(wanted & (p < pc)), EOS_SUPERCRITICAL);
    const eos_real goal = eos_select(status == 0.0, eos_log(p / pc), eos_splat(-1.0));
    eos_real slope = eos_splat(-7.0), theta = goal / slope;
    eos_real last_theta = eos_splat(0.0), last_f = -goal;
#if EOS_HAS_LOOP
    for (int iteration = 0; iteration < 4 && fluid->curve_nodes >= EOS_STENCIL; ++iteration) {
        eos_real y[4];
        eos_read_curve(fluid, theta, y);
        const eos_real f = y[EOS_CURVE_PRESSURE] * theta - goal;
        slope =
            iteration ? eos_secant(f - last_f, theta - last_theta, slope) : y[EOS_CURVE_PRESSURE];
        last_theta = theta, last_f = f;
        theta = eos_max(theta - f / slope, 0.1 * theta);
    }
    last_f = eos_splat(EOS_NAN);
#endif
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
    dome.status = eos_fail(dome.status, eos_not(eos_abs(dome.p - p) < 1e-7 * p), EOS_NOT_CONVERGED);
    dome.p = p;
    return dome;
}
