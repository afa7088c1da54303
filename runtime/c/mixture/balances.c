/* A given set of phases in equilibrium under any two specifications, as one system of equations.
 *
 * The unknowns are, for each phase, ln(rho x_i / z_i) and its fraction; and then ln T and ln p.
 * Since these are not T and p alone, the system stays regular where a pure fluid boils and where a
 * binary has three phases. */
#include "mixture/split.h"

#define EOS_MIX_BALANCE_ITERATIONS 25

typedef struct eos_mix_balances {
    eos_equations equations;
    eos_mix_solver *solver;
    eos_mix_split *split;
    const eos_mix_specification *specifications;
    int physical; /* whether fractions must stay positive */
} eos_mix_balances;

EOS_INLINE int eos_mix_count_balances(int n, int phases) { return phases * (n + 1) + 2; }

/* The feed's ideal gas at T and 1 mol/m3. */
static eos_ideal_values eos_mix_ideal_feed(eos_mix_solver *solver, const eos_mix_split *split)
{
    for (int i = 0; i < EOS_N(solver); ++i)
        solver->x[i] = eos_splat(split->z[i]);
    return eos_ideal_gas_at(solver->substance, eos_splat(split->T), eos_splat(1.0), solver->x);
}

/* u/RT or s/R, with their derivatives added to `row`. */
static double eos_mix_caloric(int n, const eos_mix_split *split, eos_ideal_values ideal,
                              int entropy, const double *v, double *row)
{
    const int ln_T = split->count * (n + 1);
    double total = eos_first(entropy ? ideal.u - ideal.a : ideal.u), cv = eos_first(ideal.cv);
    for (int k = 0; k < split->count; ++k, v += n + 1) {
        const eos_mix_phase *const phase = split->phases[k];
        const double fraction = split->fractions[k];
        const double molar =
            phase->Ar[EOS_AR10] - (entropy ? phase->Ar[EOS_AR00] + eos_dot(n, phase->x, v) : 0.0);
        for (int j = 0; j < n; ++j)
            row[k * (n + 1) + j] +=
                fraction * phase->x[j]
                * (phase->U[j] - (entropy ? phase->mu[j] + 1.0 + v[j] : 0.0) - molar);
        row[k * (n + 1) + n] += molar;
        total += fraction * molar, cv -= fraction * phase->Ar[EOS_AR20];
    }
    row[ln_T] += cv - (entropy ? 0.0 : total);
    return total;
}

/* The overall molar volume, with its derivatives times `weight` added to `row`. */
static double eos_mix_volume(int n, const eos_mix_split *split, double weight, double *row)
{
    double volume = 0.0;
    for (int k = 0; k < split->count; ++k, row += n + 1) {
        const eos_mix_phase *const phase = split->phases[k];
        for (int j = 0; j < n; ++j)
            row[j] -= weight * split->fractions[k] * phase->x[j] / phase->rho;
        row[n] += weight / phase->rho;
        volume += split->fractions[k] / phase->rho;
    }
    return volume;
}

/* By how much a quantity exceeds its specification, on a scale of order 1, and the derivatives of
 * that. It rises with T, but for a density, which rises with p. */
static double eos_mix_specify(eos_mix_solver *solver, const eos_mix_split *split,
                              eos_mix_specification given, const double *v, double *row)
{
    const int n = EOS_N(solver), ln_T = split->count * (n + 1), ln_p = ln_T + 1;
    const double RT = EOS_R(solver) * split->T;
    double excess;
    switch (given.quantity) {
    case EOS_MIX_T: return row[ln_T] = 1.0, log(split->T / given.value);
    case EOS_MIX_P: return row[ln_p] = 1.0, log(split->p / given.value);
    case EOS_MIX_RHO:
        excess = eos_mix_volume(n, split, -1.0, row);
        for (int k = 0; k < ln_T; ++k)
            row[k] /= excess;
        return -log(excess * given.value);
    case EOS_MIX_S:
        return eos_mix_caloric(n, split, eos_mix_ideal_feed(solver, split), 1, v, row)
               - given.value / EOS_R(solver);
    case EOS_MIX_U:
    case EOS_MIX_H:
        if (given.quantity == EOS_MIX_H)
            row[ln_p] = split->p / RT * eos_mix_volume(n, split, split->p / RT, row);
        excess = row[ln_p] - given.value / RT;
        row[ln_T] -= excess;
        return excess + eos_mix_caloric(n, split, eos_mix_ideal_feed(solver, split), 0, v, row);
    default:
        row[(given.quantity - EOS_MIX_Q) * (n + 1) + n] = 1.0;
        return split->fractions[given.quantity - EOS_MIX_Q] - given.value;
    }
}

static void eos_mix_pack(int n, const eos_mix_split *split, double *v)
{
    for (int k = 0; k < split->count; ++k, v += n + 1) {
        const double ln_rho = log(split->phases[k]->rho);
        for (int i = 0; i < n; ++i)
            v[i] = split->z[i] > 0.0 ? split->phases[k]->ln_x[i] - split->ln_z[i] + ln_rho : 0.0;
        v[n] = split->fractions[k];
    }
    v[0] = log(split->T), v[1] = log(split->p);
}

/* Sets the split from the unknowns. Returns whether the model is defined there. */
static int eos_mix_unpack(eos_mix_solver *solver, const double *v, eos_mix_split *split)
{
    const int n = EOS_N(solver);
    split->T = exp(v[split->count * (n + 1)]), split->p = exp(v[split->count * (n + 1) + 1]);
    for (int k = 0; k < split->count; ++k, v += n + 1) {
        eos_mix_phase *const phase = split->phases[k];
        for (int i = 0; i < n; ++i)
            phase->x[i] = v[i] < 700.0 ? split->z[i] * exp(v[i]) : exp(v[i] + split->ln_z[i]);
        const double ln_rho = log(phase->rho = eos_mix_normalise(n, phase->x));
        for (int i = 0; i < n; ++i)
            phase->ln_x[i] = v[i] + split->ln_z[i] - ln_rho;
        phase->T = split->T, split->fractions[k] = v[n];
    }
    return eos_mix_differentiate(solver, split->phases, split->count);
}

/* The equations, for a split that is at v. Each phase has a row for each component and one for its
 * pressure. Those of the first phase are the balances, and the others' equate fugacities with it.
 */
static void eos_mix_write_balances(const eos_mix_balances *system, const double *v,
                                   double *residual, double *jacobian)
{
    eos_mix_solver *const solver = system->solver;
    const eos_mix_split *const split = system->split;
    const eos_mix_phase *const first = split->phases[0];
    const int n = EOS_N(solver), size = system->equations.size, ln_T = size - 2;
    eos_fill(size * size, 0.0, jacobian);
    eos_fill(size * (1 + system->equations.parameters), 0.0, residual);
    for (int k = 0; k < split->count; ++k) {
        const eos_mix_phase *const phase = split->phases[k];
        const int at = k * (n + 1);
        const double Z = split->p / (phase->rho * EOS_R(solver) * split->T);
        const double per_size = 1.0 / eos_mix_mean_size(solver, phase->x);
        double *row = jacobian + (at + n) * size;
        residual[at + n] = (phase->Z - Z) * per_size;
        for (int j = 0; j < n; ++j)
            row[at + j] = phase->x[j] * (phase->P[j] - phase->Z + Z) * per_size;
        row[ln_T] = (Z - phase->Ar[EOS_AR11]) * per_size, row[ln_T + 1] = -Z * per_size;
        for (int i = 0; i < n; ++i) {
            const double scale = 1.0 / solver->scales[i].size;
            if (split->z[i] == 0.0) {
                jacobian[(at + i) * size + at + i] = 1.0;
                continue;
            }
            const double K = phase->x[i] / split->z[i], share = split->fractions[k] * K;
            row = jacobian + i * size;
            residual[i] += share, row[at + n] = K;
            for (int j = 0; j < n; ++j)
                row[at + j] = share * ((i == j) - phase->x[j]);
            if (k == 0)
                continue;
            row = jacobian + (at + i) * size;
            residual[at + i] = ((v[at + i] - v[i]) + (phase->mu[i] - first->mu[i])) * scale;
            for (int j = 0; j < n; ++j) {
                row[at + j] = ((i == j) + phase->F[i * n + j] * phase->x[j]) * scale;
                row[j] = -((i == j) + first->F[i * n + j] * first->x[j]) * scale;
            }
            row[ln_T] = (first->U[i] - phase->U[i]) * scale;
        }
    }
    /* As logarithms, the balances are nearly linear. */
    for (int i = 0; i < n; ++i) {
        for (int j = 0; j < ln_T && split->z[i] > 0.0; ++j)
            jacobian[i * size + j] /= residual[i];
        residual[i] = split->z[i] > 0.0 ? log(residual[i]) : 0.0;
    }
    for (int k = 0; k < 2; ++k)
        residual[ln_T + k] = eos_mix_specify(solver, split, system->specifications[k], v,
                                             jacobian + (ln_T + k) * size);
}

static int eos_mix_linearise_balances(eos_equations *equations, const double *v, double *residual,
                                      double *jacobian, eos_scratch scratch)
{
    const eos_mix_balances *const system = (const eos_mix_balances *)equations;
    (void)scratch;
    if (!eos_mix_unpack(system->solver, v, system->split))
        return 0;
    eos_mix_write_balances(system, v, residual, jacobian);
    return 1;
}

static double eos_mix_measure_balances(eos_equations *equations, const double *v,
                                       const double *step, double *safe)
{
    const eos_mix_balances *const system = (const eos_mix_balances *)equations;
    const eos_mix_solver *const solver = system->solver;
    const int n = EOS_N(solver), ln_T = equations->size - 2;
    double size = eos_larger(fabs(step[ln_T]), fabs(step[ln_T + 1]));
    double excess = eos_larger(fabs(step[ln_T]) / 0.2, fabs(step[ln_T + 1]) / 3.0);
    for (int k = 0; k < system->split->count; ++k, v += n + 1, step += n + 1) {
        const eos_mix_phase *const phase = system->split->phases[k];
        const double per_size = 1.0 / eos_mix_mean_size(solver, phase->x);
        double swelling = 0.0, moved = 0.0;
        for (int i = 0; i < n; ++i) {
            const double fraction = phase->x[i] * solver->scales[i].size * per_size;
            size = eos_larger(size, fabs(step[i]) / solver->scales[i].size);
            swelling += fraction * step[i], moved += fraction * fabs(step[i]);
        }
        size = eos_larger(size, fabs(step[n]));
        excess = eos_larger(excess, fabs(swelling) * phase->packing / (1.0 - phase->packing) / 0.2);
        excess = eos_larger(excess, moved / (phase->packing > 0.01 ? 0.5 : 3.0));
        if (system->physical && step[n] < -EOS_ROUNDING)
            excess = eos_larger(excess, -step[n] / (0.9 * v[n]));
    }
    *safe = 1.0 / eos_larger(1.0, excess);
    return size;
}

/* Takes a split, whose phases have their rho and ln x, to two specifications. Returns whether it
 * found phases that differ and are mechanically stable; if not, T and p are where it was heading.
 */
EOS_INTERNAL int eos_mix_constrain(eos_mix_solver *solver, eos_mix_split *split,
                                   const eos_mix_specification *specifications, int physical,
                                   eos_scratch scratch)
{
    const int n = EOS_N(solver), size = eos_mix_count_balances(n, split->count);
    eos_mix_balances system = {{size, 0, eos_mix_linearise_balances, eos_mix_measure_balances,
                                EOS_NEWTON_TOLERANCE, EOS_NOISY_RESIDUAL, EOS_RESIDUAL_TOLERANCE},
                               solver,
                               split,
                               specifications,
                               physical};
    double *const v = eos_take_doubles(&scratch, size), *const step =
                                                            eos_take_doubles(&scratch, size);
    int pair[2], sound = 1;
    eos_mix_pack(n, split, v);
    if (!eos_solve_equations(&system.equations, EOS_MIX_BALANCE_ITERATIONS, v, step, scratch)
        || !eos_mix_unpack(solver, v, split))
        return 0;
    for (int k = 0; k < 2; ++k) {
        const int quantity = specifications[k].quantity;
        if (quantity <= EOS_MIX_P || quantity >= EOS_MIX_Q)
            *(quantity == EOS_MIX_T   ? &split->T
              : quantity == EOS_MIX_P ? &split->p
                                      : &split->fractions[quantity - EOS_MIX_Q]) =
                specifications[k].value;
    }
    for (int k = 0; k < split->count; ++k) {
        split->phases[k]->T = split->T;
        eos_mix_refer_to(solver, split->phases[k], split->p);
        sound &= split->phases[k]->stiffness > -EOS_UNSTABLE_SLOPE;
        sound &= !eos_mix_is_false(solver, split->phases[k]);
        sound &= !physical || split->fractions[k] >= 0.0;
    }
    return sound && eos_mix_closest(solver, split, pair) > EOS_ROUGH_TOLERANCE;
}

/* By how much a differentiated split exceeds a specification, as eos_mix_specify gives it. */
EOS_INTERNAL double eos_mix_surplus(eos_mix_solver *solver, const eos_mix_split *split,
                                    eos_mix_specification given, eos_scratch scratch)
{
    const int size = eos_mix_count_balances(EOS_N(solver), split->count);
    double *const v = eos_take_doubles(&scratch, size), *const row =
                                                            eos_take_doubles(&scratch, size);
    eos_mix_pack(EOS_N(solver), split, v);
    eos_fill(size, 0.0, row);
    return eos_mix_specify(solver, split, given, v, row);
}

/* The overall members of an eos_multiphase, from a split's response to T and to the overall
 * density. It takes the cv of the feed as an ideal gas. */
EOS_INTERNAL void eos_mix_respond(eos_mix_solver *solver, eos_mix_split *split, double ideal_cv,
                                  double *out, eos_scratch scratch)
{
    const int n = EOS_N(solver), size = eos_mix_count_balances(n, split->count);
    const eos_mix_specification held[2] = {{EOS_MIX_T, 1.0}, {EOS_MIX_RHO, 1.0}};
    eos_mix_balances system = {{size, 1, NULL, NULL, 0.0, 0.0, 0.0}, solver, split, held, 0};
    double *const jacobian = eos_take_doubles(&scratch, (size + 4) * size);
    double *const by_T = jacobian + size * size, *const by_rho = by_T + size;
    double *const v = by_rho + size, *const row = v + size, molar_mass = 0.0;
    eos_mix_pack(n, split, v);
    eos_mix_write_balances(&system, v, by_T, jacobian);
    eos_fill(size, 0.0, by_T);
    by_T[size - 2] = by_rho[size - 1] = 1.0;
    eos_solve_dense(size, jacobian, 2, by_T);
    eos_fill(size, 0.0, row);
    const eos_real zero = eos_splat(0.0);
    const eos_ideal_values ideal = {zero, zero, eos_splat(ideal_cv / EOS_R(solver)), zero};
    eos_mix_caloric(n, split, ideal, 1, v, row);
    const double cv = out[EOS_PLACE(eos_multiphase, cv)] = EOS_R(solver) * eos_dot(size, row, by_T);
    for (int i = 0; i < n; ++i)
        molar_mass += split->z[i] * solver->substance->gases[i].molar_mass;
    const double pv = split->p * eos_mix_volume(n, split, 0.0, row), heating = by_T[size - 1];
    out[EOS_PLACE(eos_multiphase, dp_dt)] = split->p * heating / split->T;
    out[EOS_PLACE(eos_multiphase, dp_drho)] = pv * by_rho[size - 1];
    out[EOS_PLACE(eos_multiphase, w)] =
        sqrt(pv * (by_rho[size - 1] + pv * heating * heating / (split->T * cv)) / molar_mass);
}
