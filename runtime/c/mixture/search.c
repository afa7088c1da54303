/* The flashes that are not given both T and p. The one of these that is sought is bracketed, with a
 * flash at each trial. The phases that a trial finds are taken to the specifications by Newton's
 * method, and they are the answer as soon as they are stable there. */
#include "mixture/split.h"

#define EOS_MIX_SEARCH_FAILURES 12

static int eos_mix_is_vapor(const eos_mix_solver *solver, const eos_mix_phase *phase)
{
    double critical = 0.0;
    for (int i = 0; i < EOS_N(solver); ++i)
        critical += phase->x[i] * solver->scales[i].critical_packing;
    return phase->packing < critical;
}

/* Puts the phase that is furthest from its maximum density first. */
EOS_INTERNAL void eos_mix_put_vapor_first(eos_mix_split *split)
{
    for (int k = 1; k < split->count; ++k)
        if (split->phases[k]->packing < split->phases[0]->packing) {
            eos_mix_phase *const phase = split->phases[k];
            const double fraction = split->fractions[k];
            split->phases[k] = split->phases[0], split->fractions[k] = split->fractions[0];
            split->phases[0] = phase, split->fractions[0] = fraction;
        }
}

/* Returns whether the split's own phases are the stable answer. */
EOS_INTERNAL int eos_mix_conclude(eos_mix_solver *solver, eos_mix_split *split,
                                  const eos_mix_specification *specifications, eos_scratch scratch)
{
    eos_mix_candidate other = eos_mix_new_candidate(solver, &scratch);
    const int by_fraction = specifications[1].quantity == EOS_MIX_Q;
    eos_mix_put_vapor_first(split);
    if ((by_fraction && split->count == 1)
        || !eos_mix_constrain(solver, split, specifications, 1, scratch))
        return 0;
    for (int k = 1; k < split->count && by_fraction; ++k)
        if (split->phases[k]->packing < split->phases[0]->packing)
            return 0;
    return eos_mix_test_split(solver, split, 0, &other, scratch) == EOS_OK;
}

/* The same, but two liquids have no vapour fraction. */
static int eos_mix_answers(eos_mix_solver *solver, eos_mix_split *split,
                           const eos_mix_specification *specifications, eos_scratch scratch)
{
    return eos_mix_conclude(solver, split, specifications, scratch)
           && (specifications[1].quantity != EOS_MIX_Q
               || eos_mix_is_vapor(solver, split->phases[0]));
}

/* One end of the bracket. */
typedef struct eos_mix_end {
    eos_mix_amounts amounts;
    double surplus;
} eos_mix_end;

/* Where the surplus jumps, as when a pure fluid boils or a binary has three phases, the answer has
 * the phases of both ends. Those that differ by less than `alike` are taken for one. */
static int eos_mix_blend(eos_mix_solver *solver, const eos_mix_end *ends, double alike,
                         eos_mix_split *split, eos_scratch scratch)
{
    const int n = EOS_N(solver);
    eos_mix_amounts all = eos_mix_new_amounts(solver, &scratch);
    for (int side = 0; side < 2; ++side) {
        const eos_mix_amounts *const end = &ends[side].amounts;
        const double lever = ends[!side].surplus / (ends[!side].surplus - ends[side].surplus);
        for (int k = 0, pair[2] = {0, 0}; k < end->count; ++k) {
            if (all.count == EOS_MIX_SLOTS)
                return 0;
            eos_mix_append(solver, end->ln_n + k * n, end->packing[k], log(lever), &all);
            /* The amounts do not yet add up to the feed, so each phase is scaled by itself. */
            for (int j = 0; j < all.count; ++j) {
                for (int i = 0; i < n; ++i)
                    split->phases[j]->x[i] = exp(all.ln_n[j * n + i]);
                eos_mix_normalise(n, split->phases[j]->x);
                split->phases[j]->packing = all.packing[j];
            }
            split->count = all.count;
            if (eos_mix_closest(solver, split, pair) < alike)
                eos_mix_remove(solver, pair[1], pair[0], &all);
        }
    }
    return all.count > ends[0].amounts.count && eos_mix_realise(solver, &all, 1, split);
}

/* Where the search for T, or else for p, begins. */
static double eos_mix_first_trial(eos_mix_solver *solver, eos_mix_split *split,
                                  const eos_mix_specification *specifications)
{
    const double T = specifications[0].value, rho = specifications[1].value;
    eos_mix_phase *const feed = split->phases[0];
    double critical = 0.0;
    for (int i = 0; i < EOS_N(solver); ++i)
        critical += split->z[i] * solver->scales[i].temperature;
    if (specifications[0].quantity != EOS_MIX_T)
        return critical > 0.0 ? critical : 1.0;
    if (specifications[1].quantity != EOS_MIX_RHO)
        return 0.1 * eos_mix_range_of(solver, NULL).p_high;
    eos_mix_place(solver, feed, T, split->z, 0.0);
    feed->rho = rho;
    const int sound = eos_mix_differentiate(solver, &feed, 1) && feed->Z > 0.0;
    return rho * EOS_R(solver) * T * (sound ? feed->Z : 0.03);
}

/* The first specification is of T, p or rho. The second is of rho or a fraction if that is T. */
EOS_INTERNAL int eos_mix_search(eos_mix_solver *solver, eos_mix_split *split,
                                const eos_mix_specification *specifications, eos_scratch scratch)
{
    const eos_mix_specification held = specifications[0], sought = specifications[1];
    const int in_T = held.quantity != EOS_MIX_T;
    /* The search is in a root of p, since that may lie many decades away. */
    const double power = in_T ? 1.0 : 20.0, *const variable = in_T ? &split->T : &split->p;
    const double start = pow(eos_mix_first_trial(solver, split, specifications), 1.0 / power);
    eos_search search = eos_search_start(eos_splat(start), eos_splat(in_T ? 0.01 * start : 1e-15),
                                         eos_splat(in_T ? 1e4 * start : 10.0), eos_everywhere());
    eos_mix_end ends[2] = {{eos_mix_new_amounts(solver, &scratch), 0.0},
                           {eos_mix_new_amounts(solver, &scratch), 0.0}};
    int failures = 0, doubtful = 0;
    for (double least_step = 0.005; eos_any(search.active); least_step *= 2.0) {
        const double x = eos_first(search.x), trial = pow(x, power);
        const eos_mix_specification inner[2] = {{EOS_MIX_T, trial}, held};
        const int status = held.quantity == EOS_MIX_RHO
                               ? eos_mix_search(solver, split, inner, scratch)
                           : in_T ? eos_mix_flash(solver, trial, held.value, split, scratch)
                                  : eos_mix_flash(solver, held.value, trial, split, scratch);
        double surplus = EOS_NAN, step = 0.0;
        doubtful |= status == EOS_NOT_CONVERGED || status == EOS_UNSTABLE;
        if (status && ++failures > EOS_MIX_SEARCH_FAILURES)
            return doubtful                                         ? EOS_NOT_CONVERGED
                   : ends[0].amounts.count || ends[1].amounts.count ? EOS_OUT_OF_RANGE
                                                                    : status;
        if (!status) {
            eos_mix_put_vapor_first(split);
            if (sought.quantity != EOS_MIX_Q)
                surplus = eos_mix_surplus(solver, split, sought, scratch);
            else
                surplus = (in_T ? 1.0 : -1.0)
                          * (eos_mix_is_vapor(solver, split->phases[0]) * split->fractions[0]
                             - sought.value);
            if (fabs(surplus) < 0.01 * EOS_RESIDUAL_TOLERANCE && sought.quantity != EOS_MIX_Q)
                return EOS_OK;
            eos_mix_end *const end = &ends[surplus > 0.0];
            eos_mix_save(solver, split, &end->amounts);
            end->surplus = surplus;
            const double T = split->T, p = split->p;
            if (eos_mix_answers(solver, split, specifications, scratch))
                return EOS_OK;
            step = pow(*variable, 1.0 / power) - x;
            split->T = T, split->p = p;
        }
        const int bracketed = ends[0].amounts.count && ends[1].amounts.count;
        /* Newton's method stops short at the edge of its phases' range, which must be passed. */
        if (!bracketed && step != 0.0)
            step = copysign(fmax(1.2 * fabs(step), least_step * x), step);
        eos_search_step(&search, eos_splat(surplus), eos_splat(step), eos_nowhere(),
                        eos_splat(0.75 * x), eos_splat(1.33 * x));
        const double width = power * eos_first((search.high - search.low) / search.low);
        if (!status && bracketed && width < 0.05
            && eos_mix_blend(solver, ends, fmin(0.1, sqrt(width) + EOS_ROUGH_TOLERANCE), split,
                             scratch)
            && eos_mix_answers(solver, split, specifications, scratch))
            return EOS_OK;
    }
    return eos_first(search.status) == EOS_OUT_OF_RANGE && !doubtful ? EOS_OUT_OF_RANGE
                                                                     : EOS_NOT_CONVERGED;
}
