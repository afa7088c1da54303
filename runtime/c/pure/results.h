#ifndef EOS_PURE_RESULTS_H
#define EOS_PURE_RESULTS_H

#include "state.h"

/* The saturated liquid has 200 kJ/kg and 1 kJ/(kg K) at 273.15 K; or no enthalpy and entropy at
 * 233.15 K; or none at 101325 Pa. */
enum eos_reference_state { EOS_IIR, EOS_ASHRAE, EOS_NBP };

/* Two phases at one temperature. The enthalpy of vaporisation is vapor.h_res - liquid.h_res. */
typedef struct eos_saturation {
    eos_state liquid;
    eos_state vapor;
} eos_saturation;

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

#endif
