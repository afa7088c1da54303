/* Moves between a split and its amounts. They are logarithms, since a polymer's share of a vapour
 * is far below the least double. */
#include "mixture/split.h"

EOS_INTERNAL eos_mix_split eos_mix_new_split(const eos_mix_solver *solver, const double *z,
                                             eos_scratch *scratch)
{
    eos_mix_split split;
    memset(&split, 0, sizeof split);
    split.z = z, split.ln_z = eos_take_doubles(scratch, EOS_N(solver));
    for (int i = 0; i < EOS_N(solver); ++i)
        split.ln_z[i] = z[i] > 0.0 ? log(z[i]) : -EOS_INFINITY;
    for (int k = 0; k < EOS_MIX_SLOTS; ++k)
        split.phases[k] = eos_mix_new_phase(solver, scratch);
    return split;
}

EOS_INTERNAL eos_mix_amounts eos_mix_new_amounts(const eos_mix_solver *solver, eos_scratch *scratch)
{
    const eos_mix_amounts none = {
        0, eos_take_doubles(scratch, EOS_MIX_SLOTS * EOS_N(solver)), {0.0}};
    return none;
}

/* Adds exp(ln_amount) moles of a phase, as a further one. */
EOS_INTERNAL void eos_mix_append(const eos_mix_solver *solver, const double *ln_x, double packing,
                                 double ln_amount, eos_mix_amounts *amounts)
{
    for (int i = 0; i < EOS_N(solver); ++i)
        amounts->ln_n[amounts->count * EOS_N(solver) + i] = ln_amount + ln_x[i];
    amounts->packing[amounts->count++] = packing;
}

EOS_INTERNAL void eos_mix_save(const eos_mix_solver *solver, const eos_mix_split *split,
                               eos_mix_amounts *amounts)
{
    amounts->count = 0;
    for (int k = 0; k < split->count; ++k)
        eos_mix_append(solver, split->phases[k]->ln_x, split->phases[k]->packing,
                       log(split->fractions[k]), amounts);
}

/* Takes phase k out. Its matter goes to the phase `heir`, or to all in proportion if that is k. */
EOS_INTERNAL void eos_mix_remove(const eos_mix_solver *solver, int k, int heir,
                                 eos_mix_amounts *amounts)
{
    const int n = EOS_N(solver);
    double *const gone = amounts->ln_n + k * n, *const kept = amounts->ln_n + heir * n;
    for (int i = 0; i < n && heir != k; ++i)
        if (gone[i] > -EOS_INFINITY)
            kept[i] = eos_larger(kept[i], gone[i]) + log1p(exp(-fabs(kept[i] - gone[i])));
    --amounts->count;
    eos_copy((amounts->count - k) * n, gone + n, gone);
    eos_copy(amounts->count - k, amounts->packing + k + 1, amounts->packing + k);
}

/* Shares the feed out in these ratios, which sets the fractions and compositions. */
EOS_INTERNAL void eos_mix_distribute(const eos_mix_solver *solver, const eos_mix_amounts *amounts,
                                     eos_mix_split *split)
{
    const int n = EOS_N(solver), count = split->count = amounts->count;
    for (int i = 0; i < n; ++i) {
        const double *const ln_n = amounts->ln_n + i, z = split->z[i];
        double largest = ln_n[0], total = 0.0;
        for (int k = 1; k < count; ++k)
            largest = eos_larger(largest, ln_n[k * n]);
        for (int k = 0; k < count; ++k)
            total += split->phases[k]->x[i] =
                z == 0.0 || ln_n[k * n] == largest ? 1.0 : exp(ln_n[k * n] - largest);
        const double shift = split->ln_z[i] - log(total), scale = z / total;
        for (int k = 0; k < count; ++k) {
            split->phases[k]->x[i] *= scale;
            split->phases[k]->ln_x[i] = z > 0.0 ? (ln_n[k * n] - largest) + shift : -EOS_INFINITY;
        }
    }
    for (int k = 0; k < count; ++k) {
        eos_mix_phase *const phase = split->phases[k];
        const double ln_fraction = log(split->fractions[k] = eos_mix_normalise(n, phase->x));
        for (int i = 0; i < n; ++i)
            phase->ln_x[i] -= ln_fraction;
        phase->T = split->T, phase->packing = amounts->packing[k];
    }
}

/* Sets the Gibbs energy from the phases' ln x and ln phi. */
EOS_INTERNAL void eos_mix_weigh(const eos_mix_solver *solver, eos_mix_split *split)
{
    split->gibbs = split->rounding = 0.0;
    for (int k = 0; k < split->count; ++k) {
        const eos_mix_phase *const phase = split->phases[k];
        double gibbs = 0.0;
        for (int i = 0; i < EOS_N(solver); ++i)
            if (split->z[i] > 0.0)
                gibbs += phase->x[i] * (phase->ln_x[i] + phase->ln_phi[i] - split->ln_z[i]);
        split->gibbs += split->fractions[k] * gibbs;
        split->rounding +=
            split->fractions[k] * eos_mix_rounding(phase) * eos_mix_mean_size(solver, phase->x);
    }
}

/* Sets the split at its T and p, with second derivatives if they are wanted. Returns whether all
 * its phases exist; if not, its Gibbs energy is NaN. */
EOS_INTERNAL int eos_mix_realise(eos_mix_solver *solver, const eos_mix_amounts *amounts,
                                 int second_order, eos_mix_split *split)
{
    eos_mix_distribute(solver, amounts, split);
    split->gibbs = EOS_NAN;
    if (!eos_mix_settle(solver, split->phases, split->count, split->p, EOS_ROUGH_TOLERANCE)
        || (second_order && !eos_mix_refine(solver, split->phases, split->count)))
        return 0;
    eos_mix_weigh(solver, split);
    return 1;
}

/* Finds the two phases that differ least, and returns by how much. */
EOS_INTERNAL double eos_mix_closest(const eos_mix_solver *solver, const eos_mix_split *split,
                                    int *pair)
{
    double least = EOS_INFINITY;
    for (int k = 1; k < split->count; ++k)
        for (int j = 0; j < k; ++j) {
            const double difference =
                eos_mix_difference(solver, split->phases[j], split->phases[k]);
            if (difference < least)
                least = difference, pair[0] = j, pair[1] = k;
        }
    return least;
}
