/* A library with one kernel and no solvers. */
#include "bindings/binding.h"
#include "derivatives.c"

size_t eos_prepared_size(void) { return sizeof(eos_model); }

int eos_prepare(void *prepared, const double *parameters)
{
    return eos_model_prepare((eos_model *)prepared, parameters);
}

EOS_BINDING(kernel) { return eos_derivatives_run((const eos_model *)prepared, batch); }

/* T as a; gives the maximum density. */
EOS_BINDING(max_density)
{
    eos_derivatives_work work;
    int failure = EOS_OK;
    for (size_t first = 0; first < batch->count; first += EOS_LANES) {
        const int count = eos_lanes_left(batch, first);
        const eos_mask x_is_valid =
            eos_derivatives_stage((const eos_model *)prepared, batch, first, count, &work);
        eos_real out[EOS_DERIVATIVES_OUTPUTS];
        memset(out, 0, sizeof out);
        for (int lane = 0; lane < count; ++lane) {
            const int status =
                eos_derivatives_judge(&work, 0.0, eos_holds(x_is_valid, lane), lane, out);
            batch->out[first + (size_t)lane] = status ? EOS_NAN : eos_lane(work.max_density, lane);
            failure = eos_report(batch, first + (size_t)lane, status, failure);
        }
    }
    return failure;
}
