/* Adds one branch to a diagram, with the critical points and three-phase points that it meets. */
#include "mixture/diagram.h"

#define EOS_MIX_LEAP 2e-3

static void eos_mix_add_point(eos_mix_diagram *diagram, const eos_mix_system *system,
                              const double *v, int stable)
{
    const int n = EOS_N(diagram->solver);
    if (diagram->count == diagram->capacity)
        return;
    const int follows = diagram->count > 1
                        && EOS_MIX_MARK(diagram, diagram->count - 2, branch) == diagram->branches;
    const int k = diagram->survey && follows ? diagram->count - 1 : diagram->count++;
    EOS_MIX_NUMBER(diagram, k, T) = system->x->T,
                               EOS_MIX_NUMBER(diagram, k, p) = exp(v[EOS_MIX_LN_P]);
    EOS_MIX_NUMBER(diagram, k, rho_x) = system->x->rho,
                               EOS_MIX_NUMBER(diagram, k, rho_y) = system->y->rho;
    eos_copy(n, system->x->x, &EOS_MIX_NUMBER(diagram, k, x));
    eos_copy(n, system->y->x, &EOS_MIX_NUMBER(diagram, k, x) + n);
    EOS_MIX_MARK(diagram, k, branch) = diagram->branches,
                             EOS_MIX_MARK(diagram, k, end) = EOS_END_NONE;
    EOS_MIX_MARK(diagram, k, critical) = eos_mix_is_critical(system),
                             EOS_MIX_MARK(diagram, k, stable) = stable;
}

static int eos_mix_is_stable(eos_mix_system *system, const double *v, eos_scratch scratch)
{
    eos_mix_candidate third = eos_mix_new_candidate(system->solver, &scratch);
    return eos_mix_test_point(system, v, exp(v[EOS_MIX_LN_P]), &third, scratch) == EOS_OK;
}

/* Adds the point v, at which the system's phases are. */
EOS_INTERNAL void eos_mix_record(eos_mix_diagram *diagram, eos_mix_system *system, const double *v,
                                 eos_scratch scratch)
{
    eos_mix_add_point(diagram, system, v, eos_mix_is_stable(system, v, scratch));
}

/* Adds the critical point that the last step passed. Returns whether it was found. */
static int eos_mix_record_critical(eos_mix_diagram *diagram, const eos_mix_trace *trace,
                                   eos_scratch scratch)
{
    const eos_mix_system *const system = trace->system;
    eos_mix_system *const critical =
        eos_mix_new_critical_system(diagram->solver, system->from, system->to, &scratch);
    const eos_mix_point point = eos_mix_new_point(diagram->solver, &scratch);
    eos_mix_interpolate(trace, 0.5, point);
    eos_fill(1 + EOS_N(diagram->solver), 0.0, point.v + EOS_MIX_LN_RATIO);
    if (!eos_mix_correct(critical, system->held, 40, point, scratch))
        return 0;
    eos_mix_record(diagram, critical, point.v, scratch);
    return 1;
}

static void eos_mix_keep_triple(eos_mix_diagram *diagram, const eos_mix_system *system,
                                const eos_mix_candidate *third)
{
    const eos_mix_phase *const x = system->x, *const y = system->y;
    const eos_mix_triple triple = {
        x->T,
        x->p,
        {x->packing, y->packing, third->packing},
        {{x->ln_x[0], x->ln_x[1]}, {y->ln_x[0], y->ln_x[1]}, {third->ln_x[0], third->ln_x[1]}}};
    for (int k = 0; k < diagram->triple_count; ++k)
        if (fabs(diagram->triples[k].T / x->T - 1.0) + fabs(diagram->triples[k].p / x->p - 1.0)
            < EOS_ROUGH_TOLERANCE)
            return;
    if (diagram->triple_count < EOS_MIX_MOST_TRIPLES)
        diagram->triples[diagram->triple_count++] = triple;
}

/* Adds the last stable point of a step that is stable only at its part `stable`, 0 or 1. */
static void eos_mix_record_third_phase(eos_mix_diagram *diagram, const eos_mix_trace *trace,
                                       double stable, eos_scratch scratch)
{
    eos_mix_system *const system = trace->system;
    eos_mix_candidate third = eos_mix_new_candidate(diagram->solver, &scratch);
    const eos_mix_point point = eos_mix_new_point(diagram->solver, &scratch);
    const double end = stable;
    double unstable = 1.0 - stable;
    int met = 0;
    for (int bisection = 0; bisection < 30; ++bisection) {
        const double u = 0.5 * (stable + unstable);
        if (!eos_mix_point_within(trace, u, point, scratch)
            || !eos_mix_visit(system, point.v, scratch))
            break;
        const int status =
            eos_mix_test_point(system, point.v, exp(point.v[EOS_MIX_LN_P]), &third, scratch);
        met |= status == EOS_UNSTABLE;
        *(status ? &unstable : &stable) = u;
    }
    if (!met || !eos_mix_point_within(trace, stable, point, scratch)
        || !eos_mix_visit(system, point.v, scratch)) {
        diagram->lost = 1;
        return;
    }
    eos_mix_test_point(system, point.v, exp(point.v[EOS_MIX_LN_P]), NULL, scratch);
    if (fabs(stable - end) > EOS_SAME_PHASE)
        eos_mix_add_point(diagram, system, point.v, 1);
    if (system->held != EOS_MIX_WAY)
        eos_mix_keep_triple(diagram, system, &third);
}

/* Keeps a binary's azeotrope if the last step passed one, and none that is stable is known. */
static void eos_mix_watch_for_azeotrope(eos_mix_diagram *diagram, const eos_mix_trace *trace,
                                        eos_scratch scratch)
{
    eos_mix_system *const system = trace->system;
    const double *const a = trace->before.v + EOS_MIX_LN_K, *const b = trace->here.v + EOS_MIX_LN_K;
    const double before = a[0] - a[1], after = b[0] - b[1];
    if (trace->crossed || !diagram->azeotrope_status || (before > 0.0) == (after > 0.0))
        return;
    const eos_mix_point point = eos_mix_new_point(diagram->solver, &scratch);
    /* The K of the major component is close to 1 anyway. */
    const int fixed = EOS_MIX_LN_K + (system->x->x[0] > 0.5);
    eos_mix_interpolate(trace, before / (before - after), point);
    point.v[fixed] = 0.0;
    if (!eos_mix_correct(system, fixed, 20, point, scratch)) {
        diagram->lost = 1;
        return;
    }
    const int swap = system->y->packing > system->x->packing;
    diagram->azeotrope_status = eos_mix_is_stable(system, point.v, scratch) ? EOS_OK : EOS_UNSTABLE;
    eos_mix_copy_phase(diagram->solver, system->x, diagram->azeotrope[swap]);
    eos_mix_copy_phase(diagram->solver, system->y, diagram->azeotrope[!swap]);
}

/* Takes a step, as eos_mix_advance does. A crossover model is singular at its pure critical
 * points, and may be so at places between them. A critical line leaps over those to a nearby
 * composition, and leaves `fixed` at -1. */
EOS_INTERNAL int eos_mix_go_on(eos_mix_trace *trace, eos_scratch scratch)
{
    const int critical = eos_mix_is_critical(trace->system);
    const double *const v = trace->here.v;
    if (critical && EOS_BETA(trace->system->solver) != 0.5 && !trace->end
        && (v[EOS_MIX_WAY] == 0.0 || v[EOS_MIX_WAY] > 1.0 - EOS_MIX_LEAP))
        trace->end = EOS_END_STALLED;
    if (eos_mix_advance(trace, scratch))
        return 1;
    const eos_mix_point beyond = eos_mix_new_point(trace->system->solver, &scratch);
    for (int leaps = 1; critical && trace->end == EOS_END_STALLED && leaps < 10; leaps *= 3) {
        const double way = fmin(1.0, v[EOS_MIX_WAY] + leaps * EOS_MIX_LEAP);
        if (!eos_mix_find_critical(trace->system, way, EOS_METASTABLE, beyond, scratch)
            && fabs(beyond.v[EOS_MIX_LN_T] - v[EOS_MIX_LN_T]) < 0.01
            && fabs(beyond.v[EOS_MIX_LN_RHO] - v[EOS_MIX_LN_RHO]) < 0.1) {
            eos_mix_begin_trace(trace, beyond, 1.0);
            trace->end = way == 1.0 ? EOS_END_PURE : EOS_END_NONE;
            return 1;
        }
    }
    return 0;
}

/* Adds the points that follow a corrected one, which is the diagram's last. Only an envelope goes
 * on through a critical point. Returns how the curve ended. */
static int eos_mix_extend(eos_mix_diagram *diagram, eos_mix_system *system, eos_mix_point start,
                          double sign, int stable_only, eos_scratch scratch)
{
    eos_mix_trace trace = eos_mix_new_trace(system, diagram->limits, &scratch);
    int stable = EOS_MIX_MARK(diagram, diagram->count - 1, stable);
    eos_mix_begin_trace(&trace, start, sign);
    for (int step = 0; diagram->count < diagram->capacity && eos_mix_go_on(&trace, scratch);
         ++step) {
        const int closed = trace.crossed && eos_mix_record_critical(diagram, &trace, scratch);
        const int was_stable = stable;
        if (trace.crossed && system->held != EOS_MIX_WAY) {
            trace.end = closed ? EOS_END_CRITICAL : EOS_END_STALLED;
            break;
        }
        stable = eos_mix_is_stable(system, trace.here.v, scratch);
        if (stable != was_stable && !eos_mix_is_critical(system)) {
            if (!trace.crossed)
                eos_mix_record_third_phase(diagram, &trace, stable, scratch);
            if (stable_only)
                return EOS_END_THREE_PHASES;
            eos_mix_visit(system, trace.here.v, scratch);
        }
        eos_mix_add_point(diagram, system, trace.here.v, stable);
        if (diagram->survey && !eos_mix_is_critical(system))
            eos_mix_watch_for_azeotrope(diagram, &trace, scratch);
        if (diagram->survey && step == EOS_MIX_TRACE_STEPS)
            trace.end = EOS_END_STALLED;
    }
    diagram->lost |= stable && trace.end == EOS_END_STALLED && !trace.crossed;
    return diagram->count == diagram->capacity ? EOS_END_FULL : trace.end;
}

static void eos_mix_close_branch(eos_mix_diagram *diagram, int first, int beginning, int end)
{
    if (first < diagram->count) {
        EOS_MIX_MARK(diagram, first, end) = beginning;
        ++diagram->branches;
    }
    EOS_MIX_MARK(diagram, diagram->count - 1, end) = end;
}

/* Adds a branch from a corrected point, at which the system is. It begins at the diagram's point
 * number `first`, and goes on where a third phase appears. */
EOS_INTERNAL void eos_mix_draw(eos_mix_diagram *diagram, eos_mix_system *system,
                               eos_mix_point start, double sign, int first, int beginning,
                               eos_scratch scratch)
{
    eos_mix_record(diagram, system, start.v, scratch);
    eos_mix_close_branch(diagram, first, beginning,
                         eos_mix_extend(diagram, system, start, sign, 0, scratch));
}

static int eos_mix_is_near(double value, double a, double b, double tolerance)
{
    return fabs(value - 0.5 * (a + b)) <= 1.5 * fabs(a - b) + tolerance;
}

/* Whether a stable stretch of some branch passes through these two phases. */
EOS_INTERNAL int eos_mix_is_drawn(const eos_mix_diagram *diagram, const eos_mix_phase *x,
                                  const eos_mix_phase *y)
{
    const int first = EOS_PLACE(eos_curve_point, x), second = first + EOS_N(diagram->solver);
    for (int k = 1; k < diagram->count; ++k) {
        const double *const a = eos_mix_numbers(diagram, k - 1), *const b =
                                                                     eos_mix_numbers(diagram, k);
        if (EOS_MIX_MARK(diagram, k - 1, branch) != EOS_MIX_MARK(diagram, k, branch)
            || !(EOS_MIX_MARK(diagram, k - 1, stable) || EOS_MIX_MARK(diagram, k, stable)))
            continue;
        for (int swap = 0; swap < 2; ++swap) {
            const eos_mix_phase *const one = swap ? y : x, *const other = swap ? x : y;
            const double numbers[4] = {x->T, x->p, one->rho, other->rho};
            int near = eos_mix_is_near(one->x[0], a[first], b[first], 1e-4)
                       && eos_mix_is_near(other->x[0], a[second], b[second], 1e-4);
            for (int j = 0; j < 4; ++j)
                near &= eos_mix_is_near(numbers[j], a[j], b[j], 1e-4 * numbers[j]);
            if (near)
                return 1;
        }
    }
    return 0;
}

/* Adds the branch through a stable point, at which the system is, as far as it is stable. */
EOS_INTERNAL void eos_mix_draw_through(eos_mix_diagram *diagram, eos_mix_system *system,
                                       eos_mix_point point, eos_scratch scratch)
{
    const int first = diagram->count;
    const size_t bytes = sizeof(double) * (size_t)EOS_MIX_POINT_WIDTH(diagram->solver);
    void *const spare = eos_take(&scratch, bytes);
    if (first == diagram->capacity)
        return;
    eos_mix_add_point(diagram, system, point.v, 1);
    const int beginning = eos_mix_extend(diagram, system, point, -1.0, 1, scratch);
    for (int a = first, b = diagram->count - 1; a < b; ++a, --b) {
        memcpy(spare, eos_mix_numbers(diagram, a), bytes);
        memcpy(eos_mix_numbers(diagram, a), eos_mix_numbers(diagram, b), bytes);
        memcpy(eos_mix_numbers(diagram, b), spare, bytes);
    }
    const int end = eos_mix_extend(diagram, system, point, 1.0, 1, scratch);
    if (diagram->count == first + 1)
        diagram->count = first;
    else
        eos_mix_close_branch(diagram, first, beginning, end);
}

/* Whether a branch has ended at this composition and, roughly, this density. */
EOS_INTERNAL int eos_mix_was_reached(const eos_mix_diagram *diagram, const eos_mix_phase *phase)
{
    for (int k = 0; k < diagram->count; ++k)
        if (EOS_MIX_MARK(diagram, k, end)
            && fabs(EOS_MIX_NUMBER(diagram, k, x) - phase->x[0]) < 1e-4
            && fabs(EOS_MIX_NUMBER(diagram, k, rho_x) / phase->rho - 1.0) < 1e-2)
            return 1;
    return 0;
}
