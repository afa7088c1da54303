#include "export/mixture/stability.h"

#include "export/mixture/call.c"

int eos_mixture_stability(const eos_mixture *mixture, double T, double p, const double z[],
                          eos_stability *stability)
{
    return eos_call(mixture, eos_mix_task_stability, T, p, z, 0, stability, sizeof *stability);
}
