#include "export/pure/surface.h"

#include "export/pure/call.c"

int eos_surface_tension(const eos_fluid *fluid, double T, double kappa0, double *tension)
{
    return eos_call_one(fluid, eos_task_surface, T, kappa0, 0, tension, sizeof *tension);
}
