/* The form in which arrays reach the kernels and the solvers. */
#ifndef EOS_BATCH_H
#define EOS_BATCH_H

#include "simd.h"

/* `count` states, each given by up to two numbers and a composition. State n has a[n * a_step],
 * b[n * b_step] and x + n * x_step, so a step of zero repeats one value. Its result k goes to
 * out[k * pitch + n], and its status to status[n] unless that is NULL. */
typedef struct eos_batch {
    size_t count;
    const double *a, *b, *x;
    size_t a_step, b_step, x_step;
    int option;
    double *out;
    size_t pitch;
    unsigned char *status;
} eos_batch;

/* How many lanes the states from `first` fill. */
EOS_INLINE int eos_lanes_left(const eos_batch *batch, size_t first)
{
    return batch->count - first < EOS_LANES ? (int)(batch->count - first) : EOS_LANES;
}

/* A sum this close to 1 is normalised. It allows for mole fractions in single precision. */
#define EOS_COMPOSITION_TOLERANCE 1e-6

/* Copies and normalises one composition; returns whether it is valid. A pure fluid needs none. */
EOS_HELPER int eos_read_composition(const double *given, double *x)
{
    double total = 0.0;
    if (!given)
        return x[0] = 1.0, EOS_COMPONENTS == 1;
    for (int k = 0; k < EOS_COMPONENTS; ++k)
        total += given[k] >= 0.0 ? given[k] : EOS_NAN;
    for (int k = 0; k < EOS_COMPONENTS; ++k)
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
