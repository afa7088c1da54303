#include "export/mixture/mass.h"

#include "export/mixture/flash.c"
#include "export/units.c"

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_mass_flash_body(const eos_mixture *mixture, int pair, double a, double b,
                                const double z[], int max_phases, int options,
                                eos_multiphase *result, eos_scratch scratch)
{
    double x[EOS_COMPONENTS], moles = 0.0;
    if (!eos_read_composition(EOS_COMPONENTS, z, x))
        return eos_refuse_flash(EOS_BAD_COMPOSITION, result);
    for (int i = 0; i < EOS_COMPONENTS; ++i)
        moles += x[i] /= mixture->ideal_gas[i].molar_mass;
    if (isnan(moles) || pair >= EOS_T_Q)
        return eos_refuse_flash(isnan(moles) ? EOS_NO_IDEAL_GAS : EOS_BAD_ARGUMENT, result);
    for (int i = 0; i < EOS_COMPONENTS; ++i)
        x[i] /= moles;
    eos_pair_to_molar(pair, 1.0 / moles, &a, &b);
    const int status =
        eos_mixture_flash_body(mixture, pair, a, b, x, max_phases, options, result, scratch);
    result->cv *= moles, result->dp_drho *= moles;
    for (int k = 0; k < result->n_phases; ++k) {
        result->fractions[k] *= result->phases[k].molar_mass * moles;
        eos_convert_state(mixture->ideal_gas, &result->phases[k]);
    }
    return status;
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_mass_flash_batch_body(const eos_mixture *mixture, int pair, size_t count,
                                      const double a[], const double b[], const double z[],
                                      int max_phases, int options, eos_multiphase results[],
                                      unsigned char status[], eos_scratch scratch)
{
    int failure = EOS_OK;
    for (size_t n = 0; n < count; ++n)
        failure =
            eos_note(status, n, failure,
                     eos_mixture_mass_flash_body(mixture, pair, a[n], b[n], z + n * EOS_COMPONENTS,
                                                 max_phases, options, &results[n], scratch));
    return failure;
}
