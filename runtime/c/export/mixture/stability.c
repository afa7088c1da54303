#include "export/mixture/stability.h"

#include "export/mixture/call.c"

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_stability_body(const eos_mixture *mixture, double T, double p, const double z[],
                               eos_stability *stability, eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_stability, T, p, z, 0, stability, sizeof *stability,
                    scratch);
}
