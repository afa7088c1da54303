#ifndef EOS_FLASH_H
#define EOS_FLASH_H

#include <stddef.h>

#include "pure/fluid.h"

/* A pure fluid in equilibrium, as one phase or two. With two, cv and w are those of a mixture that
 * stays in equilibrium as it is heated or compressed. Without an ideal gas, u to w are NaN. */
typedef struct eos_equilibrium {
    double T;              /* K */
    double rho;            /* mol/m3, overall */
    double p;              /* Pa */
    double u;              /* J/mol */
    double h;              /* J/mol */
    double s;              /* J/(mol K) */
    double cv;             /* J/(mol K) */
    double w;              /* speed of sound, m/s */
    double vapor_fraction; /* by moles; for one phase, 0 above the critical density and else 1 */
    double rho_vapor;      /* mol/m3; rho for one phase */
    double rho_liquid;     /* likewise */
    int n_phases;          /* 1 or 2, and 0 after a failure */
} eos_equilibrium;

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

enum eos_pair { EOS_T_P, EOS_T_RHO, EOS_P_H, EOS_P_S, EOS_RHO_U };

/* Any of those for `count` states, several at a time, with the eos_pair's first quantity in `a`.
 * Each status goes to `status` unless that is NULL. Returns the first that is not EOS_OK. */
int eos_flash_batch(const eos_fluid *fluid, int pair, size_t count, const double a[],
                    const double b[], eos_equilibrium out[], unsigned char status[]);

#endif
