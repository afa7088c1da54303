#include "export/pure/saturation.h"

#include "export/pure/call.c"

int eos_saturation_t(const eos_fluid *fluid, double T, eos_saturation *phases)
{
    return eos_call_one(fluid, eos_task_saturation, T, 0.0, 0, phases, sizeof *phases);
}

int eos_saturation_p(const eos_fluid *fluid, double p, eos_saturation *phases)
{
    return eos_call_one(fluid, eos_task_saturation, p, 0.0, 1, phases, sizeof *phases);
}

int eos_spinodal(const eos_fluid *fluid, double T, eos_saturation *phases)
{
    return eos_call_one(fluid, eos_task_spinodal, T, 0.0, 0, phases, sizeof *phases);
}

int eos_fluid_set_reference_state(eos_fluid *fluid, int state)
{
    const eos_substance substance = eos_substance_of(fluid);
    double workspace[EOS_WORKSPACE / sizeof(double)];
    return eos_shift_ideal_gas(&substance, &fluid->ideal_gas, state,
                               eos_scratch_in(workspace, sizeof workspace));
}
