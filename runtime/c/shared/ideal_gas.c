/* The ideal gas of any number of components, from the generated kernel for one. */
#include "shared/substance.h"

#include "generated/ideal_gas.c"

static int eos_prepare_ideal_gas(const double *values, eos_ideal_gas *gas)
{
    eos_ideal_model_at_parameters_scratch scratch;
    memset(gas, 0, sizeof *gas);
    gas->molar_mass = values ? values[0] : EOS_NAN;
    if (gas->molar_mass <= 0.0 || isinf(gas->molar_mass))
        return EOS_BAD_PARAMETER;
    if (!values || isnan(values[1]))
        return EOS_OK;
    for (int k = 1; k < EOS_IDEAL_GAS_PARAMETERS; ++k)
        if (!isfinite(values[k]))
            return EOS_BAD_PARAMETER;
    /* The kernel has its parameters in alphabetical order. */
    eos_copy(7, values + 6, gas->model.parameters);
    eos_copy(5, values + 1, gas->model.parameters + 7);
    eos_ideal_model_at_parameters(&gas->model, &scratch);
    gas->has_heat_capacity = 1;
    return gas->model.head.violated == 0.0 ? EOS_OK : EOS_BAD_PARAMETER;
}

/* Takes EOS_IDEAL_GAS_PARAMETERS values for each component in turn, or NULL if none is known. */
EOS_INTERNAL int eos_prepare_ideal_gases(int n, const double *values, eos_ideal_gas *gases)
{
    int status = EOS_OK;
    for (int i = 0; i < n && !status; ++i)
        status =
            eos_prepare_ideal_gas(values ? values + i * EOS_IDEAL_GAS_PARAMETERS : NULL, gases + i);
    return status;
}

EOS_INTERNAL int eos_has_heat_capacities(const eos_substance *substance)
{
    int all = 1;
    for (int i = 0; i < EOS_TABLE(substance)->components; ++i)
        all &= substance->gases[i].has_heat_capacity;
    return all || EOS_TABLE(substance)->own_gas;
}

/* Each component counts as if it were alone at its own density, which gives the mixing entropy. */
EOS_INTERNAL eos_ideal_values eos_ideal_gas_at(const eos_substance *substance, eos_real T,
                                               eos_real rho, const eos_real *x)
{
    const eos_real zero = eos_splat(0.0);
    eos_ideal_values sum = {zero, zero, zero, zero};
    const eos_own_gas *const declared = EOS_TABLE(substance)->own_gas;
    if (declared) {
        eos_real A[3];
        declared->at(substance->model, T, x, A);
        sum.a = A[0], sum.u = A[1], sum.cv = -A[2];
    }
    for (int i = 0; i < EOS_TABLE(substance)->components; ++i) {
        const eos_ideal_gas *const gas = &substance->gases[i];
        eos_ideal_derivatives_work work;
        eos_ideal_derivatives_scratch scratch;
        eos_real A[EOS_AR_COUNT];
        sum.molar_mass += x[i] * gas->molar_mass;
        /* A trace whose density underflows adds nothing, whatever it is given. */
        const eos_real own = eos_select(x[i] > DBL_MIN, x[i] * rho, eos_splat(1.0));
        if (gas->enthalpy != 0.0 || gas->entropy != 0.0) {
            const double R = substance->model->gas_constant;
            sum.u += x[i] * gas->enthalpy / (R * T);
            sum.a += x[i] * (gas->enthalpy / (R * T) - gas->entropy / R);
        }
        if (declared) {
            sum.a += x[i] * eos_log(own);
        } else if (gas->has_heat_capacity) {
            eos_ideal_derivatives_at_temperature(&gas->model, &work.head, T, &scratch);
            eos_ideal_derivatives_at_density(&gas->model, &work.head, own, A, &scratch);
            sum.a += x[i] * A[EOS_AR00];
            sum.u += x[i] * A[EOS_AR10];
            sum.cv -= x[i] * A[EOS_AR20];
        } else {
            sum.a = sum.u = sum.cv = eos_splat(EOS_NAN);
        }
    }
    return sum;
}
