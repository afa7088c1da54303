/* Critical points, by the conditions of Heidemann and Khalil, AIChE J. 26 (1980) 769: the Hessian
 * of the Helmholtz energy in the concentrations has a zero eigenvalue, and the third derivative
 * along its eigenvector vanishes. */
#include "mixture/flash.c"
#include "mixture/homogeneous.c"
#include "mixture/trace.c"

typedef struct eos_mix_criticality {
    double eigenvalue, cubic;
    double mode[EOS_N]; /* the eigenvector, as changes of ln c_i */
} eos_mix_criticality;

/* The least eigenvalue of a differentiated phase, and its mode. */
static void eos_mix_find_mode(const eos_mix_phase *phase, eos_mix_criticality *found)
{
    double matrix[EOS_N * EOS_N], root[EOS_N], vector[EOS_N];
    for (int i = 0; i < EOS_N; ++i)
        root[i] = sqrt(phase->x[i]);
    for (int i = 0; i < EOS_N; ++i)
        for (int j = 0; j < EOS_N; ++j)
            matrix[i * EOS_N + j] = root[i] * root[j] * phase->F[i][j];
    const double residual_part = eos_mix_least_eigenvalue(matrix, vector);
    found->eigenvalue = 1.0 + residual_part;
    for (int i = 0; i < EOS_N; ++i)
        vector[i] *= root[i];
    for (int i = 0; i < EOS_N; ++i)
        found->mode[i] = eos_mix_dot(phase->F[i], vector) / residual_part;
}

/* Sets the cubic form, with the mode turned to agree with `like` unless that is NULL. The residual
 * part is a central difference of the exact Hessian. Sixth order allows a long step, which
 * magnifies rounding little; singular points call for a short stencil, and fourth order. */
static int eos_mix_find_cubic(eos_mix_solver *solver, const eos_mix_phase *phase,
                              const double *like, eos_mix_criticality *found)
{
    static const double offsets[6] = {1.0, -1.0, 2.0, -2.0, 3.0, -3.0};
    static const double weights[2][6] = {{40.0, -40.0, -5.0, 5.0, 0.0, 0.0},
                                         {45.0, -45.0, -9.0, 9.0, 1.0, -1.0}};
    const int analytic = EOS_CRITICAL_BETA == 0.5, points = analytic ? 6 : 4;
    eos_mix_phase near[6], *phases[6];
    double change[EOS_N], longest = 1.0, growth[6];
    for (int i = 0; i < EOS_N; ++i)
        change[i] = phase->x[i] * found->mode[i];
    const double sign = like && eos_mix_dot(change, like) < 0.0 ? -1.0 : 1.0;
    found->cubic = 0.0;
    for (int i = 0; i < EOS_N; ++i) {
        change[i] *= sign, found->mode[i] *= sign;
        found->cubic -= change[i] * found->mode[i] * found->mode[i];
        longest = eos_mix_larger(longest, phase->x[i] > 0.0 ? fabs(found->mode[i]) : 0.0);
    }
    const double step = (analytic ? 3e-3 : 5e-4) / longest;
    for (int k = 0; k < points; ++k) {
        phases[k] = &near[k];
        for (int i = 0; i < EOS_N; ++i)
            near[k].x[i] = phase->x[i] + offsets[k] * step * change[i];
        growth[k] = eos_mix_normalise(near[k].x);
        near[k].T = phase->T, near[k].rho = phase->rho * growth[k];
    }
    const int valid = eos_mix_differentiate(solver, phases, points);
    for (int k = 0; k < points; ++k)
        for (int i = 0; i < EOS_N; ++i)
            found->cubic += weights[analytic][k] / (60.0 * step * growth[k]) * change[i]
                            * eos_mix_dot(near[k].F[i], change);
    return valid && isfinite(found->cubic);
}

static int eos_mix_criticality_at(eos_mix_solver *solver, eos_mix_phase *phase, const double *like,
                                  eos_mix_criticality *found)
{
    if (!eos_mix_differentiate(solver, &phase, 1))
        return 0;
    eos_mix_find_mode(phase, found);
    return eos_mix_find_cubic(solver, phase, like, found);
}

/* The two conditions and the pressure, for a system that holds the ratio of densities and has
 * ln K = 0. Their derivatives are differences, which slows Newton's method but does not bias it. */
static int eos_mix_linearise_critical(eos_mix_system *system, const double *v,
                                      eos_mix_linearised *out)
{
    static const int varied[3] = {EOS_MIX_LN_RHO, EOS_MIX_LN_T, EOS_MIX_WAY};
    const int moves = memcmp(system->from, system->to, sizeof system->from) != 0;
    eos_mix_phase *const x = &system->x, *const near = &system->y;
    eos_mix_criticality at, beside;
    eos_mix_set_x(system, v, x);
    if (!eos_mix_criticality_at(system->solver, x, NULL, &at))
        return 0;
    memset(out, 0, sizeof *out);
    for (int i = 0; i < EOS_N; ++i)
        out->residual[i] = v[i], out->jacobian[i][i] = 1.0;
    const double Z = exp(v[EOS_MIX_LN_P]) / (x->rho * EOS_GAS_CONSTANT * x->T);
    out->residual[EOS_N] = at.eigenvalue;
    /* Scaled so that the error of its difference formula is no larger than others' rounding. */
    out->residual[EOS_N + 1] = 1e-3 * at.cubic;
    out->residual[EOS_N + 2] = x->Z - Z;
    out->jacobian[EOS_N + 2][EOS_MIX_LN_P] = -Z;
    for (int k = 0; k < 2 + moves; ++k) {
        const double step = v[varied[k]] > 0.5 ? -2e-7 : 2e-7;
        double shifted[EOS_MIX_VARIABLES];
        memcpy(shifted, v, sizeof shifted);
        shifted[varied[k]] += step;
        eos_mix_set_x(system, shifted, near);
        if (!eos_mix_criticality_at(system->solver, near, at.mode, &beside))
            return 0;
        const double growth = near->rho * near->T / (x->rho * x->T);
        out->jacobian[EOS_N][varied[k]] = (beside.eigenvalue - at.eigenvalue) / step;
        out->jacobian[EOS_N + 1][varied[k]] = 1e-3 * (beside.cubic - at.cubic) / step;
        out->jacobian[EOS_N + 2][varied[k]] = (near->Z * growth - x->Z) / step;
    }
    *near = *x;
    return 1;
}

static void eos_mix_define_critical(eos_mix_system *system, eos_mix_solver *solver,
                                    const double *from, const double *to)
{
    eos_mix_define(system, solver, EOS_MIX_LN_RATIO, from, to);
    system->linearise = eos_mix_linearise_critical;
}

/* The least eigenvalue at T, keeping the phase's packing. */
static double eos_mix_eigenvalue_at(eos_mix_solver *solver, eos_mix_phase *phase, double T,
                                    eos_mix_criticality *found)
{
    phase->T = T;
    phase->rho = phase->packing * eos_mix_max_density(solver, phase);
    if (!eos_mix_differentiate(solver, &phase, 1))
        return EOS_NAN;
    eos_mix_find_mode(phase, found);
    return found->eigenvalue;
}

/* Moves the phase, at its packing, to the nearest temperature below which it is unstable. */
static int eos_mix_find_spinodal(eos_mix_solver *solver, eos_mix_phase *phase, eos_mix_range range,
                                 eos_mix_criticality *found)
{
    double T[2] = {phase->T, phase->T}, f[2];
    f[0] = f[1] = eos_mix_eigenvalue_at(solver, phase, T[1], found);
    while (f[0] * f[1] > 0.0) {
        T[0] = T[1], f[0] = f[1];
        T[1] *= f[1] > 0.0 ? 0.9 : 1.1;
        if (T[1] < 0.1 * range.T_low || T[1] > 10.0 * range.T_high)
            return 0;
        f[1] = eos_mix_eigenvalue_at(solver, phase, T[1], found);
    }
    for (int iteration = 0; iteration < 60 && fabs(f[1]) > 1e-7; ++iteration) {
        const double between = (T[0] * f[1] - T[1] * f[0]) / (f[1] - f[0]);
        const double value = eos_mix_eigenvalue_at(solver, phase, between, found);
        if (value * f[1] > 0.0)
            f[0] *= 0.5;
        else
            T[0] = T[1], f[0] = f[1];
        T[1] = between, f[1] = value;
    }
    return fabs(f[1]) <= 1e-7;
}

/* A point of the spinodal of a given composition. */
typedef struct eos_mix_on_spinodal {
    double T, packing;
    eos_mix_criticality is;
} eos_mix_on_spinodal;

static int eos_mix_follow_spinodal(eos_mix_system *system, eos_mix_range range, double packing,
                                   const eos_mix_on_spinodal *from, eos_mix_on_spinodal *to)
{
    eos_mix_phase *const phase = &system->x;
    phase->T = from->T, phase->packing = to->packing = packing;
    const int found = eos_mix_find_spinodal(system->solver, phase, range, &to->is)
                      && eos_mix_find_cubic(system->solver, phase, from->is.mode, &to->is);
    to->T = phase->T;
    return found;
}

/* Solves for the critical point between two points whose cubic forms differ in sign. */
static int eos_mix_close_in(eos_mix_system *system, eos_mix_range range, eos_mix_on_spinodal low,
                            eos_mix_on_spinodal high, eos_mix_point *point)
{
    const eos_mix_phase *const phase = &system->x;
    while (high.packing > (1.0 + 2e-3) * low.packing) {
        eos_mix_on_spinodal middle;
        if (!eos_mix_follow_spinodal(system, range, 0.5 * (low.packing + high.packing), &low,
                                     &middle))
            return 0;
        *(middle.is.cubic * low.is.cubic > 0.0 ? &low : &high) = middle;
    }
    if (!(phase->Z > 0.0))
        return 0;
    point->v[EOS_MIX_LN_RHO] = log(phase->rho), point->v[EOS_MIX_LN_T] = log(phase->T);
    point->v[EOS_MIX_LN_P] = log(phase->rho * EOS_GAS_CONSTANT * phase->T * phase->Z);
    return eos_mix_correct(system, EOS_MIX_WAY, 40, point);
}

/* The critical point at a place on the system's line, from a walk along the spinodal towards
 * higher densities. */
static int eos_mix_find_critical(eos_mix_system *system, double way, int options,
                                 eos_mix_point *point)
{
    const eos_mixture *const mixture = system->solver->mixture;
    eos_mix_on_spinodal last, next;
    double packing = 1.0;
    int status = EOS_NO_CRITICAL_POINT;
    memset(point, 0, sizeof *point);
    memset(&last, 0, sizeof last);
    point->v[EOS_MIX_WAY] = way;
    eos_mix_set_x(system, point->v, &system->x);
    const eos_mix_range range = eos_mix_range_of(mixture, system->x.x);
    const double densest = 0.7 * eos_mix_liquid_packing(mixture, system->x.x) + 0.3;
    for (int i = 0; i < EOS_N; ++i)
        if (system->x.x[i] > 0.0)
            packing = fmin(packing, 0.4 * mixture->scales[i].critical_packing);
    last.T = range.T_high;
    for (; packing < densest && range.T_high > 0.0; packing += 0.15 * packing * (1.0 - packing)) {
        if (!eos_mix_follow_spinodal(system, range, packing, &last, &next)) {
            last.is.cubic = 0.0;
            continue;
        }
        if (last.is.cubic * next.is.cubic < 0.0
            && eos_mix_close_in(system, range, last, next, point)) {
            status = eos_mix_judge_point(system, exp(point->v[EOS_MIX_LN_P]), options);
            if (!status)
                break;
        }
        eos_mix_set_x(system, point->v, &system->x);
        last = next;
    }
    return status;
}

int eos_mixture_critical_point(const eos_mixture *mixture, const double x[], int options,
                               eos_state *state)
{
    eos_mix_solver solver;
    eos_mix_system system;
    eos_mix_point point;
    double feed[EOS_N];
    if (!eos_read_composition(x, feed))
        return eos_mix_conclude(EOS_BAD_COMPOSITION, state, sizeof *state);
    eos_mix_start(&solver, mixture);
    eos_mix_define_critical(&system, &solver, feed, feed);
    return eos_mix_as_state(mixture, eos_mix_find_critical(&system, 0.0, options, &point),
                            &system.x, state);
}
