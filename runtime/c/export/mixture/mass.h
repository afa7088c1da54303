/* Flashes per kilogram: densities in kg/m3, energies in J/kg, and entropies and heat capacities in
 * J/(kg K). The feed, each phase's x and the phases' fractions are by mass. Without molar masses
 * the status is EOS_NO_IDEAL_GAS. */
#ifndef EOS_MIXTURE_MASS_H
#define EOS_MIXTURE_MASS_H

#include "export/mixture/mixture.h"

/* As eos_mixture_flash. The pairs with Q, which counts moles, give EOS_BAD_ARGUMENT. */
int eos_mixture_mass_flash(const eos_mixture *mixture, int pair, double a, double b,
                           const double z[], int max_phases, int options, eos_multiphase *result);

/* As eos_mixture_flash_batch. */
int eos_mixture_mass_flash_batch(const eos_mixture *mixture, int pair, size_t count,
                                 const double a[], const double b[], const double z[],
                                 int max_phases, int options, eos_multiphase results[],
                                 unsigned char status[]);

#endif
