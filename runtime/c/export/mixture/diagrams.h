#ifndef EOS_MIXTURE_DIAGRAMS_FUNCTIONS_H
#define EOS_MIXTURE_DIAGRAMS_FUNCTIONS_H

#include "export/mixture/mixture.h"

/* The least dense critical point of composition x that is stable and has a positive pressure. */
int eos_mixture_critical_point(const eos_mixture *mixture, const double x[], int options,
                               eos_state *state);

/* The coexisting liquids x and vapours y of a binary at T, up to p_max. Writes at most `capacity`
 * points, and their number, which is 0 if there is no two-phase region, to `count`. A limit of 0,
 * here and below, is chosen from the components' critical pressures. */
int eos_mixture_isotherm(const eos_mixture *mixture, double T, double p_max, int capacity,
                         eos_curve_point points[], int *count);

/* The same at p. */
int eos_mixture_isobar(const eos_mixture *mixture, double p, int capacity, eos_curve_point points[],
                       int *count);

/* The dew and bubble points of the feed z between p_min and p_max. Each has the feed as x, and
 * the incipient phase as y. */
int eos_mixture_envelope(const eos_mixture *mixture, const double z[], double p_min, double p_max,
                         int capacity, eos_curve_point points[], int *count);

/* The same with the branches, such as cloud curves, that do not rise from low pressure. */
int eos_mixture_whole_envelope(const eos_mixture *mixture, const double z[], double p_min,
                               double p_max, int capacity, eos_curve_point points[], int *count);

/* The critical lines of a binary that start at its components' critical points, up to p_max. */
int eos_mixture_critical_line(const eos_mixture *mixture, double p_max, int capacity,
                              eos_curve_point points[], int *count);

/* The three phases of a binary that coexist at T. EOS_OUT_OF_RANGE if there are none. */
int eos_mixture_three_phases_t(const eos_mixture *mixture, double T, eos_three_phases *result);

/* The same at p. */
int eos_mixture_three_phases_p(const eos_mixture *mixture, double p, eos_three_phases *result);

/* The liquid and vapour of a binary that have one composition at T. EOS_OUT_OF_RANGE if there are
 * none, and EOS_UNSTABLE if the liquid would split. */
int eos_mixture_azeotrope_t(const eos_mixture *mixture, double T, int options,
                            eos_tie_line *tie_line);

/* The same at p. */
int eos_mixture_azeotrope_p(const eos_mixture *mixture, double p, int options,
                            eos_tie_line *tie_line);

#endif
