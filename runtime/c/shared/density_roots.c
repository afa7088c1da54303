/* Which density a phase has at a given pressure, where no coexistence curve tells.
 *
 * A root is real if it is reached from the gas, or from a dense liquid, without passing an unstable
 * state. Some models have further branches, inside the two-phase region or near their maximum
 * density, and these may well have less Gibbs energy. A pressure is given here as `ideal`, the
 * packing that an ideal gas would have. */
#include "shared/search.h"

/* The samples that tell whether an isotherm rises all the way from the gas, or on to a liquid. */
#define EOS_BRANCH_SAMPLES 7

/* As eos_find_packing, but it takes any root on which it lands. */
static eos_real eos_walk_to_root(const eos_isotherms *isotherms, eos_real ideal, eos_real start,
                                 double stride, double tolerance, eos_real *ln_phi,
                                 eos_real *correction)
{
    const eos_real zero = eos_splat(0.0), *const Ar0 = isotherms->out;
    const eos_real max_density = isotherms->evaluator->work->max_density;
    const eos_mask wanted = (ideal > 0.0) & (start < isotherms->most);
    eos_search search = eos_search_start(start, zero, eos_splat(1.0), wanted);
    eos_real packing = zero, Z, shortfall, D = eos_splat(1.0);
    eos_mask close, settled;
    *ln_phi = *correction = eos_splat(EOS_NAN);
    if (!eos_any(search.active))
        return *ln_phi;
    do {
        const eos_real last = packing, last_D = D;
        packing = search.x;
        eos_at_density(isotherms->evaluator, packing * max_density, isotherms->out);
        Z = ideal / packing;
        shortfall = Z - (1.0 + Ar0[1]);
        D = 1.0 + 2.0 * Ar0[1] + Ar0[2];
        close = eos_abs(shortfall) < tolerance * D;
        /* At a mechanical critical point only the pressure can converge. */
        settled =
            close | ((eos_abs(shortfall) < EOS_KERNEL_ROUNDING * Z) & (D > -EOS_UNSTABLE_SLOPE));
        if (!eos_any(search.active & eos_not(settled)))
            break;
        const eos_real reach = packing + eos_min(0.2 * (1.0 - packing), eos_splat(stride));
        /* Halley's step, with the curvature from the last point, or else that of a typical liquid
         * or of a gas with a second virial coefficient. */
        const eos_real curvature = eos_select((last == 0.0) & (D > 1.0), 4.0 * (D - 1.0),
                                              (D - last_D) * packing / (packing - last));
        const eos_real slope = eos_clamp(D + 0.5 * curvature * shortfall / D, 0.6 * D, 3.0 * D);
        const eos_real newton =
            eos_clamp(packing * (1.0 + shortfall / slope), packing - stride, reach);
        const eos_real across =
            eos_select(shortfall > 0.0, eos_max(reach, isotherms->liquid), ideal);
        const eos_real next = eos_select((D > 0.0) & (newton > search.low), newton, across);
        eos_search_step(&search, -shortfall, eos_select(settled, zero, next - packing), settled,
                        zero, eos_splat(1.0));
        const eos_mask within = (search.x >= isotherms->least) & (search.x <= isotherms->most);
        search.x = eos_select(within, search.x, packing), search.active = search.active & within;
    } while (eos_any(search.active));
    /* The last step is not evaluated. Its effect on the Gibbs energy is known to second order. */
    const eos_real step = eos_select(close, shortfall / D, zero);
    *correction = shortfall * (1.0 - 0.5 * step);
    *ln_phi = Ar0[0] + Ar0[1] - eos_log(Z) + *correction;
    return eos_select(wanted & settled & eos_is_finite(*ln_phi), packing * (1.0 + step),
                      eos_splat(EOS_NAN));
}

/* Where the isotherm is stable and rises all the way between `packing` and its nearer end. */
static eos_mask eos_reach_end(const eos_isotherms *isotherms, eos_real packing, eos_real pressure,
                              eos_mask thin, eos_mask wanted)
{
    const eos_real *const Ar0 = isotherms->out,
                          max_density = isotherms->evaluator->work->max_density;
    const eos_real stride = (isotherms->liquid - packing) * (1.0 / EOS_BRANCH_SAMPLES);
    const eos_mask beyond = eos_not(thin) & (stride < EOS_SAME_PHASE);
    eos_mask rising = wanted & eos_not(beyond);
    for (int sample = 0; sample < EOS_BRANCH_SAMPLES && eos_any(rising); ++sample) {
        packing = eos_select(thin, 0.68 * packing, packing + stride);
        eos_at_density(isotherms->evaluator, packing * max_density, isotherms->out);
        const eos_real next = packing * (1.0 + Ar0[1]);
        rising =
            rising & (1.0 + 2.0 * Ar0[1] + Ar0[2] > 0.0)
            & ((thin & (next < pressure) & (next > 0.0)) | (eos_not(thin) & (next > pressure)));
        pressure = next;
    }
    return rising | (wanted & beyond);
}

/* The lanes whose packing lies on a false branch, with unstable states on both sides of it. */
EOS_INTERNAL eos_mask eos_are_false(const eos_isotherms *isotherms, eos_real packing)
{
    if (!isotherms->false_loops)
        return eos_nowhere();
    const eos_mask thin = packing < 0.3 * isotherms->liquid;
    eos_mask unproven = packing > EOS_DILUTE;
    eos_at_density(isotherms->evaluator, packing * isotherms->evaluator->work->max_density,
                   isotherms->out);
    const eos_real pressure = packing * (1.0 + isotherms->out[1]);
    unproven = unproven & eos_not(eos_reach_end(isotherms, packing, pressure, thin, unproven));
    return unproven & eos_not(eos_reach_end(isotherms, packing, pressure, eos_not(thin), unproven));
}

/* The packing in each lane, or NaN; the mean ln phi there; and the part of that which is due to the
 * last step. The search stays on the branch that it starts on. Where that has no root, it goes over
 * to the gas or to the liquid, as far as the bounds allow. */
EOS_INTERNAL eos_real eos_find_packing(const eos_isotherms *isotherms, eos_real ideal,
                                       eos_real start, double stride, double tolerance,
                                       eos_real *ln_phi, eos_real *correction)
{
    if (isotherms->false_loops) {
        /* A walk may lose its way among the loops, but not one that sets out from either end. */
        const eos_real gas = eos_min(ideal, isotherms->liquid), none = eos_splat(EOS_NAN);
        const eos_mask thin = start < 0.3 * isotherms->liquid;
        const eos_real starts[3] = {start, eos_select(thin, gas, isotherms->liquid),
                                    eos_select(thin, isotherms->liquid, gas)};
        eos_mask lost = start < isotherms->most;
        start = none;
        for (int k = 0; k < 3 && eos_any(lost); ++k) {
            const eos_mask tried = lost & (k ? starts[k] != starts[0] : lost);
            const eos_real root =
                eos_walk_to_root(isotherms, ideal, eos_select(tried, starts[k], isotherms->most),
                                 stride, tolerance, ln_phi, correction);
            const eos_mask real =
                tried & (root >= isotherms->least) & eos_not(eos_are_false(isotherms, root));
            start = eos_select(real, root, start), lost = lost & eos_not(real);
        }
        start = eos_select(start > 0.0, start, isotherms->most);
    }
    return eos_walk_to_root(isotherms, ideal, start, stride, tolerance, ln_phi, correction);
}

/* Samples packings in geometric progression from `low` to `high`. */
static eos_least_stable eos_sample_isotherm(const eos_isotherms *isotherms, double low, double high,
                                            int samples)
{
    const eos_real *const Ar0 = isotherms->out;
    const double ratio = pow(high / low, 1.0 / (samples - 1));
    eos_least_stable least = {EOS_NAN, EOS_NAN};
    for (int first = 0; first < samples; first += EOS_LANES) {
        eos_real packing = eos_splat(low);
        for (int lane = 0; lane < EOS_LANES && first + lane < samples; ++lane, low *= ratio)
            eos_set_lane(&packing, lane, low);
        eos_at_density(isotherms->evaluator, packing * isotherms->evaluator->work->max_density,
                       isotherms->out);
        for (int lane = 0; lane < EOS_LANES; ++lane) {
            const double stiffness = eos_lane(1.0 + 2.0 * Ar0[1] + Ar0[2], lane);
            if (isfinite(stiffness) && !(stiffness >= least.stiffness))
                least.stiffness = stiffness, least.packing = eos_lane(packing, lane);
        }
    }
    return least;
}

/* For one isotherm in all lanes, closing in threefold `refinements` times. The stiffness is NaN if
 * the model is undefined throughout. */
EOS_INTERNAL eos_least_stable eos_find_least_stable(const eos_isotherms *isotherms, int refinements)
{
    eos_least_stable least = eos_sample_isotherm(isotherms, 0.004, 0.5, 16);
    for (double spread = 1.38; refinements-- > 0; spread = cbrt(spread))
        least = eos_sample_isotherm(isotherms, least.packing / spread, least.packing * spread, 8);
    return least;
}

/* The root that an eos_phase names, for one isotherm in all lanes. If that has no loop, its one
 * root answers to both names. */
EOS_INTERNAL int eos_choose_packing(const eos_isotherms *isotherms, double ideal, double stride,
                                    int phase, double *packing)
{
    const double liquid = eos_first(isotherms->liquid), starts[2] = {fmin(ideal, liquid), liquid};
    double roots[2], ln_phi[2];
    if (phase != EOS_STABLE && phase != EOS_LIQUID && phase != EOS_VAPOR)
        return EOS_BAD_ARGUMENT;
    for (int k = 0; k < 2; k += EOS_LANES) {
        const int count = EOS_LANES > 1 ? 2 : 1;
        eos_real mean, correction;
        const eos_real found =
            eos_find_packing(isotherms, eos_splat(ideal), eos_load(starts + k, 1, count), stride,
                             EOS_NEWTON_TOLERANCE, &mean, &correction);
        eos_store(roots + k, found, count);
        eos_store(ln_phi + k, mean, count);
    }
    const int two = fabs(roots[1] / roots[0] - 1.0) > EOS_SAME_PHASE;
    const int dense = phase == EOS_STABLE ? two && ln_phi[1] < ln_phi[0] : phase == EOS_LIQUID;
    *packing = roots[isnan(roots[dense]) ? !dense : dense];
    if (isnan(*packing))
        return EOS_OUT_OF_RANGE;
    if (two || phase == EOS_STABLE)
        return EOS_OK;
    const eos_least_stable least = eos_find_least_stable(isotherms, 4);
    return least.stiffness < 0.0 && (*packing > least.packing) != dense ? EOS_NO_SUCH_PHASE
                                                                        : EOS_OK;
}
