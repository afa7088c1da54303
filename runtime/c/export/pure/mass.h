/* Flashes per kilogram: densities in kg/m3, u and h in J/kg, and s and cv in J/(kg K), whether they
 * are given, hinted or found. Without a molar mass the status is EOS_NO_IDEAL_GAS. */
#ifndef EOS_MASS_H
#define EOS_MASS_H

#include <stddef.h>

#include "export/pure/fluid.h"

/* As eos_flash_from. `hint` may be NULL. */
int eos_mass_flash(const eos_fluid *fluid, int pair, double a, double b,
                   const eos_equilibrium *hint, eos_equilibrium *out);

/* As eos_flash_batch_from. `hints` may be NULL. */
int eos_mass_flash_batch(const eos_fluid *fluid, int pair, size_t count, const double a[],
                         const double b[], const eos_equilibrium hints[], eos_equilibrium out[],
                         unsigned char status[]);

/* As eos_partial, at a result of those two. */
int eos_mass_partial(const eos_fluid *fluid, const eos_equilibrium *at, int of, int by, int held,
                     double *slope);

/* As eos_partial_batch, likewise. */
int eos_mass_partial_batch(const eos_fluid *fluid, size_t count, const eos_equilibrium at[], int of,
                           int by, int held, double slopes[]);

#endif
