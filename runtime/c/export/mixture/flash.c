#include "export/mixture/flash.h"

#include "export/mixture/call.c"
#include "mixture/split.h"

static int eos_flash_to_split(const eos_mixture *mixture, int pair, double a, double b,
                              const double z[], int options, eos_split *split)
{
    eos_multiphase result;
    const int status = eos_mixture_flash(mixture, pair, a, b, z, 2, options, &result);
    memcpy(split->phases, result.phases, sizeof split->phases);
    memcpy(split->fractions, result.fractions, sizeof split->fractions);
    return status;
}

int eos_mixture_flash(const eos_mixture *mixture, int pair, double a, double b, const double z[],
                      int max_phases, int options, eos_multiphase *result)
{
    const int known =
        pair >= EOS_T_P && pair <= EOS_P_Q && max_phases >= 2 && max_phases <= EOS_MAX_PHASES;
    const int option =
        known ? (options & EOS_PUBLIC_OPTIONS) + pair * EOS_PER_PAIR + max_phases * EOS_PER_PHASE
              : 0;
    const size_t bytes = offsetof(eos_multiphase, n_phases);
    eos_fill((int)(bytes / sizeof(double)), EOS_NAN, (double *)(void *)result);
    const int status = known ? eos_call(mixture, eos_mix_task_flash, a, b, z, option, result, bytes)
                             : EOS_BAD_ARGUMENT;
    result->n_phases = 0;
    for (int k = 0; k < EOS_MAX_PHASES; ++k)
        result->n_phases += !isnan(result->phases[k].T);
    return status;
}

int eos_mixture_flash_t_p(const eos_mixture *mixture, double T, double p, const double z[],
                          int options, eos_split *split)
{
    return eos_flash_to_split(mixture, EOS_T_P, T, p, z, options, split);
}

int eos_mixture_flash_p_h(const eos_mixture *mixture, double p, double h, const double z[],
                          int options, eos_split *split)
{
    return eos_flash_to_split(mixture, EOS_P_H, p, h, z, options, split);
}

int eos_mixture_flash_p_s(const eos_mixture *mixture, double p, double s, const double z[],
                          int options, eos_split *split)
{
    return eos_flash_to_split(mixture, EOS_P_S, p, s, z, options, split);
}
