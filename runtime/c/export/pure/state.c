#include "export/pure/state.h"

#include "export/pure/call.c"

int eos_state_t_rho(const eos_fluid *fluid, double T, double rho, eos_state *state)
{
    return eos_call_one(fluid, eos_task_state, T, rho, 0, state, sizeof *state);
}

int eos_state_t_p(const eos_fluid *fluid, double T, double p, int phase, eos_state *state)
{
    return eos_call_one(fluid, eos_task_state_t_p, T, p, phase, state, sizeof *state);
}

int eos_critical_point(const eos_fluid *fluid, eos_state *state)
{
    return eos_call_one(fluid, eos_task_critical, 0.0, 0.0, 0, state, sizeof *state);
}

int eos_density_batch(const eos_fluid *fluid, size_t count, const double T[], const double p[],
                      int phase, double rho[], unsigned char status[])
{
    const eos_batch batch = {count, T, 1, p, 1, NULL, 0, phase, 1, rho, count, status};
    return eos_call(fluid, eos_task_density, &batch);
}
