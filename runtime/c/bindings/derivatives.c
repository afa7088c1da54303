/* A library that runs a model's kernel "derivatives" over arrays. */
#include "model/derivatives.c"

#include "bindings/calls.c"

const eos_kernel *eos_library_kernel(void) { return &eos_derivatives_kernel; }

size_t eos_workspace_bytes(const eos_routine *routine)
{
    (void)routine;
    return sizeof(eos_derivatives_workspace) + EOS_ALIGNMENT;
}

/* T as a; gives the maximum density. */
static int eos_run_max_density(const eos_model *model, const eos_batch *batch,
                               eos_derivatives_workspace *space)
{
    const eos_work *const work = &space->work[0].head;
    int failure = EOS_OK;
    for (size_t first = 0; first < batch->count; first += EOS_LANES) {
        const int count = eos_lanes_left(batch, first);
        const eos_mask x_is_valid = eos_derivatives_stage(model, batch, first, count, space);
        for (int lane = 0; lane < count; ++lane) {
            const int status =
                eos_lane_status(work, 0.0, eos_holds(x_is_valid, lane), lane, space->out, 0);
            batch->out[first + (size_t)lane] = status ? EOS_NAN : eos_lane(work->max_density, lane);
            failure = eos_report(batch, first + (size_t)lane, status, failure);
        }
    }
    return failure;
}

static int eos_run(const eos_routine *routine, const eos_batch *batch, eos_scratch scratch)
{
    void *const space = eos_take_aligned(&scratch, 0);
    const eos_model *const model = (const eos_model *)routine->prepared;
    return (routine->task == EOS_TASK_KERNEL ? eos_derivatives_run : eos_run_max_density)(
        model, batch, (eos_derivatives_workspace *)space);
}
