#include "export/pure/saturation.h"

#include "export/pure/call.c"

EOS_BODY(EOS_WORKSPACE)
int eos_saturation_t_body(const eos_fluid *fluid, double T, eos_saturation *phases,
                          eos_scratch scratch)
{
    return eos_call_one(fluid, eos_task_saturation, T, 0.0, 0, phases, sizeof *phases, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_saturation_p_body(const eos_fluid *fluid, double p, eos_saturation *phases,
                          eos_scratch scratch)
{
    return eos_call_one(fluid, eos_task_saturation, p, 0.0, 1, phases, sizeof *phases, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_spinodal_body(const eos_fluid *fluid, double T, eos_saturation *phases, eos_scratch scratch)
{
    return eos_call_one(fluid, eos_task_spinodal, T, 0.0, 0, phases, sizeof *phases, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_fluid_set_reference_state_body(eos_fluid *fluid, int state, eos_scratch scratch)
{
    const eos_substance substance = eos_substance_of(fluid);
    return eos_shift_ideal_gas(&substance, &fluid->ideal_gas, state, scratch);
}
