/* Bubble and dew points. Newton's method from Wilson's estimate finds most of them. The rest are
 * found, or shown not to exist, by tracing the feed's envelope up from low pressure. */
#include "mixture/trace.c"

#define EOS_MIX_BOUNDARY_SUBSTITUTIONS 8
#define EOS_MIX_SEARCH_STEPS 1000

typedef struct eos_mix_request {
    int bubble;   /* whether the feed is the liquid */
    int variable; /* EOS_MIX_LN_T or EOS_MIX_LN_P */
    double value; /* T or p */
    int options;
} eos_mix_request;

/* Sets the unknown one of T and p, and ln(y/x) from the feed x to the incipient y, by Wilson. */
static void eos_mix_estimate(const eos_mix_system *system, eos_mix_request request, double *T,
                             double *p, double *ln_K)
{
    const eos_component_scales *const scales = system->solver->mixture->scales;
    const double sign = request.bubble ? 1.0 : -1.0;
    const int at_T = request.variable == EOS_MIX_LN_T;
    const eos_mix_range range = eos_mix_range_of(system->solver->mixture, system->from);
    *T = at_T ? request.value : range.T_high;
    *p = at_T ? 1.0 : request.value;
    for (int iteration = 0; iteration < 50; ++iteration) {
        double y[EOS_N], slope = 0.0;
        for (int i = 0; i < EOS_N; ++i)
            ln_K[i] = sign * eos_mix_wilson(&scales[i], *T, *p);
        const double first = ln_K[0];
        eos_mix_compose(system->from, ln_K, y);
        const double surplus = sign * (first - ln_K[0]);
        if (at_T) {
            /* From above the envelope, substitution would lead to the trivial solution. */
            *p = fmin(eos_mix_exp(surplus), range.p_high);
            return;
        }
        for (int i = 0; i < EOS_N; ++i)
            slope += y[i] * scales[i].slope * scales[i].temperature / *T;
        const double change = fmax(-0.5, fmin(1.0, surplus / slope));
        *T /= 1.0 + change;
        if (fabs(change) < 1e-3)
            return;
    }
}

/* Improves Wilson's estimate by successive substitution, until Newton's method can take over. */
static int eos_mix_approach(eos_mix_system *system, eos_mix_request request, eos_mix_point *point)
{
    const eos_component_scales *const scales = system->solver->mixture->scales;
    eos_mix_phase *const x = &system->x, *const y = &system->y, *const phases[2] = {x, y};
    const double sign = request.bubble ? 1.0 : -1.0;
    double *const v = point->v, T, p;
    eos_mix_estimate(system, request, &T, &p, v);
    eos_mix_place(x, T, system->from, 0.0);
    eos_mix_place(y, T, system->from, 0.0);
    eos_mix_compose(x->x, v, y->x);
    phases[!request.bubble]->packing = EOS_MIX_FROM_LIQUID;
    for (int iteration = 1;; ++iteration) {
        double moved = 0.0, slope = 0.0, before[EOS_N];
        phases[request.bubble]->packing = EOS_MIX_FROM_GAS;
        x->T = y->T = T;
        if (!eos_mix_settle(system->solver, phases, 2, p, 1e-3))
            return 0;
        memcpy(before, y->x, sizeof before);
        for (int i = 0; i < EOS_N; ++i)
            v[i] = x->ln_phi[i] - y->ln_phi[i];
        eos_mix_compose(x->x, v, y->x);
        const double surplus = sign * (x->ln_phi[0] - y->ln_phi[0] - v[0]);
        for (int i = 0; i < EOS_N; ++i) {
            moved += fabs(y->x[i] - before[i]);
            slope += y->x[i] * scales[i].slope * scales[i].temperature / T;
        }
        if ((fabs(surplus) < 0.2 && moved < 0.1) || iteration == EOS_MIX_BOUNDARY_SUBSTITUTIONS)
            break;
        if (request.variable == EOS_MIX_LN_T)
            p *= eos_mix_exp(surplus);
        else
            T /= 1.0 + fmax(-0.2, fmin(0.2, surplus / slope));
    }
    v[EOS_MIX_LN_RATIO] = log(y->rho / x->rho), v[EOS_MIX_LN_RHO] = log(x->rho);
    v[EOS_MIX_LN_T] = log(T), v[EOS_MIX_LN_P] = log(p), v[EOS_MIX_WAY] = 0.0;
    return eos_mix_separation(system, v) > EOS_MIX_NEAR_CRITICAL;
}

static int eos_mix_is_requested_side(const eos_mix_system *system, eos_mix_request request)
{
    return (system->x.packing > system->y.packing) == request.bubble;
}

/* For a system that holds its feed. Returns whether it found two clearly different phases. */
static int eos_mix_solve_directly(eos_mix_system *system, eos_mix_request request,
                                  eos_mix_point *point)
{
    return eos_mix_approach(system, request, point)
           && eos_mix_correct(system, request.variable, 20, point)
           && eos_mix_separation(system, point->v) > EOS_MIX_NEAR_CRITICAL
           && eos_mix_is_requested_side(system, request);
}

/* A dew or bubble point at p or, failing that, at a somewhat higher pressure. Its tangent points
 * to higher pressures. */
static int eos_mix_find_foot(eos_mix_system *system, int bubble, double p, eos_mix_point *point)
{
    for (int attempt = 0; attempt < 4; ++attempt, p *= 6.0) {
        const eos_mix_request request = {bubble, EOS_MIX_LN_P, p, 0};
        if (eos_mix_solve_directly(system, request, point))
            return 1;
    }
    return 0;
}

/* Whether the new phase appears on the unusual side of the point that the system is at. */
static int eos_mix_is_retrograde(const eos_mix_system *system, eos_mix_request request)
{
    double (*const partial)(const eos_mix_phase *, int) =
        request.variable == EOS_MIX_LN_T ? eos_mix_partial_volume : eos_mix_partial_enthalpy;
    double change = 0.0;
    for (int i = 0; i < EOS_N; ++i)
        change += system->y.x[i] * (partial(&system->y, i) - partial(&system->x, i));
    return (change > 0.0) != request.bubble;
}

/* The best answer so far. Stability counts most, and then the side that was asked for. */
typedef struct eos_mix_choice {
    int rank, status;
    eos_tie_line *tie_line;
} eos_mix_choice;

#define EOS_MIX_BEST_RANK 4

/* Considers the point that the system is at. */
static void eos_mix_consider(eos_mix_system *system, eos_mix_request request,
                             const eos_mix_point *point, eos_mix_choice *choice)
{
    eos_mix_phase *const phases[2] = {&system->x, &system->y};
    eos_state *const liquid = &choice->tie_line->liquid, *const vapor = &choice->tie_line->vapor;
    eos_state *const states[2] = {request.bubble ? liquid : vapor, request.bubble ? vapor : liquid};
    const int retrograde = eos_mix_is_retrograde(system, request);
    const int wanted = (request.options & EOS_RETROGRADE) != 0;
    if (!eos_mix_is_requested_side(system, request) || (wanted && !retrograde)
        || eos_mix_separation(system, point->v) < 1e-7)
        return;
    const int at_T = request.variable == EOS_MIX_LN_T;
    if (at_T)
        system->x.T = system->y.T = request.value;
    const int status = eos_mix_judge_point(
        system, at_T ? exp(point->v[EOS_MIX_LN_P]) : request.value, request.options);
    const int rank = 1 + 2 * (status == EOS_OK) + (retrograde == wanted);
    if (status == EOS_SINGLE_PHASE || rank <= choice->rank)
        return;
    choice->rank = rank, choice->status = status;
    eos_mix_publish(system->solver->mixture, phases, 2, states);
}

static eos_mix_limits eos_mix_search_limits(eos_mix_range range, eos_mix_request request)
{
    eos_mix_limits limits = {1e-4 * range.p_low, 300.0 * range.p_high, 0.2 * range.T_low, 2.0};
    if (request.variable == EOS_MIX_LN_T) {
        limits.T_min = fmin(limits.T_min, 0.9 * request.value);
    } else {
        limits.p_min = fmin(limits.p_min, 0.1 * request.value);
        limits.p_max = fmax(limits.p_max, 2.0 * request.value);
    }
    return limits;
}

/* Sets the system's phases at a crossing, which is moved the last bit onto the requested value.
 * That changes the pressure of both phases alike, but by more than rounding. */
static int eos_mix_snap(eos_mix_system *system, eos_mix_request request, double *v)
{
    eos_mix_linearised at;
    const eos_mix_phase *const x = &system->x;
    v[request.variable] = log(request.value);
    if (!system->linearise(system, v, &at))
        return 0;
    if (request.variable == EOS_MIX_LN_T && x->Z > 0.01)
        v[EOS_MIX_LN_P] = log(x->rho * EOS_GAS_CONSTANT * x->T * x->Z);
    return 1;
}

/* Considers every crossing of the envelope from its dew or its bubble end. Returns how the trace
 * ended. */
static int eos_mix_search_envelope(eos_mix_system *system, eos_mix_request request, int from_bubble,
                                   eos_mix_limits limits, eos_mix_choice *choice)
{
    eos_mix_trace trace;
    eos_mix_point points[2];
    if (!eos_mix_find_foot(system, from_bubble, limits.p_min, points))
        return EOS_END_NONE;
    /* The temperature that is asked for may lie below the foot. */
    const int downward = request.variable == EOS_MIX_LN_T && from_bubble == request.bubble
                         && log(request.value) < points->v[EOS_MIX_LN_T];
    limits.p_min = downward ? 1e-200 : limits.p_min;
    eos_mix_begin_trace(&trace, system, limits, points, downward ? -1.0 : 1.0);
    for (int step = 0; step < EOS_MIX_SEARCH_STEPS && eos_mix_advance(&trace); ++step) {
        const int count = eos_mix_crossings(&trace, request.variable, log(request.value), points);
        if (count < 0 && !choice->rank)
            choice->status = EOS_NOT_CONVERGED;
        for (int k = 0; k < count; ++k)
            if (eos_mix_snap(system, request, points[k].v))
                eos_mix_consider(system, request, &points[k], choice);
        if (choice->rank == EOS_MIX_BEST_RANK)
            break;
    }
    return trace.end ? trace.end : EOS_END_STALLED;
}

static int eos_mix_find_boundary(eos_mix_solver *solver, const double *z, eos_mix_request request,
                                 eos_tie_line *tie_line)
{
    const eos_mix_range range = eos_mix_range_of(solver->mixture, z);
    eos_mix_choice choice = {0, EOS_SINGLE_PHASE, tie_line};
    eos_mix_system system;
    eos_mix_point point;
    if (request.variable == EOS_MIX_LN_T) {
        eos_mix_place(&system.x, request.value, z, EOS_MIX_FROM_GAS);
        if (isnan(eos_mix_max_density(solver, &system.x)))
            return solver->failure == EOS_NOT_CONVERGED ? EOS_UNDEFINED : solver->failure;
    }
    if (range.T_high == 0.0)
        return EOS_SINGLE_PHASE;
    eos_mix_define(&system, solver, EOS_MIX_WAY, z, z);
    const eos_mix_limits limits = eos_mix_search_limits(range, request);
    if (eos_mix_solve_directly(&system, request, &point)
        && point.v[EOS_MIX_LN_P] < log(limits.p_max))
        eos_mix_consider(&system, request, &point, &choice);
    int traced = 0;
    for (int k = 0; k < 2 && choice.rank < EOS_MIX_BEST_RANK; ++k) {
        const int end =
            eos_mix_search_envelope(&system, request, request.bubble != k, limits, &choice);
        traced |= end != EOS_END_NONE && end != EOS_END_STALLED;
    }
    return choice.rank || traced ? choice.status : solver->failure;
}

static int eos_mix_boundary(const eos_mixture *mixture, int bubble, int variable, double value,
                            const double *given, int options, eos_tie_line *tie_line)
{
    const eos_mix_request request = {bubble, variable, value, options};
    eos_mix_solver solver;
    double z[EOS_N];
    int status = variable == EOS_MIX_LN_T ? eos_mix_check_t_p(value, 1.0, given, z)
                                          : eos_mix_check_t_p(1.0, value, given, z);
    eos_mix_start(&solver, mixture);
    if (!status)
        status = eos_mix_find_boundary(&solver, z, request, tie_line);
    return eos_mix_conclude(status, tie_line, sizeof *tie_line);
}

int eos_mixture_bubble_t(const eos_mixture *mixture, double T, const double x[], int options,
                         eos_tie_line *tie_line)
{
    return eos_mix_boundary(mixture, 1, EOS_MIX_LN_T, T, x, options, tie_line);
}

int eos_mixture_bubble_p(const eos_mixture *mixture, double p, const double x[], int options,
                         eos_tie_line *tie_line)
{
    return eos_mix_boundary(mixture, 1, EOS_MIX_LN_P, p, x, options, tie_line);
}

int eos_mixture_dew_t(const eos_mixture *mixture, double T, const double y[], int options,
                      eos_tie_line *tie_line)
{
    return eos_mix_boundary(mixture, 0, EOS_MIX_LN_T, T, y, options, tie_line);
}

int eos_mixture_dew_p(const eos_mixture *mixture, double p, const double y[], int options,
                      eos_tie_line *tie_line)
{
    return eos_mix_boundary(mixture, 0, EOS_MIX_LN_P, p, y, options, tie_line);
}
