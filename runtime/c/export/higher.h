#ifndef EOS_HIGHER_H
#define EOS_HIGHER_H

#include "export/derivatives.h"
#include "higher_orders.h"

/* As eos_derivatives, but `out` takes EOS_HIGHER_COUNT numbers: the same six, and then the rest. */
int eos_higher_derivatives(const eos_model *model, double T, double rho, const double *x,
                           double *out);

/* The same for `count` states, which are laid out as for eos_derivatives_batch. */
int eos_higher_derivatives_batch(const eos_model *model, size_t count, const double *T,
                                 const double *rho, const double *x, double *out,
                                 unsigned char *status);

#endif
