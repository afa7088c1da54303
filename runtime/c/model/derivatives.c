/* Runs the kernel "derivatives" over arrays. It takes nanoseconds a state, so unlike the solvers
 * this loop is compiled with each model. */
#include "model/prepare.c"
#include "shared/feeding.h"
#include "shared/limits.h"

/* Whether temperature stages run two at a time. Each is a long chain of dependent operations, which
 * the core overlaps with the other's, but not with the density stage that waits for it. */
#define EOS_PAIRED (EOS_COMPONENTS == 1 && EOS_LANES > 1)

typedef struct eos_derivatives_workspace {
    eos_derivatives_work work[1 + EOS_PAIRED];
    eos_derivatives_scratch scratch;
    eos_real x[EOS_COMPONENTS], out[EOS_DERIVATIVES_OUTPUTS], spare[2 * EOS_DERIVATIVES_OUTPUTS];
} eos_derivatives_workspace;

/* Puts `count` compositions from state `first` into lanes. Returns where they are valid. */
EOS_INLINE eos_mask eos_load_compositions(const eos_batch *batch, size_t first, int count,
                                          eos_real *x)
{
    eos_real valid = eos_splat(1.0);
    for (int lane = 0; lane < EOS_LANES && (EOS_COMPONENTS > 1 || batch->x); ++lane) {
        const size_t n = first + (size_t)(lane < count ? lane : count - 1);
        const double *const given = batch->x ? batch->x + n * batch->x_step : NULL;
        double one[EOS_COMPONENTS] = {0.0};
        eos_set_lane(&valid, lane, eos_read_composition(EOS_COMPONENTS, given, one));
        for (int k = 0; k < EOS_COMPONENTS; ++k)
            eos_set_lane(&x[k], lane, one[k]);
    }
    return valid > 0.0;
}

/* Runs the stages before density on `count` states from state `first`, or those that change.
 * Returns where the composition is valid. */
static eos_mask eos_derivatives_stage(const eos_model *model, const eos_batch *batch, size_t first,
                                      int count, eos_derivatives_workspace *space)
{
    eos_work *const work = &space->work[0].head;
    const eos_real T = eos_load(batch->a + first * batch->a_step, batch->a_step, count);
    if (first == 0 || eos_any(T != work->T))
        eos_derivatives_at_temperature(model, work, T, &space->scratch);
    const eos_mask valid = eos_load_compositions(batch, first, count, space->x);
#if EOS_COMPONENTS > 1
    if (first == 0 || batch->x_step)
        eos_derivatives_at_composition(model, work, space->x, &space->scratch);
    if (first == 0 || batch->x_step || batch->a_step)
        eos_derivatives_combine(model, work, &space->scratch);
#endif
    return valid;
}

/* Runs the last stage on `count` states from state `first`, and stores them. Returns the first
 * failure so far, given that before them. `spare` has room for twice the outputs. */
EOS_INLINE int eos_finish_states(const eos_evaluator *it, const eos_batch *batch, size_t first,
                                 int count, eos_mask x_is_valid, eos_real *out, eos_real *spare,
                                 int failure)
{
    const int outputs = it->kernel->outputs;
    const eos_real rho = eos_load(batch->b + first * batch->b_step, batch->b_step, count);
    eos_at_density(it, rho, out);
    if (!eos_all(x_is_valid) || !eos_all_is_well(it->work, rho, out, outputs)) {
        const eos_evaluator copy = *it; /* so that the compiler still knows the original */
        eos_take_limit(&copy, rho, out, spare);
        for (int lane = 0; lane < count; ++lane) {
            const int status = eos_lane_status(it->work, eos_lane(rho, lane),
                                               eos_holds(x_is_valid, lane), lane, out, outputs);
            failure = eos_report(batch, first + (size_t)lane, status, failure);
        }
    }
    double *const target = batch->out + first;
    const size_t pitch = batch->pitch;
    EOS_UNROLLED
    for (int k = 0; k < outputs; ++k)
        eos_store(target + (size_t)k * pitch, out[k], count);
    return failure;
}

EOS_INLINE int eos_derivatives_finish(const eos_model *model, const eos_batch *batch, size_t first,
                                      int count, eos_derivatives_workspace *space, eos_work *work,
                                      eos_mask x_is_valid, int failure)
{
    const eos_evaluator it = {&eos_derivatives_kernel, model, work, &space->scratch};
    return eos_finish_states(&it, batch, first, count, x_is_valid, space->out, space->spare,
                             failure);
}

/* The batch holds T as a, and rho as b. */
static int eos_derivatives_run(const eos_model *model, const eos_batch *batch,
                               eos_derivatives_workspace *space)
{
    int failure = EOS_OK;
    size_t first = 0;
    if (batch->status)
        memset(batch->status, EOS_OK, batch->count);
#if EOS_PAIRED
    const size_t both = 2 * EOS_LANES;
    for (; batch->a_step == 1 && !batch->x && batch->count - first >= both; first += both) {
        for (size_t n = 0; n < 2; ++n)
            eos_derivatives_at_temperature(model, &space->work[n].head,
                                           eos_load(batch->a + first + n * EOS_LANES, 1, EOS_LANES),
                                           &space->scratch);
        for (size_t n = 0; n < 2; ++n)
            failure = eos_derivatives_finish(model, batch, first + n * EOS_LANES, EOS_LANES, space,
                                             &space->work[n].head, eos_everywhere(), failure);
    }
#endif
    for (; first < batch->count; first += EOS_LANES) {
        const int count = eos_lanes_left(batch, first);
        const eos_mask x_is_valid = eos_derivatives_stage(model, batch, first, count, space);
        failure = eos_derivatives_finish(model, batch, first, count, space, &space->work[0].head,
                                         x_is_valid, failure);
    }
    return failure;
}
