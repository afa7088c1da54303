/* Solves a declaration's roots. A lane that converges is frozen, and one that does not is NaN. */
#ifndef EOS_ROOTS_H
#define EOS_ROOTS_H

#include "elementary.h"
#include "linear.h"
#include "tolerances.h"

typedef struct eos_hint {
    eos_real lower, upper, guess, max_step;
} eos_hint;

/* With one unknown, the second derivative follows the first, or NaN if there may be a kink.
 * `own`, here and below, is the residual's scratch memory. */
typedef void eos_residual(const eos_real *in, const eos_real *u, eos_real *f, eos_real *jacobian,
                          void *own);

#define EOS_PLAIN_STEPS 16
#define EOS_CAREFUL_STEPS 200
#define EOS_SCAN_POINTS 96

/* A multiple root passes the test on the step too, but there the slope keeps falling. */
EOS_INLINE eos_mask eos_slope_is_steady(eos_real slope, eos_real previous)
{
    return eos_abs(slope - previous) <= 0.1 * eos_abs(slope);
}

/* The k-th point of a scan: even between finite bounds, geometric towards an infinite one. */
EOS_HELPER eos_real eos_scan_point(const eos_hint *hint, int k)
{
    const double along = (double)k / EOS_SCAN_POINTS;
    const eos_mask has_lower = eos_is_finite(hint->lower), has_upper = eos_is_finite(hint->upper);
    const double away = exp(80.0 * along - 40.0);
    const eos_real both_ways = hint->guess + 1e-6 * sinh(100.0 * along - 50.0);
    /* The ends are often singular, so the scan stops just short of them. */
    const double inside = fmin(fmax(along, 1e-13), 1.0 - 1e-13);
    const eos_real between = hint->lower + inside * (hint->upper - hint->lower);
    return eos_select(has_lower, eos_select(has_upper, between, hint->lower + away),
                      eos_select(has_upper, hint->upper - away, both_ways));
}

/* The slow and sure way: find a change of sign, then take Newton steps that stay inside it. */
EOS_KERNEL eos_real eos_solve_bracketed(eos_residual *residual, void *own, const eos_real *in,
                                        const eos_hint *hint, eos_mask wanted)
{
    const eos_real nan = eos_splat(EOS_NAN);
    eos_real negative = nan, positive = nan, distance = eos_splat(EOS_INFINITY);
    eos_real last = nan, last_f = nan, f, slopes[2];
    for (int k = 0; k <= EOS_SCAN_POINTS; ++k) {
        const eos_real u = eos_scan_point(hint, k);
        residual(in, &u, &f, slopes, own);
        const eos_real from_guess = eos_abs(0.5 * (u + last) - hint->guess);
        const eos_mask rises = (last_f < 0.0) & (f >= 0.0), falls = (last_f >= 0.0) & (f < 0.0);
        const eos_mask nearer = (rises | falls) & (from_guess < distance);
        negative = eos_select(nearer, eos_select(rises, last, u), negative);
        positive = eos_select(nearer, eos_select(rises, u, last), positive);
        distance = eos_select(nearer, from_guess, distance);
        last = u, last_f = f;
    }
    const eos_real width = positive - negative;
    eos_real u = 0.5 * (negative + positive), result = nan, previous = nan, moved = eos_abs(width);
    eos_mask active = wanted & eos_is_finite(u);
    for (int step = 0; step < EOS_CAREFUL_STEPS && eos_any(active); ++step) {
        residual(in, &u, &f, slopes, own);
        negative = eos_select(f < 0.0, u, negative);
        positive = eos_select(f > 0.0, u, positive);
        const eos_real slope = slopes[0], change = f / slope, next = u - change;
        /* Rounding in the residual can keep a root near zero from meeting the relative test. */
        const eos_real noise = step < 60 ? eos_splat(0.0) : EOS_ROOT_NOISE * eos_abs(width);
        /* At a pole the sign changes against the slope. */
        const eos_mask done = active & (eos_abs(change) <= EOS_ROOT_TOLERANCE * eos_abs(u) + noise)
                              & (slope * width > 0.0) & eos_slope_is_steady(slope, previous);
        result = eos_select(done, next, result);
        active &= eos_not(done);
        const eos_mask useful =
            ((next - negative) * (next - positive) <= 0.0) & (eos_abs(change) <= 0.5 * moved);
        const eos_real chosen = eos_select(useful, next, 0.5 * (negative + positive));
        moved = eos_abs(chosen - u), u = chosen, previous = slope;
    }
    return result;
}

#define EOS_SYSTEM_SCRATCH(n) ((n) * ((n) + 3) + 1)

/* The largest fraction, at most 1, of the step -change that respects the hints. */
EOS_HELPER eos_real eos_step_fraction(int n, const eos_hint *hint, const eos_real *u,
                                      const eos_real *change)
{
    eos_real excess = eos_splat(1.0);
    for (int k = 0; k < n; ++k) {
        const eos_real room =
            eos_select(change[k] > 0.0, u[k] - hint[k].lower, hint[k].upper - u[k]);
        /* An unknown that is on its bound is clamped there, and must not hold up the others. */
        const eos_real allowed = eos_select(room > 0.0, 0.9 * room, eos_splat(EOS_INFINITY));
        excess = eos_max(excess, eos_abs(change[k]) / eos_min(hint[k].max_step, allowed));
    }
    return 1.0 / excess;
}

/* Damped Newton steps. A step is halved if the residual there is undefined or, once plain steps
 * have had their chance, larger. */
EOS_INLINE void eos_solve_system(eos_residual *residual, void *own, int n, const eos_real *in,
                                 const eos_hint *hint, eos_mask wanted, eos_real *scratch,
                                 eos_real *result)
{
    eos_real *u = scratch, *change = u + n, *accepted = change + n, *jacobian = accepted + n;
    eos_real accepted_norm = eos_splat(EOS_INFINITY), last_size = accepted_norm;
    eos_mask active = wanted;
    for (int k = 0; k < n; ++k) {
        u[k] = accepted[k] = eos_min(eos_max(hint[k].guess, hint[k].lower), hint[k].upper);
        result[k] = eos_splat(EOS_NAN);
        active &= eos_is_finite(u[k]);
    }
    for (int step = 0; step < EOS_CAREFUL_STEPS && eos_any(active); ++step) {
        eos_real norm = eos_splat(0.0), scale = norm, size = norm;
        residual(in, u, change, jacobian, own);
        for (int k = 0; k < n; ++k)
            norm += change[k] * change[k], scale = eos_max(scale, eos_abs(u[k]));
        eos_solve_linear(n, jacobian, change);
        eos_mask defined = eos_everywhere(), small = defined;
        for (int k = 0; k < n; ++k) {
            defined &= eos_is_finite(change[k]);
            small &=
                eos_abs(change[k]) <= EOS_ROOT_TOLERANCE * eos_abs(u[k]) + EOS_ROUNDING * scale;
            size = eos_max(size, eos_abs(change[k]));
        }
        /* At a multiple root the steps only halve, or shrink more slowly still. */
        const eos_mask halving = (size > 0.4 * last_size) & (size < 0.9 * last_size);
        const eos_mask done = active & small & eos_not(halving);
        const eos_mask worse = (norm > accepted_norm) & (eos_splat(step) > 4.0 * EOS_PLAIN_STEPS);
        const eos_mask retreat = eos_not(defined) | worse;
        const eos_real fraction = eos_step_fraction(n, hint, u, change);
        for (int k = 0; k < n; ++k) {
            const eos_real ahead = eos_select(done, change[k], fraction * change[k]);
            const eos_real next = eos_min(eos_max(u[k] - ahead, hint[k].lower), hint[k].upper);
            result[k] = eos_select(done, next, result[k]);
            accepted[k] = eos_select(retreat, accepted[k], u[k]);
            u[k] = eos_select(retreat, 0.5 * (u[k] + accepted[k]), next);
        }
        accepted_norm = eos_select(retreat, accepted_norm, norm);
        last_size = size;
        active &= eos_not(done);
        if (step == 0)
            active &= defined;
    }
}

/* A root next to where the residual is undefined has no change of sign that a scan would see. */
EOS_KERNEL eos_real eos_solve_patiently(eos_residual *residual, void *own, const eos_real *in,
                                        const eos_hint *hint, eos_mask wanted)
{
    const eos_real bracketed = eos_solve_bracketed(residual, own, in, hint, wanted);
    const eos_mask found = eos_is_finite(bracketed);
    eos_real scratch[EOS_SYSTEM_SCRATCH(1)], damped;
    eos_solve_system(residual, own, 1, in, hint, wanted & eos_not(found), scratch, &damped);
    return eos_select(found, bracketed, damped);
}

/* Undamped steps from the guess, which nearly always suffice. They are Chebyshev's, of third order,
 * where the residual is smooth and the root near, and otherwise Newton's. */
EOS_INLINE eos_real eos_solve_scalar(eos_residual *residual, void *own, const eos_real *in,
                                     const eos_hint *hint, eos_mask wanted)
{
    const eos_real nan = eos_splat(EOS_NAN);
    eos_real u = eos_min(eos_max(hint->guess, hint->lower), hint->upper), f, slopes[2];
    eos_real previous = nan, last_bend = nan, moved = nan;
    const eos_mask started = wanted & eos_is_finite(u);
    eos_mask active = started;
    for (int step = 0; step < EOS_PLAIN_STEPS; ++step) {
        residual(in, &u, &f, slopes, own);
        const eos_real slope = slopes[0], inverse = 1.0 / slope, newton = f * inverse;
        const eos_real bend = 0.5 * slopes[1] * inverse, excess = bend * newton;
        const eos_real change = eos_select(eos_abs(excess) < 0.2, newton + newton * excess, newton);
        const eos_real limited = eos_min(eos_max(change, -hint->max_step), hint->max_step);
        const eos_real next = eos_min(eos_max(u - limited, hint->lower), hint->upper);
        const eos_real size = eos_abs(change), room = eos_abs(u);
        /* The error that this step leaves is below size^3 bound / moved. The third derivative in
         * that is judged from how the second changed over the last step. */
        const eos_real bound = 4.0 * bend * bend * moved + eos_abs(bend - last_bend);
        const eos_mask settled = (size <= EOS_CUBIC_TOLERANCE * room)
                                 & (size * size * size * bound < EOS_LAST_DIGIT * room * moved);
        const eos_mask small = settled | (size <= EOS_ROOT_TOLERANCE * room);
        const eos_mask done =
            small & eos_slope_is_steady(slope, previous) & eos_is_finite(slope + u);
        moved = eos_abs(next - u), previous = slope, last_bend = bend;
        /* The step does not depend on its own test, so the core runs ahead while that is made. */
        u = eos_select(active, next, u);
        active &= eos_not(done);
        if (!eos_any(active))
            break;
    }
    if (eos_any(active))
        u = eos_select(active, eos_solve_patiently(residual, own, in, hint, active), u);
    return eos_select(started, u, nan);
}

#endif
