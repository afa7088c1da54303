/* The solvers for mixtures. Each result is one of the structs of mixture.h, a double to a row. */
#include "bindings/binding.h"
#include "mixture/mixture.c"

size_t eos_prepared_size(void) { return sizeof(eos_mixture); }

/* The ideal gases' parameters follow the model's. */
int eos_prepare(void *prepared, const double *parameters)
{
    return eos_mixture_prepare((eos_mixture *)prepared, parameters, parameters + EOS_PARAMETERS);
}

static void eos_scatter(const eos_batch *batch, size_t n, const void *result, size_t size)
{
    for (size_t k = 0; k < size / sizeof(double); ++k)
        memcpy(&batch->out[k * batch->pitch + n], (const char *)result + k * sizeof(double),
               sizeof(double));
}

#define EOS_A (batch->a[n * batch->a_step])
#define EOS_B (batch->b[n * batch->b_step])
#define EOS_X (batch->x + n * batch->x_step)

/* The body of a binding that calls `function`, with these arguments, for each state. */
#define EOS_FOR_EACH(type, function, ...)                                                 \
    int failure = EOS_OK;                                                                 \
    for (size_t n = 0; n < batch->count; ++n) {                                           \
        type result;                                                                      \
        const int status = function((const eos_mixture *)prepared, __VA_ARGS__, &result); \
        eos_scatter(batch, n, &result, sizeof result);                                    \
        failure = eos_report(batch, n, status, failure);                                  \
    }                                                                                     \
    return failure

EOS_BINDING(state_t_rho)
{
    EOS_FOR_EACH(eos_state, eos_mixture_state_t_rho, EOS_A, EOS_B, EOS_X);
}

EOS_BINDING(state_t_p)
{
    EOS_FOR_EACH(eos_state, eos_mixture_state_t_p, EOS_A, EOS_B, EOS_X, batch->option);
}

EOS_BINDING(partials_t_rho)
{
    EOS_FOR_EACH(eos_partials, eos_mixture_partials_t_rho, EOS_A, EOS_B, EOS_X);
}

EOS_BINDING(partials_t_p)
{
    EOS_FOR_EACH(eos_partials, eos_mixture_partials_t_p, EOS_A, EOS_B, EOS_X, batch->option);
}

EOS_BINDING(excess_t_p)
{
    EOS_FOR_EACH(eos_excess, eos_mixture_excess, EOS_A, EOS_B, EOS_X, batch->option);
}

EOS_BINDING(stability_t_p)
{
    EOS_FOR_EACH(eos_stability, eos_mixture_stability, EOS_A, EOS_B, EOS_X);
}

EOS_BINDING(bubble_t)
{
    EOS_FOR_EACH(eos_tie_line, eos_mixture_bubble_t, EOS_A, EOS_X, batch->option);
}

EOS_BINDING(bubble_p)
{
    EOS_FOR_EACH(eos_tie_line, eos_mixture_bubble_p, EOS_A, EOS_X, batch->option);
}

EOS_BINDING(dew_t)
{
    EOS_FOR_EACH(eos_tie_line, eos_mixture_dew_t, EOS_A, EOS_X, batch->option);
}

EOS_BINDING(dew_p)
{
    EOS_FOR_EACH(eos_tie_line, eos_mixture_dew_p, EOS_A, EOS_X, batch->option);
}

EOS_BINDING(flash_t_p)
{
    EOS_FOR_EACH(eos_split, eos_mixture_flash_t_p, EOS_A, EOS_B, EOS_X, batch->option);
}

EOS_BINDING(flash_p_h)
{
    EOS_FOR_EACH(eos_split, eos_mixture_flash_p_h, EOS_A, EOS_B, EOS_X, batch->option);
}

EOS_BINDING(flash_p_s)
{
    EOS_FOR_EACH(eos_split, eos_mixture_flash_p_s, EOS_A, EOS_B, EOS_X, batch->option);
}

EOS_BINDING(critical_point)
{
    EOS_FOR_EACH(eos_state, eos_mixture_critical_point, EOS_X, batch->option);
}

/* The body of a binding for one diagram. The option is the capacity, and the result is the number
 * of points followed by the points themselves. */
#define EOS_DIAGRAM(function, ...)                                                          \
    const size_t n = 0;                                                                     \
    int count = 0;                                                                          \
    const int status = function((const eos_mixture *)prepared, __VA_ARGS__, batch->option,  \
                                (eos_curve_point *)(void *)(batch->out + 1), &count);       \
    batch->out[0] = count;                                                                  \
    return eos_report(batch, n, status, EOS_OK)

EOS_BINDING(diagram_isotherm) { EOS_DIAGRAM(eos_mixture_isotherm, EOS_A, EOS_B); }
EOS_BINDING(diagram_isobar) { EOS_DIAGRAM(eos_mixture_isobar, EOS_A); }
EOS_BINDING(diagram_envelope) { EOS_DIAGRAM(eos_mixture_envelope, EOS_X, EOS_A, EOS_B); }
EOS_BINDING(diagram_critical_line) { EOS_DIAGRAM(eos_mixture_critical_line, EOS_A); }
