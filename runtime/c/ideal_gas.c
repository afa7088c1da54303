/* The ideal gas of any number of components, from the generated kernel for one. */
#include "ideal_gas.h"

#include "generated/ideal_gas.c"

#define EOS_GAS_CONSTANT 8.31446261815324

/* Takes EOS_IDEAL_GAS_PARAMETERS values for each component in turn, or NULL if none is known. */
static int eos_ideal_gas_prepare(eos_ideal_gas *gas, const double values[])
{
    memset(gas, 0, sizeof *gas);
    gas->has_heat_capacity = 1;
    for (int k = 0; k < EOS_COMPONENTS; ++k) {
        const double *own = values ? values + k * EOS_IDEAL_GAS_PARAMETERS : NULL;
        gas->molar_mass[k] = own ? own[0] : EOS_NAN;
        if (gas->molar_mass[k] <= 0.0 || isinf(gas->molar_mass[k]))
            return EOS_BAD_PARAMETER;
        if (!own || isnan(own[1])) {
            gas->has_heat_capacity = 0;
            continue;
        }
        /* The kernel has its parameters in alphabetical order. */
        memcpy(gas->components[k].parameters, own + 6, 7 * sizeof *own);
        memcpy(gas->components[k].parameters + 7, own + 1, 5 * sizeof *own);
        for (int n = 1; n < EOS_IDEAL_GAS_PARAMETERS; ++n)
            if (!isfinite(own[n]))
                return EOS_BAD_PARAMETER;
        eos_ideal_model_at_parameters(&gas->components[k]);
        if (gas->components[k].violated != 0.0)
            return EOS_BAD_PARAMETER;
    }
    return EOS_OK;
}

/* The energies over RT and cv over R, which are NaN without heat capacities; and kg/mol. */
typedef struct eos_ideal_values {
    eos_real a, u, cv, molar_mass;
} eos_ideal_values;

/* Each component counts as if it were alone at its own density, which gives the mixing entropy. */
EOS_HELPER eos_ideal_values eos_ideal_gas_at(const eos_ideal_gas *gas, eos_real T, eos_real rho,
                                             const eos_real *x)
{
    const eos_real start = eos_splat(gas->has_heat_capacity ? 0.0 : EOS_NAN);
    eos_ideal_values sum = {start, start, start, eos_splat(0.0)};
    for (int k = 0; k < EOS_COMPONENTS; ++k) {
        eos_ideal_derivatives_work work;
        eos_real A[EOS_IDEAL_DERIVATIVES_OUTPUTS];
        sum.molar_mass += x[k] * gas->molar_mass[k];
        if (!gas->has_heat_capacity)
            continue;
        const eos_real own = eos_select(x[k] > 0.0, x[k] * rho, eos_splat(1.0));
        eos_ideal_derivatives_at_temperature(&gas->components[k], &work, T);
        eos_ideal_derivatives_at_density(&gas->components[k], &work, own, A);
        sum.a += x[k] * A[0];
        sum.u += x[k] * A[2];
        sum.cv -= x[k] * A[5];
    }
    return sum;
}
