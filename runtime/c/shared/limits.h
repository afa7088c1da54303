/* Checks what a kernel of derivatives gives, and takes its limit where it is 0/0. */
#ifndef EOS_LIMITS_H
#define EOS_LIMITS_H

#include "evaluator.h"

/* Where a formula is 0/0 at zero density, or overflows next to it, takes the limit if the values
 * at two vanishing densities agree. `spare` has room for twice the outputs. */
EOS_RARE void eos_take_limit(const eos_evaluator *it, eos_real rho, eos_real *out, eos_real *spare)
{
    eos_real *const near = spare, *const nearer = spare + it->kernel->outputs;
    const eos_mask dilute = rho < EOS_MORE_DILUTE * it->work->max_density;
    if (!eos_any(dilute))
        return;
    eos_at_density(it, EOS_DILUTE * it->work->max_density, near);
    eos_at_density(it, EOS_MORE_DILUTE * it->work->max_density, nearer);
    for (int k = 0; k < it->kernel->outputs; ++k) {
        const eos_real size = eos_abs(nearer[k]);
        const eos_mask settled = eos_abs(near[k] - nearer[k]) <= EOS_LIMIT_TOLERANCE * (1.0 + size);
        const eos_real limit = eos_select(size < EOS_ZERO_LIMIT, eos_splat(0.0), nearer[k]);
        out[k] = eos_select(dilute & settled & eos_not(eos_is_finite(out[k])), limit, out[k]);
    }
}

/* The status of one lane, whose `count` results become NaN as far as they cannot be trusted. */
EOS_RARE int eos_lane_status(const eos_work *work, double rho, int x_is_valid, int lane,
                             eos_real *out, int count)
{
    const double T = eos_lane(work->T, lane), most = eos_lane(work->max_density, lane);
    int status = eos_requirement_status(eos_lane(work->violated, lane));
    if (!(T > 0.0 && T < EOS_INFINITY))
        status = EOS_BAD_TEMPERATURE;
    else if (!(rho >= 0.0 && rho < EOS_INFINITY))
        status = EOS_BAD_DENSITY;
    else if (!x_is_valid)
        status = EOS_BAD_COMPOSITION;
    else if (!status && rho >= most)
        status = EOS_TOO_DENSE;
    else if (!status && ((count && !isfinite(eos_lane(out[0], lane))) || isnan(most)))
        status = EOS_UNDEFINED;
    const int failed = status != EOS_OK;
    for (int k = 0; k < count; ++k)
        if (failed || !isfinite(eos_lane(out[k], lane))) {
            eos_set_lane(&out[k], lane, EOS_NAN);
            status = failed ? status : EOS_SINGULAR;
        }
    return status;
}

/* Whether the state is valid and all `count` results are finite, in every lane. */
EOS_INLINE int eos_all_is_well(const eos_work *work, eos_real rho, const eos_real *out, int count)
{
    eos_real total = work->T;
    EOS_UNROLLED
    for (int k = 0; k < count; ++k)
        total += out[k];
    return eos_all(eos_is_finite(total) & (work->T > 0.0) & (rho >= 0.0) & (rho < work->max_density)
                   & (work->violated == 0.0));
}

#endif
