#include "export/mixture/diagrams.h"

#include "export/mixture/call.c"
#include "mixture/diagram.h"

static int eos_draw(const eos_mixture *mixture, int kind, double a, double b, const double *z,
                    int capacity, eos_curve_point points[], int *count)
{
    const eos_substance substance = eos_substance_of(mixture);
    const eos_mix_request request = {a, b, z, capacity};
    double workspace[EOS_WORKSPACE / sizeof(double)];
    return eos_mix_draw_diagram(&substance, kind, request, (double *)(void *)points, count,
                                eos_scratch_in(workspace, sizeof workspace));
}

int eos_mixture_critical_point(const eos_mixture *mixture, const double x[], int options,
                               eos_state *state)
{
    return eos_call(mixture, eos_mix_task_critical, 0.0, 0.0, x, options & EOS_PUBLIC_OPTIONS,
                    state, sizeof *state);
}

int eos_mixture_isotherm(const eos_mixture *mixture, double T, double p_max, int capacity,
                         eos_curve_point points[], int *count)
{
    return eos_draw(mixture, EOS_ISOTHERM, T, p_max, NULL, capacity, points, count);
}

int eos_mixture_isobar(const eos_mixture *mixture, double p, int capacity, eos_curve_point points[],
                       int *count)
{
    return eos_draw(mixture, EOS_ISOBAR, p, 0.0, NULL, capacity, points, count);
}

int eos_mixture_envelope(const eos_mixture *mixture, const double z[], double p_min, double p_max,
                         int capacity, eos_curve_point points[], int *count)
{
    return eos_draw(mixture, EOS_ENVELOPE, p_min, p_max, z, capacity, points, count);
}

int eos_mixture_whole_envelope(const eos_mixture *mixture, const double z[], double p_min,
                               double p_max, int capacity, eos_curve_point points[], int *count)
{
    return eos_draw(mixture, EOS_WHOLE_ENVELOPE, p_min, p_max, z, capacity, points, count);
}

int eos_mixture_critical_line(const eos_mixture *mixture, double p_max, int capacity,
                              eos_curve_point points[], int *count)
{
    return eos_draw(mixture, EOS_CRITICAL_LINE, p_max, 0.0, NULL, capacity, points, count);
}

int eos_mixture_three_phases_t(const eos_mixture *mixture, double T, eos_three_phases *result)
{
    return eos_call(mixture, eos_mix_task_three_phases, T, 0.0, NULL, 0, result, sizeof *result);
}

int eos_mixture_three_phases_p(const eos_mixture *mixture, double p, eos_three_phases *result)
{
    return eos_call(mixture, eos_mix_task_three_phases, p, 0.0, NULL, EOS_AT_PRESSURE, result,
                    sizeof *result);
}

int eos_mixture_azeotrope_t(const eos_mixture *mixture, double T, int options,
                            eos_tie_line *tie_line)
{
    return eos_call(mixture, eos_mix_task_azeotrope, T, 0.0, NULL, options & EOS_PUBLIC_OPTIONS,
                    tie_line, sizeof *tie_line);
}

int eos_mixture_azeotrope_p(const eos_mixture *mixture, double p, int options,
                            eos_tie_line *tie_line)
{
    return eos_call(mixture, eos_mix_task_azeotrope, p, 0.0, NULL,
                    (options & EOS_PUBLIC_OPTIONS) | EOS_AT_PRESSURE, tie_line, sizeof *tie_line);
}
