#ifndef EOS_IDEAL_GAS_H
#define EOS_IDEAL_GAS_H

#include "generated/ideal_gas.h"

/* One component's ideal gas is given by this many numbers: its molar mass in kg/mol, then c0 to c4
 * and a1 to a7 of
 *
 *   cp/R = c0 + c1 T + ... + c4 T^4 + a1 exp(-a2/T)/T^2 + a3 y^2 + (a4 - a5/(T - a7)^2) y^8,
 *
 * with T in K, and y = (T - a7)/(T + a6) above a7 and 0 below. For a polynomial alone, set a1 to a7
 * to zero. The molar mass, or c0, is NaN if it is not known.
 *
 * Enthalpy and entropy are zero for each pure ideal gas at 298.15 K and 1e5 Pa. A model that
 * declares its own ideal gas takes the molar mass alone. */
#define EOS_IDEAL_GAS_PARAMETERS 13

typedef struct eos_ideal_gas {
    eos_ideal_model model;
    double molar_mass; /* kg/mol */
    int has_heat_capacity;
    double enthalpy, entropy; /* what a reference state adds, in J/mol and J/(mol K) */
} eos_ideal_gas;

#endif
