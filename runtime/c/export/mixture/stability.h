#ifndef EOS_MIXTURE_STABILITY_FUNCTIONS_H
#define EOS_MIXTURE_STABILITY_FUNCTIONS_H

#include "export/mixture/mixture.h"

/* Whether a phase at T and p would split, by the tangent-plane test. */
int eos_mixture_stability(const eos_mixture *mixture, double T, double p, const double z[],
                          eos_stability *stability);

#endif
