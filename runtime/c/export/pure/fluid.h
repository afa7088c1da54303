#ifndef EOS_FLUID_H
#define EOS_FLUID_H

#include "export/derivatives.h"
#include "pure/estimates.h"
#include "pure/results.h"
#include "shared/ideal_gas.h"

/* A pure fluid, ready for the solvers. It holds no pointers, so it may be copied. */
typedef struct eos_fluid {
    eos_model model;
    eos_ideal_gas ideal_gas;
    double critical_temperature; /* K; NaN if there is no critical point */
    double critical_density;     /* mol/m3; likewise */
    double critical_pressure;    /* Pa; likewise */
    int critical_status;         /* why there is none, or EOS_OK */
    eos_coexistence_curve curve;
} eos_fluid;

/* Takes the model's EOS_PARAMETERS values, and EOS_IDEAL_GAS_PARAMETERS values or NULL. It finds
 * the critical point and traces the coexistence curve; a fluid that has neither is no failure.
 * After that the fluid is only read, so any number of threads may share it. */
int eos_fluid_prepare(eos_fluid *fluid, const double parameters[], const double ideal_gas[]);

#endif
