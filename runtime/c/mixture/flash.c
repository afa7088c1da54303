/* The flash at T and p: phases are added for as long as the stability test finds one that lowers
 * the Gibbs energy, as in Michelsen, Fluid Phase Equilib. 9 (1982) 21. */
#include "mixture/split.h"

#define EOS_MIX_FLASH_ROUNDS 20

/* Finds amounts, for the phases `before` and the candidate, with less Gibbs energy than the split
 * has with the former alone. Leaves the split realised for them. */
static int eos_mix_admit(eos_mix_solver *solver, const eos_mix_amounts *before,
                         const eos_mix_candidate *candidate, eos_mix_split *split,
                         eos_mix_amounts *amounts, eos_scratch scratch)
{
    const int n = EOS_N(solver), count = before->count;
    const double gibbs = split->gibbs;
    double *const ln_K = eos_take_doubles(&scratch, n), largest = 0.0;
    for (int i = 0; i < n; ++i) {
        ln_K[i] = split->z[i] > 0.0 ? candidate->ln_x[i] - split->ln_z[i] : 0.0;
        largest = eos_larger(largest, ln_K[i]);
        ln_K[i] -= candidate->distance;
    }
    eos_copy(count, before->packing, amounts->packing);
    amounts->packing[count] = candidate->packing;
    if (count == 1 && !solver->has_polymer && eos_mix_rachford_rice(n, split->z, ln_K, amounts)
        && eos_mix_realise(solver, amounts, 0, split) && split->gibbs < gibbs + split->rounding)
        return 1;
    /* A small enough part of the most that the feed could give of the candidate always gains. */
    for (double part = fmin(0.5, -30.0 * candidate->distance); part > EOS_ROUNDING; part *= 0.2) {
        const double ln_amount = log(part) - largest;
        for (int i = 0; i < n; ++i) {
            const double left = split->z[i] > 0.0
                                    ? log1p(-exp(ln_amount + candidate->ln_x[i] - split->ln_z[i]))
                                    : 0.0;
            for (int k = 0; k < count; ++k)
                amounts->ln_n[k * n + i] = before->ln_n[k * n + i] + left;
        }
        amounts->count = count;
        eos_mix_append(solver, candidate->ln_x, candidate->packing, ln_amount, amounts);
        if (eos_mix_realise(solver, amounts, 0, split) && split->gibbs < gibbs + split->rounding)
            return 1;
    }
    return 0;
}

/* Whether any phase lies below the plane of a split's, as eos_mix_test_plane says it. */
EOS_INTERNAL int eos_mix_test_split(eos_mix_solver *solver, const eos_mix_split *split,
                                    int exhaustive, eos_mix_candidate *lowest, eos_scratch scratch)
{
    const eos_mix_plane plane = {split->phases, split->count,
                                 split->count > 1 ? EOS_SPLIT_MARGIN : EOS_FEED_MARGIN, exhaustive};
    return eos_mix_test_plane(solver, &plane, lowest, scratch);
}

/* Takes a realised split to the equilibrium at its T and p. */
static int eos_mix_add_phases(eos_mix_solver *solver, eos_mix_split *split, eos_scratch scratch)
{
    eos_mix_amounts before = eos_mix_new_amounts(solver, &scratch);
    eos_mix_amounts amounts = eos_mix_new_amounts(solver, &scratch);
    eos_mix_candidate candidate = eos_mix_new_candidate(solver, &scratch);
    for (int round = 0, exhaustive = 0; round < EOS_MIX_FLASH_ROUNDS; ++round) {
        const int status = eos_mix_test_split(solver, split, exhaustive, &candidate, scratch);
        if (status != EOS_UNSTABLE || split->count == EOS_MIX_SLOTS)
            return status;
        const double ceiling = split->gibbs - split->rounding;
        eos_mix_save(solver, split, &before);
        if (eos_mix_admit(solver, &before, &candidate, split, &amounts, scratch)
            && eos_mix_minimise_gibbs(solver, split, &amounts, ceiling, scratch))
            continue;
        /* The best candidate may do better than the first. */
        if (exhaustive++ || !eos_mix_realise(solver, &before, 1, split))
            break;
    }
    return solver->failure;
}

/* Sets the split to the equilibrium at T and p. EOS_UNSTABLE if that has too many phases for it. */
EOS_INTERNAL int eos_mix_flash(eos_mix_solver *solver, double T, double p, eos_mix_split *split,
                               eos_scratch scratch)
{
    int status = eos_mix_find_root(solver, T, split->p = p, split->z, EOS_STABLE, split->phases[0]);
    /* False loops may leave the feed no real root between its spinodals. It splits as a gas at a
     * lower pressure, and those phases are taken on from there. */
    while (status == EOS_OUT_OF_RANGE && EOS_HAS_FALSE_LOOPS(solver) && split->p > 0.5 * p)
        status =
            eos_mix_find_root(solver, T, split->p *= 0.97, split->z, EOS_STABLE, split->phases[0]);
    if (status)
        return status;
    split->T = T, split->count = 1, split->fractions[0] = 1.0;
    eos_copy(EOS_N(solver), split->ln_z, split->phases[0]->ln_x);
    eos_mix_weigh(solver, split);
    if ((status = eos_mix_add_phases(solver, split, scratch)) || split->p == p)
        return status;
    eos_scratch rest = scratch;
    eos_mix_amounts amounts = eos_mix_new_amounts(solver, &rest);
    eos_mix_save(solver, split, &amounts);
    split->p = p;
    if (!eos_mix_realise(solver, &amounts, 0, split)
        || !eos_mix_minimise_gibbs(solver, split, &amounts, EOS_INFINITY, rest))
        return EOS_OUT_OF_RANGE;
    return eos_mix_add_phases(solver, split, scratch);
}

/* Takes the split to the best of those, at its T and p, that lack one of its phases. */
EOS_INTERNAL int eos_mix_drop_phase(eos_mix_solver *solver, eos_mix_split *split,
                                    eos_scratch scratch)
{
    eos_mix_amounts all = eos_mix_new_amounts(solver, &scratch);
    eos_mix_amounts some = eos_mix_new_amounts(solver, &scratch);
    eos_mix_amounts best = eos_mix_new_amounts(solver, &scratch);
    double least = EOS_INFINITY;
    eos_mix_save(solver, split, &all);
    for (int k = 0; k < all.count; ++k) {
        eos_mix_distribute(solver, &all, split);
        eos_mix_save(solver, split, &some);
        eos_mix_remove(solver, k, k, &some);
        if (eos_mix_realise(solver, &some, 0, split)
            && eos_mix_minimise_gibbs(solver, split, &some, EOS_INFINITY, scratch)
            && split->gibbs < least) {
            least = split->gibbs;
            eos_mix_save(solver, split, &best);
        }
    }
    return best.count && eos_mix_realise(solver, &best, 0, split)
           && eos_mix_minimise_gibbs(solver, split, &best, EOS_INFINITY, scratch);
}
