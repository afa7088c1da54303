#ifndef EOS_SURFACE_H
#define EOS_SURFACE_H

#include "export/pure/fluid.h"

/* The surface tension (N/m) at T (K) by square-gradient theory, in the form of McCabe and Kiselev,
 * Ind. Eng. Chem. Res. 43 (2004) 2839. It is proportional to 1 - kappa0, so kappa0 < 1. */
int eos_surface_tension(const eos_fluid *fluid, double T, double kappa0, double *tension);

#endif
