/* Bubble and dew points. Newton's method from Wilson's estimate finds most of them. The rest lie on
 * the feed's envelope, which is traced up from low pressure, or on a branch that is not joined to
 * that, which a sweep of stability tests meets. There is none only if both ran to their ends. */
#include "mixture/curves.h"

/* What is wanted, and the best answer so far. Stability counts most, and then the side. */
typedef struct eos_mix_choice {
    int bubble; /* whether the feed is the liquid */
    int held;   /* EOS_MIX_LN_T or EOS_MIX_LN_P */
    double value;
    int options;
    int rank, status;
    eos_mix_phase *feed, *incipient;
} eos_mix_choice;

#define EOS_MIX_STABLE_RANK 3
#define EOS_MIX_BEST_RANK 4

/* Whether the new phase appears on the unusual side of the point that the system is at. */
static int eos_mix_is_retrograde(const eos_mix_system *system, const eos_mix_choice *choice)
{
    const eos_mix_phase *const x = system->x, *const y = system->y;
    double change = 0.0;
    for (int i = 0; i < EOS_N(system->solver); ++i)
        change += y->x[i]
                  * (choice->held == EOS_MIX_LN_T
                         ? eos_mix_partial_volume(y, i) - eos_mix_partial_volume(x, i)
                         : eos_mix_partial_enthalpy(y, i) - eos_mix_partial_enthalpy(x, i));
    return (change > 0.0) != choice->bubble;
}

/* Considers the point v, which the system is at. */
static void eos_mix_consider(eos_mix_system *system, const double *v, eos_mix_choice *choice,
                             eos_scratch scratch)
{
    eos_mix_candidate third = eos_mix_new_candidate(system->solver, &scratch);
    const int retrograde = eos_mix_is_retrograde(system, choice);
    const int wanted = (choice->options & EOS_RETROGRADE) != 0, at_T = choice->held == EOS_MIX_LN_T;
    if ((system->x->packing > system->y->packing) != choice->bubble || (wanted && !retrograde)
        || eos_mix_separation(system, v) < EOS_LEAST_STEP)
        return;
    if (at_T)
        system->x->T = system->y->T = choice->value;
    const int status =
        eos_mix_test_point(system, v, at_T ? exp(v[EOS_MIX_LN_P]) : choice->value,
                           choice->options & EOS_METASTABLE ? NULL : &third, scratch);
    const int rank = 1 + 2 * (status == EOS_OK) + (retrograde == wanted);
    if (status == EOS_SINGLE_PHASE || rank <= choice->rank)
        return;
    choice->rank = rank, choice->status = status;
    eos_mix_copy_phase(system->solver, system->x, choice->feed);
    eos_mix_copy_phase(system->solver, system->y, choice->incipient);
}

/* Sets the system's phases at a crossing, which is moved the last bit onto the requested value.
 * That changes the pressure of both phases alike, but by more than rounding. */
static int eos_mix_snap(eos_mix_system *system, const eos_mix_choice *choice, double *v,
                        eos_scratch scratch)
{
    const eos_mix_phase *const x = system->x;
    v[choice->held] = log(choice->value);
    if (!eos_mix_visit(system, v, scratch))
        return 0;
    if (choice->held == EOS_MIX_LN_T && x->Z > 0.01)
        v[EOS_MIX_LN_P] = log(x->rho * EOS_R(system->solver) * x->T * x->Z);
    return 1;
}

/* Spares the sweep a boundary that it would find again, and with trouble next to a critical point.
 */
static void eos_mix_note(eos_mix_system *system, const double *v, eos_mix_sweep *sweep,
                         eos_scratch scratch)
{
    eos_mix_candidate third = eos_mix_new_candidate(system->solver, &scratch);
    const double place = exp(v[EOS_MIX_LN_T + EOS_MIX_LN_P - sweep->held]);
    for (int k = 0; k < sweep->known; ++k)
        if (fabs(sweep->places[k] / place - 1.0) < EOS_SAME_PHASE)
            return;
    if (sweep->known < (int)(sizeof sweep->places / sizeof(double))
        && !eos_mix_test_point(system, v, exp(v[EOS_MIX_LN_P]), &third, scratch))
        sweep->places[sweep->known++] = place;
}

enum eos_mix_coverage { EOS_MIX_NO_FOOT, EOS_MIX_TRACED, EOS_MIX_LOST };

/* Considers every crossing of the envelope from its dew or its bubble end. */
static int eos_mix_search_envelope(eos_mix_system *system, int from_bubble, eos_mix_limits limits,
                                   eos_mix_choice *choice, eos_mix_sweep *sweep,
                                   eos_scratch scratch)
{
    eos_mix_solver *const solver = system->solver;
    eos_mix_candidate third = eos_mix_new_candidate(solver, &scratch);
    eos_mix_trace trace = eos_mix_new_trace(system, limits, &scratch);
    eos_mix_point points[2];
    int coverage = EOS_MIX_TRACED;
    for (int k = 0; k < 2; ++k)
        points[k] = eos_mix_new_point(solver, &scratch);
    if (!eos_mix_find_foot(system, from_bubble, limits.p_min, points[0], scratch))
        return EOS_MIX_NO_FOOT;
    /* The temperature that is asked for may lie below the foot. */
    const int downward = choice->held == EOS_MIX_LN_T && from_bubble == choice->bubble
                         && log(choice->value) < points[0].v[EOS_MIX_LN_T];
    trace.limits.p_min = downward ? 1e-200 : limits.p_min;
    eos_mix_begin_trace(&trace, points[0], downward ? -1.0 : 1.0);
    for (int step = 0; step < EOS_MIX_TRACE_STEPS && eos_mix_advance(&trace, scratch); ++step) {
        const int count =
            eos_mix_crossings(&trace, choice->held, log(choice->value), points, scratch);
        coverage = count < 0 ? EOS_MIX_LOST : coverage;
        for (int k = 0; k < count; ++k)
            if (eos_mix_snap(system, choice, points[k].v, scratch)) {
                eos_mix_consider(system, points[k].v, choice, scratch);
                eos_mix_note(system, points[k].v, sweep, scratch);
            }
        if (choice->rank == EOS_MIX_BEST_RANK)
            return coverage;
    }
    if (trace.end != EOS_END_NONE && trace.end != EOS_END_STALLED)
        return coverage;
    /* To lose a curve does no harm where it has left the stable states. */
    const double *const v = trace.here.v;
    const int status = eos_mix_visit(system, v, scratch)
                           ? eos_mix_test_point(system, v, exp(v[EOS_MIX_LN_P]), &third, scratch)
                           : EOS_OK;
    return status == EOS_UNSTABLE || status == EOS_SINGLE_PHASE ? coverage : EOS_MIX_LOST;
}

/* The request holds T or p, the feed, and options that may have EOS_AT_PRESSURE and EOS_DEW. The
 * phases are given their p, ln x, ln phi and derivatives. */
EOS_INTERNAL int eos_mix_find_boundary(eos_mix_solver *solver, eos_mix_request request,
                                       eos_mix_phase *liquid, eos_mix_phase *vapor,
                                       eos_scratch scratch)
{
    const int at_T = !(request.option & EOS_AT_PRESSURE), bubble = !(request.option & EOS_DEW);
    const double value = request.a;
    const eos_mix_range range = eos_mix_range_of(solver, request.x);
    eos_mix_choice choice = {bubble,
                             at_T ? EOS_MIX_LN_T : EOS_MIX_LN_P,
                             value,
                             request.option,
                             0,
                             EOS_SINGLE_PHASE,
                             bubble ? liquid : vapor,
                             bubble ? vapor : liquid};
    eos_mix_system *const system =
        eos_mix_new_system(solver, EOS_MIX_WAY, request.x, request.x, &scratch);
    const eos_mix_point point = eos_mix_new_point(solver, &scratch);
    eos_mix_limits limits = {1e-4 * range.p_low, 300.0 * range.p_high, 0.2 * range.T_low, 2.0};
    if (!eos_mix_positive(value))
        return at_T ? EOS_BAD_TEMPERATURE : EOS_BAD_PRESSURE;
    if (at_T)
        limits.T_min = fmin(limits.T_min, 0.9 * value);
    else
        limits.p_min = fmin(limits.p_min, 0.1 * value),
        limits.p_max = fmax(limits.p_max, 2.0 * value);
    if (range.T_high > 0.0
        && eos_mix_solve_directly(system, bubble, choice.held, value, point, scratch)
        && exp(point.v[EOS_MIX_LN_P]) < limits.p_max)
        eos_mix_consider(system, point.v, &choice, scratch);
    if (choice.rank == EOS_MIX_BEST_RANK)
        return EOS_OK;

    eos_mix_place(solver, system->x, value, request.x, EOS_MIX_FROM_GAS);
    if (at_T && isnan(eos_mix_max_density(solver, system->x)))
        return solver->failure == EOS_NOT_CONVERGED ? EOS_UNDEFINED : solver->failure;
    if (range.T_high == 0.0)
        return EOS_SINGLE_PHASE;
    eos_mix_sweep sweep =
        at_T ? eos_mix_new_sweep(EOS_MIX_LN_T, value, limits.p_max, 1e-290)
             : eos_mix_new_sweep(EOS_MIX_LN_P, value, 2.0 * range.T_high, limits.T_min);
    int coverage = EOS_MIX_NO_FOOT;
    for (int k = 0; k < 2 && choice.rank < EOS_MIX_BEST_RANK; ++k)
        coverage |= eos_mix_search_envelope(system, bubble != k, limits, &choice, &sweep, scratch);
    while (choice.rank < EOS_MIX_BEST_RANK && eos_mix_sweep_on(system, &sweep, point, scratch))
        eos_mix_consider(system, point.v, &choice, scratch);
    if (choice.rank >= EOS_MIX_STABLE_RANK
        || (sweep.complete && (choice.rank || coverage == EOS_MIX_TRACED)))
        return choice.status;
    return EOS_NOT_CONVERGED;
}

/* As eos_mix_find_boundary, to an eos_tie_line. */
EOS_INTERNAL int eos_mix_task_boundary(eos_mix_solver *solver, eos_mix_request request, double *out,
                                       eos_scratch scratch)
{
    eos_mix_phase *phases[2];
    for (int k = 0; k < 2; ++k)
        phases[k] = eos_mix_new_phase(solver, &scratch);
    const int status = eos_mix_find_boundary(solver, request, phases[0], phases[1], scratch);
    if (!status)
        eos_mix_publish(solver, phases, 2, out);
    return status;
}
