#include "export/pure/mass.h"

#include "export/pure/flash.c"
#include "export/units.c"

/* From molar units if `factor` is the molar mass, and back to them if it is its inverse. */
EOS_KERNEL void eos_rescale(size_t count, const eos_equilibrium from[], double factor,
                            eos_equilibrium to[])
{
    const double inverse = 1.0 / factor;
    for (size_t n = 0; n < count; ++n) {
        eos_equilibrium e = from[n];
        e.rho *= factor, e.rho_vapor *= factor, e.rho_liquid *= factor;
        e.u *= inverse, e.h *= inverse, e.s *= inverse, e.cv *= inverse;
        to[n] = e;
    }
}

EOS_BODY(EOS_WORKSPACE)
int eos_mass_flash_batch_body(const eos_fluid *fluid, int pair, size_t count, const double a[],
                              const double b[], const eos_equilibrium hints[],
                              eos_equilibrium out[], unsigned char status[], eos_scratch scratch)
{
    const double M = fluid->ideal_gas.molar_mass;
    int failure = EOS_OK;
    for (size_t first = 0; first < count; first += EOS_FLASH_RUN) {
        const size_t run = eos_run_length(count, first);
        double molar[2][EOS_FLASH_RUN];
        for (size_t n = 0; n < run; ++n) {
            molar[0][n] = a[first + n], molar[1][n] = b[first + n];
            eos_pair_to_molar(pair, M, &molar[0][n], &molar[1][n]);
        }
        if (hints)
            eos_rescale(run, hints + first, 1.0 / M, out + first);
        const int result = eos_flash_batch_from_body(
            fluid, isnan(M) ? -1 : pair, run, molar[0], molar[1], hints ? out + first : NULL,
            out + first, status ? status + first : NULL, scratch);
        failure = failure ? failure : result;
        eos_rescale(run, out + first, M, out + first);
    }
    if (status && isnan(M))
        memset(status, EOS_NO_IDEAL_GAS, count);
    return failure && isnan(M) ? EOS_NO_IDEAL_GAS : failure;
}

EOS_BODY(EOS_WORKSPACE)
int eos_mass_flash_body(const eos_fluid *fluid, int pair, double a, double b,
                        const eos_equilibrium *hint, eos_equilibrium *out, eos_scratch scratch)
{
    return eos_mass_flash_batch_body(fluid, pair, 1, &a, &b, hint, out, NULL, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mass_partial_batch_body(const eos_fluid *fluid, size_t count, const eos_equilibrium at[],
                                int of, int by, int held, double slopes[], eos_scratch scratch)
{
    const double M = fluid->ideal_gas.molar_mass;
    /* By eos_variable, the number per kilogram over the molar one. */
    const double factors[] = {1.0, 1.0, M, 1.0 / M, 1.0 / M, 1.0 / M};
    int failure = EOS_OK;
    for (size_t first = 0; first < count; first += EOS_FLASH_RUN) {
        const size_t run = eos_run_length(count, first);
        eos_equilibrium molar[EOS_FLASH_RUN];
        eos_rescale(run, at + first, 1.0 / M, molar);
        const int result =
            eos_partial_batch_body(fluid, run, molar, of, by, held, slopes + first, scratch);
        failure = failure ? failure : result;
        for (size_t n = 0; n < run && result != EOS_BAD_ARGUMENT; ++n)
            slopes[first + n] *= factors[of] / factors[by];
    }
    return failure && isnan(M) ? EOS_NO_IDEAL_GAS : failure;
}

EOS_BODY(EOS_WORKSPACE)
int eos_mass_partial_body(const eos_fluid *fluid, const eos_equilibrium *at, int of, int by,
                          int held, double *slope, eos_scratch scratch)
{
    return eos_mass_partial_batch_body(fluid, 1, at, of, by, held, slope, scratch);
}
