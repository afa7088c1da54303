#ifndef EOS_FLASH_H
#define EOS_FLASH_H

#include <stddef.h>

#include "export/pure/fluid.h"

/* From T (K) and p (Pa). This always gives one phase. */
int eos_flash_t_p(const eos_fluid *fluid, double T, double p, eos_equilibrium *out);

/* From T (K) and rho (mol/m3). */
int eos_flash_t_rho(const eos_fluid *fluid, double T, double rho, eos_equilibrium *out);

/* From p (Pa) and h (J/mol). */
int eos_flash_p_h(const eos_fluid *fluid, double p, double h, eos_equilibrium *out);

/* From p (Pa) and s (J/(mol K)). */
int eos_flash_p_s(const eos_fluid *fluid, double p, double s, eos_equilibrium *out);

/* From rho (mol/m3) and u (J/mol), as a flow solver has them. */
int eos_flash_rho_u(const eos_fluid *fluid, double rho, double u, eos_equilibrium *out);

/* Any of those for `count` states, several at a time, with the eos_pair's first quantity in `a`.
 * Each status goes to `status` unless that is NULL. Returns the first that is not EOS_OK. */
int eos_flash_batch(const eos_fluid *fluid, int pair, size_t count, const double a[],
                    const double b[], eos_equilibrium out[], unsigned char status[]);

#endif
