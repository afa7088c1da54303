#include "export/mixture/diagrams.h"

#include "export/mixture/call.c"
#include "mixture/diagram.h"

static int eos_draw(const eos_mixture *mixture, int kind, double a, double b, const double *z,
                    int capacity, eos_curve_point points[], int *count, eos_scratch scratch)
{
    const eos_substance substance = eos_substance_of(mixture);
    const eos_mix_request request = {a, b, z, capacity};
    return eos_mix_draw_diagram(&substance, kind, request, (double *)(void *)points, count,
                                scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_critical_point_body(const eos_mixture *mixture, const double x[], int options,
                                    eos_state *state, eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_critical, 0.0, 0.0, x, options & EOS_PUBLIC_OPTIONS,
                    state, sizeof *state, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_isotherm_body(const eos_mixture *mixture, double T, double p_max, int capacity,
                              eos_curve_point points[], int *count, eos_scratch scratch)
{
    return eos_draw(mixture, EOS_ISOTHERM, T, p_max, NULL, capacity, points, count, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_isobar_body(const eos_mixture *mixture, double p, int capacity,
                            eos_curve_point points[], int *count, eos_scratch scratch)
{
    return eos_draw(mixture, EOS_ISOBAR, p, 0.0, NULL, capacity, points, count, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_envelope_body(const eos_mixture *mixture, const double z[], double p_min,
                              double p_max, int capacity, eos_curve_point points[], int *count,
                              eos_scratch scratch)
{
    return eos_draw(mixture, EOS_ENVELOPE, p_min, p_max, z, capacity, points, count, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_whole_envelope_body(const eos_mixture *mixture, const double z[], double p_min,
                                    double p_max, int capacity, eos_curve_point points[],
                                    int *count, eos_scratch scratch)
{
    return eos_draw(mixture, EOS_WHOLE_ENVELOPE, p_min, p_max, z, capacity, points, count, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_critical_line_body(const eos_mixture *mixture, double p_max, int capacity,
                                   eos_curve_point points[], int *count, eos_scratch scratch)
{
    return eos_draw(mixture, EOS_CRITICAL_LINE, p_max, 0.0, NULL, capacity, points, count, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_three_phases_t_body(const eos_mixture *mixture, double T, eos_three_phases *result,
                                    eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_three_phases, T, 0.0, NULL, 0, result, sizeof *result,
                    scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_three_phases_p_body(const eos_mixture *mixture, double p, eos_three_phases *result,
                                    eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_three_phases, p, 0.0, NULL, EOS_AT_PRESSURE, result,
                    sizeof *result, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_azeotrope_t_body(const eos_mixture *mixture, double T, int options,
                                 eos_tie_line *tie_line, eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_azeotrope, T, 0.0, NULL, options & EOS_PUBLIC_OPTIONS,
                    tie_line, sizeof *tie_line, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_azeotrope_p_body(const eos_mixture *mixture, double p, int options,
                                 eos_tie_line *tie_line, eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_azeotrope, p, 0.0, NULL,
                    (options & EOS_PUBLIC_OPTIONS) | EOS_AT_PRESSURE, tie_line, sizeof *tie_line,
                    scratch);
}
