/* Where the trials of the stability test start. */
#include "mixture/trials.h"

/* The compositions of a binary that are scanned, on each density root. */
#define EOS_MIX_SCAN 16
/* The fraction of the others in a start from a pure component. */
#define EOS_MIX_IMPURITY 1e-6
/* The least eigenvalue below which a phase counts as near a critical point. */
#define EOS_MIX_SMALL_EIGENVALUE 0.1

/* Room for the n amounts of one more start. When the queue is full, the last is replaced. */
static double *eos_mix_queue(eos_mix_test *test, double packing)
{
    const int n = EOS_N(test->solver);
    test->queued += test->queued < n + EOS_MIX_STARTS;
    double *const start = test->starts + (test->queued - 1) * (n + 1);
    start[n] = packing;
    return start;
}

/* The ideal gas or the ideal solution that would have the plane's fugacities. */
EOS_INTERNAL void eos_mix_queue_ideal(eos_mix_test *test, double packing)
{
    const int liquid = packing == EOS_MIX_FROM_LIQUID || packing == EOS_MIX_ONLY_LIQUID;
    const eos_component_scales *const scales = test->solver->scales;
    double *const start = eos_mix_queue(test, packing);
    double largest = -EOS_INFINITY;
    for (int i = 0; i < EOS_N(test->solver); ++i) {
        start[i] = test->height[i] - (liquid ? eos_mix_wilson(&scales[i], test->T, test->p) : 0.0);
        largest = eos_larger(largest, start[i]);
    }
    for (int i = 0; i < EOS_N(test->solver); ++i)
        start[i] = exp(start[i] - largest) * scales[i].size;
}

/* Starts on the other density root of a minimum, and on the way from it to each phase of the plane.
 * Near a light component's vapour pressure, a second liquid lies between the first and the vapour,
 * where no start from outside reaches it. */
EOS_INTERNAL void eos_mix_queue_around(eos_mix_test *test, int minimum)
{
    static const double parts[3] = {0.15, 0.4, 0.7};
    const int n = EOS_N(test->solver);
    const double *const here = test->minima + minimum * (n + 1);
    double critical = 0.0;
    for (int i = 0; i < n; ++i)
        critical += here[i] * test->solver->scales[i].critical_packing;
    eos_copy(n, here,
             eos_mix_queue(test, here[n] < critical ? EOS_MIX_ONLY_LIQUID : EOS_MIX_ONLY_GAS));
    for (int k = 0; k < minimum && k < test->plane->count; ++k) {
        const double *const other = test->minima + k * (n + 1);
        const double *const thin = other[n] < here[n] ? other : here;
        const double *const dense = other[n] < here[n] ? here : other;
        for (int step = 0; step < 3; ++step) {
            double *const start = eos_mix_queue(test, dense[n]);
            for (int i = 0; i < n; ++i) {
                const double root = sqrt(thin[i]) + parts[step] * (sqrt(dense[i]) - sqrt(thin[i]));
                start[i] = root * root;
            }
        }
    }
}

/* The least eigenvalue of a phase's Hessian in the concentrations, over an ideal gas's, by inverse
 * iteration. It is rough unless it is small. Sets `mode` to its change in each ln c. */
static double eos_mix_least_mode(int n, const eos_mix_phase *phase, double *mode,
                                 eos_scratch scratch)
{
    double *const root = eos_take_doubles(&scratch, 2 * n), *const before = root + n, least = 0.0;
    /* Any start will do that no symmetry of the mixture keeps clear of the mode. */
    for (int i = 0; i < n; ++i)
        root[i] = sqrt(phase->x[i]), mode[i] = 1.0 + 2.0 * i / n;
    for (int iteration = 0; iteration < 3 && least < 0.6 / (1 + iteration); ++iteration) {
        double overlap = 0.0, square = 0.0;
        eos_copy(n, mode, before);
        eos_descend(n, phase->F, root, before, mode, scratch);
        for (int i = 0; i < n; ++i)
            overlap -= phase->x[i] * mode[i] * before[i], square += phase->x[i] * mode[i] * mode[i];
        least = overlap / square;
        for (int i = 0; i < n; ++i)
            mode[i] /= sqrt(square);
    }
    return least;
}

/* Near a critical point the other phase is close by, and its basin too narrow for a trial from
 * afar. It lies along the least stable mode, at about twice the root of the eigenvalue. */
EOS_INTERNAL void eos_mix_queue_near_critical(eos_mix_test *test, const eos_mix_phase *phase,
                                              eos_scratch scratch)
{
    static const double reaches[8] = {1.5, -1.5, 2.5, -2.5, 4.0, -4.0, 8.0, -8.0};
    const eos_component_scales *const scales = test->solver->scales;
    const int n = EOS_N(test->solver);
    double *const mode = eos_take_doubles(&scratch, n);
    const double least = eos_mix_least_mode(n, phase, mode, scratch);
    if (!(least < EOS_MIX_SMALL_EIGENVALUE))
        return;
    /* Beyond an ordinary liquid lie the false branches. */
    const double densest = fmax(eos_mix_liquid_packing(test->solver, phase->x), phase->packing);
    for (int k = 0; k < 8; ++k) {
        const double reach = reaches[k] * sqrt(eos_larger(least, EOS_ROUGH_TOLERANCE));
        double *const start = eos_mix_queue(test, 0.0), volume = 0.0, swollen = 0.0;
        for (int i = 0; i < n; ++i) {
            const double amount = phase->x[i] * exp(eos_limited(reach * mode[i], 3.0));
            start[i] = amount * scales[i].size;
            volume += phase->x[i] * scales[i].volume, swollen += amount * scales[i].volume;
        }
        start[n] = fmin(phase->packing * swollen / volume, densest);
    }
}

static void eos_mix_queue_pure(eos_mix_test *test, int component)
{
    double *const start = eos_mix_queue(test, EOS_MIX_ONLY_LIQUID);
    eos_fill(EOS_N(test->solver), EOS_MIX_IMPURITY, start);
    start[component] = 1.0;
}

/* The starts for three components or more. */
EOS_INTERNAL void eos_mix_queue_usual(eos_mix_test *test)
{
    eos_mix_queue_ideal(test, EOS_MIX_FROM_GAS);
    eos_mix_queue_ideal(test, EOS_MIX_ONLY_LIQUID);
    for (int k = 0; k < test->plane->count; ++k)
        eos_mix_queue_around(test, k);
    for (int i = 0; i < EOS_N(test->solver); ++i)
        if (eos_mix_is_present(test, i))
            eos_mix_queue_pure(test, i);
}

/* One density root of a binary, along the fraction v of its first component. */
typedef struct eos_mix_profile {
    double v[EOS_MIX_SCAN], packing[EOS_MIX_SCAN], distance[EOS_MIX_SCAN], slope[EOS_MIX_SCAN];
    double trivial[EOS_MIX_SCAN];
} eos_mix_profile;

/* Whether the distance falls from sample k to the next one downhill, and on from there, so smoothly
 * that no minimum can lie between them. */
static int eos_mix_slides_on(const eos_mix_profile *profile, int k)
{
    const int next = profile->slope[k] > 0.0 ? k - 1 : k + 1;
    if (next < 0 || next == EOS_MIX_SCAN || !(profile->slope[k] * profile->slope[next] > 0.0))
        return 0;
    const double chord =
        (profile->distance[next] - profile->distance[k]) / (profile->v[next] - profile->v[k]);
    const double denser = profile->packing[next] / profile->packing[k];
    /* A cubic is monotonic if neither end is three times as steep as its chord. */
    return denser > 0.8 && denser < 1.25 && chord / profile->slope[k] > 1.0 / 3.0
           && chord / profile->slope[next] > 1.0 / 3.0;
}

/* The starts for two components, a and b: those of a scan of both density roots, from which the
 * distance may fall to a new minimum. The scan is even in the arcsine of the volume fraction. */
EOS_INTERNAL void eos_mix_queue_scan(eos_mix_test *test, int a, int b, eos_mix_trials *trials)
{
    /* sin^2((k + 1/2) pi/32) */
    static const double fractions[EOS_MIX_SCAN] = {0.0024, 0.0215, 0.0590, 0.1135, 0.1828, 0.2643,
                                                   0.3549, 0.4510, 0.5490, 0.6451, 0.7357, 0.8172,
                                                   0.8865, 0.9410, 0.9785, 0.9976};
    const eos_component_scales *const scales = test->solver->scales;
    const double ratio = scales[a].size * scales[b].volume / (scales[b].size * scales[a].volume);
    eos_mix_profile profiles[2];
    for (int i = 0; i < EOS_N(test->solver); ++i)
        trials->ln_v[i] = eos_splat(0.0);
    for (int first = 0; first < EOS_MIX_SCAN; first += EOS_LANES) {
        const eos_real fraction = eos_load(fractions + first, 1, EOS_LANES);
        const eos_real v = ratio * fraction / (ratio * fraction + 1.0 - fraction);
        trials->ln_v[a] = eos_log(v), trials->ln_v[b] = eos_log1p(-v);
        eos_mix_compose_trials(test, trials);
        for (int root = 0; root < 2; ++root) {
            eos_mix_profile *const profile = &profiles[root];
            trials->packing = eos_splat(root ? EOS_MIX_ONLY_GAS : EOS_MIX_ONLY_LIQUID);
            eos_mix_evaluate_trials(test, EOS_COARSE_TOLERANCE, trials);
            eos_store(profile->v + first, v, EOS_LANES);
            eos_store(profile->packing + first, trials->packing, EOS_LANES);
            eos_store(profile->distance + first, trials->distance, EOS_LANES);
            eos_store(profile->slope + first,
                      trials->gradient[a] / scales[a].size - trials->gradient[b] / scales[b].size,
                      EOS_LANES);
            eos_store(profile->trivial + first, eos_as_real(eos_mix_are_trivial(test, trials)),
                      EOS_LANES);
        }
    }
    for (int k = 0; k < EOS_MIX_SCAN; ++k) {
        double taken = 0.0;
        for (const eos_mix_profile *profile = profiles; profile < profiles + 2; ++profile) {
            const double packing = profile->packing[k];
            if (!(fabs(taken / packing - 1.0) > EOS_COARSE_TOLERANCE) || profile->trivial[k] > 0.0
                || eos_mix_slides_on(profile, k))
                continue;
            double *const start = eos_mix_queue(test, taken = packing);
            eos_fill(EOS_N(test->solver), 0.0, start);
            start[a] = profile->v[k], start[b] = 1.0 - profile->v[k];
        }
    }
    /* Closer to a pure component than the scan goes, there may be a gas; and next to that one's
     * critical point, where a phase yields easily to pressure, there may be two phases. */
    int yielding = 0;
    for (int k = 0; k < test->plane->count; ++k)
        yielding |= test->plane->phases[k]->stiffness < 0.3;
    const int end = test->height[a] > test->height[b] ? EOS_MIX_SCAN - 1 : 0;
    if (yielding || isnan(profiles[1].packing[end]))
        eos_mix_queue_ideal(test, EOS_MIX_ONLY_GAS);
    if (yielding)
        eos_mix_queue_pure(test, end ? a : b);
}
