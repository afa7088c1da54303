/* The ideal gas that a model declares, for its table. EOS_OWN_GAS is NULL if it declares none. */
#include "model.c"

#ifdef EOS_OWN_GAS_OUTPUTS
/* The kernel gives A00, then A10, then A20, for each component at unit density. */
static void eos_own_gas_at(const void *model, eos_real T, const eos_real *x, eos_real *sums)
{
    eos_own_gas_work work;
    eos_own_gas_scratch scratch;
    eos_real A[EOS_OWN_GAS_OUTPUTS];
    eos_own_gas_kernel.at_temperature(model, &work.head, T, &scratch);
    eos_own_gas_kernel.at_density(model, &work.head, eos_splat(1.0), A, &scratch);
    for (int k = 0; k < 3; ++k) {
        sums[k] = eos_splat(0.0);
        for (int i = 0; i < EOS_COMPONENTS; ++i)
            sums[k] += x[i] * A[k * EOS_COMPONENTS + i];
    }
}

static const eos_own_gas eos_declared_gas = {eos_own_gas_at};
#define EOS_OWN_GAS (&eos_declared_gas)
#else
#define EOS_OWN_GAS NULL
#endif
