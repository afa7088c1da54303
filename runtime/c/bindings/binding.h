/* How Python calls a library. A file in this folder defines eos_prepared_size, eos_prepare and
 * any number of functions with EOS_BINDING; `eosgen.native.library` finds them by that word. */
#ifndef EOS_BINDING_H
#define EOS_BINDING_H

#include "batch.h"
#include "status.h"

/* Each returns the first status of its batch that is not EOS_OK. */
#define EOS_BINDING(name) int eos_bind_##name(const void *prepared, const eos_batch *batch)

size_t eos_prepared_size(void);
int eos_prepare(void *prepared, const double *parameters);

int eos_lanes(void) { return EOS_LANES; }
int eos_tabulated(void) { return EOS_TABULATED; }

int eos_call(int (*function)(const void *, const eos_batch *), const void *prepared, size_t count,
             const double *a, size_t a_step, const double *b, size_t b_step, const double *x,
             size_t x_step, int option, double *out, size_t pitch, unsigned char *status)
{
    const eos_batch batch = {count, a, b, x, a_step, b_step, x_step, option, out, pitch, status};
    return function(prepared, &batch);
}

/* One state. Fewer arguments make the call from Python cheaper. */
int eos_call_one(int (*function)(const void *, const eos_batch *), const void *prepared, double a,
                 double b, int option, double *out)
{
    return eos_call(function, prepared, 1, &a, 0, &b, 0, NULL, 0, option, out, 1, NULL);
}

#endif
