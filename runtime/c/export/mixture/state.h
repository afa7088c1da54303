#ifndef EOS_MIXTURE_STATE_FUNCTIONS_H
#define EOS_MIXTURE_STATE_FUNCTIONS_H

#include "export/mixture/mixture.h"

/* One homogeneous phase at T and rho. */
int eos_mixture_state_t_rho(const eos_mixture *mixture, double T, double rho, const double x[],
                            eos_state *state);

/* One homogeneous phase at T and p, which may be one that would split. `phase` is EOS_LIQUID,
 * EOS_VAPOR, or EOS_STABLE for the density of least Gibbs energy. */
int eos_mixture_state_t_p(const eos_mixture *mixture, double T, double p, const double x[],
                          int phase, eos_state *state);

/* At T and rho, where the pressure must be positive. */
int eos_mixture_partials_t_rho(const eos_mixture *mixture, double T, double rho, const double x[],
                               eos_partials *partials);

/* At T and p, with `phase` as for eos_mixture_state_t_p. */
int eos_mixture_partials_t_p(const eos_mixture *mixture, double T, double p, const double x[],
                             int phase, eos_partials *partials);

/* A homogeneous phase less the ideal solution of the pure components at the same T and p.
 * `phase` applies to the mixture and to each component. */
int eos_mixture_excess(const eos_mixture *mixture, double T, double p, const double x[], int phase,
                       eos_excess *excess);

#endif
