#include "export/mixture/state.h"

#include "export/mixture/call.c"
#include "export/units.c"

/* Keeps a phase that is not valid from being taken for another option. */
EOS_INLINE int eos_root_option(int phase) { return phase < 0 ? -1 : phase; }

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_state_t_rho_body(const eos_mixture *mixture, double T, double rho, const double x[],
                                 eos_state *state, eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_state, T, rho, x, EOS_AT_DENSITY, state, sizeof *state,
                    scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_state_t_p_body(const eos_mixture *mixture, double T, double p, const double x[],
                               int phase, eos_state *state, eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_state, T, p, x, eos_root_option(phase), state,
                    sizeof *state, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_partials_t_rho_body(const eos_mixture *mixture, double T, double rho,
                                    const double x[], eos_partials *partials, eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_partials, T, rho, x, EOS_AT_DENSITY, partials,
                    sizeof *partials, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_partials_t_p_body(const eos_mixture *mixture, double T, double p, const double x[],
                                  int phase, eos_partials *partials, eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_partials, T, p, x, eos_root_option(phase), partials,
                    sizeof *partials, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_excess_body(const eos_mixture *mixture, double T, double p, const double x[],
                            int phase, eos_excess *excess, eos_scratch scratch)
{
    return eos_call(mixture, eos_mix_task_excess, T, p, x, phase, excess, sizeof *excess, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_state_batch_body(const eos_mixture *mixture, int pair, size_t count,
                                 const double a[], const double b[], const double x[], int phase,
                                 eos_state states[], unsigned char status[], eos_scratch scratch)
{
    const int option =
        pair == EOS_T_RHO ? (int)EOS_AT_DENSITY : eos_root_option(pair == EOS_T_P ? phase : -1);
    int failure = EOS_OK;
    for (size_t n = 0; n < count; ++n)
        failure = eos_note(status, n, failure,
                           eos_call(mixture, eos_mix_task_state, a[n], b[n], x + n * EOS_COMPONENTS,
                                    option, &states[n], sizeof *states, scratch));
    return failure;
}

EOS_BODY(0)
int eos_mixture_state_to_mass_body(const eos_mixture *mixture, eos_state *state)
{
    return eos_convert_state(mixture->ideal_gas, state);
}
