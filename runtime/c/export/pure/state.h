#ifndef EOS_STATE_H
#define EOS_STATE_H

#include <stddef.h>

#include "export/pure/fluid.h"

/* The homogeneous state at T (K) and rho (mol/m3), even inside the two-phase region. With
 * EOS_SINGULAR, the properties that exist are still given. */
int eos_state_t_rho(const eos_fluid *fluid, double T, double rho, eos_state *state);

/* The state at T (K) and p (Pa), for an eos_phase. */
int eos_state_t_p(const eos_fluid *fluid, double T, double p, int phase, eos_state *state);

/* The critical point. Its cp, compressibility and expansivity are infinite. */
int eos_critical_point(const eos_fluid *fluid, eos_state *state);

/* The densities (mol/m3) at `count` pairs of T (K) and p (Pa), several at a time. Each status goes
 * to `status` unless that is NULL. Returns the first that is not EOS_OK. */
int eos_density_batch(const eos_fluid *fluid, size_t count, const double T[], const double p[],
                      int phase, double rho[], unsigned char status[]);

/* Turns a molar state into one per kilogram: kg/m3, J/kg and J/(kg K). Call it only once. */
int eos_state_to_mass(const eos_fluid *fluid, eos_state *state);

#endif
