/* The tangent-plane test: whether any phase would lower the Gibbs energy of some given ones. */
#include "mixture/trials.h"

EOS_INTERNAL eos_mix_candidate eos_mix_new_candidate(const eos_mix_solver *solver,
                                                     eos_scratch *scratch)
{
    const eos_mix_candidate candidate = {eos_take_doubles(scratch, EOS_N(solver)), 0.0, 0.0};
    return candidate;
}

/* Makes a candidate a phase at T, whose density is still to be found. */
EOS_INTERNAL void eos_mix_place_candidate(eos_mix_solver *solver,
                                          const eos_mix_candidate *candidate, double T,
                                          eos_mix_phase *phase)
{
    for (int i = 0; i < EOS_N(solver); ++i)
        phase->x[i] = exp(phase->ln_x[i] = candidate->ln_x[i]);
    phase->T = T, phase->packing = candidate->packing;
    phase->rho = candidate->packing * eos_mix_max_density(solver, phase);
}

/* Sets the trials to the starts from `first` on. Spare lanes repeat the last. */
static void eos_mix_load_starts(const eos_mix_test *test, int first, eos_mix_trials *trials)
{
    const int n = EOS_N(test->solver), left = test->queued - first;
    const int count = left < EOS_LANES ? left : EOS_LANES;
    const double *const starts = test->starts + first * (n + 1);
    eos_real total = eos_splat(0.0);
    for (int i = 0; i < n; ++i)
        total += trials->v[i] = eos_load(starts + i, (size_t)n + 1, count);
    for (int i = 0; i < n; ++i)
        trials->ln_v[i] = eos_log(eos_max(trials->v[i] / total, eos_splat(DBL_MIN)));
    trials->packing = eos_load(starts + n, (size_t)n + 1, count);
    eos_mix_compose_trials(test, trials);
}

/* Keeps a minimum above the plane, unless it is known. Returns whether it did. */
static int eos_mix_meet(eos_mix_test *test, const eos_mix_trials *trials, int lane)
{
    const int n = EOS_N(test->solver);
    double *const met = test->minima + test->met * (n + 1);
    if (test->met == test->plane->count + EOS_MIX_MINIMA)
        return 0;
    eos_take_lane(n, trials->v, lane, met);
    met[n] = eos_lane(trials->packing, lane);
    for (const double *known = test->minima; known < met; known += n + 1) {
        double apart = fabs(met[n] / known[n] - 1.0);
        for (int i = 0; i < n; ++i)
            apart += fabs(met[i] - known[i]);
        if (apart < 0.05)
            return 0;
    }
    return ++test->met;
}

/* Empties the queue, unless the answer is known sooner. With `explore`, each new minimum adds the
 * starts around it. Returns the status of the test so far, given that before. */
static int eos_mix_run_starts(eos_mix_test *test, eos_mix_trials *trials, int explore, int status,
                              eos_mix_candidate *lowest, eos_scratch scratch)
{
    const int exhaustive = test->plane->exhaustive;
    for (int next = 0; next < test->queued && (status != EOS_UNSTABLE || exhaustive);) {
        eos_mix_load_starts(test, next, trials);
        next = next + EOS_LANES < test->queued ? next + EOS_LANES : test->queued;
        if (!eos_mix_minimise_trials(test, trials, scratch) && !status)
            status = EOS_NOT_CONVERGED;
        const eos_real noise = 4.0 * eos_mix_rounding_at(trials->packing);
        for (int lane = 0; lane < EOS_LANES; ++lane) {
            const double distance = eos_lane(trials->distance, lane);
            if (distance < lowest->distance && distance < -eos_lane(noise, lane)) {
                eos_take_lane(EOS_N(test->solver), trials->ln_x, lane, lowest->ln_x);
                lowest->distance = distance, lowest->packing = eos_lane(trials->packing, lane);
                status = EOS_UNSTABLE;
            }
            if (explore && !isnan(distance) && (status != EOS_UNSTABLE || exhaustive)
                && eos_mix_meet(test, trials, lane))
                eos_mix_queue_around(test, test->met - 1);
        }
    }
    test->queued = 0;
    return status;
}

/* EOS_OK if no phase lies below the plane. EOS_UNSTABLE if one does, which is then `lowest`. */
EOS_INTERNAL int eos_mix_test_plane(eos_mix_solver *solver, const eos_mix_plane *plane,
                                    eos_mix_candidate *lowest, eos_scratch scratch)
{
    const int n = EOS_N(solver);
    const eos_mix_phase *const first = plane->phases[0];
    eos_mix_test test = {solver, plane, first->T, first->p, NULL, NULL, 0, NULL, plane->count};
    eos_mix_trials trials;
    int present[2] = {0, 0}, count = 0, status = EOS_OK;
    double rounding = 0.0;
    test.height = eos_take_doubles(&scratch, n);
    test.starts = eos_take_doubles(&scratch, (n + EOS_MIX_STARTS) * (n + 1));
    test.minima = eos_take_doubles(&scratch, (plane->count + EOS_MIX_MINIMA) * (n + 1));
    eos_mix_new_trials(solver, &trials, &scratch);
    for (int i = 0; i < n; ++i) {
        test.height[i] = first->ln_x[i] + first->ln_phi[i];
        if (eos_mix_is_present(&test, i))
            present[count++ % 2] = i;
    }
    for (int k = 0; k < plane->count; ++k) {
        const eos_mix_phase *const phase = plane->phases[k];
        const double size = eos_mix_mean_size(solver, phase->x);
        for (int i = 0; i < n; ++i)
            test.minima[k * (n + 1) + i] = phase->x[i] * solver->scales[i].size / size;
        test.minima[k * (n + 1) + n] = phase->packing;
        rounding = eos_larger(rounding, eos_mix_rounding(phase));
    }
    lowest->distance = -plane->margin - 4.0 * rounding;
    /* Most feeds that split are found out by two starts, at less cost than a scan. */
    if (count == 2 && plane->count == 1) {
        eos_mix_queue_ideal(&test, EOS_MIX_ONLY_GAS);
        eos_mix_queue_ideal(&test, EOS_MIX_ONLY_LIQUID);
        status = eos_mix_run_starts(&test, &trials, 0, status, lowest, scratch);
    }
    if (status != EOS_UNSTABLE || plane->exhaustive) {
        if (count == 2)
            eos_mix_queue_scan(&test, present[0], present[1], &trials);
        else
            eos_mix_queue_usual(&test);
        for (int k = 0; k < plane->count; ++k)
            eos_mix_queue_near_critical(&test, plane->phases[k], scratch);
        status = eos_mix_run_starts(&test, &trials, count > 2, status, lowest, scratch);
    }
    for (int i = 0; i < n && status == EOS_UNSTABLE; ++i)
        if (!eos_mix_is_present(&test, i))
            lowest->ln_x[i] = -EOS_INFINITY;
    return status;
}

/* Finds the feed's root of least Gibbs energy at T and p, and tests that. */
EOS_INTERNAL int eos_mix_test_feed(eos_mix_solver *solver, double T, double p, const double *z,
                                   int exhaustive, eos_mix_phase *feed, eos_mix_candidate *lowest,
                                   eos_scratch scratch)
{
    const eos_mix_plane plane = {&feed, 1, EOS_FEED_MARGIN, exhaustive};
    const int status = eos_mix_find_root(solver, T, p, z, EOS_STABLE, feed);
    if (status)
        return status;
    eos_mix_take_logarithms(solver, feed);
    return eos_mix_test_plane(solver, &plane, lowest, scratch);
}

/* T and p to an eos_stability. */
EOS_INTERNAL int eos_mix_task_stability(eos_mix_solver *solver, eos_mix_request request,
                                        double *out, eos_scratch scratch)
{
    eos_mix_phase *const phase = eos_mix_new_phase(solver, &scratch);
    eos_mix_candidate lowest = eos_mix_new_candidate(solver, &scratch);
    const int status =
        eos_mix_test_feed(solver, request.a, request.b, request.x, 1, phase, &lowest, scratch);
    if (status && status != EOS_UNSTABLE)
        return status;
    if (status)
        eos_mix_place_candidate(solver, &lowest, request.a, phase);
    out[EOS_PLACE(eos_stability, distance)] =
        status ? lowest.distance * eos_mix_mean_size(solver, phase->x) : 0.0;
    out[EOS_PLACE(eos_stability, rho)] = phase->rho;
    eos_copy(EOS_N(solver), phase->x, out + EOS_PLACE(eos_stability, x));
    return EOS_OK;
}
