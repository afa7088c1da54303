/* Follows a system's curve by prediction and correction, always holding the variable that changes
 * fastest, as in Michelsen, Fluid Phase Equilib. 4 (1980) 1. */
#include "mixture/curves.h"

/* The separation below which rounding, magnified as its inverse cube, outweighs interpolation. */
#define EOS_MIX_AT_CRITICAL 0.005

/* The unit of a variable that separates the phases. A polymer's ln K must be larger than others'
 * for them to differ beyond rounding. */
static double eos_mix_unit(const eos_mix_solver *solver, int variable)
{
    const int i = variable - EOS_MIX_LN_K;
    return i >= 0 && solver->has_polymer ? cbrt(solver->scales[i].size) : 1.0;
}

/* The size of a change of the variables at v, and the variable that contributes most. */
static double eos_mix_measure(const eos_mix_system *system, const double *v, const double *change,
                              int *largest)
{
    double size = 0.0;
    for (int k = 0; k < EOS_MIX_VARIABLES(system->solver); ++k) {
        double weight = k == EOS_MIX_LN_T ? 10.0 : k == EOS_MIX_WAY ? 5.0 : 1.0;
        const double unit = eos_mix_unit(system->solver, k);
        if (k >= EOS_MIX_LN_K)
            weight = eos_mix_counts(system, k) / (unit + 0.1 * v[k] * v[k] / unit);
        if (weight * fabs(change[k]) > size) {
            size = weight * fabs(change[k]);
            if (largest)
                *largest = k;
        }
    }
    return size;
}

static void eos_mix_scale_tangent(const eos_mix_system *system, eos_mix_point point, double sign)
{
    const double factor =
        copysign(1.0, sign) / eos_mix_measure(system, point.v, point.tangent, NULL);
    for (int k = 0; k < EOS_MIX_VARIABLES(system->solver); ++k)
        point.tangent[k] *= factor;
}

EOS_INTERNAL eos_mix_trace eos_mix_new_trace(eos_mix_system *system, eos_mix_limits limits,
                                             eos_scratch *scratch)
{
    eos_mix_trace trace = {system, limits, {NULL, NULL}, {NULL, NULL}, -1, 0, EOS_END_NONE, 0.0};
    trace.before = eos_mix_new_point(system->solver, scratch);
    trace.here = eos_mix_new_point(system->solver, scratch);
    return trace;
}

/* Starts from a corrected point, along its tangent or, for a negative sign, against it. */
EOS_INTERNAL void eos_mix_begin_trace(eos_mix_trace *trace, eos_mix_point start, double sign)
{
    eos_mix_copy_point(trace->system->solver, start, trace->before);
    eos_mix_copy_point(trace->system->solver, start, trace->here);
    trace->fixed = -1, trace->crossed = 0, trace->end = EOS_END_NONE;
    trace->length = 0.25 * trace->limits.longest;
    eos_mix_scale_tangent(trace->system, trace->here, sign);
}

typedef struct eos_mix_plan {
    double length, target; /* the step, and the value of `fixed` after it */
    int fixed, end, crosses;
} eos_mix_plan;

/* Cuts the step short where it would carry a variable past its bound, on the side `sign`. */
static void eos_mix_respect(const eos_mix_trace *trace, int variable, double sign, double bound,
                            int end, eos_mix_plan *plan)
{
    const double rate = trace->here.tangent[variable];
    const double length = (bound - trace->here.v[variable]) / rate;
    if (sign * rate > 0.0 && length < plan->length) {
        const eos_mix_plan onto = {length, bound, variable, end, 0};
        *plan = onto;
    }
}

static eos_mix_plan eos_mix_plan_step(const eos_mix_trace *trace)
{
    const double *const v = trace->here.v, *const tangent = trace->here.tangent;
    const eos_mix_limits limits = trace->limits;
    eos_mix_plan plan = {trace->length, 0.0, 0, EOS_END_NONE, 0};
    eos_mix_measure(trace->system, v, tangent, &plan.fixed);
    const int widest = eos_mix_widest(trace->system, v);
    const double to_critical = -v[widest] / tangent[widest];
    const double near = eos_mix_unit(trace->system->solver, widest);
    if (to_critical > 0.0 && plan.length > 0.6 * to_critical) {
        plan.fixed = widest;
        plan.crosses =
            fabs(v[widest]) < near * EOS_MIX_NEAR_CRITICAL && plan.length > 0.8 * to_critical;
        plan.length = (plan.crosses ? 2.0 : 0.6) * to_critical;
    }
    plan.target = v[plan.fixed] + plan.length * tangent[plan.fixed];
    eos_mix_respect(trace, EOS_MIX_WAY, -1.0, 0.0, EOS_END_PURE, &plan);
    eos_mix_respect(trace, EOS_MIX_WAY, 1.0, 1.0, EOS_END_PURE, &plan);
    eos_mix_respect(trace, EOS_MIX_LN_P, -1.0, log(limits.p_min), EOS_END_LOW_PRESSURE, &plan);
    eos_mix_respect(trace, EOS_MIX_LN_P, 1.0, log(limits.p_max), EOS_END_HIGH_PRESSURE, &plan);
    eos_mix_respect(trace, EOS_MIX_LN_T, -1.0, log(limits.T_min), EOS_END_LOW_TEMPERATURE, &plan);
    return plan;
}

/* The cubic through the ends of the last step, at the part `u` of the way along it. */
EOS_INTERNAL void eos_mix_interpolate(const eos_mix_trace *trace, double u, eos_mix_point point)
{
    const eos_mix_point a = trace->before, b = trace->here;
    const double span = b.v[trace->fixed] - a.v[trace->fixed];
    const double per_a = span / a.tangent[trace->fixed], per_b = span / b.tangent[trace->fixed];
    for (int k = 0; k < EOS_MIX_VARIABLES(trace->system->solver); ++k) {
        const double rise = b.v[k] - a.v[k];
        const double early = per_a * a.tangent[k] - rise, late = per_b * b.tangent[k] - rise;
        point.v[k] = a.v[k] + u * (rise + (1.0 - u) * ((1.0 - u) * early - u * late));
        point.tangent[k] =
            (rise + (1.0 - u) * (1.0 - 3.0 * u) * early + u * (3.0 * u - 2.0) * late) / span;
    }
}

/* Sets the guess for the next point, and its plain estimate along the tangent. */
static void eos_mix_predict(const eos_mix_trace *trace, const eos_mix_plan *plan, double *straight,
                            eos_mix_point next)
{
    const int fixed = plan->fixed;
    for (int k = 0; k < EOS_MIX_VARIABLES(trace->system->solver); ++k)
        straight[k] = next.v[k] = trace->here.v[k] + plan->length * trace->here.tangent[k];
    if (fixed == trace->fixed) {
        const double origin = trace->before.v[fixed];
        eos_mix_interpolate(trace, (plan->target - origin) / (trace->here.v[fixed] - origin), next);
    }
    next.v[fixed] = plan->target;
}

/* Takes one step. Returns whether it did; if not, `end` says why. */
EOS_INTERNAL int eos_mix_advance(eos_mix_trace *trace, eos_scratch scratch)
{
    eos_mix_system *const system = trace->system;
    const int m = EOS_MIX_VARIABLES(system->solver);
    const eos_mix_point next = eos_mix_new_point(system->solver, &scratch);
    double *const miss = eos_take_doubles(&scratch, m);
    while (!trace->end) {
        const eos_mix_plan plan = eos_mix_plan_step(trace);
        if (plan.end && plan.length <= 0.0) {
            trace->end = plan.end;
            break;
        }
        eos_mix_predict(trace, &plan, miss, next);
        const int converged =
            eos_mix_correct(system, plan.fixed, EOS_MIX_CORRECTIONS, next, scratch);
        for (int k = 0; k < m; ++k)
            miss[k] -= next.v[k];
        /* A point far from its prediction may belong to another curve. */
        const double bend = eos_mix_measure(system, next.v, miss, NULL) / plan.length;
        if (!converged || !(bend < 0.3)) {
            trace->length = 0.4 * fmin(trace->length, plan.length);
            trace->end = trace->length > EOS_LEAST_STEP ? EOS_END_NONE : EOS_END_STALLED;
            continue;
        }
        eos_mix_scale_tangent(system, next, trace->here.tangent[plan.fixed]);
        eos_mix_copy_point(system->solver, trace->here, trace->before);
        eos_mix_copy_point(system->solver, next, trace->here);
        trace->fixed = plan.fixed, trace->crossed = plan.crosses, trace->end = plan.end;
        trace->length = fmin(trace->limits.longest, plan.length * fmin(2.0, 0.1 / (bend + 1e-3)));
        return 1;
    }
    return 0;
}

/* The point of the curve at the part `u` of the last step. Right beside a critical point the
 * equations are too nearly singular, and a short cubic across it is more accurate. */
EOS_INTERNAL int eos_mix_point_within(const eos_mix_trace *trace, double u, eos_mix_point point,
                                      eos_scratch scratch)
{
    eos_mix_system *const system = trace->system;
    const int fixed = trace->fixed, iterations = 2 * EOS_MIX_CORRECTIONS;
    eos_mix_interpolate(trace, u, point);
    if (!trace->crossed || fabs(point.v[fixed]) >= EOS_MIX_AT_CRITICAL)
        return eos_mix_correct(system, fixed, iterations, point, scratch);
    const double reach = 0.5 * EOS_MIX_AT_CRITICAL / fabs(trace->here.v[fixed]);
    const eos_mix_point middle = eos_mix_new_point(system->solver, &scratch);
    eos_mix_trace across = eos_mix_new_trace(system, trace->limits, &scratch);
    across.fixed = fixed;
    eos_mix_interpolate(trace, 0.5 - reach, across.before);
    eos_mix_interpolate(trace, 0.5 + reach, across.here);
    if (!eos_mix_correct(system, fixed, iterations, across.before, scratch)
        || !eos_mix_correct(system, fixed, iterations, across.here, scratch))
        return 0;
    /* The cubic is bent so that the phases are exactly alike in its middle. */
    const double offset = (u - 0.5) / reach, bump = 1.0 - offset * offset;
    eos_mix_interpolate(&across, 0.5, middle);
    eos_mix_interpolate(&across, 0.5 + 0.5 * offset, point);
    for (int k = EOS_MIX_LN_RATIO; k < EOS_MIX_VARIABLES(system->solver); ++k)
        point.v[k] -= bump * bump * middle.v[k];
    return 1;
}

/* One of a point's variables, or its slope, less a value. */
typedef struct eos_mix_level {
    int variable, of_slope;
    double value;
} eos_mix_level;

static double eos_mix_height(const eos_mix_trace *trace, eos_mix_level level, eos_mix_point point)
{
    const double slope = point.tangent[level.variable] / point.tangent[trace->fixed];
    return (level.of_slope ? slope : point.v[level.variable]) - level.value;
}

/* Finds where the height vanishes between two parts of the last step, at which it has the given
 * heights. Returns that part, or NaN. */
static double eos_mix_locate(const eos_mix_trace *trace, eos_mix_level level, const double *parts,
                             const double *heights, eos_mix_point point, eos_scratch scratch)
{
    eos_bracket bracket = {{parts[0], parts[1]}, {heights[0], heights[1]}};
    double tolerance = level.of_slope ? EOS_EXTREMUM_TOLERANCE : EOS_CROSSING_TOLERANCE;
    for (int iteration = 0; iteration < 60; ++iteration) {
        const double between = eos_bracket_point(&bracket);
        if (!eos_mix_point_within(trace, between, point, scratch))
            break;
        const double height = eos_mix_height(trace, level, point);
        if (fabs(height) < tolerance)
            return between;
        /* Slow progress means that rounding has been reached. */
        if (iteration > 8 && tolerance < EOS_NOISY_RESIDUAL)
            tolerance *= 2.0;
        eos_bracket_step(&bracket, between, height);
    }
    return EOS_NAN;
}

/* The points of the last step at which a variable has a value: none, one, or two on either side of
 * an extremum. Returns their number, or -1 if one could not be found. */
EOS_INTERNAL int eos_mix_crossings(const eos_mix_trace *trace, int variable, double value,
                                   const eos_mix_point *found, eos_scratch scratch)
{
    const eos_mix_level level = {variable, 0, value}, flat = {variable, 1, 0.0};
    const eos_mix_point a = trace->before, b = trace->here;
    double parts[3] = {0.0, 1.0, 1.0},
           heights[3] = {a.v[variable] - value, b.v[variable] - value, 0.0};
    int pieces = 1, count = 0;
    if (heights[0] * heights[1] > 0.0 && heights[0] * a.tangent[variable] < 0.0
        && heights[1] * b.tangent[variable] > 0.0) {
        const double slopes[2] = {eos_mix_height(trace, flat, a), eos_mix_height(trace, flat, b)};
        const double span = b.v[trace->fixed] - a.v[trace->fixed];
        if (fabs(heights[0]) > 2.0 * fabs(span * slopes[0]))
            return 0;
        if (isnan(parts[1] = eos_mix_locate(trace, flat, parts, slopes, found[0], scratch)))
            return -1;
        heights[2] = heights[1], heights[1] = found[0].v[variable] - value, pieces = 2;
    }
    for (int k = 0; k < pieces; ++k)
        if ((heights[k] > 0.0) != (heights[k + 1] > 0.0)
            && isnan(eos_mix_locate(trace, level, parts + k, heights + k, found[count++], scratch)))
            return -1;
    return count;
}
