#ifndef EOS_SATURATION_H
#define EOS_SATURATION_H

#include "pure/fluid.h"
#include "properties.h"

/* Two phases at one temperature. The enthalpy of vaporisation is vapor.h_res - liquid.h_res. */
typedef struct eos_saturation {
    eos_state liquid;
    eos_state vapor;
} eos_saturation;

/* The phases that coexist at T (K). From Tc on, the status is EOS_SUPERCRITICAL. */
int eos_saturation_t(const eos_fluid *fluid, double T, eos_saturation *phases);

/* The phases that coexist at p (Pa). From pc on, the status is EOS_SUPERCRITICAL. */
int eos_saturation_p(const eos_fluid *fluid, double p, eos_saturation *phases);

/* The limits of metastability at T (K), where dp/drho = 0. Their pressures differ. */
int eos_spinodal(const eos_fluid *fluid, double T, eos_saturation *phases);

#endif
