/* How the functions for a pure fluid reach the solvers. */
#include "export/pure/fluid.h"

#include "export/derivatives.c"
#include "model/own_gas.c"

static const eos_model_table eos_joined_table = {
    &eos_derivatives_kernel, &eos_isotherm_kernel, NULL,       NULL, EOS_COMPONENTS, EOS_HAS_LOOP,
    EOS_FALSE_LOOPS,         EOS_CRITICAL_BETA,    EOS_OWN_GAS};

#include "pure/solver.h"

#define EOS_WORKSPACE                                                                        \
    EOS_LARGER(EOS_PURE_WORKSPACE(EOS_DERIVATIVES_BYTES + EOS_ISOTHERM_BYTES, EOS_HAS_LOOP), \
               EOS_MODEL_WORKSPACE)

static eos_substance eos_substance_of(const eos_fluid *fluid)
{
    const eos_substance substance = {&eos_joined_table, &fluid->model.head, &fluid->ideal_gas,
                                     &fluid->curve};
    return substance;
}

EOS_BODY(EOS_WORKSPACE)
int eos_fluid_prepare_body(eos_fluid *fluid, const double parameters[], const double ideal_gas[],
                           eos_scratch scratch)
{
    const eos_substance substance = eos_substance_of(fluid);
    memset(fluid, 0, sizeof *fluid);
    int status = eos_model_prepare_body(&fluid->model, parameters, scratch);
    if (status || (status = eos_prepare_ideal_gases(1, ideal_gas, &fluid->ideal_gas))) {
        fluid->curve.Tc = fluid->curve.rhoc = fluid->curve.pc = EOS_NAN;
        fluid->curve.critical_status = status;
    } else {
        eos_prepare_fluid(&substance, &fluid->curve, scratch);
        eos_prepare_flashes(&substance, &fluid->curve, scratch);
    }
    fluid->critical_temperature = fluid->curve.Tc;
    fluid->critical_density = fluid->curve.rhoc;
    fluid->critical_pressure = fluid->curve.pc;
    fluid->critical_status = fluid->curve.critical_status;
    return status;
}

EOS_KERNEL int eos_call(const eos_fluid *fluid, eos_task *task, const eos_batch *batch,
                        eos_scratch scratch)
{
    const eos_substance substance = eos_substance_of(fluid);
    return eos_run_task(&substance, task, batch, scratch);
}

EOS_HELPER int eos_call_one(const eos_fluid *fluid, eos_task *task, double a, double b, int option,
                            void *out, size_t bytes, eos_scratch scratch)
{
    const eos_batch batch = eos_one_state(&a, &b, NULL, option, out, bytes);
    return eos_call(fluid, task, &batch, scratch);
}
