/* Applies an elementary function in place, to a whole number of vectors. */
#include "elementary.h"

#define APPLY(name)                                                                           \
    void apply_##name(double *values, int count)                                              \
    {                                                                                         \
        for (int n = 0; n < count; n += EOS_LANES)                                            \
            eos_store(values + n, eos_##name(eos_load(values + n, 1, EOS_LANES)), EOS_LANES); \
    }

APPLY(exp)
APPLY(expm1)
APPLY(log)
APPLY(log1p)
