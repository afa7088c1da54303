/* Two phases in equilibrium, as equations in temperature and densities that need no density to be
 * solved for. With two of the variables held they fix a point, and with one a curve.
 *
 * The composition x moves along a straight line, and y_i = K_i x_i. So a component may be absent,
 * and pure fluids and azeotropes are ordinary points. Only at a critical point do ln K and the
 * ratio of densities all vanish.
 */
#include "mixture/stability.c"

/* The variables, after the EOS_N values of ln K. */
enum {
    EOS_MIX_LN_RATIO = EOS_N, /* ln(rho_y/rho_x) */
    EOS_MIX_LN_RHO,           /* of x */
    EOS_MIX_LN_T,
    EOS_MIX_LN_P,
    EOS_MIX_WAY, /* how far along its line x is, from 0 to 1 */
    EOS_MIX_VARIABLES,
    EOS_MIX_EQUATIONS = EOS_MIX_VARIABLES - 2
};

typedef struct eos_mix_point {
    double v[EOS_MIX_VARIABLES];
    double tangent[EOS_MIX_VARIABLES]; /* along the curve, at any scale */
} eos_mix_point;

typedef struct eos_mix_linearised {
    double residual[EOS_MIX_EQUATIONS];
    double jacobian[EOS_MIX_EQUATIONS][EOS_MIX_VARIABLES];
} eos_mix_linearised;

typedef struct eos_mix_system {
    eos_mix_solver *solver;
    /* Sets the phases and the equations at v; returns whether the model is defined there. */
    int (*linearise)(struct eos_mix_system *, const double *v, eos_mix_linearised *);
    int held; /* the variable that is constant along the curve */
    double from[EOS_N], to[EOS_N];
    eos_mix_phase x, y;
} eos_mix_system;

static void eos_mix_set_x(const eos_mix_system *system, const double *v, eos_mix_phase *x)
{
    const double way = v[EOS_MIX_WAY];
    x->T = exp(v[EOS_MIX_LN_T]), x->rho = exp(v[EOS_MIX_LN_RHO]);
    for (int i = 0; i < EOS_N; ++i)
        x->x[i] = (1.0 - way) * system->from[i] + way * system->to[i];
}

/* Sets T, rho and the mole fractions of both phases, and K scaled to fit them. Returns the sum of
 * K x before that. */
static double eos_mix_set_phases(eos_mix_system *system, const double *v, double *K)
{
    eos_mix_phase *const x = &system->x, *const y = &system->y;
    eos_mix_set_x(system, v, x);
    y->T = x->T, y->rho = x->rho * exp(v[EOS_MIX_LN_RATIO]);
    for (int i = 0; i < EOS_N; ++i)
        y->x[i] = (K[i] = eos_mix_exp(v[i])) * x->x[i];
    const double total = eos_mix_normalise(y->x);
    for (int i = 0; i < EOS_N; ++i)
        K[i] /= total;
    return total;
}

/* Turns two rows that hold the derivatives of Z_x and Z_y into equations: the thinner phase has the
 * pressure p, and the denser has the thinner's. Equating each with p instead would leave an error
 * that does not vanish as the phases meet, and Newton's method would fail near a critical point. */
static void eos_mix_equate_pressures(const eos_mix_system *system, const double *v,
                                     eos_mix_linearised *out)
{
    const int y_is_thinner = v[EOS_MIX_LN_RATIO] < 0.0;
    const int first = EOS_N + 1 + y_is_thinner, second = EOS_N + 2 - y_is_thinner;
    const eos_mix_phase *const thin = y_is_thinner ? &system->y : &system->x;
    const eos_mix_phase *const dense = y_is_thinner ? &system->x : &system->y;
    const double ratio = thin->rho / dense->rho;
    const double Z = exp(v[EOS_MIX_LN_P]) / (thin->rho * EOS_GAS_CONSTANT * thin->T);
    out->residual[second] = dense->Z - ratio * thin->Z;
    for (int k = 0; k < EOS_MIX_VARIABLES; ++k)
        out->jacobian[second][k] -= ratio * out->jacobian[first][k];
    out->jacobian[second][EOS_MIX_LN_RATIO] += (y_is_thinner ? -ratio : ratio) * thin->Z;
    out->residual[first] = thin->Z - Z;
    out->jacobian[first][EOS_MIX_LN_RATIO] += y_is_thinner * Z;
    out->jacobian[first][EOS_MIX_LN_RHO] += Z;
    out->jacobian[first][EOS_MIX_LN_T] += Z;
    out->jacobian[first][EOS_MIX_LN_P] = -Z;
}

/* Equal fugacities; the K_i x_i sum to 1; both phases have the pressure p. */
static int eos_mix_linearise_coexistence(eos_mix_system *system, const double *v,
                                         eos_mix_linearised *out)
{
    eos_mix_phase *const x = &system->x, *const y = &system->y, *const phases[2] = {x, y};
    double K[EOS_N], dx[EOS_N], dy[EOS_N];
    const double ln_sum = log(eos_mix_set_phases(system, v, K));
    if (!eos_mix_differentiate(system->solver, phases, 2))
        return 0;
    memset(out, 0, sizeof *out);
    double *const sum = out->jacobian[EOS_N], *const Z_x = out->jacobian[EOS_N + 1];
    double *const Z_y = out->jacobian[EOS_N + 2];
    out->residual[EOS_N] = ln_sum;
    for (int j = 0; j < EOS_N; ++j) {
        dx[j] = system->to[j] - system->from[j], dy[j] = K[j] * dx[j];
        sum[j] = y->x[j];
        sum[EOS_MIX_WAY] += dy[j];
        Z_x[EOS_MIX_WAY] += x->P[j] * dx[j];
        Z_y[j] = (y->P[j] - y->stiffness) * y->x[j];
        Z_y[EOS_MIX_WAY] += (y->P[j] - y->stiffness) * dy[j];
    }
    for (int i = 0; i < EOS_N; ++i) {
        double *const row = out->jacobian[i];
        out->residual[i] = v[i] - ln_sum + v[EOS_MIX_LN_RATIO] + y->mu[i] - x->mu[i];
        for (int j = 0; j < EOS_N; ++j) {
            const double by_others = y->F[i][j] - y->P[i];
            row[j] = (i == j) + by_others * y->x[j];
            row[EOS_MIX_WAY] += by_others * dy[j] - x->F[i][j] * dx[j];
        }
        row[EOS_MIX_LN_RATIO] = y->P[i];
        row[EOS_MIX_LN_RHO] = y->P[i] - x->P[i];
        row[EOS_MIX_LN_T] = x->U[i] - y->U[i];
    }
    Z_x[EOS_MIX_LN_RHO] = x->stiffness - x->Z, Z_x[EOS_MIX_LN_T] = -x->Ar[EOS_AR11];
    Z_y[EOS_MIX_LN_RHO] = y->stiffness - y->Z, Z_y[EOS_MIX_LN_T] = -y->Ar[EOS_AR11];
    Z_y[EOS_MIX_LN_RATIO] = Z_y[EOS_MIX_LN_RHO];
    eos_mix_equate_pressures(system, v, out);
    return 1;
}

static void eos_mix_define(eos_mix_system *system, eos_mix_solver *solver, int held,
                           const double *from, const double *to)
{
    system->solver = solver, system->linearise = eos_mix_linearise_coexistence, system->held = held;
    memcpy(system->from, from, sizeof system->from);
    memcpy(system->to, to, sizeof system->to);
}

/* An absent component's ln K follows the others, and has no say. */
EOS_INLINE int eos_mix_counts(const eos_mix_system *system, int variable)
{
    return variable >= EOS_N || system->from[variable] + system->to[variable] > 0.0;
}

/* The variable that tells the phases apart best. */
static int eos_mix_widest(const eos_mix_system *system, const double *v)
{
    int widest = EOS_MIX_LN_RATIO;
    for (int i = 0; i < EOS_N; ++i)
        if (eos_mix_counts(system, i) && fabs(v[i]) > fabs(v[widest]))
            widest = i;
    return widest;
}

static double eos_mix_separation(const eos_mix_system *system, const double *v)
{
    return fabs(v[eos_mix_widest(system, v)]);
}

/* Newton's step, and the tangent, with the system's held variable and `fixed` left out. */
static void eos_mix_step_and_tangent(const eos_mix_system *system, const eos_mix_linearised *at,
                                     int fixed, double *step, double *tangent)
{
    const int n = EOS_MIX_EQUATIONS;
    double matrix[EOS_MIX_EQUATIONS * EOS_MIX_EQUATIONS];
    double change[EOS_MIX_EQUATIONS], slope[EOS_MIX_EQUATIONS];
    for (int row = 0; row < n; ++row) {
        change[row] = -at->residual[row], slope[row] = -at->jacobian[row][fixed];
        for (int k = 0, column = 0; column < n; ++k)
            if (k != fixed && k != system->held)
                matrix[row * n + column++] = at->jacobian[row][k];
    }
    eos_mix_solve_pair(n, matrix, change, slope);
    for (int k = 0, column = 0; k < EOS_MIX_VARIABLES; ++k) {
        const int free = k != fixed && k != system->held;
        step[k] = free ? change[column] : 0.0;
        tangent[k] = free ? slope[column++] : k == fixed;
    }
}

/* The part of a step that is safe to take. */
static double eos_mix_safe_length(const eos_mix_system *system, const double *step, double longest)
{
    const eos_mix_phase *const phases[2] = {&system->x, &system->y};
    double excess = eos_mix_larger(longest / 2.0, fabs(step[EOS_MIX_LN_T]) / 0.1);
    for (int k = 0; k < 2; ++k) {
        const double change = step[EOS_MIX_LN_RHO] + k * step[EOS_MIX_LN_RATIO];
        excess = eos_mix_larger(excess, fabs(change) * phases[k]->packing
                                            / (1.0 - phases[k]->packing) / 0.2);
    }
    return excess > 1.0 ? 1.0 / excess : 1.0;
}

/* Solves for the point by Newton's method, with `fixed` held as well. Returns whether it converged;
 * if so, the tangent is the derivative in `fixed`, and the system's phases are those of the point.
 */
static int eos_mix_correct(eos_mix_system *system, int fixed, int iterations, eos_mix_point *point)
{
    double *const v = point->v, before = EOS_INFINITY, last_step = EOS_INFINITY;
    for (; iterations >= 0; --iterations) {
        eos_mix_linearised at;
        double step[EOS_MIX_VARIABLES], residual = 0.0, longest = 0.0;
        v[EOS_MIX_WAY] = v[EOS_MIX_WAY] < 0.0 ? 0.0 : v[EOS_MIX_WAY] > 1.0 ? 1.0 : v[EOS_MIX_WAY];
        if (!system->linearise(system, v, &at))
            return 0;
        eos_mix_step_and_tangent(system, &at, fixed, step, point->tangent);
        for (int k = 0; k < EOS_MIX_EQUATIONS; ++k)
            residual = eos_mix_larger(residual, fabs(at.residual[k]));
        for (int k = 0; k < EOS_MIX_VARIABLES; ++k)
            if (eos_mix_counts(system, k))
                longest = eos_mix_larger(longest, fabs(step[k]));
        /* A trace of a volatile component in x is a large part of y. */
        const double in_y = at.jacobian[EOS_N][EOS_MIX_WAY] * step[EOS_MIX_WAY];
        longest = eos_mix_larger(longest, fabs(in_y));
        if (!isfinite(residual + longest))
            return 0;
        /* Near a critical point, rounding in the residual makes for steps that never get small. */
        if (residual < 1e-14 || (residual < 1e-11 && longest < 1e-11)
            || (residual < 1e-8 && last_step < 1e-8) || (residual < 1e-11 && before < 1e-11))
            return 1;
        const double length = eos_mix_safe_length(system, step, longest);
        for (int k = 0; k < EOS_MIX_VARIABLES; ++k)
            v[k] += length * step[k];
        before = residual, last_step = longest;
    }
    return 0;
}

/* Gives the system's phases, as eos_mix_correct left them, their p and ln phi. Returns EOS_OK if
 * they are stable. */
static int eos_mix_judge_point(eos_mix_system *system, double p, int options)
{
    /* A liquid's plane is the better one to start the trials from: it has more of every trace. */
    const int swap = system->y.packing > system->x.packing;
    eos_mix_phase *const phases[2] = {swap ? &system->y : &system->x,
                                      swap ? &system->x : &system->y};
    eos_mix_candidate third;
    eos_mix_refer_to(phases[0], p);
    eos_mix_refer_to(phases[1], p);
    if (phases[0]->stiffness < -1e-6 || phases[1]->stiffness < -1e-6)
        return EOS_SINGLE_PHASE;
    return options & EOS_METASTABLE ? EOS_OK
                                    : eos_mix_test_phases(system->solver, phases, 2, &third);
}
