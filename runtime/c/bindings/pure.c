/* The solvers for a pure fluid. Each task says what it takes and gives. */
#include "bindings/binding.h"
#include "pure/flash.c"
#include "pure/saturation.c"
#include "pure/state.c"
#include "pure/surface.c"

size_t eos_prepared_size(void) { return sizeof(eos_fluid); }

/* The ideal gas follows the model's parameters. */
int eos_prepare(void *prepared, const double *parameters)
{
    return eos_fluid_prepare((eos_fluid *)prepared, parameters, parameters + EOS_PARAMETERS);
}

#define EOS_RUN_TASK(task, width) eos_run((const eos_fluid *)prepared, task, width, batch, 1)

EOS_BINDING(state) { return EOS_RUN_TASK(eos_task_state, EOS_STATE_WIDTH); }
EOS_BINDING(state_t_p) { return EOS_RUN_TASK(eos_task_state_t_p, EOS_STATE_WIDTH); }
EOS_BINDING(density) { return EOS_RUN_TASK(eos_task_density, 1); }
EOS_BINDING(pure_critical) { return EOS_RUN_TASK(eos_task_critical, EOS_STATE_WIDTH); }
EOS_BINDING(dome) { return EOS_RUN_TASK(eos_task_dome, 4); }
EOS_BINDING(saturation) { return EOS_RUN_TASK(eos_task_saturation, 2 * EOS_STATE_WIDTH); }
EOS_BINDING(spinodal) { return EOS_RUN_TASK(eos_task_spinodal, 2 * EOS_STATE_WIDTH); }
EOS_BINDING(pure_flash) { return EOS_RUN_TASK(eos_task_flash, EOS_EQUILIBRIUM_WIDTH); }
EOS_BINDING(surface_tension) { return EOS_RUN_TASK(eos_task_surface, 1); }
