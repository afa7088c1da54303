/* Two phases in equilibrium, as equations in temperature and densities that need no density to be
 * solved for. With two of the variables held they fix a point, and with one a curve.
 *
 * The composition x moves along a straight line, and y_i = K_i x_i. So a component may be absent,
 * and pure fluids and azeotropes are ordinary points. Only at a critical point do ln K and the
 * ratio of densities all vanish.
 */
#include "mixture/curves.h"

/* In y, a component whose fraction of the size has a lower logarithm may take any step. */
#define EOS_MIX_LN_TRACE (-7.0)

EOS_INTERNAL eos_mix_point eos_mix_new_point(const eos_mix_solver *solver, eos_scratch *scratch)
{
    double *const v = eos_take_doubles(scratch, 2 * EOS_MIX_VARIABLES(solver));
    const eos_mix_point point = {v, v + EOS_MIX_VARIABLES(solver)};
    eos_fill(2 * EOS_MIX_VARIABLES(solver), 0.0, v);
    return point;
}

EOS_INTERNAL void eos_mix_copy_point(const eos_mix_solver *solver, eos_mix_point from,
                                     eos_mix_point to)
{
    eos_copy(2 * EOS_MIX_VARIABLES(solver), from.v, to.v);
}

/* Sets T, rho and x. Returns how fast the moles of `to` grow along the way. */
EOS_INTERNAL double eos_mix_set_x(const eos_mix_system *system, const double *v, eos_mix_phase *x)
{
    const double first = eos_mix_mean_size(system->solver, system->from);
    const double last = eos_mix_mean_size(system->solver, system->to);
    const double way = v[EOS_MIX_WAY], scale = 1.0 / (way * first + (1.0 - way) * last);
    const double gone = way == 0.0 ? 1.0 : (1.0 - way) * last * scale;
    const double come = way == 1.0 ? 1.0 : way * first * scale;
    x->T = exp(v[EOS_MIX_LN_T]), x->rho = exp(v[EOS_MIX_LN_RHO]);
    for (int i = 0; i < EOS_N(system->solver); ++i)
        x->x[i] = gone * system->from[i] + come * system->to[i];
    return first * last * scale * scale;
}

/* Sets the variables from the system's phases, which have their p and ln phi. */
EOS_INTERNAL void eos_mix_read_phases(const eos_mix_system *system, double *v)
{
    const eos_mix_solver *const solver = system->solver;
    const eos_mix_phase *const x = system->x, *const y = system->y;
    v[EOS_MIX_LN_RHO] = log(x->rho), v[EOS_MIX_LN_RATIO] = log(y->rho / x->rho);
    v[EOS_MIX_LN_T] = log(x->T), v[EOS_MIX_LN_P] = log(x->p);
    v[EOS_MIX_WAY] = 0.0;
    for (int i = 0; i < EOS_N(solver); ++i) {
        v[EOS_MIX_LN_K + i] = x->ln_phi[i] - y->ln_phi[i];
        if (system->from[i] == 0.0 && system->to[i] > 0.0)
            v[EOS_MIX_WAY] += x->x[i] * solver->scales[i].size / eos_mix_mean_size(solver, x->x);
    }
}

/* Turns two rows that hold the derivatives of Z_x and Z_y into equations: the thinner phase has the
 * pressure p, and the denser has the thinner's. Equating each with p instead would leave an error
 * that does not vanish as the phases meet, and Newton's method would fail near a critical point. */
static void eos_mix_equate_pressures(const eos_mix_system *system, const double *v,
                                     double *residual, double *rows)
{
    const int m = EOS_MIX_VARIABLES(system->solver), y_is_thinner = v[EOS_MIX_LN_RATIO] < 0.0;
    double *const first = rows + y_is_thinner * m, *const second = rows + !y_is_thinner * m;
    const eos_mix_phase *const thin = y_is_thinner ? system->y : system->x;
    const eos_mix_phase *const dense = y_is_thinner ? system->x : system->y;
    const double ratio = thin->rho / dense->rho;
    const double Z = exp(v[EOS_MIX_LN_P]) / (thin->rho * EOS_R(system->solver) * thin->T);
    residual[!y_is_thinner] = dense->Z - ratio * thin->Z;
    for (int k = 0; k < m; ++k)
        second[k] -= ratio * first[k];
    second[EOS_MIX_LN_RATIO] += (y_is_thinner ? -ratio : ratio) * thin->Z;
    residual[y_is_thinner] = thin->Z - Z;
    first[EOS_MIX_LN_RATIO] += y_is_thinner * Z;
    first[EOS_MIX_LN_RHO] += Z, first[EOS_MIX_LN_T] += Z, first[EOS_MIX_LN_P] = -Z;
}

/* Equal fugacities; the K_i x_i sum to 1; both phases have the pressure p. */
static int eos_mix_linearise_coexistence(eos_mix_system *system, const double *v, double *residual,
                                         double *jacobian, eos_scratch scratch)
{
    const int n = EOS_N(system->solver), m = EOS_MIX_VARIABLES(system->solver);
    eos_mix_phase *const x = system->x, *const y = system->y, *const phases[2] = {x, y};
    double *const dx = eos_take_doubles(&scratch, 2 * n), *const dy = dx + n;
    const double *const ln_K = v + EOS_MIX_LN_K, pace = eos_mix_set_x(system, v, x);
    y->T = x->T, y->rho = x->rho * exp(v[EOS_MIX_LN_RATIO]);
    for (int i = 0; i < n; ++i)
        y->x[i] = (dy[i] = eos_mix_exp(ln_K[i])) * x->x[i];
    const double total = eos_mix_normalise(n, y->x), ln_sum = residual[n] = log(total);
    if (!eos_mix_differentiate(system->solver, phases, 2))
        return 0;
    eos_fill((m - 2) * m, 0.0, jacobian);
    double *const sum = jacobian + n * m, *const Z_x = sum + m, *const Z_y = Z_x + m;
    for (int j = 0; j < n; ++j) {
        dx[j] = pace * (system->to[j] - system->from[j]), dy[j] *= dx[j] / total;
        sum[EOS_MIX_LN_K + j] = y->x[j];
        sum[EOS_MIX_WAY] += dy[j];
        Z_x[EOS_MIX_WAY] += x->P[j] * dx[j];
        Z_y[EOS_MIX_LN_K + j] = (y->P[j] - y->stiffness) * y->x[j];
        Z_y[EOS_MIX_WAY] += (y->P[j] - y->stiffness) * dy[j];
    }
    system->enrichment = sum[EOS_MIX_WAY];
    for (int i = 0; i < n; ++i) {
        double *const row = jacobian + i * m, along = 0.0;
        const double scale = 1.0 / system->solver->scales[i].size;
        residual[i] = (ln_K[i] - ln_sum + v[EOS_MIX_LN_RATIO] + y->mu[i] - x->mu[i]) * scale;
        for (int j = 0; j < n; ++j) {
            const double by_others = y->F[i * n + j] - y->P[i];
            row[EOS_MIX_LN_K + j] = ((i == j) + by_others * y->x[j]) * scale;
            along += by_others * dy[j] - x->F[i * n + j] * dx[j];
        }
        row[EOS_MIX_WAY] = along * scale;
        row[EOS_MIX_LN_RATIO] = y->P[i] * scale;
        row[EOS_MIX_LN_RHO] = (y->P[i] - x->P[i]) * scale;
        row[EOS_MIX_LN_T] = (x->U[i] - y->U[i]) * scale;
    }
    Z_x[EOS_MIX_LN_RHO] = x->stiffness - x->Z, Z_x[EOS_MIX_LN_T] = -x->Ar[EOS_AR11];
    Z_y[EOS_MIX_LN_RHO] = y->stiffness - y->Z, Z_y[EOS_MIX_LN_T] = -y->Ar[EOS_AR11];
    Z_y[EOS_MIX_LN_RATIO] = Z_y[EOS_MIX_LN_RHO];
    eos_mix_equate_pressures(system, v, residual + n + 1, Z_x);
    return 1;
}

/* The variable that tells the phases apart best. */
EOS_INTERNAL int eos_mix_widest(const eos_mix_system *system, const double *v)
{
    int widest = EOS_MIX_LN_RATIO;
    for (int k = EOS_MIX_LN_K; k < EOS_MIX_VARIABLES(system->solver); ++k)
        if (eos_mix_counts(system, k) && fabs(v[k]) > fabs(v[widest]))
            widest = k;
    return widest;
}

EOS_INTERNAL double eos_mix_separation(const eos_mix_system *system, const double *v)
{
    return fabs(v[eos_mix_widest(system, v)]);
}

/* Spreads values of the unknowns over all variables, leaving the two that are constant. */
static void eos_mix_spread(const eos_mix_system *system, const double *unknowns, double *all)
{
    for (int k = 0; k < EOS_MIX_VARIABLES(system->solver); ++k)
        if (k != system->held && k != system->fixed)
            all[k] = *unknowns++;
}

static void eos_mix_select(const eos_mix_system *system, const double *all, double *unknowns)
{
    for (int k = 0; k < EOS_MIX_VARIABLES(system->solver); ++k)
        if (k != system->held && k != system->fixed)
            *unknowns++ = all[k];
}

/* The system's equations in its unknowns, with the fixed variable as their parameter. */
static int eos_mix_linearise_unknowns(eos_equations *equations, const double *unknowns,
                                      double *residual, double *jacobian, eos_scratch scratch)
{
    eos_mix_system *const system = (eos_mix_system *)equations;
    const int size = equations->size, m = size + 2;
    double *const rows = eos_take_doubles(&scratch, size * m), *const way = system->v + EOS_MIX_WAY;
    eos_mix_spread(system, unknowns, system->v);
    *way = *way < 0.0 ? 0.0 : *way > 1.0 ? 1.0 : *way;
    if (!system->linearise(system, system->v, residual, rows, scratch))
        return 0;
    for (int row = 0; row < size; ++row) {
        eos_mix_select(system, rows + row * m, jacobian + row * size);
        residual[size + row] = rows[row * m + system->fixed];
    }
    return 1;
}

static double eos_mix_measure_unknowns(eos_equations *equations, const double *unknowns,
                                       const double *steps, double *safe)
{
    const eos_mix_system *const system = (const eos_mix_system *)equations;
    const eos_mix_solver *const solver = system->solver;
    const eos_mix_phase *const phases[2] = {system->x, system->y};
    double step[EOS_MIX_LN_K] = {0.0}, size = 0.0, excess = 0.0, swelling[2] = {0.0, 0.0};
    (void)unknowns;
    for (int k = 0; k < EOS_MIX_VARIABLES(solver); ++k) {
        const int i = k - EOS_MIX_LN_K;
        const double change = k != system->held && k != system->fixed ? *steps++ : 0.0;
        double room = 2.0;
        if (i < 0)
            step[k] = change;
        else if (!eos_mix_counts(system, k))
            continue;
        size = eos_larger(size, fabs(change) / (i < 0 ? 1.0 : solver->scales[i].size));
        if (i >= 0 && fabs(change) > room) {
            const double ln_y =
                system->v[k] + log(eos_larger(system->x->x[i], DBL_MIN) * solver->scales[i].size);
            if (ln_y < EOS_MIX_LN_TRACE)
                room = change < 0.0 ? -change : room + EOS_MIX_LN_TRACE - ln_y;
        }
        excess = eos_larger(excess, fabs(change) / room);
    }
    /* A trace of a volatile component in x is a large part of y. */
    const double in_y = fabs(system->enrichment * step[EOS_MIX_WAY]);
    excess = eos_larger(eos_larger(excess, in_y / 2.0), fabs(step[EOS_MIX_LN_T]) / 0.1);
    swelling[0] = step[EOS_MIX_LN_RHO], swelling[1] = swelling[0] + step[EOS_MIX_LN_RATIO];
    for (int k = 0; k < 2; ++k)
        excess = eos_larger(excess, fabs(swelling[k]) * phases[k]->packing
                                        / (1.0 - phases[k]->packing) / 0.2);
    *safe = 1.0 / eos_larger(1.0, excess);
    return eos_larger(size, in_y);
}

/* The system of two phases, with x on the line between two compositions. */
EOS_INTERNAL eos_mix_system *eos_mix_new_system(eos_mix_solver *solver, int held,
                                                const double *from, const double *to,
                                                eos_scratch *scratch)
{
    const int n = EOS_N(solver);
    const eos_equations equations = {EOS_MIX_VARIABLES(solver) - 2, 1,
                                     eos_mix_linearise_unknowns,    eos_mix_measure_unknowns,
                                     EOS_RESIDUAL_TOLERANCE,        EOS_NOISY_RESIDUAL,
                                     EOS_RESIDUAL_TOLERANCE};
    eos_mix_system *const system = (eos_mix_system *)eos_take(scratch, sizeof *system);
    system->equations = equations, system->solver = solver, system->held = held;
    system->linearise = eos_mix_linearise_coexistence, system->enrichment = 0.0;
    system->from = eos_take_doubles(scratch, 2 * n), system->to = system->from + n;
    system->x = eos_mix_new_phase(solver, scratch), system->y = eos_mix_new_phase(solver, scratch);
    eos_copy(n, from, system->from);
    eos_copy(n, to, system->to);
    return system;
}

/* Solves for the point by Newton's method, with `fixed` held as well. Returns whether it converged;
 * if so, the tangent is the derivative in `fixed`, and the system's phases are those of the point.
 */
EOS_INTERNAL int eos_mix_correct(eos_mix_system *system, int fixed, int iterations,
                                 eos_mix_point point, eos_scratch scratch)
{
    const int size = system->equations.size;
    double *const unknowns = eos_take_doubles(&scratch, 3 * size), *const step = unknowns + size;
    system->fixed = fixed, system->v = point.v;
    eos_mix_select(system, point.v, unknowns);
    if (!eos_solve_equations(&system->equations, iterations, unknowns, step, scratch))
        return 0;
    point.tangent[system->held] = 0.0, point.tangent[fixed] = 1.0;
    eos_mix_spread(system, step + size, point.tangent);
    return 1;
}

/* Sets the system's phases at a point that need not be an exact solution. */
EOS_INTERNAL int eos_mix_visit(eos_mix_system *system, const double *v, eos_scratch scratch)
{
    const int m = EOS_MIX_VARIABLES(system->solver);
    double *const residual = eos_take_doubles(&scratch, m * m);
    return system->linearise(system, v, residual, residual + m, scratch);
}

/* Gives the system's phases, which are at v, their p, ln x and ln phi. Returns EOS_OK if they are
 * stable, and EOS_UNSTABLE if `third` would form; unless that is NULL, which skips the test. */
EOS_INTERNAL int eos_mix_test_point(eos_mix_system *system, const double *v, double p,
                                    eos_mix_candidate *third, eos_scratch scratch)
{
    eos_mix_solver *const solver = system->solver;
    eos_mix_phase *const phases[2] = {system->x, system->y};
    const eos_mix_plane plane = {phases, 2 - eos_mix_is_critical(system), EOS_SPLIT_MARGIN, 0};
    eos_mix_take_logarithms(solver, system->x);
    for (int i = 0; i < EOS_N(solver); ++i)
        system->y->ln_x[i] = system->x->ln_x[i] + v[EOS_MIX_LN_K + i];
    eos_mix_refer_to(solver, system->x, p);
    eos_mix_refer_to(solver, system->y, p);
    if (system->x->stiffness < -EOS_SAME_PHASE || system->y->stiffness < -EOS_SAME_PHASE
        || eos_mix_is_false(solver, system->x) || eos_mix_is_false(solver, system->y))
        return EOS_SINGLE_PHASE;
    return third ? eos_mix_test_plane(solver, &plane, third, scratch) : EOS_OK;
}
