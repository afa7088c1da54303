#include "export/mixture/flash.h"

#include "export/mixture/call.c"
#include "export/partial.c"
#include "mixture/split.h"

#define EOS_MULTIPHASE_BYTES offsetof(eos_multiphase, n_phases)

static int eos_refuse_flash(int status, eos_multiphase *result)
{
    eos_fill((int)(EOS_MULTIPHASE_BYTES / sizeof(double)), EOS_NAN, (double *)(void *)result);
    result->n_phases = 0;
    return status;
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_flash_body(const eos_mixture *mixture, int pair, double a, double b,
                           const double z[], int max_phases, int options, eos_multiphase *result,
                           eos_scratch scratch)
{
    int status = eos_refuse_flash(EOS_BAD_ARGUMENT, result);
    if (pair < EOS_T_P || pair > EOS_P_Q || max_phases < 2 || max_phases > EOS_MAX_PHASES)
        return status;
    const int option =
        (options & EOS_PUBLIC_OPTIONS) + pair * EOS_PER_PAIR + max_phases * EOS_PER_PHASE;
    status = eos_call(mixture, eos_mix_task_flash, a, b, z, option, result, EOS_MULTIPHASE_BYTES,
                      scratch);
    for (int k = 0; k < EOS_MAX_PHASES; ++k)
        result->n_phases += !isnan(result->phases[k].T);
    return status;
}

static int eos_flash_to_split(const eos_mixture *mixture, int pair, double a, double b,
                              const double z[], int options, eos_split *split, eos_scratch scratch)
{
    eos_multiphase result;
    const int status = eos_mixture_flash_body(mixture, pair, a, b, z, 2, options, &result, scratch);
    memcpy(split->phases, result.phases, sizeof split->phases);
    memcpy(split->fractions, result.fractions, sizeof split->fractions);
    return status;
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_flash_t_p_body(const eos_mixture *mixture, double T, double p, const double z[],
                               int options, eos_split *split, eos_scratch scratch)
{
    return eos_flash_to_split(mixture, EOS_T_P, T, p, z, options, split, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_flash_p_h_body(const eos_mixture *mixture, double p, double h, const double z[],
                               int options, eos_split *split, eos_scratch scratch)
{
    return eos_flash_to_split(mixture, EOS_P_H, p, h, z, options, split, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_flash_p_s_body(const eos_mixture *mixture, double p, double s, const double z[],
                               int options, eos_split *split, eos_scratch scratch)
{
    return eos_flash_to_split(mixture, EOS_P_S, p, s, z, options, split, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_flash_batch_body(const eos_mixture *mixture, int pair, size_t count,
                                 const double a[], const double b[], const double z[],
                                 int max_phases, int options, eos_multiphase results[],
                                 unsigned char status[], eos_scratch scratch)
{
    int failure = EOS_OK;
    for (size_t n = 0; n < count; ++n)
        failure = eos_note(status, n, failure,
                           eos_mixture_flash_body(mixture, pair, a[n], b[n], z + n * EOS_COMPONENTS,
                                                  max_phases, options, &results[n], scratch));
    return failure;
}

EOS_BODY(0)
int eos_multiphase_partial_body(const eos_multiphase *at, int of, int by, int held, double *slope)
{
    double volume = 0.0;
    for (int k = 0; k < at->n_phases && k < EOS_MAX_PHASES; ++k)
        volume += at->fractions[k] / at->phases[k].rho;
    const eos_response response = {at->phases[0].T, 1.0 / volume, at->phases[0].p,
                                   at->cv,          at->dp_dt,    at->dp_drho};
    return eos_partial_derivative(&response, of, by, held, slope);
}
