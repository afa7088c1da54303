#include "export/pure/surface.h"

#include "export/pure/call.c"

EOS_BODY(EOS_WORKSPACE)
int eos_surface_tension_body(const eos_fluid *fluid, double T, double kappa0, double *tension,
                             eos_scratch scratch)
{
    return eos_call_one(fluid, eos_task_surface, T, kappa0, 0, tension, sizeof *tension, scratch);
}
