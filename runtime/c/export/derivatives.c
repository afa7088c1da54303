/* The functions that every export has. */
#include "export/derivatives.h"

#include "model/derivatives.c"

#include "export/entry.h"

#define EOS_MODEL_WORKSPACE                                                                 \
    (EOS_LARGER(sizeof(eos_derivatives_workspace), sizeof(eos_model_at_parameters_scratch)) \
     + EOS_ALIGNMENT)

EOS_BODY(EOS_MODEL_WORKSPACE)
int eos_model_prepare_body(eos_model *model, const double *parameters, eos_scratch scratch)
{
    return eos_fill_model(model, parameters, eos_take_aligned(&scratch, 0));
}

EOS_BODY(0)
int eos_model_check_range_body(const eos_model *model, double T, double p)
{
    const eos_model_head *const head = &model->head;
    const int within = T >= head->min_temperature && T <= head->max_temperature;
    return within && p <= head->max_pressure ? EOS_OK : EOS_OUT_OF_RANGE;
}

EOS_BODY(EOS_MODEL_WORKSPACE)
int eos_derivatives_batch_body(const eos_model *model, size_t count, const double *T,
                               const double *rho, const double *x, double *out,
                               unsigned char *status, eos_scratch scratch)
{
    const eos_batch batch = {count,        T,   1,     rho,   1, x, EOS_COMPONENTS, 0,
                             EOS_AR_COUNT, out, count, status};
    return eos_derivatives_run(model, &batch,
                               (eos_derivatives_workspace *)eos_take_aligned(&scratch, 0));
}

EOS_BODY(EOS_MODEL_WORKSPACE)
int eos_derivatives_body(const eos_model *model, double T, double rho, const double *x, double *out,
                         eos_scratch scratch)
{
    return eos_derivatives_batch_body(model, 1, &T, &rho, x, out, NULL, scratch);
}
