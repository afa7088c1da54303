/* A safeguarded search, in each lane, for the positive root of a function that increases.
 *
 * The caller evaluates the function at `x` and proposes a step. A point where the function has no
 * meaning becomes a wall: the search stays on the side of it where it has seen valid points, so it
 * never leaves the branch that it started on. */
#ifndef EOS_SEARCH_H
#define EOS_SEARCH_H

#include "shared/substance.h"

/* `status`, with `code` in the marked lanes that have not failed already. */
EOS_INLINE eos_real eos_fail(eos_real status, eos_mask where, int code)
{
    return eos_select(where & (status == 0.0), eos_splat(code), status);
}

EOS_INLINE eos_real eos_first_failure(eos_real earlier, eos_real later)
{
    return eos_select(earlier == 0.0, later, earlier);
}

#define EOS_SEARCH_STEPS 300

typedef struct eos_search {
    eos_real x, low, high;
    eos_mask low_is_wall, high_is_wall; /* otherwise the function is known to have the right sign */
    eos_real anchor;                    /* the last valid point */
    eos_real last_step, step_before;
    eos_real status;
    eos_mask active;
    int steps;
} eos_search;

/* Both ends are walls, and failure at the start counts as a wall above it, until set otherwise. */
EOS_INLINE eos_search eos_search_start(eos_real x, eos_real low, eos_real high, eos_mask wanted)
{
    const eos_real zero = eos_splat(0.0), endless = eos_splat(EOS_INFINITY);
    const eos_search search = {
        x, low, high, eos_everywhere(), eos_everywhere(), zero, endless, endless, zero, wanted, 0};
    return search;
}

/* Takes f at x, which is NaN if x is not valid. Lanes that are `settled` take `step` and stop. The
 * others go no further than `least` or `most`, and go that far if `step` points the wrong way. */
EOS_INLINE void eos_search_step(eos_search *s, eos_real f, eos_real step, eos_mask settled,
                                eos_real least, eos_real most)
{
    const eos_mask valid = f <= EOS_INFINITY, invalid = eos_not(valid);
    const eos_mask above = (f > 0.0) | (invalid & (s->x > s->anchor)), below = eos_not(above);
    s->high = eos_select(above, s->x, s->high);
    s->low = eos_select(below, s->x, s->low);
    s->high_is_wall = (above & invalid) | (below & s->high_is_wall);
    s->low_is_wall = (below & invalid) | (above & s->low_is_wall);
    s->anchor = eos_select(valid, s->x, s->anchor);

    const eos_mask walled = s->low_is_wall | s->high_is_wall;
    const eos_mask downhill = (above & (step < 0.0)) | (below & (step > 0.0));
    const eos_real stride = eos_select(above, least, most);
    const eos_real proposed = eos_select(downhill, eos_clamp(s->x + step, least, most), stride);
    const eos_mask shrinking = eos_abs(proposed - s->x) <= 0.5 * eos_abs(s->step_before);
    const eos_mask good = valid & (proposed > s->low) & (proposed < s->high) & (walled | shrinking);
    const eos_real middle = eos_clamp(0.5 * (s->low + s->high), least, most);

    settled = settled & valid;
    const eos_real resolution =
        eos_select(walled, eos_splat(EOS_WALL_TOLERANCE), eos_splat(2.0 * DBL_EPSILON));
    const eos_mask closed = eos_not(settled) & (s->high - s->low <= resolution * s->low);
    const eos_real next = eos_select(settled, s->x + step, eos_select(good, proposed, middle));
    s->step_before = s->last_step;
    s->last_step = next - s->x;
    s->x = eos_select(s->active & eos_not(closed), next, s->x);
    s->status = eos_fail(s->status, s->active & closed & walled, EOS_OUT_OF_RANGE);
    s->active = s->active & eos_not(settled | closed);
    if (++s->steps == EOS_SEARCH_STEPS) {
        s->status = eos_fail(s->status, s->active, EOS_NOT_CONVERGED);
        s->active = eos_nowhere();
    }
}

/* The step of a search in temperature. It stops without a last move, so that what the caller has
 * computed at x holds: once the step is of the size of rounding, or has twice been next to it. */
EOS_INLINE void eos_search_step_temperature(eos_search *s, eos_real f, eos_real step)
{
    const eos_real size = eos_abs(step), small = EOS_TEMPERATURE_NOISE * s->x;
    const eos_mask settled =
        (size <= EOS_KERNEL_ROUNDING * s->x) | ((size < small) & (eos_abs(s->last_step) < small));
    eos_search_step(s, f, eos_select(settled, eos_splat(0.0), step), settled, 0.7 * s->x,
                    2.0 * s->x);
}

/* The Illinois method, for one function without a derivative, which changes sign between two x. */
typedef struct eos_bracket {
    double x[2], f[2];
} eos_bracket;

EOS_INLINE double eos_bracket_point(const eos_bracket *s)
{
    return (s->x[0] * s->f[1] - s->x[1] * s->f[0]) / (s->f[1] - s->f[0]);
}

EOS_INLINE void eos_bracket_step(eos_bracket *s, double x, double f)
{
    if ((f > 0.0) == (s->f[1] > 0.0))
        s->f[0] *= 0.5;
    else
        s->x[0] = s->x[1], s->f[0] = s->f[1];
    s->x[1] = x, s->f[1] = f;
}

#endif
