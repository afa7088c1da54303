/* A library with the kernel of parameter derivatives, run along several directions in one call. */
#include "bindings/binding.h"
#include "derivatives.c"

/* The kernel takes the parameters, and then as many rates: the direction. */
#define EOS_VALUES (EOS_PARAMETERS / 2)

/* `prepared` is plain numbers here: the parameters, and then batch->option directions. The
 * results of each direction follow those of the one before. */
EOS_BINDING(gradients)
{
    const double *given = (const double *)prepared;
    double parameters[EOS_PARAMETERS + 1];
    eos_model model;
    eos_batch part = *batch;
    int failure = EOS_OK;
    memcpy(parameters, given, EOS_VALUES * sizeof(double));
    for (int k = 1; k <= batch->option; ++k) {
        memcpy(parameters + EOS_VALUES, given + k * EOS_VALUES, EOS_VALUES * sizeof(double));
        /* The parameters were checked when the model was loaded. */
        (void)eos_model_prepare(&model, parameters);
        const int status = eos_derivatives_run(&model, &part);
        /* Directions differ only in which slopes exist, so the first failure speaks for all. */
        if (status && !failure) {
            failure = status;
            part.status = NULL;
        }
        part.out += EOS_DERIVATIVES_OUTPUTS * batch->pitch;
    }
    return failure;
}
