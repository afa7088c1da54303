/* A library with a model's parameter stage and its kernel "derivatives". */
#include "model/derivatives.c"

#include "bindings/calls.c"

/* A kernel of parameter derivatives takes the parameters, and then as many rates: the direction. */
#define EOS_VALUES (EOS_PARAMETERS / 2)

typedef struct eos_model_workspace {
    eos_derivatives_workspace derivatives;
    eos_model_at_parameters_scratch at_parameters;
    eos_model model;
    double parameters[EOS_PARAMETERS + 1];
} eos_model_workspace;

const eos_kernel *eos_library_kernel(void) { return &eos_derivatives_kernel; }
int eos_library_lanes(void) { return EOS_LANES; }
size_t eos_model_bytes(void) { return sizeof(eos_model); }

static size_t eos_workspace_bytes(const eos_routine *routine)
{
    const size_t usual = sizeof(eos_derivatives_workspace), most = sizeof(eos_model_workspace);
    return (routine->task == EOS_TASK_DIRECTIONS ? most : usual) + EOS_ALIGNMENT;
}

int eos_prepare_model(void *model, const double *parameters)
{
    const size_t bytes = sizeof(eos_model_at_parameters_scratch);
    void *const workspace = malloc(bytes + EOS_ALIGNMENT);
    eos_scratch scratch = eos_scratch_in(workspace, bytes + EOS_ALIGNMENT);
    const int status = workspace ? eos_model_prepare_in((eos_model *)model, parameters,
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

/* `given` holds the parameters, and then batch->option directions. The results of each direction
 * follow those of the one before. */
static int eos_run_directions(const double *given, const eos_batch *batch,
                              eos_model_workspace *space)
{
    eos_batch part = *batch;
    int failure = EOS_OK;
    memcpy(space->parameters, given, EOS_VALUES * sizeof(double));
    for (int k = 1; k <= batch->option; ++k) {
        memcpy(space->parameters + EOS_VALUES, given + k * EOS_VALUES, EOS_VALUES * sizeof(double));
        /* The parameters were checked when the model was loaded. */
        (void)eos_model_prepare_in(&space->model, space->parameters, &space->at_parameters);
        const int status = eos_derivatives_run(&space->model, &part, &space->derivatives);
        /* Directions differ only in which slopes exist, so the first failure speaks for all. */
        if (status && !failure)
            failure = status, part.status = NULL;
        part.out += EOS_DERIVATIVES_OUTPUTS * batch->pitch;
    }
    return failure;
}

static int eos_run(const eos_routine *routine, const eos_batch *batch, eos_scratch scratch)
{
    void *const space = eos_take_aligned(&scratch, 0);
    const eos_model *const model = (const eos_model *)routine->prepared;
    if (routine->task == EOS_TASK_DIRECTIONS)
        return eos_run_directions((const double *)routine->prepared, batch,
                                  (eos_model_workspace *)space);
    return (routine->task == EOS_TASK_KERNEL ? eos_derivatives_run : eos_run_max_density)(
        model, batch, (eos_derivatives_workspace *)space);
}
