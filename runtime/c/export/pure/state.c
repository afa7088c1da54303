#include "export/pure/state.h"

#include "export/pure/call.c"
#include "export/units.c"

EOS_BODY(EOS_WORKSPACE)
int eos_state_t_rho_body(const eos_fluid *fluid, double T, double rho, eos_state *state,
                         eos_scratch scratch)
{
    return eos_call_one(fluid, eos_task_state, T, rho, 0, state, sizeof *state, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_state_t_p_body(const eos_fluid *fluid, double T, double p, int phase, eos_state *state,
                       eos_scratch scratch)
{
    return eos_call_one(fluid, eos_task_state_t_p, T, p, phase, state, sizeof *state, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_critical_point_body(const eos_fluid *fluid, eos_state *state, eos_scratch scratch)
{
    return eos_call_one(fluid, eos_task_critical, 0.0, 0.0, 0, state, sizeof *state, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_density_batch_body(const eos_fluid *fluid, size_t count, const double T[], const double p[],
                           int phase, double rho[], unsigned char status[], eos_scratch scratch)
{
    const eos_batch batch = {count, T, 1, p, 1, NULL, 0, phase, 1, rho, count, status};
    return eos_call(fluid, eos_task_density, &batch, scratch);
}

EOS_BODY(0)
int eos_state_to_mass_body(const eos_fluid *fluid, eos_state *state)
{
    return eos_convert_state(&fluid->ideal_gas, state);
}
