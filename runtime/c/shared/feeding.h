/* Takes the states of a batch, and reports on them. */
#ifndef EOS_FEEDING_H
#define EOS_FEEDING_H

#include "batch.h"
#include "simd.h"
#include "tolerances.h"

/* The batch of one state, whose result is a struct of doubles that is `bytes` long. */
EOS_INLINE eos_batch eos_one_state(const double *a, const double *b, const double *x, int option,
                                   void *out, size_t bytes)
{
    const int width = (int)(bytes / sizeof(double));
    const eos_batch batch = {1, a, 0, b, 0, x, 0, option, width, (double *)out, 1, NULL};
    return batch;
}

/* How many lanes the states from `first` fill. */
EOS_INLINE int eos_lanes_left(const eos_batch *batch, size_t first)
{
    return batch->count - first < EOS_LANES ? (int)(batch->count - first) : EOS_LANES;
}

/* Copies and normalises n mole fractions; returns whether they are valid. One needs no x. */
EOS_HELPER int eos_read_composition(int n, const double *given, double *x)
{
    double total = 0.0;
    if (!given)
        return x[0] = 1.0, n == 1;
    for (int k = 0; k < n; ++k)
        total += given[k] >= 0.0 ? given[k] : EOS_NAN;
    for (int k = 0; k < n; ++k)
        x[k] = given[k] / total;
    return fabs(total - 1.0) <= EOS_COMPOSITION_TOLERANCE;
}

/* Records the status of state n. Returns the first failure so far, given that before it. */
EOS_INLINE int eos_report(const eos_batch *batch, size_t n, int status, int earlier)
{
    if (batch->status)
        batch->status[n] = (unsigned char)status;
    return earlier ? earlier : status;
}

#endif
