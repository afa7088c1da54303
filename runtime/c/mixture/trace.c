/* Follows a system's curve by prediction and correction, always holding the variable that changes
 * fastest, as in Michelsen, Fluid Phase Equilib. 4 (1980) 1. */
#include "mixture/coexistence.c"

/* The separation of phases from which a trace steps over a critical point, or onto it. */
#define EOS_MIX_NEAR_CRITICAL 0.06
/* The separation below which rounding, magnified as its inverse cube, outweighs interpolation. */
#define EOS_MIX_AT_CRITICAL 0.005
#define EOS_MIX_CORRECTIONS 8

typedef struct eos_mix_limits {
    double p_min, p_max, T_min;
    double longest; /* step; about the largest change of a logarithm */
} eos_mix_limits;

typedef struct eos_mix_trace {
    eos_mix_system *system;
    eos_mix_limits limits;
    eos_mix_point before, here; /* the last step; their tangents point forward */
    int fixed;                  /* the variable that was held in it */
    int crossed;                /* whether it passed a critical point */
    int end;                    /* an eos_curve_end */
    double length;
} eos_mix_trace;

/* The size of a change of the variables at v, and the variable that contributes most. */
static double eos_mix_measure(const eos_mix_system *system, const double *v, const double *change,
                              int *largest)
{
    double size = 0.0;
    for (int k = 0; k < EOS_MIX_VARIABLES; ++k) {
        double weight = k == EOS_MIX_LN_T ? 10.0 : k == EOS_MIX_WAY ? 5.0 : 1.0;
        if (k < EOS_N)
            weight = eos_mix_counts(system, k) / (1.0 + 0.1 * v[k] * v[k]);
        if (weight * fabs(change[k]) > size) {
            size = weight * fabs(change[k]);
            if (largest)
                *largest = k;
        }
    }
    return size;
}

static void eos_mix_scale_tangent(const eos_mix_system *system, eos_mix_point *point, double sign)
{
    const double factor =
        copysign(1.0, sign) / eos_mix_measure(system, point->v, point->tangent, NULL);
    for (int k = 0; k < EOS_MIX_VARIABLES; ++k)
        point->tangent[k] *= factor;
}

/* Starts from a corrected point, along its tangent or, for a negative sign, against it. */
static void eos_mix_begin_trace(eos_mix_trace *trace, eos_mix_system *system, eos_mix_limits limits,
                                const eos_mix_point *start, double sign)
{
    trace->system = system, trace->limits = limits, trace->here = *start;
    trace->before = *start, trace->fixed = -1;
    trace->crossed = 0, trace->end = EOS_END_NONE, trace->length = 0.25 * limits.longest;
    eos_mix_scale_tangent(system, &trace->here, sign);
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
    eos_mix_plan plan = {trace->length, 0.0, 0, EOS_END_NONE, 0};
    eos_mix_measure(trace->system, v, tangent, &plan.fixed);
    const int widest = eos_mix_widest(trace->system, v);
    const double to_critical = -v[widest] / tangent[widest];
    if (to_critical > 0.0 && plan.length > 0.6 * to_critical) {
        plan.fixed = widest;
        plan.crosses = fabs(v[widest]) < EOS_MIX_NEAR_CRITICAL && plan.length > 0.8 * to_critical;
        plan.length = (plan.crosses ? 2.0 : 0.6) * to_critical;
    }
    plan.target = v[plan.fixed] + plan.length * tangent[plan.fixed];
    eos_mix_respect(trace, EOS_MIX_WAY, -1.0, 0.0, EOS_END_PURE, &plan);
    eos_mix_respect(trace, EOS_MIX_WAY, 1.0, 1.0, EOS_END_PURE, &plan);
    eos_mix_respect(trace, EOS_MIX_LN_P, -1.0, log(trace->limits.p_min), EOS_END_LOW_PRESSURE,
                    &plan);
    eos_mix_respect(trace, EOS_MIX_LN_P, 1.0, log(trace->limits.p_max), EOS_END_HIGH_PRESSURE,
                    &plan);
    eos_mix_respect(trace, EOS_MIX_LN_T, -1.0, log(trace->limits.T_min), EOS_END_LOW_TEMPERATURE,
                    &plan);
    return plan;
}

/* The cubic through the ends of the last step, at the part `u` of the way along it. */
static void eos_mix_interpolate(const eos_mix_trace *trace, double u, eos_mix_point *point)
{
    const eos_mix_point *const a = &trace->before, *const b = &trace->here;
    const double span = b->v[trace->fixed] - a->v[trace->fixed];
    for (int k = 0; k < EOS_MIX_VARIABLES; ++k) {
        const double rise = b->v[k] - a->v[k];
        const double early = span * a->tangent[k] / a->tangent[trace->fixed] - rise;
        const double late = span * b->tangent[k] / b->tangent[trace->fixed] - rise;
        point->v[k] = a->v[k] + u * (rise + (1.0 - u) * ((1.0 - u) * early - u * late));
        point->tangent[k] =
            (rise + (1.0 - u) * (1.0 - 3.0 * u) * early + u * (3.0 * u - 2.0) * late) / span;
    }
}

/* Sets the guess for the next point, and its plain estimate along the tangent. */
static void eos_mix_predict(const eos_mix_trace *trace, const eos_mix_plan *plan, double *straight,
                            eos_mix_point *next)
{
    const int fixed = plan->fixed;
    for (int k = 0; k < EOS_MIX_VARIABLES; ++k)
        straight[k] = next->v[k] = trace->here.v[k] + plan->length * trace->here.tangent[k];
    if (fixed == trace->fixed) {
        const double origin = trace->before.v[fixed];
        eos_mix_interpolate(trace, (plan->target - origin) / (trace->here.v[fixed] - origin), next);
    }
    next->v[fixed] = plan->target;
}

/* Takes one step. Returns whether it did; if not, `end` says why. */
static int eos_mix_advance(eos_mix_trace *trace)
{
    eos_mix_system *const system = trace->system;
    while (!trace->end) {
        const eos_mix_plan plan = eos_mix_plan_step(trace);
        double miss[EOS_MIX_VARIABLES];
        eos_mix_point next;
        if (plan.end && plan.length <= 0.0) {
            trace->end = plan.end;
            break;
        }
        eos_mix_predict(trace, &plan, miss, &next);
        const int converged = eos_mix_correct(system, plan.fixed, EOS_MIX_CORRECTIONS, &next);
        for (int k = 0; k < EOS_MIX_VARIABLES; ++k)
            miss[k] -= next.v[k];
        /* A point far from its prediction may belong to another curve. */
        const double bend = eos_mix_measure(system, next.v, miss, NULL) / plan.length;
        if (!converged || !(bend < 0.3)) {
            trace->length = 0.4 * fmin(trace->length, plan.length);
            trace->end = trace->length > 1e-7 ? EOS_END_NONE : EOS_END_STALLED;
            continue;
        }
        eos_mix_scale_tangent(system, &next, trace->here.tangent[plan.fixed]);
        trace->before = trace->here, trace->here = next;
        trace->fixed = plan.fixed, trace->crossed = plan.crosses, trace->end = plan.end;
        trace->length = fmin(trace->limits.longest, plan.length * fmin(2.0, 0.1 / (bend + 1e-3)));
        return 1;
    }
    return 0;
}

/* The point of the curve at the part `u` of the last step. Right beside a critical point the
 * equations are too nearly singular, and a short cubic across it is more accurate. */
static int eos_mix_point_within(const eos_mix_trace *trace, double u, eos_mix_point *point)
{
    const int fixed = trace->fixed;
    eos_mix_interpolate(trace, u, point);
    if (!trace->crossed || fabs(point->v[fixed]) >= EOS_MIX_AT_CRITICAL)
        return eos_mix_correct(trace->system, fixed, 2 * EOS_MIX_CORRECTIONS, point);
    const double reach = 0.5 * EOS_MIX_AT_CRITICAL / fabs(trace->here.v[fixed]);
    eos_mix_trace across = *trace;
    eos_mix_interpolate(trace, 0.5 - reach, &across.before);
    eos_mix_interpolate(trace, 0.5 + reach, &across.here);
    if (!eos_mix_correct(trace->system, fixed, 2 * EOS_MIX_CORRECTIONS, &across.before)
        || !eos_mix_correct(trace->system, fixed, 2 * EOS_MIX_CORRECTIONS, &across.here))
        return 0;
    /* The cubic is bent so that the phases are exactly alike in its middle. */
    const double offset = (u - 0.5) / reach, bump = 1.0 - offset * offset;
    eos_mix_point middle;
    eos_mix_interpolate(&across, 0.5, &middle);
    eos_mix_interpolate(&across, 0.5 + 0.5 * offset, point);
    for (int k = 0; k <= EOS_MIX_LN_RATIO; ++k)
        point->v[k] -= bump * bump * middle.v[k];
    return 1;
}

/* One of a point's variables, or its slope, less a value. */
typedef struct eos_mix_level {
    int variable, of_slope;
    double value;
} eos_mix_level;

static double eos_mix_height(const eos_mix_trace *trace, eos_mix_level level,
                             const eos_mix_point *point)
{
    const double slope = point->tangent[level.variable] / point->tangent[trace->fixed];
    return (level.of_slope ? slope : point->v[level.variable]) - level.value;
}

/* Finds where the height vanishes between the parts u[0] and u[1] of the last step, at which it is
 * f[0] and f[1], by the Illinois method. Returns that part, or NaN. */
static double eos_mix_locate(const eos_mix_trace *trace, eos_mix_level level, const double *parts,
                             const double *heights, eos_mix_point *point)
{
    double u[2] = {parts[0], parts[1]}, f[2] = {heights[0], heights[1]};
    double tolerance = level.of_slope ? 1e-7 : 1e-13;
    for (int iteration = 0; iteration < 60; ++iteration) {
        const double between = (u[0] * f[1] - u[1] * f[0]) / (f[1] - f[0]);
        if (!eos_mix_point_within(trace, between, point))
            break;
        const double height = eos_mix_height(trace, level, point);
        if (fabs(height) < tolerance)
            return between;
        /* Slow progress means that rounding has been reached. */
        if (iteration > 8 && tolerance < 1e-8)
            tolerance *= 2.0;
        if ((height > 0.0) == (f[1] > 0.0))
            f[0] *= 0.5;
        else
            u[0] = u[1], f[0] = f[1];
        u[1] = between, f[1] = height;
    }
    return EOS_NAN;
}

/* The points of the last step at which a variable has a value: none, one, or two on either side of
 * an extremum. Returns their number, or -1 if one could not be found. */
static int eos_mix_crossings(const eos_mix_trace *trace, int variable, double value,
                             eos_mix_point *found)
{
    const eos_mix_level level = {variable, 0, value}, flat = {variable, 1, 0.0};
    const eos_mix_point *const a = &trace->before, *const b = &trace->here;
    double parts[3] = {0.0, 1.0, 1.0},
           heights[3] = {a->v[variable] - value, b->v[variable] - value, 0.0};
    int pieces = 1, count = 0;
    if (heights[0] * heights[1] > 0.0 && heights[0] * a->tangent[variable] < 0.0
        && heights[1] * b->tangent[variable] > 0.0) {
        const double slopes[2] = {eos_mix_height(trace, flat, a), eos_mix_height(trace, flat, b)};
        const double span = b->v[trace->fixed] - a->v[trace->fixed];
        if (fabs(heights[0]) > 2.0 * fabs(span * slopes[0]))
            return 0;
        if (isnan(parts[1] = eos_mix_locate(trace, flat, parts, slopes, found)))
            return -1;
        heights[2] = heights[1], heights[1] = found->v[variable] - value, pieces = 2;
    }
    for (int k = 0; k < pieces; ++k)
        if ((heights[k] > 0.0) != (heights[k + 1] > 0.0)
            && isnan(eos_mix_locate(trace, level, parts + k, heights + k, &found[count++])))
            return -1;
    return count;
}
