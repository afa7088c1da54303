#ifndef EOS_MIXTURE_FLASH_FUNCTIONS_H
#define EOS_MIXTURE_FLASH_FUNCTIONS_H

#include "export/mixture/mixture.h"

/* The equilibrium of the feed z, of up to `max_phases` phases (2 to EOS_MAX_PHASES), at the two
 * quantities of an eos_pair. EOS_UNSTABLE if it has more. */
int eos_mixture_flash(const eos_mixture *mixture, int pair, double a, double b, const double z[],
                      int max_phases, int options, eos_multiphase *result);

/* The equilibrium of the feed z at T and p. EOS_UNSTABLE if it has more than two phases. */
int eos_mixture_flash_t_p(const eos_mixture *mixture, double T, double p, const double z[],
                          int options, eos_split *split);

/* The same at p and the overall molar enthalpy h. */
int eos_mixture_flash_p_h(const eos_mixture *mixture, double p, double h, const double z[],
                          int options, eos_split *split);

/* The same at p and the overall molar entropy s. */
int eos_mixture_flash_p_s(const eos_mixture *mixture, double p, double s, const double z[],
                          int options, eos_split *split);

/* eos_mixture_flash for `count` states. z holds one feed after another. Each status goes to
 * `status` unless that is NULL. Returns the first that is not EOS_OK. */
int eos_mixture_flash_batch(const eos_mixture *mixture, int pair, size_t count, const double a[],
                            const double b[], const double z[], int max_phases, int options,
                            eos_multiphase results[], unsigned char status[]);

/* The derivative of one overall eos_variable in another, with a third and the feed held constant
 * and the phases in equilibrium. It is per mole or per kilogram as the result is. */
int eos_multiphase_partial(const eos_multiphase *at, int of, int by, int held, double *slope);

#endif
