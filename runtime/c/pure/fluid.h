#ifndef EOS_FLUID_H
#define EOS_FLUID_H

#include "prepare.h"
#include "ideal_gas.h"

#define EOS_CURVE_NODES 44

/* A pure fluid, ready for the solvers. It holds no pointers, so it may be copied. */
typedef struct eos_fluid {
    eos_model model;
    eos_ideal_gas ideal_gas;
    double critical_temperature; /* K; NaN if there is no critical point */
    double critical_density;     /* mol/m3; likewise */
    double critical_pressure;    /* Pa; likewise */
    int critical_status;         /* why there is none, or EOS_OK */
    int curve_nodes;             /* how many rows of `curve` are filled */
    double curve[EOS_CURVE_NODES][4]; /* starting values for coexistence */
} eos_fluid;

/* Takes the model's EOS_PARAMETERS values, and EOS_IDEAL_GAS_PARAMETERS values or NULL. It finds
 * the critical point and traces the coexistence curve; a fluid that has neither is no failure.
 * After that the fluid is only read, so any number of threads may share it. */
int eos_fluid_prepare(eos_fluid *fluid, const double parameters[], const double ideal_gas[]);

#endif
