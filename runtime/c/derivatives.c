/* Runs the kernel "derivatives" over arrays, and checks what goes in and what comes out. */
#include "derivatives.h"

#include "batch.h"
#include "prepare.c"

/* Fractions of the maximum density at which a limit at zero density is sought. Both are far
 * below any physical density, yet no power of them that a fourth derivative needs overflows. */
#define EOS_DILUTE 1e-22
#define EOS_MORE_DILUTE 1e-28

/* Whether temperature stages run two at a time. Each is a long chain of dependent operations, which
 * the core overlaps with the other's, but not with the density stage that waits for it. */
#define EOS_PAIRED (EOS_COMPONENTS == 1 && EOS_LANES > 1)

/* Runs the stages before density on `count` states from state `first`, or those that change.
 * Returns where the composition is valid. */
static eos_mask eos_derivatives_stage(const eos_model *model, const eos_batch *batch, size_t first,
                                      int count, eos_derivatives_work *work)
{
    eos_real valid = eos_splat(1.0);
    const eos_real T = eos_load(batch->a + first * batch->a_step, batch->a_step, count);
    if (first == 0 || (batch->a_step && (!EOS_TABULATED || eos_any(T != work->T))))
        eos_derivatives_at_temperature(model, work, T);
    if (EOS_COMPONENTS > 1 || batch->x) {
        eos_real x[EOS_COMPONENTS];
        memset(x, 0, sizeof x);
        for (int lane = 0; lane < EOS_LANES; ++lane) {
            const size_t n = first + (size_t)(lane < count ? lane : count - 1);
            double one[EOS_COMPONENTS] = {0.0};
            eos_set_lane(&valid, lane,
                         eos_read_composition(batch->x ? batch->x + n * batch->x_step : NULL, one));
            for (int k = 0; k < EOS_COMPONENTS; ++k)
                eos_set_lane(&x[k], lane, one[k]);
        }
#if EOS_COMPONENTS > 1
        if (first == 0 || batch->x_step)
            eos_derivatives_at_composition(model, work, x);
        if (first == 0 || batch->x_step || batch->a_step)
            eos_derivatives_combine(model, work);
#endif
    }
    return valid > 0.0;
}

/* Where a formula is 0/0 at zero density, or overflows next to it, takes the limit if the values
 * at two vanishing densities agree. */
EOS_RARE void eos_derivatives_take_limit(const eos_model *model, const eos_derivatives_work *work,
                                         eos_real rho, eos_real *out)
{
    eos_real near[EOS_DERIVATIVES_OUTPUTS], nearer[EOS_DERIVATIVES_OUTPUTS];
    const eos_mask dilute = rho < EOS_MORE_DILUTE * work->max_density;
    if (!eos_any(dilute))
        return;
    eos_derivatives_at_density(model, work, EOS_DILUTE * work->max_density, near);
    eos_derivatives_at_density(model, work, EOS_MORE_DILUTE * work->max_density, nearer);
    for (int k = 0; k < EOS_DERIVATIVES_OUTPUTS; ++k) {
        const eos_real size = eos_abs(nearer[k]);
        const eos_mask settled = eos_abs(near[k] - nearer[k]) <= 1e-9 * (1.0 + size);
        /* What is left of a limit of zero is rounding, or a fractional power of the density. */
        const eos_real limit = eos_select(size < 1e-10, eos_splat(0.0), nearer[k]);
        out[k] = eos_select(dilute & settled & eos_not(eos_is_finite(out[k])), limit, out[k]);
    }
}

/* The status of one lane, whose results become NaN as far as they are not to be trusted. */
static int eos_derivatives_judge(const eos_derivatives_work *work, double rho, int x_is_valid,
                                 int lane, eos_real *out)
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
    else if (!status && (!isfinite(eos_lane(out[0], lane)) || isnan(most)))
        status = EOS_UNDEFINED;
    const int failed = status != EOS_OK;
    for (int k = 0; k < EOS_DERIVATIVES_OUTPUTS; ++k)
        if (failed || !isfinite(eos_lane(out[k], lane))) {
            eos_set_lane(&out[k], lane, EOS_NAN);
            status = failed ? status : EOS_SINGULAR;
        }
    return status;
}

/* Runs the last stage on `count` states from state `first`, and stores them. Returns the first
 * failure so far, given that before them. */
EOS_INLINE int eos_derivatives_finish(const eos_model *model, const eos_batch *batch, size_t first,
                                      int count, const eos_derivatives_work *work,
                                      eos_mask x_is_valid, int failure)
{
    eos_real out[EOS_DERIVATIVES_OUTPUTS];
    const eos_real rho = eos_load(batch->b + first * batch->b_step, batch->b_step, count);
    eos_derivatives_at_density(model, work, rho, out);
    eos_real total = work->T;
    EOS_UNROLLED
    for (int k = 0; k < EOS_DERIVATIVES_OUTPUTS; ++k)
        total += out[k];
    if (!eos_all(x_is_valid & eos_is_finite(total) & (work->T > 0.0) & (rho >= 0.0)
                 & (rho < work->max_density) & (work->violated == 0.0))) {
        eos_derivatives_take_limit(model, work, rho, out);
        for (int lane = 0; lane < count; ++lane) {
            const int status = eos_derivatives_judge(work, eos_lane(rho, lane),
                                                     eos_holds(x_is_valid, lane), lane, out);
            failure = eos_report(batch, first + (size_t)lane, status, failure);
        }
    }
    double *const target = batch->out + first;
    const size_t pitch = batch->pitch;
    EOS_UNROLLED
    for (int k = 0; k < EOS_DERIVATIVES_OUTPUTS; ++k)
        eos_store(target + (size_t)k * pitch, out[k], count);
    return failure;
}

/* The batch holds T as a, and rho as b. */
static int eos_derivatives_run(const eos_model *model, const eos_batch *batch)
{
    eos_derivatives_work work[1 + EOS_PAIRED];
    int failure = EOS_OK;
    size_t first = 0;
    if (batch->status)
        memset(batch->status, EOS_OK, batch->count);
#if EOS_PAIRED
    const size_t both = 2 * EOS_LANES;
    for (; batch->a_step == 1 && !batch->x && batch->count - first >= both; first += both) {
        const double *T = batch->a + first;
        eos_derivatives_at_temperature(model, &work[0], eos_load(T, 1, EOS_LANES));
        eos_derivatives_at_temperature(model, &work[1], eos_load(T + EOS_LANES, 1, EOS_LANES));
        for (size_t n = 0; n < 2; ++n)
            failure = eos_derivatives_finish(model, batch, first + n * EOS_LANES, EOS_LANES,
                                             &work[n], eos_everywhere(), failure);
    }
#endif
    for (; first < batch->count; first += EOS_LANES) {
        const int count = eos_lanes_left(batch, first);
        const eos_mask x_is_valid = eos_derivatives_stage(model, batch, first, count, work);
        failure = eos_derivatives_finish(model, batch, first, count, work, x_is_valid, failure);
    }
    return failure;
}

int eos_derivatives_batch(const eos_model *model, size_t count, const double *T, const double *rho,
                          const double *x, double *out, unsigned char *status)
{
    const eos_batch batch = {count, T, rho, x, 1, 1, EOS_COMPONENTS, 0, out, count, status};
    return eos_derivatives_run(model, &batch);
}

int eos_derivatives(const eos_model *model, double T, double rho, const double *x, double *out)
{
    const eos_batch batch = {1, &T, &rho, x, 0, 0, 0, 0, out, 1, NULL};
    return eos_derivatives_run(model, &batch);
}
