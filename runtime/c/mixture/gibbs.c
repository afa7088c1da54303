/* Minimises the Gibbs energy of a given set of phases at T and p, and drops those that vanish. No
 * step raises it, so a split cannot fall back to the trivial solution. */
#include "mixture/split.h"

#define EOS_MIX_FLASH_SUBSTITUTIONS 3
#define EOS_MIX_FLASH_ITERATIONS 300
/* Below this fraction of a phase's size, a component does not yet affect the others. */
#define EOS_MIX_DILUTE 0.003

/* Solves the Rachford-Rice equation for K = x^1/x^0. Returns whether both phases are present. */
EOS_INTERNAL int eos_mix_rachford_rice(int n, const double *z, const double *ln_K,
                                       eos_mix_amounts *amounts)
{
    double *const K = amounts->ln_n, at_half = 0.0, at_zero = 0.0;
    for (int i = 0; i < n; ++i) {
        K[i] = z[i] > 0.0 ? exp(eos_limited(ln_K[i], 300.0)) : 1.0;
        at_half += z[i] * (K[i] - 1.0) / (K[i] + 1.0);
    }
    /* The unknown is the fraction of the smaller phase, which keeps its precision. */
    const double sign = at_half > 0.0 ? -1.0 : 1.0;
    double low = 0.0, high = 0.5, beta = 0.25;
    for (int i = 0; i < n; ++i) {
        K[i] = at_half > 0.0 ? 1.0 / K[i] : K[i];
        at_zero += z[i] * (K[i] - 1.0);
    }
    if (!(at_zero > 0.0))
        return 0;
    for (int iteration = 0; iteration < 200; ++iteration) {
        double f = 0.0, slope = 0.0;
        for (int i = 0; i < n; ++i) {
            const double term = (K[i] - 1.0) / (1.0 + beta * (K[i] - 1.0));
            f += z[i] * term, slope += z[i] * term * term;
        }
        *(f > 0.0 ? &low : &high) = beta;
        if (fabs(f) < EOS_ROUGH_TOLERANCE * beta * slope
            || high - low < EOS_NEWTON_TOLERANCE * high)
            break;
        beta += f / slope;
        if (!(beta > low && beta < high))
            beta = low > 0.0 ? 0.5 * (low + high) : 0.1 * high;
    }
    const double ln_ratio = sign * log(beta / (1.0 - beta));
    for (int i = 0; i < n; ++i)
        amounts->ln_n[i] = 0.0, amounts->ln_n[n + i] = ln_ratio + ln_K[i];
    amounts->count = 2;
    return 1;
}

/* Successive substitution on two realised phases, for as long as it gains much. */
static void eos_mix_substitute(eos_mix_solver *solver, eos_mix_split *split,
                               eos_mix_amounts *amounts, eos_scratch scratch)
{
    const int n = EOS_N(solver);
    eos_mix_phase *const *const phases = split->phases;
    eos_mix_amounts next = eos_mix_new_amounts(solver, &scratch);
    double *const ln_K = eos_take_doubles(&scratch, n);
    for (int iteration = 0;; ++iteration) {
        const double gibbs = split->gibbs;
        double largest = 0.0;
        for (int k = 0; k < 2; ++k)
            next.packing[k] = amounts->packing[k] = phases[k]->packing;
        for (int i = 0; i < n; ++i) {
            ln_K[i] = phases[0]->ln_phi[i] - phases[1]->ln_phi[i];
            if (split->z[i] > 0.0)
                largest =
                    eos_larger(largest, fabs(phases[1]->ln_x[i] - phases[0]->ln_x[i] - ln_K[i]));
        }
        if (largest < 0.01 || iteration >= (largest > 0.3 ? 5 : 1) * EOS_MIX_FLASH_SUBSTITUTIONS
            || !eos_mix_rachford_rice(n, split->z, ln_K, &next)
            || !eos_mix_realise(solver, &next, 0, split) || split->gibbs > gibbs + split->rounding)
            return;
        eos_copy(2 * n, next.ln_n, amounts->ln_n);
    }
}

/* Newton's unknowns are the moles of each component in each phase but the one that has most of it,
 * and which makes up the balance. */
typedef struct eos_mix_unknown {
    int component, phase, major;
    double moles, share; /* the latter over that of the major phase */
} eos_mix_unknown;

/* Lists the unknowns with their gradient, and returns their number. */
static int eos_mix_list_unknowns(const eos_mix_solver *solver, const eos_mix_split *split,
                                 eos_mix_unknown *unknowns, double *gradient)
{
    eos_mix_phase *const *const phases = split->phases;
    int count = 0;
    for (int i = 0; i < EOS_N(solver); ++i) {
        int major = 0;
        for (int k = 1; k < split->count; ++k)
            if (split->fractions[k] * phases[k]->x[i]
                > split->fractions[major] * phases[major]->x[i])
                major = k;
        const double most = eos_larger(split->fractions[major] * phases[major]->x[i], DBL_MIN);
        for (int k = 0; k < split->count && split->z[i] > 0.0; ++k) {
            if (k == major)
                continue;
            const double moles = split->fractions[k] * phases[k]->x[i];
            const eos_mix_unknown unknown = {i, k, major, moles, moles / most};
            gradient[count] = (phases[k]->ln_x[i] - phases[major]->ln_x[i])
                              + (phases[k]->ln_phi[i] - phases[major]->ln_phi[i]);
            unknowns[count++] = unknown;
        }
    }
    return count;
}

/* Newton's step, as changes of each phase's ln x and relative changes of its amount. */
typedef struct eos_mix_step {
    double *ln_x, growth[EOS_MIX_SLOTS];
} eos_mix_step;

/* Returns the part of the step that changes no phase's composition by more than a half. */
static double eos_mix_newton_on_split(const eos_mix_solver *solver, const eos_mix_split *split,
                                      const eos_mix_unknown *unknowns, int size,
                                      const double *gradient, eos_mix_step *step,
                                      eos_scratch scratch)
{
    const int n = EOS_N(solver);
    double *const M = eos_take_doubles(&scratch, (size + 2) * size);
    double *const scale = M + size * size, *const solution = scale + size, moved = 0.0;
    double per_mole[EOS_MIX_SLOTS];
    for (int k = 0; k < split->count; ++k)
        per_mole[k] = 1.0 / split->fractions[k];
    for (int a = 0; a < size; ++a) {
        const int i = unknowns[a].component, k = unknowns[a].phase, r = unknowns[a].major;
        const eos_mix_phase *const own = split->phases[k], *const major = split->phases[r];
        scale[a] = sqrt(unknowns[a].moles / (1.0 + unknowns[a].share));
        for (int b = 0; b < size; ++b) {
            const int j = unknowns[b].component, l = unknowns[b].phase, s = unknowns[b].major;
            double entry =
                ((k == l) - (k == s)) * per_mole[k] * (eos_mix_ln_phi_n(n, own, i, j) - 1.0)
                - ((r == l) - (r == s)) * per_mole[r] * (eos_mix_ln_phi_n(n, major, i, j) - 1.0);
            if (i == j && a != b)
                entry += 1.0 / eos_larger(split->fractions[r] * major->x[i], DBL_MIN);
            M[a * size + b] = entry;
        }
    }
    eos_descend(size, M, scale, gradient, solution, scratch);
    eos_fill(split->count * n, 0.0, step->ln_x);
    for (int a = 0; a < size; ++a) {
        const double change = solution[a] / (1.0 + unknowns[a].share);
        step->ln_x[unknowns[a].phase * n + unknowns[a].component] = change;
        step->ln_x[unknowns[a].major * n + unknowns[a].component] -= unknowns[a].share * change;
    }
    for (int k = 0; k < split->count; ++k) {
        const double *const x = split->phases[k]->x;
        double *const change = step->ln_x + k * n, total = 0.0;
        step->growth[k] = eos_dot(n, x, change);
        for (int i = 0; i < n; ++i)
            total += x[i] * solver->scales[i].size * fabs(change[i] -= step->growth[k]);
        moved = eos_larger(moved, total / eos_mix_mean_size(solver, x));
    }
    return 1.0 / eos_larger(1.0, 2.0 * moved);
}

/* A trace may rise by any factor, but not far past the point where it starts to count. Sets by how
 * much each ln x may rise freely. */
static void eos_mix_find_headroom(const eos_mix_solver *solver, const eos_mix_split *split,
                                  const eos_mix_step *step, double *headroom)
{
    const int n = EOS_N(solver);
    for (int k = 0; k < split->count; ++k)
        for (int i = 0; i < n; ++i) {
            const eos_mix_phase *const phase = split->phases[k];
            headroom[k * n + i] =
                step->ln_x[k * n + i] < 1.0
                    ? 1.0
                    : eos_larger(1.0, log(EOS_MIX_DILUTE * eos_mix_mean_size(solver, phase->x)
                                          / solver->scales[i].size)
                                          - phase->ln_x[i]);
        }
}

static void eos_mix_move(int n, const eos_mix_amounts *from, const eos_mix_step *step,
                         const double *headroom, double length, eos_mix_amounts *to)
{
    to->count = from->count;
    for (int k = 0; k < from->count; ++k) {
        const double growth = log1p(eos_larger(length * step->growth[k], EOS_ROUNDING - 1.0));
        to->packing[k] = from->packing[k];
        for (int at = k * n; at < (k + 1) * n; ++at) {
            const double change = length * step->ln_x[at], beyond = change - headroom[at];
            to->ln_n[at] =
                from->ln_n[at] + growth + (beyond > 0.0 ? headroom[at] + log1p(beyond) : change);
        }
    }
}

/* Starts from amounts, for which the split has been realised. The last phase goes only if that
 * leaves less Gibbs energy than `ceiling`. Returns whether it converged on phases that differ. */
EOS_INTERNAL int eos_mix_minimise_gibbs(eos_mix_solver *solver, eos_mix_split *split,
                                        eos_mix_amounts *amounts, double ceiling,
                                        eos_scratch scratch)
{
    const int n = EOS_N(solver), most = amounts->count * n;
    if (amounts->count == 2 && !solver->has_polymer)
        eos_mix_substitute(solver, split, amounts, scratch);
    eos_mix_amounts best = eos_mix_new_amounts(solver, &scratch);
    eos_mix_step step = {eos_take_doubles(&scratch, most), {0.0}};
    double *const gradient = eos_take_doubles(&scratch, most);
    double *const headroom = eos_take_doubles(&scratch, most);
    eos_mix_unknown *const unknowns =
        (eos_mix_unknown *)eos_take(&scratch, (size_t)most * sizeof *unknowns);
    double least = EOS_INFINITY, before = EOS_INFINITY, length = 1.0;
    int vanishing = -1;
    for (int iteration = 0; iteration < EOS_MIX_FLASH_ITERATIONS; ++iteration) {
        double largest = 0.0, rounding = 0.0;
        const int undone = vanishing >= 0 && vanishing == most / n - 1;
        int pair[2] = {0, 0};
        vanishing = -1;
        eos_mix_realise(solver, amounts, 1, split);
        const int size = eos_mix_list_unknowns(solver, split, unknowns, gradient);
        const int dropped = amounts->count < best.count;
        for (int a = 0; a < size; ++a)
            largest =
                eos_larger(largest, fabs(gradient[a]) / solver->scales[unknowns[a].component].size);
        const int gaining = largest < 0.5 * before;
        if (split->gibbs < least + split->rounding * (gaining ? 1e3 : 1.0)
            && (!undone || split->gibbs < ceiling)) {
            eos_mix_save(solver, split, &best);
            if (eos_mix_closest(solver, split, pair) < EOS_ROUGH_TOLERANCE) {
                if (split->count == 2)
                    return 0;
                eos_mix_save(solver, split, amounts);
                eos_mix_remove(solver, pair[1], pair[0], amounts);
                best.count = 0, least = before = EOS_INFINITY;
                continue;
            }
            for (int k = 0; k < split->count; ++k)
                rounding += eos_mix_rounding(split->phases[k]);
            /* One more step is taken while they still gain digits. */
            if (largest < (!gaining                          ? 20.0 * rounding
                           : before > EOS_EXTREMUM_TOLERANCE ? 0.1 * EOS_RESIDUAL_TOLERANCE
                                                             : EOS_KERNEL_ROUNDING))
                return 1;
            least = split->gibbs, before = largest;
            length =
                eos_mix_newton_on_split(solver, split, unknowns, size, gradient, &step, scratch);
            eos_mix_find_headroom(solver, split, &step, headroom);
            for (int k = 0; k < split->count; ++k)
                if (length * step.growth[k] < -1.0)
                    length = -1.0 / step.growth[vanishing = k];
            if (vanishing >= 0 && split->count == 2)
                length *= 0.9, vanishing = -1;
        } else if (!best.count || !((length *= dropped ? 0.9 : 0.4) > 0.0)) {
            return 0;
        }
        eos_mix_move(n, &best, &step, headroom, length, amounts);
        if (vanishing >= 0)
            eos_mix_remove(solver, vanishing, vanishing, amounts);
    }
    return 0;
}
