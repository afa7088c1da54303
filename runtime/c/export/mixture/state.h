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

/* `count` homogeneous phases at the pair EOS_T_RHO, or at EOS_T_P and for `phase`. x holds one
 * composition after another. Each status goes to `status` unless that is NULL. Returns the first
 * that is not EOS_OK. */
int eos_mixture_state_batch(const eos_mixture *mixture, int pair, size_t count, const double a[],
                            const double b[], const double x[], int phase, eos_state states[],
                            unsigned char status[]);

/* Turns a molar state into one per kilogram: kg/m3, J/kg, J/(kg K) and mass fractions. Call it only
 * once. */
int eos_mixture_state_to_mass(const eos_mixture *mixture, eos_state *state);

#endif
