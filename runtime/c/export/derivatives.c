/* The functions that every export has. Each holds its workspace on the stack. */
#include "export/derivatives.h"

#include "model/derivatives.c"

int eos_model_prepare(eos_model *model, const double *parameters)
{
    eos_model_at_parameters_scratch scratch;
    return eos_model_prepare_in(model, parameters, &scratch);
}

int eos_model_check_range(const eos_model *model, double T, double p)
{
    const eos_model_head *const head = &model->head;
    const int within = T >= head->min_temperature && T <= head->max_temperature;
    return within && p <= head->max_pressure ? EOS_OK : EOS_OUT_OF_RANGE;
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
