/* The tangent-plane test of Michelsen, Fluid Phase Equilib. 9 (1982) 1. Each lane minimises the
 * distance from one start, and takes the next start when it has finished. */
#include "mixture/matrix.c"
#include "mixture/scales.c"

#define EOS_MIX_TRIALS (EOS_N + 2)
#define EOS_MIX_TRIAL_SUBSTITUTIONS 4
#define EOS_MIX_TRIAL_ITERATIONS 200
/* A distance counts as negative when this far below what rounding explains: for a feed, and for
 * phases that a solver found. */
#define EOS_MIX_FEED_MARGIN 1e-11
#define EOS_MIX_SPLIT_MARGIN 1e-8

/* A trial composition, as ln(w_i/z_i) against the phase z whose tangent plane is tested. */
typedef struct eos_mix_candidate {
    double ln_K[EOS_N], packing, distance;
} eos_mix_candidate;

typedef struct eos_mix_trial {
    eos_mix_phase phase;
    eos_mix_candidate best;
    double ln_K[EOS_N], step[EOS_N], length;
    int iteration, finished;
} eos_mix_trial;

typedef struct eos_mix_plane {
    eos_mix_phase *const *phases; /* those that touch it, with their ln phi */
    int count;
    double margin;
    int exhaustive; /* whether the least distance is wanted, or only its sign */
} eos_mix_plane;

/* Sets x_i = z_i K_i, and scales K to make them mole fractions. */
static void eos_mix_compose(const double *z, double *ln_K, double *x)
{
    double largest = -EOS_INFINITY;
    for (int i = 0; i < EOS_N; ++i)
        if (z[i] > 0.0 && ln_K[i] > largest)
            largest = ln_K[i];
    for (int i = 0; i < EOS_N; ++i)
        x[i] = z[i] * eos_mix_exp(ln_K[i] - largest);
    const double shift = largest + log(eos_mix_normalise(x));
    for (int i = 0; i < EOS_N; ++i)
        ln_K[i] -= shift;
}

/* Trial 0 is an ideal gas, 1 an ideal solution, and the rest are the pure liquids. Returns
 * whether there is such a trial. */
static int eos_mix_begin_trial(const eos_mixture *mixture, const eos_mix_phase *feed, int number,
                               eos_mix_trial *trial)
{
    eos_mix_place(&trial->phase, feed->T, feed->x, number ? EOS_MIX_FROM_LIQUID : EOS_MIX_FROM_GAS);
    trial->best.distance = EOS_INFINITY;
    trial->iteration = trial->finished = 0;
    if (number >= 2) {
        eos_mix_set_pure(trial->phase.x, number - 2);
        trial->iteration = -1;
        return feed->x[number - 2] > 0.0;
    }
    for (int i = 0; i < EOS_N; ++i)
        trial->ln_K[i] = feed->ln_phi[i]
                         - (number ? eos_mix_wilson(&mixture->scales[i], feed->T, feed->p) : 0.0);
    eos_mix_compose(feed->x, trial->ln_K, trial->phase.x);
    return 1;
}

/* Whether the trial is in the parabolic bowl around a phase that is known already. */
static int eos_mix_is_trivial(const eos_mix_plane *plane, const eos_mix_phase *trial,
                              const double *gradient, double distance)
{
    for (int k = 0; k < plane->count; ++k) {
        const eos_mix_phase *known = plane->phases[k];
        double apart =
            (trial->packing / known->packing - 1.0) * (trial->packing / known->packing - 1.0);
        double rise = 0.0;
        for (int i = 0; i < EOS_N && apart < 0.01; ++i) {
            const double difference = trial->x[i] - known->x[i];
            apart += difference * difference / (trial->x[i] + known->x[i] + 1e-300);
            rise += difference * gradient[i];
        }
        if (apart < 1e-10 || (apart < 0.01 && fabs(rise - 2.0 * distance) < 0.2 * distance))
            return 1;
    }
    return 0;
}

static void eos_mix_newton_on_trial(eos_mix_trial *trial, const double *gradient, double largest)
{
    double hessian[EOS_N * EOS_N], scale[EOS_N], longest = 0.0;
    for (int i = 0; i < EOS_N; ++i) {
        scale[i] = sqrt(trial->phase.x[i]);
        for (int j = 0; j < EOS_N; ++j)
            hessian[i * EOS_N + j] = eos_mix_ln_phi_n(&trial->phase, i, j);
    }
    eos_mix_descend(hessian, scale, gradient, trial->step);
    for (int i = 0; i < EOS_N; ++i)
        if (scale[i] > 0.0)
            longest = eos_mix_larger(longest, fabs(trial->step[i]));
    if (longest > 1.0 + largest)
        trial->length = (1.0 + largest) / longest;
}

/* Judges a trial that has just been evaluated, and moves it on unless it is finished. */
static void eos_mix_advance_trial(const eos_mix_plane *plane, eos_mix_trial *trial)
{
    const eos_mix_phase *feed = plane->phases[0];
    eos_mix_phase *phase = &trial->phase;
    const int iteration = trial->iteration++;
    double gradient[EOS_N], largest = 0.0;
    if (iteration <= 0 && (trial->finished = isnan(phase->rho)))
        return;
    if (iteration < 0) {
        for (int i = 0; i < EOS_N; ++i)
            trial->ln_K[i] = feed->ln_phi[i] - phase->ln_phi[i];
        eos_mix_compose(feed->x, trial->ln_K, phase->x);
        return;
    }
    for (int i = 0; i < EOS_N; ++i)
        gradient[i] = trial->ln_K[i] + phase->ln_phi[i] - feed->ln_phi[i];
    const double distance = isnan(phase->rho) ? EOS_NAN : eos_mix_dot(phase->x, gradient);

    if (distance < trial->best.distance + eos_mix_rounding(phase)) {
        const int stalled = distance > trial->best.distance - 1e-15;
        memcpy(trial->best.ln_K, trial->ln_K, sizeof trial->ln_K);
        trial->best.packing = phase->packing, trial->best.distance = distance;
        for (int i = 0; i < EOS_N; ++i) {
            trial->step[i] = -(gradient[i] -= distance);
            if (feed->x[i] > 0.0)
                largest = eos_mix_larger(largest, fabs(gradient[i]));
        }
        const int second_order = iteration >= EOS_MIX_TRIAL_SUBSTITUTIONS;
        const int sign_is_clear = largest < 0.01 && largest < 0.1 * fabs(distance);
        trial->finished = (second_order && (largest < 1e-11 || (stalled && largest < 1e-7)))
                          || (sign_is_clear && (distance > 0.0 || !plane->exhaustive))
                          || eos_mix_is_trivial(plane, phase, gradient, distance);
        trial->length = 1.0;
        if (second_order && !trial->finished)
            eos_mix_newton_on_trial(trial, gradient, largest);
    } else {
        phase->packing = trial->best.packing;
        trial->length *= 0.3;
        /* Substitution is rough, so a step of it that fails is left to Newton's method. */
        if (iteration <= EOS_MIX_TRIAL_SUBSTITUTIONS
            && trial->iteration > EOS_MIX_TRIAL_SUBSTITUTIONS)
            trial->length = 0.0, trial->best.distance = EOS_INFINITY;
        else
            trial->finished = iteration == 0 || trial->length < 1e-7;
    }
    if (trial->finished)
        return;
    for (int i = 0; i < EOS_N; ++i)
        trial->ln_K[i] = trial->best.ln_K[i] + trial->length * trial->step[i];
    eos_mix_compose(feed->x, trial->ln_K, phase->x);
}

/* EOS_OK if no phase lies below the plane. EOS_UNSTABLE if one does, which is then `lowest`. */
static int eos_mix_test_plane(eos_mix_solver *solver, const eos_mix_plane *plane,
                              eos_mix_candidate *lowest)
{
    const eos_mix_phase *feed = plane->phases[0];
    eos_mix_trial trials[EOS_LANES];
    int next = 0, status = EOS_OK;
    lowest->distance = -plane->margin - 4.0 * eos_mix_rounding(feed);
    for (int lane = 0; lane < EOS_LANES; ++lane)
        trials[lane].finished = 1;
    for (;;) {
        eos_mix_phase *running[EOS_LANES], *second_order[EOS_LANES];
        int count = 0, second_count = 0;
        for (eos_mix_trial *trial = trials; trial < trials + EOS_LANES; ++trial) {
            while (trial->finished && next < EOS_MIX_TRIALS)
                trial->finished = !eos_mix_begin_trial(solver->mixture, feed, next++, trial);
            if (trial->finished)
                continue;
            running[count++] = &trial->phase;
            if (trial->iteration >= EOS_MIX_TRIAL_SUBSTITUTIONS)
                second_order[second_count++] = &trial->phase;
        }
        if (!count)
            return status;
        eos_mix_settle(solver, running, count, feed->p, EOS_MIX_ROUGH);
        eos_mix_refine(solver, second_order, second_count);
        for (eos_mix_trial *trial = trials; trial < trials + EOS_LANES; ++trial) {
            if (trial->finished)
                continue;
            eos_mix_advance_trial(plane, trial);
            if (!trial->finished && trial->iteration > EOS_MIX_TRIAL_ITERATIONS)
                trial->finished = 1, status = status ? status : EOS_NOT_CONVERGED;
            if (trial->finished && trial->best.distance < lowest->distance)
                *lowest = trial->best, status = EOS_UNSTABLE;
        }
        if (status == EOS_UNSTABLE && !plane->exhaustive)
            return status;
    }
}

/* The same for one or two phases that a solver has found. */
static int eos_mix_test_phases(eos_mix_solver *solver, eos_mix_phase *const *phases, int count,
                               eos_mix_candidate *lowest)
{
    const eos_mix_plane plane = {phases, count, EOS_MIX_SPLIT_MARGIN, 0};
    return eos_mix_test_plane(solver, &plane, lowest);
}

int eos_mixture_stability(const eos_mixture *mixture, double T, double p, const double z[],
                          eos_stability *stability)
{
    eos_mix_solver solver;
    eos_mix_phase feed, *const phase = &feed;
    const eos_mix_plane plane = {&phase, 1, EOS_MIX_FEED_MARGIN, 1};
    eos_mix_candidate lowest;
    int status = eos_mix_check_t_p(T, p, z, stability->x);
    eos_mix_start(&solver, mixture);
    if (status || (status = eos_mix_find_root(&solver, T, p, stability->x, EOS_STABLE, phase)))
        return eos_mix_conclude(status, stability, sizeof *stability);
    stability->distance = 0.0, stability->rho = feed.rho;
    status = eos_mix_test_plane(&solver, &plane, &lowest);
    if (status != EOS_UNSTABLE)
        return eos_mix_conclude(status, stability, sizeof *stability);
    eos_mix_compose(feed.x, lowest.ln_K, stability->x);
    eos_mix_place(phase, T, stability->x, lowest.packing);
    stability->distance = lowest.distance;
    stability->rho = lowest.packing * eos_mix_max_density(&solver, phase);
    return EOS_OK;
}
