/* This core's throughput of fused multiply-adds and of divisions, on the kernels' own vector. */
#include "simd.h"

enum { CHAINS = 12 };

/* Both return a sum of their results, so that the work cannot be dropped. */
#define LOOP(name, step)                           \
    double name(long turns, double a)              \
    {                                              \
        eos_real v[CHAINS], total = {0};           \
        for (int k = 0; k < CHAINS; ++k)           \
            v[k] = eos_splat(1.0 + k * a);         \
        for (long turn = 0; turn < turns; ++turn)  \
            _Pragma("GCC unroll 12")               \
            for (int k = 0; k < CHAINS; ++k)       \
                v[k] = step;                       \
        for (int k = 0; k < CHAINS; ++k)           \
            total += v[k];                         \
        for (int lane = 0; lane < EOS_LANES; ++lane) \
            a += eos_lane(total, lane);            \
        return a;                                  \
    }

LOOP(multiply_add, v[k] * a + a)
LOOP(divide, a / v[k])
