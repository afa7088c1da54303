/* Critical points, by the conditions of Heidemann and Khalil, AIChE J. 26 (1980) 769: the Hessian
 * of the Helmholtz energy in the concentrations has a zero eigenvalue, and the third derivative
 * along its eigenvector vanishes. */
#include "mixture/curves.h"

/* The step of a difference for a Jacobian. */
#define EOS_MIX_DIFFERENCE 2e-7

/* The least eigenvalue of a differentiated phase. Its mode is given as changes of ln c_i. */
EOS_INTERNAL double eos_mix_find_mode(const eos_mix_solver *solver, const eos_mix_phase *phase,
                                      double *mode, eos_scratch scratch)
{
    const int n = EOS_N(solver);
    double *const matrix = eos_take_doubles(&scratch, (n + 2) * n);
    double *const root = matrix + n * n, *const vector = root + n;
    for (int i = 0; i < n; ++i)
        root[i] = sqrt(phase->x[i]);
    for (int i = 0; i < n; ++i)
        for (int j = 0; j < n; ++j)
            matrix[i * n + j] = root[i] * root[j] * phase->F[i * n + j];
    const double residual_part = eos_least_eigenvalue(n, matrix, vector, scratch);
    for (int i = 0; i < n; ++i)
        vector[i] *= root[i];
    for (int i = 0; i < n; ++i)
        mode[i] = eos_dot(n, phase->F + i * n, vector) / residual_part;
    return 1.0 + residual_part;
}

/* The cubic form, or NaN, with the mode turned to agree with `like` unless that is NULL. The
 * residual part is a central difference of the exact Hessian. Sixth order allows a long step, which
 * magnifies rounding little; singular points call for a short stencil, and fourth order. */
static double eos_mix_find_cubic(eos_mix_solver *solver, const eos_mix_phase *phase,
                                 const double *like, double *mode, eos_scratch scratch)
{
    static const double offsets[6] = {1.0, -1.0, 2.0, -2.0, 3.0, -3.0};
    static const double weights[2][6] = {{40.0, -40.0, -5.0, 5.0, 0.0, 0.0},
                                         {45.0, -45.0, -9.0, 9.0, 1.0, -1.0}};
    const int n = EOS_N(solver), analytic = EOS_BETA(solver) == 0.5, points = analytic ? 6 : 4;
    eos_mix_phase *near[6];
    double *const change = eos_take_doubles(&scratch, n), longest = 1.0, growth[6], cubic = 0.0;
    for (int i = 0; i < n; ++i)
        change[i] = phase->x[i] * mode[i];
    const double sign = like && eos_dot(n, change, like) < 0.0 ? -1.0 : 1.0;
    for (int i = 0; i < n; ++i) {
        change[i] *= sign, mode[i] *= sign;
        cubic -= change[i] * mode[i] * mode[i];
        longest = eos_larger(longest, phase->x[i] > 0.0 ? fabs(mode[i]) : 0.0);
    }
    const double step = (analytic ? 3e-3 : 5e-4) / longest;
    for (int k = 0; k < points; ++k) {
        near[k] = eos_mix_new_phase(solver, &scratch);
        for (int i = 0; i < n; ++i)
            near[k]->x[i] = phase->x[i] + offsets[k] * step * change[i];
        growth[k] = eos_mix_normalise(n, near[k]->x);
        near[k]->T = phase->T, near[k]->rho = phase->rho * growth[k], near[k]->packing = 0.0;
    }
    if (!eos_mix_differentiate(solver, near, points))
        return EOS_NAN;
    for (int k = 0; k < points; ++k)
        for (int i = 0; i < n; ++i)
            cubic += weights[analytic][k] / (60.0 * step * growth[k]) * change[i]
                     * eos_dot(n, near[k]->F + i * n, change);
    return cubic;
}

/* Sets the eigenvalue and the cubic form. The latter is scaled so that the error of its difference
 * formula is no larger than others' rounding. */
static int eos_mix_criticality(eos_mix_solver *solver, eos_mix_phase *phase, const double *like,
                               double *mode, double *conditions, eos_scratch scratch)
{
    if (!eos_mix_differentiate(solver, &phase, 1))
        return 0;
    conditions[0] = eos_mix_find_mode(solver, phase, mode, scratch);
    conditions[1] = 1e-3 * eos_mix_find_cubic(solver, phase, like, mode, scratch);
    return isfinite(conditions[1]);
}

/* The two conditions and the pressure, for a system that holds the ratio of densities and has
 * ln K = 0. Their derivatives are differences, which slows Newton's method but does not bias it. */
static int eos_mix_linearise_critical(eos_mix_system *system, const double *v, double *residual,
                                      double *jacobian, eos_scratch scratch)
{
    static const int varied[3] = {EOS_MIX_LN_RHO, EOS_MIX_LN_T, EOS_MIX_WAY};
    eos_mix_solver *const solver = system->solver;
    const int n = EOS_N(solver), m = EOS_MIX_VARIABLES(solver);
    const int moves = memcmp(system->from, system->to, sizeof(double) * (size_t)n) != 0;
    eos_mix_phase *const x = system->x, *const near = system->y;
    double *const mode = eos_take_doubles(&scratch, 2 * n), *const rows = jacobian + n * m;
    eos_mix_set_x(system, v, x);
    if (!eos_mix_criticality(solver, x, NULL, mode, residual + n, scratch))
        return 0;
    eos_fill((m - 2) * m, 0.0, jacobian);
    for (int i = 0; i < n; ++i)
        residual[i] = v[EOS_MIX_LN_K + i], jacobian[i * m + EOS_MIX_LN_K + i] = 1.0;
    const double Z = exp(v[EOS_MIX_LN_P]) / (x->rho * EOS_R(solver) * x->T);
    residual[n + 2] = x->Z - Z;
    rows[2 * m + EOS_MIX_LN_P] = -Z;
    for (int k = 0; k < 2 + moves; ++k) {
        const double step = v[varied[k]] > 0.5 ? -EOS_MIX_DIFFERENCE : EOS_MIX_DIFFERENCE;
        double shifted[EOS_MIX_LN_K], beside[2];
        eos_copy(EOS_MIX_LN_K, v, shifted);
        shifted[varied[k]] += step;
        eos_mix_set_x(system, shifted, near);
        if (!eos_mix_criticality(solver, near, mode, mode + n, beside, scratch))
            return 0;
        const double growth = near->rho * near->T / (x->rho * x->T);
        rows[varied[k]] = (beside[0] - residual[n]) / step;
        rows[m + varied[k]] = (beside[1] - residual[n + 1]) / step;
        rows[2 * m + varied[k]] = (near->Z * growth - x->Z) / step;
    }
    eos_mix_copy_phase(solver, x, near);
    return 1;
}

EOS_INTERNAL eos_mix_system *eos_mix_new_critical_system(eos_mix_solver *solver, const double *from,
                                                         const double *to, eos_scratch *scratch)
{
    eos_mix_system *const system = eos_mix_new_system(solver, EOS_MIX_LN_RATIO, from, to, scratch);
    system->linearise = eos_mix_linearise_critical;
    return system;
}

/* A point of the spinodal of a given composition. */
typedef struct eos_mix_spinodal {
    double T, packing, cubic, *mode;
} eos_mix_spinodal;

/* The least eigenvalue at T, keeping the phase's packing. */
static double eos_mix_eigenvalue_at(eos_mix_solver *solver, eos_mix_phase *phase, double T,
                                    double *mode, eos_scratch scratch)
{
    phase->T = T;
    phase->rho = phase->packing * eos_mix_max_density(solver, phase);
    return eos_mix_differentiate(solver, &phase, 1)
               ? eos_mix_find_mode(solver, phase, mode, scratch)
               : EOS_NAN;
}

/* Moves the system's x, at this packing, to the temperature nearest that of `from` below which it
 * is unstable. */
static int eos_mix_follow_spinodal(eos_mix_system *system, eos_mix_range range, double packing,
                                   const eos_mix_spinodal *from, eos_mix_spinodal *to,
                                   eos_scratch scratch)
{
    eos_mix_solver *const solver = system->solver;
    eos_mix_phase *const phase = system->x;
    phase->packing = to->packing = packing;
    const double first = eos_mix_eigenvalue_at(solver, phase, from->T, to->mode, scratch);
    eos_bracket bracket = {{from->T, from->T}, {first, first}};
    double *const T = bracket.x, *const f = bracket.f;
    while (f[0] * f[1] > 0.0) {
        T[0] = T[1], f[0] = f[1];
        T[1] *= f[1] > 0.0 ? 0.9 : 1.1;
        if (T[1] < 0.1 * range.T_low || T[1] > 10.0 * range.T_high)
            return 0;
        f[1] = eos_mix_eigenvalue_at(solver, phase, T[1], to->mode, scratch);
    }
    for (int iteration = 0; iteration < 60 && fabs(f[1]) > EOS_EXTREMUM_TOLERANCE; ++iteration) {
        const double between = eos_bracket_point(&bracket);
        eos_bracket_step(&bracket, between,
                         eos_mix_eigenvalue_at(solver, phase, between, to->mode, scratch));
    }
    to->T = phase->T;
    return fabs(f[1]) <= EOS_EXTREMUM_TOLERANCE
           && isfinite(to->cubic =
                           eos_mix_find_cubic(solver, phase, from->mode, to->mode, scratch));
}

/* Solves for the critical point between a point and a higher packing, where the cubic form has the
 * other sign. It spoils the point. */
static int eos_mix_close_in(eos_mix_system *system, eos_mix_range range, eos_mix_spinodal low,
                            double high, eos_mix_point point, eos_scratch scratch)
{
    const eos_mix_phase *const phase = system->x;
    eos_mix_spinodal middle = {0.0, 0.0, 0.0, eos_take_doubles(&scratch, EOS_N(system->solver))};
    while (high > 1.002 * low.packing) {
        if (!eos_mix_follow_spinodal(system, range, 0.5 * (low.packing + high), &low, &middle,
                                     scratch))
            return 0;
        if (middle.cubic * low.cubic > 0.0) {
            const eos_mix_spinodal passed = low;
            low = middle, middle = passed;
        } else {
            high = middle.packing;
        }
    }
    if (!(phase->Z > 0.0))
        return 0;
    point.v[EOS_MIX_LN_RHO] = log(phase->rho), point.v[EOS_MIX_LN_T] = log(phase->T);
    point.v[EOS_MIX_LN_P] = log(phase->rho * EOS_R(system->solver) * phase->T * phase->Z);
    return eos_mix_correct(system, EOS_MIX_WAY, 40, point, scratch);
}

/* The critical point at a place on the system's line, from a walk along the spinodal towards
 * higher densities. */
EOS_INTERNAL int eos_mix_find_critical(eos_mix_system *system, double way, int options,
                                       eos_mix_point point, eos_scratch scratch)
{
    const eos_mix_solver *const solver = system->solver;
    const int n = EOS_N(solver);
    eos_mix_candidate other = eos_mix_new_candidate(solver, &scratch);
    double *const modes = eos_take_doubles(&scratch, 2 * n), packing = 1.0, densest = 0.3;
    int status = EOS_NO_CRITICAL_POINT;
    eos_fill(2 * EOS_MIX_VARIABLES(solver), 0.0, point.v);
    eos_fill(n, 0.0, modes);
    point.v[EOS_MIX_WAY] = way;
    eos_mix_set_x(system, point.v, system->x);
    const eos_mix_range range = eos_mix_range_of(solver, system->x->x);
    eos_mix_spinodal last = {range.T_high, 0.0, 0.0, modes}, next = {0.0, 0.0, 0.0, modes + n};
    for (int i = 0; i < n; ++i) {
        densest += 0.7 * system->x->x[i] * solver->scales[i].liquid_packing;
        if (system->x->x[i] > 0.0)
            packing = fmin(packing, 0.4 * solver->scales[i].critical_packing);
    }
    for (; packing < densest && range.T_high > 0.0; packing += 0.15 * packing * (1.0 - packing)) {
        if (!eos_mix_follow_spinodal(system, range, packing, &last, &next, scratch)) {
            last.cubic = 0.0;
            continue;
        }
        if (last.cubic * next.cubic < 0.0
            && eos_mix_close_in(system, range, last, packing, point, scratch)) {
            status = eos_mix_test_point(system, point.v, exp(point.v[EOS_MIX_LN_P]),
                                        options & EOS_METASTABLE ? NULL : &other, scratch);
            if (!status)
                break;
        }
        eos_mix_set_x(system, point.v, system->x);
        const eos_mix_spinodal passed = last;
        last = next, next = passed;
    }
    return status;
}

/* A composition to an eos_state. */
EOS_INTERNAL int eos_mix_task_critical(eos_mix_solver *solver, eos_mix_request request, double *out,
                                       eos_scratch scratch)
{
    eos_mix_system *const system =
        eos_mix_new_critical_system(solver, request.x, request.x, &scratch);
    const eos_mix_point point = eos_mix_new_point(solver, &scratch);
    const int status = eos_mix_find_critical(system, 0.0, request.option, point, scratch);
    if (!status)
        eos_mix_publish(solver, &system->x, 1, out);
    return status;
}
