/* A library of derivatives in the parameters, along any number of directions.
 *
 * The kernel "derivatives" gives values, and their slopes in the constants of the parameter stage.
 * The kernel "rates" gives each constant's rate along a direction. This is the chain rule. */
#include "model/derivatives.c"

#include "bindings/calls.c"

/* The model takes the parameters, and then as many rates: the direction. */
#define EOS_GIVEN (EOS_PARAMETERS / 2)
#define EOS_CONSTANTS EOS_RATES_OUTPUTS
/* The outputs are the values; whether each constant is needed; and the slopes of each value. */
#define EOS_VALUES ((EOS_DERIVATIVES_OUTPUTS - EOS_CONSTANTS) / (EOS_CONSTANTS + 1))
/* A mixture's last values are one array over the components, whose slopes go by constant. */
#define EOS_ARRAY (EOS_COMPONENTS > 1 ? EOS_COMPONENTS : 0)
#define EOS_SCALARS (EOS_VALUES - EOS_ARRAY)

/* The constants that move along one direction. Most of them stand still. */
typedef struct eos_motion {
    int count, constant[EOS_CONSTANTS + 1];
    double rate[EOS_CONSTANTS + 1];
} eos_motion;

typedef struct eos_gradients {
    eos_derivatives_workspace derivatives;
    eos_model_at_parameters_scratch at_parameters;
    eos_rates_work rates_work;
    eos_rates_scratch rates_scratch;
    eos_real rates[EOS_CONSTANTS + 1];
    eos_model model;
    double parameters[EOS_PARAMETERS + 1];
    int directions;
    eos_motion *motions;
} eos_gradients;

size_t eos_workspace_bytes(const eos_routine *routine)
{
    const size_t width = (size_t)routine->width;
    return sizeof(eos_gradients) + width / EOS_VALUES * sizeof(eos_motion)
           + 3 * width * sizeof(eos_real) + 4 * EOS_ALIGNMENT;
}

static void eos_find_motion(eos_gradients *self, const double *direction, eos_motion *motion)
{
    eos_work *const work = &self->rates_work.head;
    memcpy(self->parameters + EOS_GIVEN, direction, EOS_GIVEN * sizeof(double));
    /* The parameters were checked when the model was loaded. */
    (void)eos_fill_model(&self->model, self->parameters, &self->at_parameters);
    eos_rates_at_density(&self->model, work, eos_splat(0.0), self->rates, &self->rates_scratch);
    motion->count = 0;
    for (int k = 0; k < EOS_CONSTANTS; ++k)
        if (eos_first(self->rates[k]) != 0.0) {
            motion->constant[motion->count] = k;
            motion->rate[motion->count++] = eos_first(self->rates[k]);
        }
}

EOS_INLINE void eos_chain_rule(const eos_real *outputs, const eos_motion *motion, eos_real *out)
{
    const eos_real *const needed = outputs + EOS_VALUES, *const slopes = needed + EOS_CONSTANTS;
    eos_real sum[EOS_VALUES];
    for (int q = 0; q < EOS_VALUES; ++q)
        sum[q] = eos_splat(0.0);
    for (int n = 0; n < motion->count; ++n) {
        const int k = motion->constant[n];
        eos_real rate = eos_splat(motion->rate[n]);
        if (!isfinite(motion->rate[n]))
            rate = eos_select(needed[k] != 0.0, eos_splat(EOS_NAN), eos_splat(0.0));
        EOS_UNROLLED
        for (int q = 0; q < EOS_SCALARS; ++q)
            sum[q] += rate * slopes[q * EOS_CONSTANTS + k];
        for (int i = 0; i < EOS_ARRAY; ++i)
            sum[EOS_SCALARS + i] += rate * slopes[EOS_SCALARS * EOS_CONSTANTS + k * EOS_ARRAY + i];
    }
    memcpy(out, sum, sizeof sum);
}

/* The values, and then their derivatives along each direction in turn. */
static void eos_gradients_at_density(const void *model, const eos_work *work, eos_real rho,
                                     eos_real *out, void *scratch)
{
    eos_gradients *const self = (eos_gradients *)scratch;
    eos_real *const outputs = self->derivatives.out;
    eos_derivatives_at_density(model, work, rho, outputs, &self->derivatives.scratch);
    memcpy(out, outputs, EOS_VALUES * sizeof(eos_real));
    for (int d = 0; d < self->directions; ++d)
        eos_chain_rule(outputs, &self->motions[d], out + (d + 1) * EOS_VALUES);
}

/* What is prepared is plain numbers here: the parameters, and then the directions. */
static int eos_run(const eos_routine *routine, const eos_batch *batch, eos_scratch scratch)
{
    const double *const given = (const double *)routine->prepared;
    const int width = batch->width, directions = width / EOS_VALUES - 1;
    eos_gradients *const self = (eos_gradients *)eos_take_aligned(&scratch, sizeof *self);
    eos_real *const out = (eos_real *)eos_take_aligned(&scratch, 3 * (size_t)width * sizeof *out);
    self->directions = directions;
    self->motions = (eos_motion *)eos_take_aligned(&scratch, 0);
    memcpy(self->parameters, given, EOS_GIVEN * sizeof(double));
    for (int d = 0; d < directions; ++d)
        eos_find_motion(self, given + (d + 1) * EOS_GIVEN, &self->motions[d]);

    const eos_kernel kernel = {width, 0, 0, NULL, NULL, NULL, eos_gradients_at_density};
    const eos_evaluator it = {&kernel, &self->model, &self->derivatives.work[0].head, self};
    int failure = EOS_OK;
    if (batch->status)
        memset(batch->status, EOS_OK, batch->count);
    for (size_t first = 0; first < batch->count; first += EOS_LANES) {
        const int count = eos_lanes_left(batch, first);
        const eos_mask x_is_valid =
            eos_derivatives_stage(&self->model, batch, first, count, &self->derivatives);
        failure =
            eos_finish_states(&it, batch, first, count, x_is_valid, out, out + width, failure);
    }
    return failure;
}
