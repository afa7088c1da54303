/* Whole curves: isotherms, isobars and critical lines of binaries, and envelopes. */
#include "mixture/boundary.c"
#include "mixture/critical.c"

/* Short enough for straight lines between the points to look smooth. */
#define EOS_MIX_DRAWING_STEP 0.045
#define EOS_MIX_MOST_SEEDS 8
#define EOS_MIX_LEAP 2e-3

typedef struct eos_mix_diagram {
    eos_curve_point *points;
    int capacity, count, branches;
    eos_mix_limits limits;
    eos_mix_solver solver;
} eos_mix_diagram;

static int eos_mix_begin_diagram(eos_mix_diagram *diagram, const eos_mixture *mixture,
                                 const double *z, double p_min, double p_max, int capacity,
                                 eos_curve_point *points)
{
    const eos_mix_range range = eos_mix_range_of(mixture, z);
    eos_mix_limits limits = {p_min, p_max, 0.2 * range.T_low, EOS_MIX_DRAWING_STEP};
    diagram->points = points, diagram->capacity = capacity, diagram->count = diagram->branches = 0;
    eos_mix_start(&diagram->solver, mixture);
    if (!(p_min >= 0.0 && p_max >= 0.0 && isfinite(p_min + p_max)))
        return EOS_BAD_PRESSURE;
    if (p_max == 0.0)
        limits.p_max = fmax(20.0 * range.p_high, 10.0 * p_min);
    if (p_min == 0.0)
        limits.p_min = 0.01 * fmin(range.p_low, limits.p_max);
    diagram->limits = limits;
    return capacity < 2 || (p_max > 0.0 && p_min >= p_max) ? EOS_BAD_ARGUMENT : EOS_OK;
}

/* Adds the point v, at which the system's phases are. */
static void eos_mix_record(eos_mix_diagram *diagram, eos_mix_system *system, const double *v)
{
    if (diagram->count == diagram->capacity)
        return;
    eos_curve_point *const point = &diagram->points[diagram->count++];
    point->T = system->x.T, point->p = exp(v[EOS_MIX_LN_P]);
    point->rho_x = system->x.rho, point->rho_y = system->y.rho;
    memcpy(point->x, system->x.x, sizeof point->x);
    memcpy(point->y, system->y.x, sizeof point->y);
    point->branch = diagram->branches, point->end = EOS_END_NONE;
    point->critical = system->linearise == eos_mix_linearise_critical;
    point->stable = eos_mix_judge_point(system, point->p, 0) == EOS_OK;
}

/* Adds the critical point that the last step passed. Returns whether it was found. */
static int eos_mix_record_critical(eos_mix_diagram *diagram, const eos_mix_trace *trace)
{
    eos_mix_system critical;
    eos_mix_point point;
    eos_mix_define_critical(&critical, &diagram->solver, trace->system->from, trace->system->to);
    eos_mix_interpolate(trace, 0.5, &point);
    for (int k = 0; k <= EOS_MIX_LN_RATIO; ++k)
        point.v[k] = 0.0;
    if (!eos_mix_correct(&critical, trace->system->held, 40, &point))
        return 0;
    eos_mix_record(diagram, &critical, point.v);
    return 1;
}

/* Takes a step, as eos_mix_advance does. A crossover model is singular at its pure critical
 * points, and may be so at places between them. A critical line leaps over those to a nearby
 * composition, and leaves `fixed` at -1. */
static int eos_mix_go_on(eos_mix_trace *trace)
{
    const int critical = trace->system->linearise == eos_mix_linearise_critical;
    const double *const v = trace->here.v;
    if (critical && EOS_CRITICAL_BETA != 0.5 && !trace->end
        && (v[EOS_MIX_WAY] == 0.0 || v[EOS_MIX_WAY] > 1.0 - EOS_MIX_LEAP))
        trace->end = EOS_END_STALLED;
    if (eos_mix_advance(trace))
        return 1;
    for (int leaps = 1; critical && trace->end == EOS_END_STALLED && leaps < 10; leaps *= 3) {
        const double way = fmin(1.0, v[EOS_MIX_WAY] + leaps * EOS_MIX_LEAP);
        eos_mix_point beyond;
        if (!eos_mix_find_critical(trace->system, way, EOS_METASTABLE, &beyond)
            && fabs(beyond.v[EOS_MIX_LN_T] - v[EOS_MIX_LN_T]) < 0.01
            && fabs(beyond.v[EOS_MIX_LN_RHO] - v[EOS_MIX_LN_RHO]) < 0.1) {
            eos_mix_begin_trace(trace, trace->system, trace->limits, &beyond, 1.0);
            trace->end = way == 1.0 ? EOS_END_PURE : EOS_END_NONE;
            return 1;
        }
    }
    return 0;
}

/* Adds a branch from a corrected point, at which the system is. It begins at the diagram's point
 * number `first`. Only an envelope goes on through a critical point. Returns how it ended. */
static int eos_mix_draw(eos_mix_diagram *diagram, eos_mix_system *system,
                        const eos_mix_point *start, double sign, int first, int beginning)
{
    eos_mix_trace trace;
    eos_mix_begin_trace(&trace, system, diagram->limits, start, sign);
    eos_mix_record(diagram, system, start->v);
    while (diagram->count < diagram->capacity && eos_mix_go_on(&trace)) {
        const int closed = trace.crossed && eos_mix_record_critical(diagram, &trace);
        if (trace.crossed && system->held != EOS_MIX_WAY)
            trace.end = closed ? EOS_END_CRITICAL : EOS_END_STALLED;
        else
            eos_mix_record(diagram, system, trace.here.v);
    }
    const int end = diagram->count == diagram->capacity ? EOS_END_FULL : trace.end;
    if (first < diagram->count) {
        diagram->points[first].end = beginning;
        ++diagram->branches;
    }
    diagram->points[diagram->count - 1].end = end;
    return end;
}

/* Whether a branch has ended at the composition x and, roughly, the density rho. */
static int eos_mix_was_reached(const eos_mix_diagram *diagram, const eos_mix_phase *phase)
{
    for (const eos_curve_point *at = diagram->points; at < diagram->points + diagram->count; ++at)
        if (at->end && fabs(at->x[0] - phase->x[0]) < 1e-4
            && fabs(at->rho_x / phase->rho - 1.0) < 1e-2)
            return 1;
    return 0;
}

/* The line of a binary's compositions, from its heavier component for side 0. Returns the
 * component that it starts at. */
static int eos_mix_binary_line(const eos_mixture *mixture, int side, double *from, double *to)
{
    const int start = eos_mix_range_of(mixture, NULL).heaviest != side;
    eos_mix_set_pure(from, start);
    eos_mix_set_pure(to, !start);
    return start;
}

/* Defines the critical system from one component of a binary, and finds its first point. */
static int eos_mix_start_critical_line(eos_mix_solver *solver, int side, eos_mix_system *system,
                                       eos_mix_point *point)
{
    double from[EOS_N], to[EOS_N];
    eos_mix_binary_line(solver->mixture, side, from, to);
    eos_mix_define_critical(system, solver, from, to);
    return !eos_mix_find_critical(system, 0.0, EOS_METASTABLE, point);
}

/* The critical points of a binary at which T or p has a value. Each is given on the line that
 * starts at the heavier component. */
static int eos_mix_find_seeds(eos_mix_diagram *diagram, int variable, double value,
                              eos_mix_point *seeds)
{
    eos_mix_limits limits = diagram->limits;
    int count = 0;
    limits.longest = 0.5;
    for (int side = 0; side < 2; ++side) {
        eos_mix_system system;
        eos_mix_trace trace;
        eos_mix_point start;
        if (!eos_mix_start_critical_line(&diagram->solver, side, &system, &start))
            continue;
        eos_mix_begin_trace(&trace, &system, limits, &start, 1.0);
        for (int step = 0; step < EOS_MIX_SEARCH_STEPS && count + 2 <= EOS_MIX_MOST_SEEDS
                           && eos_mix_go_on(&trace); ++step) {
            int found = trace.fixed < 0
                            ? 0
                            : eos_mix_crossings(&trace, variable, log(value), seeds + count);
            for (; found > 0; --found, ++count)
                if (side)
                    seeds[count].v[EOS_MIX_WAY] = 1.0 - seeds[count].v[EOS_MIX_WAY];
        }
        if (trace.end == EOS_END_PURE)
            break;
    }
    return count;
}

/* Takes back the last branch, which begins at `first`, if none of it could ever be seen. */
static void eos_mix_drop_if_unstable(eos_mix_diagram *diagram, int first)
{
    for (int k = first; k < diagram->count; ++k)
        if (diagram->points[k].stable)
            return;
    diagram->branches -= first < diagram->count;
    diagram->count = first;
}

/* Adds the branch that leaves a critical point, unless it is there already. */
static void eos_mix_draw_from_seed(eos_mix_diagram *diagram, eos_mix_system *system,
                                   eos_mix_point seed)
{
    eos_mix_system critical;
    eos_mix_criticality at;
    eos_mix_define_critical(&critical, &diagram->solver, system->from, system->to);
    if (!eos_mix_correct(&critical, system->held, EOS_MIX_CORRECTIONS, &seed)
        || eos_mix_was_reached(diagram, &critical.x))
        return;
    eos_mix_find_mode(&critical.x, &at);
    double direction[EOS_MIX_VARIABLES] = {0.0};
    const double swelling = direction[EOS_MIX_LN_RATIO] = eos_mix_dot(critical.x.x, at.mode);
    direction[EOS_MIX_LN_RHO] = -0.5 * swelling;
    for (int i = 0; i < EOS_N; ++i) {
        direction[i] = at.mode[i] - swelling;
        direction[EOS_MIX_WAY] -= 0.5 * system->to[i] * critical.x.x[i] * direction[i];
    }
    const int widest = eos_mix_widest(system, direction);
    /* Of the two mirror images, the one in which x is the liquid is wanted. */
    for (double size = EOS_MIX_NEAR_CRITICAL; fabs(size) > 1e-3; size *= -0.7) {
        eos_mix_point start = seed;
        for (int k = 0; k < EOS_MIX_VARIABLES; ++k)
            start.v[k] += size * direction[k] / direction[widest];
        if (eos_mix_correct(system, widest, 2 * EOS_MIX_CORRECTIONS, &start)
            && system->x.packing > system->y.packing) {
            const int first = diagram->count;
            eos_mix_record(diagram, &critical, seed.v);
            eos_mix_draw(diagram, system, &start, size, first, EOS_END_CRITICAL);
            eos_mix_drop_if_unstable(diagram, first);
            return;
        }
    }
}

/* Adds the branch that leaves a pure component's saturation point, if it has one. Returns a
 * failure if that could not be decided. */
static int eos_mix_draw_from_pure(eos_mix_diagram *diagram, eos_mix_request request, int side)
{
    eos_mix_system system;
    eos_mix_point start;
    eos_tie_line pure;
    double from[EOS_N], to[EOS_N], *const v = start.v;
    eos_mix_binary_line(diagram->solver.mixture, side, from, to);
    const int status = eos_mix_find_boundary(&diagram->solver, from, request, &pure);
    if (status || pure.liquid.p > diagram->limits.p_max)
        return status == EOS_SINGLE_PHASE ? EOS_OK : status;
    for (int i = 0; i < EOS_N; ++i)
        v[i] = pure.liquid.ln_phi[i] - pure.vapor.ln_phi[i];
    v[EOS_MIX_LN_RATIO] = log(pure.vapor.rho / pure.liquid.rho),
    v[EOS_MIX_LN_RHO] = log(pure.liquid.rho);
    v[EOS_MIX_LN_T] = log(pure.liquid.T), v[EOS_MIX_LN_P] = log(pure.liquid.p),
    v[EOS_MIX_WAY] = 0.0;
    diagram->limits.p_min = fmin(diagram->limits.p_min, 0.01 * pure.liquid.p);
    eos_mix_define(&system, &diagram->solver, request.variable, from, to);
    if (!eos_mix_correct(&system, EOS_MIX_WAY, EOS_MIX_CORRECTIONS, &start))
        return EOS_NOT_CONVERGED;
    if (!eos_mix_was_reached(diagram, &system.x))
        eos_mix_draw(diagram, &system, &start, 1.0, diagram->count, EOS_END_PURE);
    return EOS_OK;
}

/* An isotherm or an isobar: branches from the pure components, and then from the critical lines. */
static int eos_mix_draw_section(eos_mix_diagram *diagram, int variable, double value)
{
    const eos_mix_request request = {1, variable, value, EOS_METASTABLE};
    eos_mix_point seeds[EOS_MIX_MOST_SEEDS];
    eos_mix_system system;
    double from[EOS_N], to[EOS_N];
    const int heavy = eos_mix_draw_from_pure(diagram, request, 0);
    const int light = eos_mix_draw_from_pure(diagram, request, 1);
    eos_mix_binary_line(diagram->solver.mixture, 0, from, to);
    eos_mix_define(&system, &diagram->solver, variable, from, to);
    for (int k = 0, count = eos_mix_find_seeds(diagram, variable, value, seeds); k < count; ++k)
        eos_mix_draw_from_seed(diagram, &system, seeds[k]);
    for (eos_curve_point *at = diagram->points; at < diagram->points + diagram->count; ++at)
        *(variable == EOS_MIX_LN_T ? &at->T : &at->p) = value;
    return diagram->count ? EOS_OK : heavy ? heavy : light;
}

static int eos_mix_section(const eos_mixture *mixture, int variable, double value, double p_max,
                           int capacity, eos_curve_point *points, int *count)
{
    eos_mix_diagram diagram;
    int status = eos_mix_begin_diagram(&diagram, mixture, NULL, 0.0, p_max, capacity, points);
    if (EOS_N != 2)
        status = EOS_UNSUPPORTED;
    else if (!eos_mix_positive(value))
        status = variable == EOS_MIX_LN_T ? EOS_BAD_TEMPERATURE : EOS_BAD_PRESSURE;
    else if (variable == EOS_MIX_LN_P)
        diagram.limits.p_max = fmax(diagram.limits.p_max, 2.0 * value);
    if (!status)
        status = eos_mix_draw_section(&diagram, variable, value);
    *count = diagram.count;
    return status;
}

int eos_mixture_isotherm(const eos_mixture *mixture, double T, double p_max, int capacity,
                         eos_curve_point points[], int *count)
{
    return eos_mix_section(mixture, EOS_MIX_LN_T, T, p_max, capacity, points, count);
}

int eos_mixture_isobar(const eos_mixture *mixture, double p, int capacity,
                       eos_curve_point points[], int *count)
{
    return eos_mix_section(mixture, EOS_MIX_LN_P, p, 0.0, capacity, points, count);
}

int eos_mixture_envelope(const eos_mixture *mixture, const double z[], double p_min, double p_max,
                         int capacity, eos_curve_point points[], int *count)
{
    eos_mix_diagram diagram;
    eos_mix_system system;
    double feed[EOS_N];
    *count = 0;
    if (!eos_read_composition(z, feed))
        return EOS_BAD_COMPOSITION;
    const int status =
        eos_mix_begin_diagram(&diagram, mixture, feed, p_min, p_max, capacity, points);
    eos_mix_define(&system, &diagram.solver, EOS_MIX_WAY, feed, feed);
    for (int bubble = 0; bubble < 2 && !status; ++bubble) {
        eos_mix_point foot;
        if (eos_mix_find_foot(&system, bubble, diagram.limits.p_min, &foot)
            && foot.v[EOS_MIX_LN_P] < log(diagram.limits.p_max)
            && !eos_mix_was_reached(&diagram, &system.x))
            eos_mix_draw(&diagram, &system, &foot, 1.0, diagram.count, EOS_END_LOW_PRESSURE);
    }
    *count = diagram.count;
    return status;
}

int eos_mixture_critical_line(const eos_mixture *mixture, double p_max, int capacity,
                              eos_curve_point points[], int *count)
{
    eos_mix_diagram diagram;
    int status = eos_mix_begin_diagram(&diagram, mixture, NULL, 0.0, p_max, capacity, points);
    status = EOS_N == 2 ? status : EOS_UNSUPPORTED;
    for (int side = 0; side < 2 && !status; ++side) {
        eos_mix_system system;
        eos_mix_point start;
        if (eos_mix_start_critical_line(&diagram.solver, side, &system, &start)
            && system.x.p < diagram.limits.p_max && !eos_mix_was_reached(&diagram, &system.x))
            eos_mix_draw(&diagram, &system, &start, 1.0, diagram.count, EOS_END_PURE);
    }
    *count = diagram.count;
    return status;
}
