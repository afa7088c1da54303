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

/* From any eos_pair, whose first quantity is `a`. */
int eos_flash(const eos_fluid *fluid, int pair, double a, double b, eos_equilibrium *out);

/* The same, but sooner, from a result nearby such as a cell's last one. `hint` may be `out` itself
 * or NULL. A bad hint costs time and changes no answer. Pairs with T have no use for one. */
int eos_flash_from(const eos_fluid *fluid, int pair, double a, double b,
                   const eos_equilibrium *hint, eos_equilibrium *out);

/* eos_flash for `count` states, several at a time. Each status goes to `status` unless that is
 * NULL. Returns the first that is not EOS_OK. */
int eos_flash_batch(const eos_fluid *fluid, int pair, size_t count, const double a[],
                    const double b[], eos_equilibrium out[], unsigned char status[]);

/* The same, with a hint for each. */
int eos_flash_batch_from(const eos_fluid *fluid, int pair, size_t count, const double a[],
                         const double b[], const eos_equilibrium hints[], eos_equilibrium out[],
                         unsigned char status[]);

/* The derivative of one eos_variable in another, with a third held constant and the phases in
 * equilibrium. It is infinite where two phases leave no freedom, as for T and p. */
int eos_partial(const eos_fluid *fluid, const eos_equilibrium *at, int of, int by, int held,
                double *slope);

/* The same for `count` states. Returns the first status that is not EOS_OK. */
int eos_partial_batch(const eos_fluid *fluid, size_t count, const eos_equilibrium at[], int of,
                      int by, int held, double slopes[]);

#endif
