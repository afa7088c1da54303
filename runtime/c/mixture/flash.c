/* The flash at T and p. Every step lowers the Gibbs energy from that of the feed, so a split
 * cannot fall back to the trivial solution. */
#include "mixture/stability.c"

#define EOS_MIX_FLASH_SUBSTITUTIONS 3
#define EOS_MIX_FLASH_ITERATIONS 200
#define EOS_MIX_FLASH_RESTARTS 6

typedef struct eos_mix_split {
    eos_mix_phase phases[2];
    double fractions[2];
    double gibbs;    /* over RT, less the feed's */
    double rounding; /* in that */
    int count;
} eos_mix_split;

/* The part of each component that is in each phase. Both are kept, since either may be tiny. */
typedef struct eos_mix_shares {
    double of[2][EOS_N];
} eos_mix_shares;

/* Solves the Rachford-Rice equation for K = x^0/x^1. Returns whether both phases are present. */
static int eos_mix_rachford_rice(const double *z, const double *ln_K, eos_mix_shares *shares)
{
    double K[EOS_N], at_half = 0.0, at_zero = 0.0;
    for (int i = 0; i < EOS_N; ++i) {
        K[i] = eos_mix_exp(ln_K[i]);
        at_half += z[i] * (K[i] - 1.0) / (K[i] + 1.0);
    }
    /* The unknown is the fraction of the smaller phase, which keeps its precision. */
    const int minor = at_half > 0.0;
    for (int i = 0; i < EOS_N; ++i) {
        K[i] = minor ? 1.0 / K[i] : K[i];
        at_zero += z[i] * (K[i] - 1.0);
    }
    if (!(at_zero > 0.0))
        return 0;
    double low = 0.0, high = 0.5, beta = 0.25;
    for (int iteration = 0; iteration < 200; ++iteration) {
        double f = 0.0, slope = 0.0;
        for (int i = 0; i < EOS_N; ++i) {
            const double term = (K[i] - 1.0) / (1.0 + beta * (K[i] - 1.0));
            f += z[i] * term, slope += z[i] * term * term;
        }
        *(f > 0.0 ? &low : &high) = beta;
        if (fabs(f) < 1e-6 * beta * slope || high - low < 1e-9 * high)
            break;
        beta += f / slope;
        if (!(beta > low && beta < high))
            beta = low > 0.0 ? 0.5 * (low + high) : 0.1 * high;
    }
    for (int i = 0; i < EOS_N; ++i) {
        const double total = 1.0 - beta + beta * K[i];
        shares->of[minor][i] = beta * K[i] / total;
        shares->of[!minor][i] = (1.0 - beta) / total;
    }
    return 1;
}

/* Sets the split from the shares, and the gradient ln f^0 - ln f^1. Returns the largest part of
 * that, or NaN. */
static double eos_mix_evaluate_split(eos_mix_solver *solver, const eos_mix_phase *feed,
                                     const eos_mix_shares *shares, int second_order,
                                     eos_mix_split *split, double *gradient)
{
    eos_mix_phase *const phases[2] = {&split->phases[0], &split->phases[1]};
    double largest = 0.0;
    for (int k = 0; k < 2; ++k) {
        for (int i = 0; i < EOS_N; ++i)
            phases[k]->x[i] = feed->x[i] * shares->of[k][i];
        split->fractions[k] = eos_mix_normalise(phases[k]->x);
    }
    split->gibbs = split->rounding = EOS_NAN;
    if (!eos_mix_settle(solver, phases, 2, feed->p, EOS_MIX_ROUGH)
        || (second_order && !eos_mix_refine(solver, phases, 2)))
        return EOS_NAN;
    split->gibbs = 0.0;
    split->rounding = split->fractions[0] * eos_mix_rounding(phases[0])
                      + split->fractions[1] * eos_mix_rounding(phases[1]);
    for (int i = 0; i < EOS_N; ++i) {
        double above_feed[2] = {0.0, 0.0};
        for (int k = 0; k < 2 && feed->x[i] > 0.0; ++k) {
            above_feed[k] = log(shares->of[k][i] / split->fractions[k]) + phases[k]->ln_phi[i]
                            - feed->ln_phi[i];
            split->gibbs += feed->x[i] * shares->of[k][i] * above_feed[k];
        }
        gradient[i] = above_feed[0] - above_feed[1];
        largest = eos_mix_larger(largest, fabs(gradient[i]));
    }
    return largest;
}

/* Newton's step in the logarithm of each component's ratio of shares. Returns the part of it that
 * moves no more than a quarter of the feed. */
static double eos_mix_newton_on_split(const double *z, const eos_mix_split *split,
                                      const eos_mix_shares *shares, const double *gradient,
                                      double *step)
{
    const double weights[2] = {1.0 / split->fractions[0], 1.0 / split->fractions[1]};
    double hessian[EOS_N * EOS_N], scale[EOS_N];
    for (int i = 0; i < EOS_N; ++i) {
        scale[i] = sqrt(z[i] * shares->of[0][i] * shares->of[1][i]);
        for (int j = 0; j < EOS_N; ++j)
            hessian[i * EOS_N + j] =
                weights[0] * (eos_mix_ln_phi_n(&split->phases[0], i, j) - 1.0)
                + weights[1] * (eos_mix_ln_phi_n(&split->phases[1], i, j) - 1.0);
    }
    eos_mix_descend(hessian, scale, gradient, step);
    double moved = 0.0;
    for (int i = 0; i < EOS_N; ++i)
        moved += scale[i] * scale[i] * fabs(step[i]);
    return moved > 0.25 ? 0.25 / moved : 1.0;
}

/* 1 + change, bent so as to stay positive. */
EOS_INLINE double eos_mix_growth(double change)
{
    return change > -0.5 ? 1.0 + change : -0.25 / change;
}

static void eos_mix_move_shares(const eos_mix_shares *from, const double *step, double length,
                                eos_mix_shares *to)
{
    for (int i = 0; i < EOS_N; ++i) {
        const double a = from->of[0][i] * eos_mix_growth(length * step[i] * from->of[1][i]);
        const double b = from->of[1][i] * eos_mix_growth(-length * step[i] * from->of[0][i]);
        to->of[0][i] = a / (a + b), to->of[1][i] = b / (a + b);
    }
}

/* Finds shares, with a Gibbs energy below the feed's, between the candidate and the phase
 * `against` that its ln K refer to. */
static int eos_mix_open_split(eos_mix_solver *solver, const eos_mix_phase *feed,
                              const eos_mix_candidate *candidate, double against,
                              eos_mix_split *split, eos_mix_shares *shares)
{
    double ln_K[EOS_N], gradient[EOS_N], push = -candidate->distance;
    for (int attempt = 0; attempt < 12; ++attempt, push *= 0.25) {
        for (int i = 0; i < EOS_N; ++i)
            ln_K[i] = candidate->ln_K[i] + push;
        if (!eos_mix_rachford_rice(feed->x, ln_K, shares))
            continue;
        eos_mix_place(&split->phases[0], feed->T, feed->x, candidate->packing);
        eos_mix_place(&split->phases[1], feed->T, feed->x, against);
        eos_mix_evaluate_split(solver, feed, shares, 0, split, gradient);
        if (split->gibbs < split->rounding)
            return 1;
    }
    return 0;
}

/* Successive substitution, for as long as it gains much. */
static void eos_mix_substitute(eos_mix_solver *solver, const eos_mix_phase *feed,
                               eos_mix_split *split, eos_mix_shares *shares)
{
    eos_mix_phase *const phases = split->phases;
    double ln_K[EOS_N], gradient[EOS_N], largest = EOS_INFINITY;
    for (int iteration = 0; iteration < (largest > 0.3 ? 5 : 1) * EOS_MIX_FLASH_SUBSTITUTIONS
                            && largest > 0.01; ++iteration) {
        const double gibbs = split->gibbs, packings[2] = {phases[0].packing, phases[1].packing};
        eos_mix_shares next;
        for (int i = 0; i < EOS_N; ++i)
            ln_K[i] = phases[1].ln_phi[i] - phases[0].ln_phi[i];
        if (!eos_mix_rachford_rice(feed->x, ln_K, &next))
            return;
        largest = eos_mix_evaluate_split(solver, feed, &next, 0, split, gradient);
        if (!(split->gibbs < gibbs + split->rounding)) {
            phases[0].packing = packings[0], phases[1].packing = packings[1];
            return;
        }
        *shares = next;
    }
}

/* Minimises the Gibbs energy of two phases. Returns whether it found two that differ. */
static int eos_mix_converge_split(eos_mix_solver *solver, const eos_mix_phase *feed,
                                  const eos_mix_candidate *candidate, double against,
                                  eos_mix_split *split)
{
    eos_mix_phase *const phases = split->phases;
    eos_mix_shares shares, best;
    double gradient[EOS_N], step[EOS_N], packings[2] = {0.0, 0.0};
    double least = EOS_INFINITY, before = EOS_INFINITY, length = 1.0;
    if (!eos_mix_open_split(solver, feed, candidate, against, split, &shares))
        return 0;
    eos_mix_substitute(solver, feed, split, &shares);
    for (int iteration = 0; iteration < EOS_MIX_FLASH_ITERATIONS; ++iteration) {
        const double largest = eos_mix_evaluate_split(solver, feed, &shares, 1, split, gradient);
        const int gaining = largest < 0.5 * before;
        if (split->gibbs < least + split->rounding * (gaining ? 1e3 : 1.0)) {
            const double rounding = eos_mix_rounding(&phases[0]) + eos_mix_rounding(&phases[1]);
            if (largest < (!gaining ? 20.0 * rounding : before > 1e-7 ? 1e-12 : 1e-14)) {
                double apart = fabs(phases[0].rho / phases[1].rho - 1.0);
                for (int i = 0; i < EOS_N; ++i)
                    apart += fabs(phases[0].x[i] - phases[1].x[i]);
                split->count = 2;
                return apart > 1e-6;
            }
            best = shares, least = split->gibbs, before = largest;
            packings[0] = phases[0].packing, packings[1] = phases[1].packing;
            length = eos_mix_newton_on_split(feed->x, split, &best, gradient, step);
        } else if (iteration == 0 || (length *= 0.4) < 1e-12) {
            return 0;
        } else {
            phases[0].packing = packings[0], phases[1].packing = packings[1];
        }
        eos_mix_move_shares(&best, step, length, &shares);
    }
    return 0;
}

/* Pairs a phase that lies below a split's plane with each of its phases in turn, and keeps the
 * best result. Returns whether that lowered the Gibbs energy. */
static int eos_mix_exchange_phase(eos_mix_solver *solver, const eos_mix_phase *feed,
                                  const eos_mix_candidate *third, eos_mix_split *split)
{
    eos_mix_candidate candidates[2] = {*third, *third};
    const double packings[2] = {split->phases[0].packing, split->phases[1].packing};
    eos_mix_split other;
    int lowered = 0;
    for (int i = 0; i < EOS_N; ++i)
        candidates[1].ln_K[i] += split->phases[1].ln_phi[i] - split->phases[0].ln_phi[i];
    for (int k = 0; k < 2; ++k)
        if (eos_mix_converge_split(solver, feed, &candidates[k], packings[k], &other)
            && other.gibbs < split->gibbs - 1e-14)
            *split = other, lowered = 1;
    return lowered;
}

/* With EOS_UNSTABLE, the split is still the best one of two phases that was found. */
static int eos_mix_flash(eos_mix_solver *solver, double T, double p, const double *z,
                         eos_mix_split *split)
{
    eos_mix_phase whole, *const feed = &whole;
    eos_mix_phase *const phases[2] = {&split->phases[0], &split->phases[1]};
    eos_mix_plane plane = {&feed, 1, EOS_MIX_FEED_MARGIN, 0};
    eos_mix_candidate candidate;
    int status = eos_mix_find_root(solver, T, p, z, EOS_STABLE, feed);
    if (status)
        return status;
    if ((status = eos_mix_test_plane(solver, &plane, &candidate)) != EOS_UNSTABLE) {
        split->phases[0] = whole;
        split->count = 1, split->fractions[0] = 1.0, split->fractions[1] = 0.0;
        return status;
    }
    if (!eos_mix_converge_split(solver, feed, &candidate, feed->packing, split)) {
        plane.exhaustive = 1;
        eos_mix_test_plane(solver, &plane, &candidate);
        if (!eos_mix_converge_split(solver, feed, &candidate, feed->packing, split))
            return solver->failure;
    }
    for (int restart = 0;; ++restart) {
        status = eos_mix_test_phases(solver, phases, 2, &candidate);
        if (status != EOS_UNSTABLE || restart == EOS_MIX_FLASH_RESTARTS
            || !eos_mix_exchange_phase(solver, feed, &candidate, split))
            return status;
    }
}

static int eos_mix_excuse(int status, int options)
{
    return status == EOS_UNSTABLE && (options & EOS_METASTABLE) ? EOS_OK : status;
}

static void eos_mix_publish_split(const eos_mixture *mixture, eos_mix_split *found,
                                  eos_split *split)
{
    const int first = found->count == 2 && found->phases[1].rho < found->phases[0].rho;
    eos_mix_phase *const phases[2] = {&found->phases[first], &found->phases[!first]};
    eos_state *const states[2] = {&split->phases[0], &split->phases[1]};
    eos_mix_publish(mixture, phases, found->count, states);
    if (found->count == 1)
        eos_mix_conclude(EOS_SINGLE_PHASE, states[1], sizeof *states[1]);
    split->fractions[0] = found->fractions[first], split->fractions[1] = found->fractions[!first];
}

int eos_mixture_flash_t_p(const eos_mixture *mixture, double T, double p, const double z[],
                          int options, eos_split *split)
{
    eos_mix_solver solver;
    eos_mix_split found;
    double feed[EOS_N];
    int status = eos_mix_check_t_p(T, p, z, feed);
    eos_mix_start(&solver, mixture);
    if (!status && !(status = eos_mix_excuse(eos_mix_flash(&solver, T, p, feed, &found), options)))
        eos_mix_publish_split(mixture, &found, split);
    return eos_mix_conclude(status, split, sizeof *split);
}
