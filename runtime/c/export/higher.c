/* Derivatives beyond second order, from a kernel that is generated on request. */
#include "export/higher.h"

#include "export/derivatives.c"

#define EOS_HIGHER_WORKSPACE \
    (EOS_HIGHER_BYTES + (EOS_COMPONENTS + 3 * EOS_HIGHER_COUNT) * sizeof(eos_real) + EOS_ALIGNMENT)

EOS_BODY(EOS_HIGHER_WORKSPACE)
int eos_higher_derivatives_batch_body(const eos_model *model, size_t count, const double *T,
                                      const double *rho, const double *x, double *out,
                                      unsigned char *status, eos_scratch scratch)
{
    const eos_batch batch = {count, T,     1,     rho, 1, x, EOS_COMPONENTS, 0, EOS_HIGHER_COUNT,
                             out,   count, status};
    const eos_evaluator it = eos_new_evaluator(&eos_higher_kernel, model, &scratch);
    eos_real *const fractions = (eos_real *)eos_take_aligned(&scratch, 0);
    eos_real *const values = fractions + EOS_COMPONENTS;
    int failure = EOS_OK;
    if (status)
        memset(status, EOS_OK, count);
    for (size_t first = 0; first < count; first += EOS_LANES) {
        const int lanes = eos_lanes_left(&batch, first);
        const eos_mask x_is_valid = eos_load_compositions(&batch, first, lanes, fractions);
        eos_at_temperature(&it, eos_load(T + first, 1, lanes));
#if EOS_COMPONENTS > 1
        it.kernel->at_composition(model, it.work, fractions, it.scratch);
        it.kernel->combine(model, it.work, it.scratch);
#endif
        failure = eos_finish_states(&it, &batch, first, lanes, x_is_valid, values,
                                    values + EOS_HIGHER_COUNT, failure);
    }
    return failure;
}

EOS_BODY(EOS_HIGHER_WORKSPACE)
int eos_higher_derivatives_body(const eos_model *model, double T, double rho, const double *x,
                                double *out, eos_scratch scratch)
{
    return eos_higher_derivatives_batch_body(model, 1, &T, &rho, x, out, NULL, scratch);
}
