/* Parameters by name. `parameters` is a vector of EOS_PARAMETERS values in their declared units,
 * which takes effect when it is next prepared. */
#ifndef EOS_EXPORT_PARAMETERS_H
#define EOS_EXPORT_PARAMETERS_H

#include "export/derivatives.h"

/* Gives each parameter its default, and NaN to those that have none and so must still be set. */
int eos_parameters_reset(double parameters[]);

/* Sets the parameter `name` of component i, or of the pair (i, j). Components count from 0, and an
 * index that the parameter does not have must be 0. For a symmetric pair it sets (j, i) too.
 * A row of a table's column is named as in "n[3]".
 * An unknown name, a wrong index or the pair (i, i) gives EOS_BAD_ARGUMENT, and a value outside
 * the bounds EOS_BAD_PARAMETER; nothing is changed then. */
int eos_parameter_set(double parameters[], const char *name, int i, int j, double value);

/* Reads a parameter, which is addressed in the same way. */
int eos_parameter_get(const double parameters[], const char *name, int i, int j, double *value);

#endif
