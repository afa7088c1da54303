#ifndef EOS_DERIVATIVES_H
#define EOS_DERIVATIVES_H

#include <stddef.h>

#include "model.h"
#include "orders.h"
#include "status.h"

/* Checks EOS_PARAMETERS values, in the units that they are declared in, and fills `model`.
 * After that the model is only read, so any number of threads may share it. */
int eos_model_prepare(eos_model *model, const double *parameters);

/* EOS_OK if T (K) and p (Pa) are within the range that the model declares, else EOS_OUT_OF_RANGE.
 * No other function tests that; they extrapolate. */
int eos_model_check_range(const eos_model *model, double T, double p);

/* The EOS_AR_COUNT derivatives at T (K), rho (mol/m3) and mole fractions x, which may be NULL
 * for a pure fluid. With EOS_SINGULAR, those that exist are still given. */
int eos_derivatives(const eos_model *model, double T, double rho, const double *x, double *out);

/* The same for `count` states, several at a time. x holds one composition after another.
 * Derivative k of state n goes to out[k * count + n], and its status to status[n] unless that is
 * NULL. Returns the first status that is not EOS_OK. */
int eos_derivatives_batch(const eos_model *model, size_t count, const double *T, const double *rho,
                          const double *x, double *out, unsigned char *status);

#endif
