#include "export/mixture/state.h"

#include "export/mixture/call.c"

/* Keeps a phase that is not valid from being taken for another option. */
EOS_INLINE int eos_root_option(int phase) { return phase < 0 ? -1 : phase; }

int eos_mixture_state_t_rho(const eos_mixture *mixture, double T, double rho, const double x[],
                            eos_state *state)
{
    return eos_call(mixture, eos_mix_task_state, T, rho, x, EOS_AT_DENSITY, state, sizeof *state);
}

int eos_mixture_state_t_p(const eos_mixture *mixture, double T, double p, const double x[],
                          int phase, eos_state *state)
{
    return eos_call(mixture, eos_mix_task_state, T, p, x, eos_root_option(phase), state,
                    sizeof *state);
}

int eos_mixture_partials_t_rho(const eos_mixture *mixture, double T, double rho, const double x[],
                               eos_partials *partials)
{
    return eos_call(mixture, eos_mix_task_partials, T, rho, x, EOS_AT_DENSITY, partials,
                    sizeof *partials);
}

int eos_mixture_partials_t_p(const eos_mixture *mixture, double T, double p, const double x[],
                             int phase, eos_partials *partials)
{
    return eos_call(mixture, eos_mix_task_partials, T, p, x, eos_root_option(phase), partials,
                    sizeof *partials);
}

int eos_mixture_excess(const eos_mixture *mixture, double T, double p, const double x[], int phase,
                       eos_excess *excess)
{
    return eos_call(mixture, eos_mix_task_excess, T, p, x, phase, excess, sizeof *excess);
}
