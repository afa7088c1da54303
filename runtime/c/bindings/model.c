/* A library with a model's parameter stage, its kernel "derivatives" and its own ideal gas. */
#include "model/derivatives.c"
#include "model/own_gas.c"

#include "bindings/calls.c"

const eos_kernel *eos_library_kernel(void) { return &eos_derivatives_kernel; }
const eos_own_gas *eos_library_own_gas(void) { return EOS_OWN_GAS; }
int eos_library_lanes(void) { return EOS_LANES; }
size_t eos_model_bytes(void) { return sizeof(eos_model); }

size_t eos_workspace_bytes(const eos_routine *routine)
{
    (void)routine;
    return sizeof(eos_derivatives_workspace) + EOS_ALIGNMENT;
}

int eos_prepare_model(void *model, const double *parameters)
{
    const size_t bytes = sizeof(eos_model_at_parameters_scratch);
    void *const workspace = malloc(bytes + EOS_ALIGNMENT);
    eos_scratch scratch = eos_scratch_in(workspace, bytes + EOS_ALIGNMENT);
    const int status = workspace ? eos_fill_model((eos_model *)model, parameters,
                                                  eos_take_aligned(&scratch, bytes))
                                 : EOS_NO_MEMORY;
    free(workspace);
    return status;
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
