/* The functions that every export has. Each holds its workspace on the stack. */
#include "export/derivatives.h"

#include "model/derivatives.c"

int eos_model_prepare(eos_model *model, const double *parameters)
{
    eos_model_at_parameters_scratch scratch;
    return eos_model_prepare_in(model, parameters, &scratch);
}

int eos_derivatives_batch(const eos_model *model, size_t count, const double *T, const double *rho,
                          const double *x, double *out, unsigned char *status)
{
    const eos_batch batch = {count,        T,   1,     rho,   1, x, EOS_COMPONENTS, 0,
                             EOS_AR_COUNT, out, count, status};
    eos_derivatives_workspace workspace;
    return eos_derivatives_run(model, &batch, &workspace);
}

int eos_derivatives(const eos_model *model, double T, double rho, const double *x, double *out)
{
    return eos_derivatives_batch(model, 1, &T, &rho, x, out, NULL);
}
