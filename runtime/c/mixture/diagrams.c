/* Whole diagrams, and the points of a binary that it takes one to find. */
#include "mixture/diagram.h"

/* Short enough for straight lines between the points to look smooth. */
#define EOS_MIX_DRAWING_STEP 0.045
#define EOS_MIX_SURVEY_POINTS 32

/* A limit of 0 is chosen from the critical pressures of the components that z has. */
static int eos_mix_begin_diagram(eos_mix_diagram *diagram, eos_mix_solver *solver, const double *z,
                                 double p_min, double p_max, int capacity, double *points)
{
    const eos_mix_range range = eos_mix_range_of(solver, z);
    eos_mix_limits limits = {p_min, p_max, 0.2 * range.T_low, EOS_MIX_DRAWING_STEP};
    memset(diagram, 0, sizeof *diagram);
    diagram->solver = solver, diagram->points = points, diagram->capacity = capacity;
    if (!(p_min >= 0.0 && p_max >= 0.0 && isfinite(p_min + p_max)))
        return EOS_BAD_PRESSURE;
    if (p_max == 0.0)
        limits.p_max = fmax(20.0 * range.p_high, 10.0 * p_min);
    if (p_min == 0.0)
        limits.p_min =
            0.01 * fmin(solver->has_polymer ? 0.1 * range.p_high : range.p_low, limits.p_max);
    diagram->limits = limits;
    return capacity < 2 || (p_max > 0.0 && p_min >= p_max) ? EOS_BAD_ARGUMENT : EOS_OK;
}

/* The branches that rise from low pressure, and for the whole envelope any that some isobars meet.
 */
static int eos_mix_draw_envelope(eos_mix_diagram *diagram, const double *z, int whole,
                                 eos_scratch scratch)
{
    eos_mix_system *const system = eos_mix_new_system(diagram->solver, EOS_MIX_WAY, z, z, &scratch);
    const eos_mix_point point = eos_mix_new_point(diagram->solver, &scratch);
    const eos_mix_range range = eos_mix_range_of(diagram->solver, z);
    const eos_mix_limits limits = diagram->limits;
    for (int bubble = 0; bubble < 2; ++bubble)
        if (eos_mix_find_foot(system, bubble, limits.p_min, point, scratch)
            && point.v[EOS_MIX_LN_P] < log(limits.p_max)
            && !eos_mix_was_reached(diagram, system->x))
            eos_mix_draw(diagram, system, point, 1.0, diagram->count, EOS_END_LOW_PRESSURE,
                         scratch);
    for (double p = 0.9 * limits.p_max; whole && p > fmax(limits.p_min, 0.005 * limits.p_max);
         p *= 0.1) {
        eos_mix_sweep sweep = eos_mix_new_sweep(EOS_MIX_LN_P, p, 1.2 * range.T_high,
                                                0.8 * eos_mix_freezing(diagram->solver, range));
        while (diagram->count < diagram->capacity
               && eos_mix_sweep_on(system, &sweep, point, scratch))
            if (!eos_mix_is_drawn(diagram, system->x, system->y))
                eos_mix_draw_through(diagram, system, point, scratch);
    }
    return EOS_OK;
}

static int eos_mix_draw_critical_lines(eos_mix_diagram *diagram, eos_scratch scratch)
{
    const eos_mix_point start = eos_mix_new_point(diagram->solver, &scratch);
    if (EOS_N(diagram->solver) != 2)
        return EOS_UNSUPPORTED;
    for (int side = 0; side < 2; ++side) {
        eos_mix_system *const system =
            eos_mix_new_binary(diagram->solver, EOS_MIX_LN_RATIO, side, &scratch);
        if (!eos_mix_find_critical(system, 0.0, EOS_METASTABLE, start, scratch)
            && system->x->p < diagram->limits.p_max && !eos_mix_was_reached(diagram, system->x))
            eos_mix_draw(diagram, system, start, 1.0, diagram->count, EOS_END_PURE, scratch);
    }
    return EOS_OK;
}

/* An eos_diagram_kind. The request holds T and p_max for an isotherm, p for an isobar, p_min, p_max
 * and the feed for an envelope, and p_max for critical lines; its option is the capacity. */
EOS_INTERNAL int eos_mix_draw_diagram(const eos_substance *substance, int kind,
                                      eos_mix_request request, double *points, int *count,
                                      eos_scratch scratch)
{
    eos_mix_solver solver;
    eos_mix_diagram diagram;
    eos_mix_start(&solver, substance, &scratch);
    double *const z = kind >= EOS_ENVELOPE ? eos_take_doubles(&scratch, EOS_N(&solver)) : NULL;
    const double p_max = kind == EOS_ISOBAR          ? 0.0
                         : kind == EOS_CRITICAL_LINE ? request.a
                                                     : request.b;
    *count = 0;
    if (z && !eos_read_composition(EOS_N(&solver), request.x, z))
        return EOS_BAD_COMPOSITION;
    int status = eos_mix_begin_diagram(&diagram, &solver, z, z ? request.a : 0.0, p_max,
                                       request.option, points);
    if (status)
        return status;
    if (z)
        status = eos_mix_draw_envelope(&diagram, z, kind == EOS_WHOLE_ENVELOPE, scratch);
    else if (kind == EOS_CRITICAL_LINE)
        status = eos_mix_draw_critical_lines(&diagram, scratch);
    else
        status = eos_mix_draw_section(&diagram, kind == EOS_ISOBAR ? EOS_MIX_LN_P : EOS_MIX_LN_T,
                                      request.a, scratch);
    *count = diagram.count;
    return status;
}

/* Follows a binary's branches at T or, with EOS_AT_PRESSURE, at p, for what they meet. */
static int eos_mix_survey(eos_mix_diagram *diagram, eos_mix_solver *solver, eos_mix_request request,
                          eos_scratch *scratch)
{
    double *const points =
        eos_take_doubles(scratch, EOS_MIX_SURVEY_POINTS * EOS_MIX_POINT_WIDTH(solver));
    eos_mix_begin_diagram(diagram, solver, NULL, 0.0, 0.0, EOS_MIX_SURVEY_POINTS, points);
    diagram->survey = 1, diagram->limits.longest *= 2.0,
    diagram->azeotrope_status = EOS_OUT_OF_RANGE;
    for (int k = 0; k < 2; ++k)
        diagram->azeotrope[k] = eos_mix_new_phase(solver, scratch);
    return eos_mix_draw_section(diagram,
                                request.option & EOS_AT_PRESSURE ? EOS_MIX_LN_P : EOS_MIX_LN_T,
                                request.a, *scratch);
}

/* T or p to an eos_three_phases. */
EOS_INTERNAL int eos_mix_task_three_phases(eos_mix_solver *solver, eos_mix_request request,
                                           double *out, eos_scratch scratch)
{
    const eos_mix_specification given[2] = {
        {request.option & EOS_AT_PRESSURE ? EOS_MIX_P : EOS_MIX_T, request.a},
        {EOS_MIX_Q + 1, 1.0 / 3.0}};
    eos_mix_candidate fourth = eos_mix_new_candidate(solver, &scratch);
    eos_mix_diagram diagram;
    eos_mix_split split;
    double z[2];
    const int status = eos_mix_survey(&diagram, solver, request, &scratch);
    if (status || !diagram.triple_count)
        return status ? status : diagram.lost ? EOS_NOT_CONVERGED : EOS_OUT_OF_RANGE;
    if (!eos_mix_split_triple(solver, diagram.triples, z, &split, &scratch)
        || !eos_mix_constrain(solver, &split, given, 0, scratch)
        || eos_mix_test_split(solver, &split, 0, &fourth, scratch))
        return EOS_NOT_CONVERGED;
    eos_mix_sort(split.phases, NULL, 3);
    eos_mix_publish(solver, split.phases, 3, out);
    return EOS_OK;
}

/* T or p to an eos_tie_line. */
EOS_INTERNAL int eos_mix_task_azeotrope(eos_mix_solver *solver, eos_mix_request request,
                                        double *out, eos_scratch scratch)
{
    eos_mix_diagram diagram;
    int status = eos_mix_survey(&diagram, solver, request, &scratch);
    if (status)
        return status;
    status = diagram.azeotrope_status;
    if (status == EOS_OUT_OF_RANGE || (status && !(request.option & EOS_METASTABLE)))
        return diagram.lost ? EOS_NOT_CONVERGED : status;
    for (int k = 0; k < 2; ++k)
        *(request.option & EOS_AT_PRESSURE ? &diagram.azeotrope[k]->p : &diagram.azeotrope[k]->T) =
            request.a;
    eos_mix_publish(solver, diagram.azeotrope, 2, out);
    return EOS_OK;
}
