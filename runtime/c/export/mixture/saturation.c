#include "export/mixture/saturation.h"

#include "export/mixture/call.c"
#include "mixture/curves.h"

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_bubble_t_body(const eos_mixture *mixture, double T, const double x[], int options,
                              eos_tie_line *tie_line, eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_boundary, T, 0.0, x, options & EOS_PUBLIC_OPTIONS,
                    tie_line, sizeof *tie_line, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_bubble_p_body(const eos_mixture *mixture, double p, const double x[], int options,
                              eos_tie_line *tie_line, eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_boundary, p, 0.0, x,
                    (options & EOS_PUBLIC_OPTIONS) | EOS_AT_PRESSURE, tie_line, sizeof *tie_line,
                    scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_dew_t_body(const eos_mixture *mixture, double T, const double y[], int options,
                           eos_tie_line *tie_line, eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_boundary, T, 0.0, y,
                    (options & EOS_PUBLIC_OPTIONS) | EOS_DEW, tie_line, sizeof *tie_line, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_dew_p_body(const eos_mixture *mixture, double p, const double y[], int options,
                           eos_tie_line *tie_line, eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_boundary, p, 0.0, y,
                    (options & EOS_PUBLIC_OPTIONS) | EOS_DEW | EOS_AT_PRESSURE, tie_line,
                    sizeof *tie_line, scratch);
}
