#ifndef EOS_BATCH_H
#define EOS_BATCH_H

#include <stddef.h>

/* `count` states, each given by up to two numbers and a composition. State n has a[n * a_step],
 * b[n * b_step] and x + n * x_step, so a step of zero repeats one value. Of its `width` results,
 * number k goes to out[k * pitch + n], and its status to status[n] unless that is NULL. */
typedef struct eos_batch {
    size_t count;
    const double *a;
    size_t a_step;
    const double *b;
    size_t b_step;
    const double *x;
    size_t x_step;
    int option, width;
    double *out;
    size_t pitch;
    unsigned char *status;
} eos_batch;

#endif
