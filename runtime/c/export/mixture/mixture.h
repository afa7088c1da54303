/* Properties and phase equilibria of mixtures. No function needs a guess.
 *
 * Units are K, Pa, mol/m3, J/mol and J/(mol K). A composition is EOS_COMPONENTS mole fractions,
 * any of which may be zero. Every function returns a status; unless it is EOS_OK, the results are
 * NaN. The caller owns all memory, and the functions only read the eos_mixture, so that threads
 * may share it.
 */
#ifndef EOS_MIXTURE_H
#define EOS_MIXTURE_H

#include "export/derivatives.h"
#include "mixture/estimates.h"
#include "mixture/results.h"
#include "shared/ideal_gas.h"

typedef struct eos_mixture {
    eos_model model;
    eos_ideal_gas ideal_gas[EOS_COMPONENTS];
    eos_component_scales scales[EOS_COMPONENTS];
} eos_mixture;

/* Takes the model's EOS_PARAMETERS values, and EOS_IDEAL_GAS_PARAMETERS for each component or
 * NULL. Without the latter, caloric properties are NaN and flashes at h or s are refused. */
int eos_mixture_prepare(eos_mixture *mixture, const double parameters[], const double ideal_gas[]);

#endif
