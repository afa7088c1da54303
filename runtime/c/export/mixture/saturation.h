#ifndef EOS_MIXTURE_SATURATION_FUNCTIONS_H
#define EOS_MIXTURE_SATURATION_FUNCTIONS_H

#include "export/mixture/mixture.h"

/* The bubble point of the liquid x at T. EOS_SINGLE_PHASE if there is none. Of two phases, the
 * liquid is the one nearer to its maximum density. */
int eos_mixture_bubble_t(const eos_mixture *mixture, double T, const double x[], int options,
                         eos_tie_line *tie_line);

/* The bubble point of the liquid x at p. */
int eos_mixture_bubble_p(const eos_mixture *mixture, double p, const double x[], int options,
                         eos_tie_line *tie_line);

/* The dew point of the vapour y at T. */
int eos_mixture_dew_t(const eos_mixture *mixture, double T, const double y[], int options,
                      eos_tie_line *tie_line);

/* The dew point of the vapour y at p. */
int eos_mixture_dew_p(const eos_mixture *mixture, double p, const double y[], int options,
                      eos_tie_line *tie_line);

#endif
