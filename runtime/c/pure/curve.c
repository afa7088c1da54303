/* The coexistence curve, traced once from the critical point and kept as a table of guesses.
 *
 * Tracing keeps to the phases that meet at the critical point, whatever false branches a model has.
 * With theta = Tc/T - 1, the nodes are evenly spaced in s = theta^(1/8), and hold quantities that
 * stay finite and smooth both at the critical point and in the cold. */
#include "pure/isotherm.h"

enum eos_column {
    EOS_CURVE_LIQUID,   /* ln(liquid/rhoc) / theta^beta */
    EOS_CURVE_GAP,      /* ln(liquid/vapor) / theta^beta */
    EOS_CURVE_PRESSURE, /* ln(p/pc) / theta */
    EOS_CURVE_ERROR     /* a bound on the relative error of those three, up to the next node */
};

/* The nodes run from theta = 9e-7 down to 0.14 Tc. */
#define EOS_NODE_SPACING 0.025
#define EOS_FIRST_NODE 0.175

EOS_INLINE eos_real eos_theta(const eos_coexistence_curve *curve, eos_real T)
{
    return (curve->Tc - T) / T;
}

EOS_INLINE eos_real eos_eighth_root(eos_real theta) { return eos_sqrt(eos_sqrt(eos_sqrt(theta))); }

EOS_INLINE eos_real eos_theta_to_beta(const eos_solver *solver, eos_real theta)
{
    const double beta = EOS_BETA(solver);
    return beta == 0.5 ? eos_sqrt(theta) : eos_pow(theta, eos_splat(beta));
}

EOS_INLINE double eos_node_position(int node) { return EOS_FIRST_NODE + EOS_NODE_SPACING * node; }

EOS_INLINE double eos_temperature_at(const eos_coexistence_curve *curve, double s)
{
    const double s4 = (s * s) * (s * s);
    return curve->Tc / (1.0 + s4 * s4);
}

EOS_INTERNAL double eos_node_temperature(const eos_coexistence_curve *curve, int node)
{
    return eos_temperature_at(curve, eos_node_position(node));
}

/* The four columns at theta, held constant beyond the ends. Past the cold end the error is
 * infinite. */
EOS_KERNEL void eos_read_curve(const eos_coexistence_curve *curve, eos_real theta, eos_real *y)
{
    const int nodes = curve->nodes < EOS_STENCIL ? EOS_STENCIL : curve->nodes;
    const eos_real exact = (eos_eighth_root(theta) - EOS_FIRST_NODE) * (1.0 / EOS_NODE_SPACING);
    const eos_real position = eos_min(eos_max(eos_splat(0.0), exact), eos_splat(nodes - 1.0));
    const eos_real centred =
        eos_clamp(position - 2.0, eos_splat(0.0), eos_splat(nodes - EOS_STENCIL));
    int node[EOS_LANES], first[EOS_LANES];
    eos_whole_part(position, node);
    /* Lagrange's polynomial through six nodes, at 0 to 5. */
    const eos_real t = position - eos_whole_part(centred, first);
    const eos_real t01 = t * (t - 1.0), t23 = (t - 2.0) * (t - 3.0), t45 = (t - 4.0) * (t - 5.0);
    const eos_real weights[EOS_STENCIL] = {
        (t - 1.0) * t23 * t45 * (-1.0 / 120), t * t23 * t45 * (1.0 / 24),
        t01 * (t - 3.0) * t45 * (-1.0 / 12),  t01 * (t - 2.0) * t45 * (1.0 / 12),
        t01 * t23 * (t - 5.0) * (-1.0 / 24),  t01 * t23 * (t - 4.0) * (1.0 / 120)};
    for (int k = 0; k < 3; ++k) {
        eos_real sum = eos_splat(0.0);
        EOS_UNROLLED
        for (int n = 0; n < EOS_STENCIL; ++n)
            sum += weights[n] * eos_gather(curve->columns[k] + n, first);
        y[k] = sum;
    }
    const eos_mask covered = exact <= (curve->nodes < EOS_STENCIL ? -EOS_INFINITY : nodes - 1.0);
    y[EOS_CURVE_ERROR] = eos_select(covered, eos_gather(curve->columns[EOS_CURVE_ERROR], node),
                                    eos_splat(EOS_INFINITY));
}

/* The guess that the first two columns give, as the polishing takes it. */
EOS_INLINE eos_dome eos_dome_from_columns(const eos_solver *solver, eos_real T, const eos_real *y)
{
    const eos_coexistence_curve *curve = solver->curve;
    const eos_real scale = eos_theta_to_beta(solver, eos_theta(curve, T)),
                   unknown = eos_splat(EOS_NAN);
    const eos_dome dome = {T,
                           unknown,
                           curve->rhoc * eos_exp(y[EOS_CURVE_LIQUID] * scale),
                           unknown,
                           y[EOS_CURVE_GAP] * scale,
                           eos_splat(EOS_NOT_CONVERGED)};
    return dome;
}

/* Solves at one temperature from the guess in y, which a solution replaces. */
static eos_dome eos_solve_node(eos_solver *solver, double T, double *y)
{
    const eos_coexistence_curve *curve = solver->curve;
    const eos_real guess[2] = {eos_splat(y[EOS_CURVE_LIQUID]), eos_splat(y[EOS_CURVE_GAP])};
    const eos_real theta = eos_theta(curve, eos_splat(T));
    const eos_real refusal = eos_set_temperature(solver, eos_splat(T));
    eos_dome dome = eos_dome_from_columns(solver, eos_splat(T), guess);
    const double expected = eos_first(dome.liquid);
    if (eos_first(refusal) != 0.0)
        dome.status = refusal;
    else if (eos_first(theta) < EOS_NEAR_CRITICAL(solver))
        eos_polish_near_critical(solver, &dome);
    else
        eos_polish(solver, 1, eos_everywhere(), &dome);
    /* A liquid far from where it was expected may be on another branch. */
    dome.status =
        eos_fail(dome.status, eos_abs(dome.liquid - expected) > 0.05 * expected, EOS_NOT_CONVERGED);
    if (eos_first(dome.status) == 0.0) {
        const double scale = eos_first(eos_theta_to_beta(solver, theta));
        y[EOS_CURVE_LIQUID] = log(eos_first(dome.liquid) / curve->rhoc) / scale;
        y[EOS_CURVE_GAP] = eos_first(dome.gap) / scale;
        y[EOS_CURVE_PRESSURE] = log(eos_first(dome.p) / curve->pc) / eos_first(theta);
    }
    return dome;
}

/* Long chains may have a second loop at low density, and between the loops a third phase that
 * vanishes on cooling. This looks beyond it: for a thinner vapour, and then for a denser liquid,
 * short of the false branches near close packing. y holds the last solution, and gets the next. */
static eos_dome eos_leap(eos_solver *solver, double T, double *y)
{
    const eos_coexistence_curve *curve = solver->curve;
    const double scale = eos_first(eos_theta_to_beta(solver, eos_theta(curve, eos_splat(T))));
    const double gap = y[EOS_CURVE_GAP];
    eos_dome dome;
    do {
        y[EOS_CURVE_GAP] *= 1.5;
        dome = eos_solve_node(solver, T, y);
    } while (eos_first(dome.status) != 0.0 && y[EOS_CURVE_GAP] * scale < 100.0);
    const double densest = log(0.3 * eos_first(eos_max_density(solver)) / curve->rhoc);
    y[EOS_CURVE_GAP] = eos_first(dome.status) != 0.0 ? gap : y[EOS_CURVE_GAP];
    while (eos_first(dome.status) != 0.0 && y[EOS_CURVE_LIQUID] * scale < densest) {
        y[EOS_CURVE_LIQUID] += 0.08 / scale;
        y[EOS_CURVE_GAP] += 0.08 / scale;
        dome = eos_solve_node(solver, T, y);
    }
    return dome;
}

/* The slow and sure way: from a node of the table down to T, in steps as small as it takes. Where
 * the steps vanish, a phase has reached its spinodal or the model's edge, and the curve ends. */
static eos_dome eos_follow_curve(eos_solver *solver, int node, double T, double *y)
{
    const eos_coexistence_curve *curve = solver->curve;
    const double goal = eos_first(eos_eighth_root(eos_theta(curve, eos_splat(T))));
    double s = eos_node_position(node), step = EOS_NODE_SPACING, known[2], slope[2];
    for (int k = 0; k < 2; ++k) {
        known[k] = curve->columns[k][node];
        slope[k] = node ? (known[k] - curve->columns[k][node - 1]) / EOS_NODE_SPACING : 0.0;
    }
    for (int attempt = 0;; ++attempt) {
        const int is_stuck = step < 1e-8;
        step = is_stuck ? 1e-3 : step;
        const int is_last = s + step >= goal;
        const double taken = is_last ? goal - s : step;
        for (int k = 0; k < 2; ++k)
            y[k] = is_stuck ? known[k] : known[k] + slope[k] * taken;
        const double next = is_last ? T : eos_temperature_at(curve, s + taken);
        eos_dome dome = is_stuck ? eos_leap(solver, next, y) : eos_solve_node(solver, next, y);
        if (eos_first(dome.status) == 0.0) {
            if (is_last)
                return dome;
            for (int k = 0; k < 2; ++k)
                slope[k] = is_stuck ? 0.0 : (y[k] - known[k]) / taken, known[k] = y[k];
            s += taken;
            step = fmin(1.5 * step, EOS_NODE_SPACING * s);
        } else {
            step = 0.25 * taken;
        }
        if ((is_stuck && eos_first(dome.status) != 0.0) || attempt == 1000) {
            dome.status = eos_splat(node ? EOS_OUT_OF_RANGE : EOS_NOT_CONVERGED);
            return dome;
        }
    }
}

/* A guess for the first node, from how far apart the spinodals lie. */
static void eos_guess_first_node(eos_solver *solver, double T, double *y)
{
    const eos_coexistence_curve *curve = solver->curve;
    double reach[16], rho[32], D[32], E[32];
    for (int n = 0; n < 16; ++n) {
        reach[n] = n ? 1.6 * reach[n - 1] : 3e-4;
        rho[n] = curve->rhoc * (1.0 + reach[n]);
        rho[n + 16] = curve->rhoc * (1.0 - reach[n]);
    }
    eos_set_temperature(solver, eos_splat(T));
    eos_isotherm_scan(solver, 32, rho, D, E);
    /* On a flat isotherm the loop may be lopsided. */
    int denser = 0, thinner = 0;
    while (denser < 15 && D[denser] < 0.0)
        ++denser;
    while (thinner < 15 && D[thinner + 16] < 0.0)
        ++thinner;
    const double scale = eos_first(eos_theta_to_beta(solver, eos_theta(curve, eos_splat(T))));
    y[EOS_CURVE_LIQUID] = (1.1 * reach[denser] + 0.3 * reach[thinner]) / scale;
    y[EOS_CURVE_GAP] = 1.4 * (reach[denser] + reach[thinner]) / scale;
}

/* The next row, from the polynomial through up to six before it. */
static void eos_extrapolate_curve(const eos_coexistence_curve *curve, int node, double *y)
{
    const int order = node < EOS_STENCIL ? node : EOS_STENCIL;
    int binomial = -1;
    y[0] = y[1] = y[2] = 0.0;
    for (int back = 1; back <= order; ++back) {
        binomial = -binomial * (order - back + 1) / back;
        for (int k = 0; k < 3; ++k)
            y[k] += binomial * curve->columns[k][node - back];
    }
}

/* Fills the rows of `curve`, which is the solver's own. */
EOS_INTERNAL void eos_trace_curve(eos_solver *solver, eos_coexistence_curve *curve)
{
    double misses[EOS_CURVE_NODES];
    for (int node = 0; node < EOS_CURVE_NODES; ++node) {
        const double T = eos_temperature_at(curve, eos_node_position(node));
        double expected[3], y[3];
        eos_extrapolate_curve(curve, node, expected);
        memcpy(y, expected, sizeof y);
        if (!node)
            eos_guess_first_node(solver, T, y);
        double status = eos_first(eos_solve_node(solver, T, y).status);
        if (node && status == EOS_NOT_CONVERGED)
            status = eos_first(eos_follow_curve(solver, node - 1, T, y).status);
        if (status != 0.0 || !isfinite(y[EOS_CURVE_PRESSURE]))
            break;
        misses[node] = EOS_BEST_ESTIMATE;
        for (int k = 0; k < 3; ++k) {
            curve->columns[k][node] = y[k];
            misses[node] = fmax(misses[node], fabs(expected[k] / y[k] - 1.0));
        }
        curve->nodes = node + 1;
    }
    /* Interpolation errs less than extrapolation did among the same nodes, even across a kink. */
    for (int node = 0; node < curve->nodes; ++node)
        for (int n = node; n < node + EOS_STENCIL && n < curve->nodes; ++n)
            curve->columns[EOS_CURVE_ERROR][node] =
                fmax(curve->columns[EOS_CURVE_ERROR][node], misses[n]);
}

/* Solves at one temperature, for which the table's guess and eos_polish do not serve. */
EOS_INTERNAL eos_dome eos_solve_from_curve(eos_solver *solver, double T)
{
    const eos_coexistence_curve *curve = solver->curve;
    const eos_real theta = eos_theta(curve, eos_splat(T));
    const double s = eos_first(eos_eighth_root(theta));
    const double position = fmin((s - EOS_FIRST_NODE) / EOS_NODE_SPACING, curve->nodes - 1.0);
    const int node = position > 0.0 ? (int)position : 0;
    double y[3];
    if (eos_first(theta) >= EOS_NEAR_CRITICAL(solver) && curve->nodes)
        return eos_follow_curve(solver, node, T, y);
    eos_real columns[4];
    eos_read_curve(curve, theta, columns);
    for (int k = 0; k < 3; ++k)
        y[k] = curve->nodes < EOS_STENCIL ? curve->columns[k][node] : eos_first(columns[k]);
    return eos_solve_node(solver, T, y);
}

/* Coexistence in the wanted lanes, as far as the table's guess leads straight to it. */
EOS_INTERNAL eos_dome eos_polish_from_curve(eos_solver *solver, eos_real T, eos_mask wanted)
{
    const eos_coexistence_curve *curve = solver->curve;
    const eos_real safe_T = eos_select(wanted, T, eos_splat(0.7 * curve->Tc));
    const eos_real theta = eos_theta(curve, safe_T);
    eos_real y[4];
    eos_read_curve(curve, theta, y);
    eos_dome dome = eos_dome_from_columns(solver, safe_T, y);
    const eos_mask ordinary = (theta >= EOS_NEAR_CRITICAL(solver)) & (y[EOS_CURVE_ERROR] < 0.1);
    eos_polish(solver, solver->single, wanted & ordinary, &dome);
    return dome;
}

/* Replaces the cautious bounds on the table's error by a multiple of what it is midway between
 * nodes, where it is largest. That spares many states an exact solution, at the cost of a few. */
EOS_INTERNAL void eos_measure_curve(eos_solver *solver, eos_coexistence_curve *curve)
{
    double misses[EOS_CURVE_NODES + EOS_LANES];
    for (int first = 0; first + 1 < curve->nodes; first += EOS_LANES) {
        eos_real T = eos_splat(0.0);
        for (int lane = 0; lane < EOS_LANES; ++lane) {
            const int node = first + lane + 1 < curve->nodes ? first + lane : first;
            const double s = eos_node_position(node) + 0.5 * EOS_NODE_SPACING;
            eos_set_lane(&T, lane, eos_temperature_at(curve, s));
        }
        eos_set_temperature(solver, T);
        const eos_estimate estimate = eos_estimate_dome(solver, T);
        const eos_dome dome = eos_polish_from_curve(solver, T, eos_everywhere());
        const eos_real miss =
            eos_abs(eos_log(dome.p / curve->pc) / estimate.ln_p - 1.0)
            + eos_abs(eos_log(dome.liquid / curve->rhoc) / estimate.ln_liquid - 1.0)
            + eos_abs(dome.gap / estimate.dome.gap - 1.0);
        eos_store(misses + first, eos_select(dome.status == 0.0, miss, eos_splat(EOS_NAN)),
                  EOS_LANES);
    }
    for (int node = 0; node + 1 < curve->nodes; ++node) {
        double worst = EOS_BEST_ESTIMATE;
        if (isnan(misses[node]))
            continue;
        for (int n = node ? node - 1 : 0; n <= node + 1 && n + 1 < curve->nodes; ++n)
            worst = fmax(worst, 8.0 * misses[n]);
        curve->columns[EOS_CURVE_ERROR][node] = fmin(curve->columns[EOS_CURVE_ERROR][node], worst);
    }
}

/* The table's view of the dome where T is below Tc. The error is infinite where it has none. */
EOS_INTERNAL eos_estimate eos_estimate_dome(const eos_solver *solver, eos_real T)
{
    const eos_coexistence_curve *curve = solver->curve;
    const eos_real one = eos_splat(1.0);
    eos_estimate estimate = {
        {T, one, one, one, one, eos_splat(0.0)}, -one, one, eos_splat(EOS_INFINITY)};
    const eos_mask below = T < curve->Tc;
    if (curve->nodes && eos_any(below)) {
        const eos_real theta = eos_select(below, eos_theta(curve, T), one);
        const eos_real scale = eos_theta_to_beta(solver, theta);
        eos_real y[4];
        eos_read_curve(curve, theta, y);
        estimate.ln_p = y[EOS_CURVE_PRESSURE] * theta;
        estimate.ln_liquid = y[EOS_CURVE_LIQUID] * scale;
        estimate.error = y[EOS_CURVE_ERROR];
        estimate.dome.gap = y[EOS_CURVE_GAP] * scale;
        estimate.dome.p = curve->pc * eos_exp(estimate.ln_p);
        estimate.dome.liquid = curve->rhoc * eos_exp(estimate.ln_liquid);
        estimate.dome.vapor = estimate.dome.liquid * eos_exp(-estimate.dome.gap);
    }
    return estimate;
}

/* ln(p/pc) / theta. */
EOS_INTERNAL eos_real eos_read_pressure_slope(const eos_coexistence_curve *curve, eos_real theta)
{
    eos_real y[4];
    eos_read_curve(curve, theta, y);
    return y[EOS_CURVE_PRESSURE];
}
