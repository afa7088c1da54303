/* Minimises the tangent-plane distance from one start in each lane, as in Michelsen, Fluid Phase
 * Equilib. 9 (1982) 1: by successive substitution, and then by Newton's method.
 *
 * The distance is taken per unit of size. That leaves its sign as it is, and gives a polymer
 * solution the mild shape of Flory and Huggins, on which substitution converges. */
#include "mixture/trials.h"

#define EOS_MIX_TRIAL_ITERATIONS 200
/* The squared distances, in Fisher's metric, within which a bowl is taken to have one minimum: if
 * it is a parabola, and if it has the very shape that its phase predicts. */
#define EOS_MIX_BOWL 0.02
#define EOS_MIX_WIDE_BOWL 0.3

EOS_INTERNAL void eos_mix_new_trials(const eos_mix_solver *solver, eos_mix_trials *trials,
                                     eos_scratch *scratch)
{
    trials->v = eos_mix_take_lanes(solver, scratch),
    trials->x = eos_mix_take_lanes(solver, scratch);
    trials->ln_v = eos_mix_take_lanes(solver, scratch);
    trials->ln_x = eos_mix_take_lanes(solver, scratch);
    trials->gradient = eos_mix_take_lanes(solver, scratch);
}

/* Adds to each ln v the multiple of its size that makes them sum to 1, and sets v, x and ln x. */
EOS_INTERNAL void eos_mix_compose_trials(const eos_mix_test *test, eos_mix_trials *trials)
{
    const eos_mix_solver *const solver = test->solver;
    const eos_component_scales *const scales = solver->scales;
    const int n = EOS_N(solver);
    eos_real shift = eos_splat(EOS_INFINITY), total, excess, moles = eos_splat(0.0);
    for (int i = 0; i < n; ++i)
        if (eos_mix_is_present(test, i))
            shift = eos_min(shift, trials->ln_v[i] * (-1.0 / scales[i].size));
    for (int iteration = 0;; ++iteration) {
        eos_real slope = total = eos_splat(0.0);
        for (int i = 0; i < n; ++i) {
            trials->v[i] = eos_mix_is_present(test, i)
                               ? eos_exp(trials->ln_v[i] + shift * scales[i].size)
                               : eos_splat(0.0);
            total += trials->v[i], slope += trials->v[i] * scales[i].size;
        }
        excess = eos_log(total);
        if (!solver->has_polymer || iteration == 50 || !eos_any(excess > EOS_NOISY_RESIDUAL))
            break;
        shift -= excess * total / slope;
    }
    total = 1.0 / total;
    for (int i = 0; i < n; ++i) {
        trials->x[i] = trials->v[i] *= total;
        trials->ln_x[i] = trials->ln_v[i] += shift * scales[i].size - excess;
    }
    trials->size = eos_splat(1.0);
    if (!solver->has_polymer)
        return;
    for (int i = 0; i < n; ++i)
        moles += trials->x[i] /= scales[i].size;
    trials->size = 1.0 / moles;
    const eos_real ln_size = eos_log(trials->size);
    for (int i = 0; i < n; ++i) {
        trials->x[i] *= trials->size;
        trials->ln_x[i] += ln_size - log(scales[i].size);
    }
}

static void eos_mix_measure_trials(const eos_mix_test *test, const eos_real *ln_phi,
                                   eos_mix_trials *trials)
{
    const int n = EOS_N(test->solver);
    eos_real distance = eos_splat(0.0);
    for (int i = 0; i < n; ++i) {
        trials->gradient[i] = eos_splat(0.0);
        if (eos_mix_is_present(test, i))
            trials->gradient[i] = trials->ln_x[i] + ln_phi[i] - test->height[i];
        distance += trials->x[i] * trials->gradient[i];
    }
    trials->distance = eos_poison(distance / trials->size, trials->packing);
    for (int i = 0; i < n; ++i)
        if (eos_mix_is_present(test, i))
            trials->gradient[i] -= trials->distance * test->solver->scales[i].size;
}

/* Sets the packing, which starts from its old value, the gradient, and the distance or a
 * close bound on it from above. */
EOS_INTERNAL void eos_mix_evaluate_trials(const eos_mix_test *test, double tolerance,
                                          eos_mix_trials *trials)
{
    trials->packing = eos_mix_settle_lanes(test->solver, eos_splat(test->T), test->p, trials->x,
                                           trials->packing, tolerance);
    eos_mix_measure_trials(test, test->solver->out, trials);
    trials->distance += test->solver->out[EOS_N(test->solver)];
}

/* Gives evaluated trials their second derivatives, and the gradient to full precision. */
static void eos_mix_refine_trials(const eos_mix_test *test, eos_mix_trials *trials,
                                  eos_mix_lanes *lanes)
{
    eos_mix_solver *const solver = test->solver;
    const eos_real rho = trials->packing * solver->fugacity.evaluator.work->max_density;
    const eos_real Z = test->p / (EOS_R(solver) * test->T * rho), ln_Z = eos_log(Z);
    eos_mix_differentiate_lanes(solver, eos_splat(test->T), rho, trials->x, lanes);
    const eos_real shortfall = Z - 1.0 - lanes->Ar[EOS_AR01], step = shortfall / lanes->stiffness;
    for (int i = 0; i < EOS_N(solver); ++i)
        solver->x[i] = lanes->mu[i] - ln_Z
                       + eos_select(eos_abs(step) < EOS_SAME_PHASE, lanes->P[i] * step, shortfall);
    eos_mix_measure_trials(test, solver->x, trials);
}

/* Where the distance and its rise from a phase are what that phase's own second derivatives
 * predict, with the ideal part exact. A phase that is far from splitting has no other minimum that
 * close. */
static eos_mask eos_mix_are_predicted(const eos_mix_test *test, const eos_mix_trials *trials,
                                      const eos_mix_phase *phase, eos_real rise)
{
    const int n = EOS_N(test->solver);
    eos_real *const change = test->solver->x, ideal = eos_splat(0.0), ideal_rise = ideal,
                    excess = ideal, swelling = ideal;
    for (int i = 0; i < n; ++i) {
        change[i] = trials->x[i] - phase->x[i];
        if (!eos_mix_is_present(test, i))
            continue;
        const eos_real ln_ratio = trials->ln_x[i] - phase->ln_x[i];
        eos_real row = 0.5 * phase->F[i * n + i] * change[i];
        for (int j = 0; j < i; ++j)
            row += phase->F[i * n + j] * change[j];
        ideal += trials->x[i] * ln_ratio, ideal_rise += change[i] * ln_ratio;
        excess += row * change[i], swelling += phase->P[i] * change[i];
    }
    excess -= swelling * swelling * (0.5 / phase->stiffness);
    const eos_real distance = ideal + excess, predicted = ideal_rise + 2.0 * excess;
    return (distance > 0.3 * ideal) & (eos_abs(trials->distance - distance) < 0.25 * distance)
           & (eos_abs(rise - predicted) < 0.25 * predicted);
}

/* Where a trial is in the bowl around a phase of the plane. */
EOS_INTERNAL eos_mask eos_mix_are_trivial(const eos_mix_test *test, const eos_mix_trials *trials)
{
    const int n = EOS_N(test->solver);
    eos_mask trivial = eos_nowhere();
    for (int k = 0; k < test->plane->count; ++k) {
        const double *const known = test->minima + k * (n + 1);
        const eos_real denser = trials->packing * (1.0 / known[n]) - 1.0;
        eos_real apart = denser * denser, rise = eos_splat(0.0);
        if (!eos_any(eos_abs(denser) < 0.25))
            continue;
        /* Near a critical point, the other phase's density differs by about 2 sqrt(stiffness). */
        const eos_mask alike =
            denser * denser < 0.25 * fmin(0.25, test->plane->phases[k]->stiffness);
        for (int i = 0; i < n; ++i) {
            const double size = test->solver->scales[i].size;
            const eos_real difference = trials->v[i] - known[i];
            /* A polymer solution splits at fractions of about 1/sqrt(size). */
            apart += sqrt(size) * difference * difference / (trials->v[i] + known[i] + DBL_MIN);
            rise += difference * trials->gradient[i] * (1.0 / size);
        }
        const eos_mask parabolic = eos_abs(rise - 2.0 * trials->distance) < 0.2 * trials->distance;
        trivial = trivial | (apart < EOS_ROUGH_TOLERANCE * EOS_ROUGH_TOLERANCE)
                  | (alike & (apart < EOS_MIX_BOWL) & parabolic);
        if (!test->solver->has_polymer)
            trivial = trivial
                      | (alike & (apart < EOS_MIX_WIDE_BOWL)
                         & eos_mix_are_predicted(test, trials, test->plane->phases[k], rise));
    }
    return trivial;
}

/* Sets Newton's step in one lane, and returns the part of it that is safe. */
static double eos_mix_newton_on_trial(const eos_mix_test *test, const eos_mix_trials *trials,
                                      const eos_mix_lanes *lanes, int lane, double largest,
                                      eos_real *steps, eos_scratch scratch)
{
    const eos_component_scales *const scales = test->solver->scales;
    const int n = EOS_N(test->solver);
    double *const M = eos_take_doubles(&scratch, (n + 4) * n), *const P = M + n * n;
    double *const root = P + n, *const gradient = root + n, *const step = gradient + n;
    const double compliance = 1.0 / eos_lane(lanes->stiffness, lane);
    const double size = eos_lane(trials->size, lane), per_square = 1.0 / (size * size);
    double longest = 0.0, squared = 0.0;
    eos_take_lane(n * n, lanes->F, lane, M);
    eos_take_lane(n, lanes->P, lane, P);
    eos_take_lane(n, trials->gradient, lane, gradient);
    eos_take_lane(n, trials->x, lane, root);
    for (int i = 0; i < n; ++i) {
        root[i] = sqrt(root[i]);
        /* The last term holds the amount of the trial, on which the distance does not depend. */
        for (int j = 0; j < n; ++j)
            M[i * n + j] += scales[i].size * scales[j].size * per_square - P[i] * P[j] * compliance;
    }
    eos_descend(n, M, root, gradient, step, scratch);
    for (int i = 0; i < n; ++i) {
        if (!eos_mix_is_present(test, i))
            continue;
        eos_set_lane(&steps[i], lane, step[i]);
        longest = eos_larger(longest, fabs(step[i]) / scales[i].size);
        squared += eos_lane(trials->v[i], lane) * step[i] * step[i];
    }
    return 1.0 / eos_larger(1.0, eos_larger(longest / (1.0 + largest), sqrt(squared) / 0.4));
}

/* Takes composed trials downhill, each to a minimum or until the sign of that is clear, and leaves
 * them there. A trial that falls into a phase of the plane gets a NaN distance. Returns whether all
 * came to an end. */
EOS_INTERNAL int eos_mix_minimise_trials(const eos_mix_test *test, eos_mix_trials *trials,
                                         eos_scratch scratch)
{
    const eos_mix_solver *const solver = test->solver;
    /* Newton's step costs n times as much as a substitution. */
    const int n = EOS_N(solver), substitutions = 4 + n / 3, exhaustive = test->plane->exhaustive;
    eos_real *const base = eos_mix_take_lanes(solver, &scratch);
    eos_real *const step = eos_mix_take_lanes(solver, &scratch);
    eos_real least = eos_splat(EOS_INFINITY), packing = trials->packing, length = eos_splat(0.0);
    eos_mask active = eos_everywhere(), trivial = eos_nowhere();
    for (int i = 0; i < n; ++i)
        base[i] = trials->ln_v[i], step[i] = eos_splat(0.0);
    for (int iteration = 0; iteration < EOS_MIX_TRIAL_ITERATIONS; ++iteration) {
        const int second_order = iteration >= substitutions;
        eos_mix_lanes lanes;
        eos_mix_evaluate_trials(test, iteration < 2 ? EOS_COARSE_TOLERANCE : EOS_ROUGH_TOLERANCE,
                                trials);
        if (second_order)
            eos_mix_refine_trials(test, trials, &lanes);
        const eos_real distance = trials->distance, rounding = eos_mix_rounding_at(trials->packing);
        const eos_mask lower = active & (distance < least + rounding);
        const eos_mask stalled = distance > least - EOS_ROUNDING;
        eos_real largest = eos_splat(0.0);
        for (int i = 0; i < n; ++i) {
            base[i] = eos_select(lower, trials->ln_v[i], base[i]);
            step[i] = eos_select(lower, -trials->gradient[i], step[i]);
            largest =
                eos_max(largest, eos_abs(trials->gradient[i]) * (1.0 / solver->scales[i].size));
        }
        least = eos_select(lower, distance, least);
        packing = eos_select(lower, trials->packing, packing);
        length = eos_select(lower, eos_splat(1.0), 0.3 * length);

        eos_mask done =
            (largest < 0.01) & (largest + (iteration < 2) * EOS_COARSE_TOLERANCE < 0.1 * distance);
        if (second_order)
            done = done | (largest < EOS_RESIDUAL_TOLERANCE)
                   | (stalled & (largest < EOS_EXTREMUM_TOLERANCE));
        const eos_mask below = lower & (distance < -test->plane->margin - 4.0 * rounding);
        trivial = trivial | (lower & eos_not(below) & eos_mix_are_trivial(test, trials));
        active = active & eos_not(trivial | (lower & done) | (length < EOS_LEAST_STEP));
        if (!exhaustive && eos_any(below & (largest < -0.3 * distance)))
            active = eos_nowhere();
        if (!eos_any(active))
            break;
        for (int lane = 0; lane < EOS_LANES && second_order; ++lane)
            if (eos_holds(lower & active, lane))
                eos_set_lane(&length, lane,
                             eos_mix_newton_on_trial(test, trials, &lanes, lane,
                                                     eos_lane(largest, lane), step, scratch));
        /* Substitution is rough, so a step of it that fails is left to Newton's method. */
        if (iteration + 1 == substitutions) {
            length = eos_select(lower, length, eos_splat(0.0));
            least = eos_select(lower | eos_not(active), least, eos_splat(EOS_INFINITY));
        }
        for (int i = 0; i < n; ++i)
            trials->ln_v[i] = eos_select(active, base[i] + length * step[i], base[i]);
        trials->packing = eos_select(active, packing, eos_splat(EOS_MIX_NO_ROOT));
        eos_mix_compose_trials(test, trials);
    }
    trials->packing = packing;
    trials->distance = eos_select(trivial | (least == EOS_INFINITY), eos_splat(EOS_NAN), least);
    if (eos_any(eos_is_finite(trials->distance))) {
        for (int i = 0; i < n; ++i)
            trials->ln_v[i] = base[i];
        eos_mix_compose_trials(test, trials);
    }
    return !eos_any(active);
}
