#ifndef EOS_SATURATION_H
#define EOS_SATURATION_H

#include "export/pure/fluid.h"

/* The phases that coexist at T (K). From Tc on, the status is EOS_SUPERCRITICAL. */
int eos_saturation_t(const eos_fluid *fluid, double T, eos_saturation *phases);

/* The phases that coexist at p (Pa). From pc on, the status is EOS_SUPERCRITICAL. */
int eos_saturation_p(const eos_fluid *fluid, double p, eos_saturation *phases);

/* The limits of metastability at T (K), where dp/drho = 0. Their pressures differ. */
int eos_spinodal(const eos_fluid *fluid, double T, eos_saturation *phases);

/* Sets the zero of h and s to an eos_reference_state. Call it before threads share the fluid. */
int eos_fluid_set_reference_state(eos_fluid *fluid, int state);

#endif
