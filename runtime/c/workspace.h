/* Scratch memory, which the caller owns and the solvers carve up.
 *
 * An eos_scratch is passed by value. What a function takes from it is hidden from the functions
 * that it calls, and is free again when it returns. */
#ifndef EOS_WORKSPACE_H
#define EOS_WORKSPACE_H

#include "simd.h"

typedef struct eos_scratch {
    char *next, *end;
} eos_scratch;

/* Enough for the widest vector. A size must allow this much for each aligned block. */
#define EOS_ALIGNMENT 64

EOS_INLINE eos_scratch eos_scratch_in(void *workspace, size_t bytes)
{
    const eos_scratch scratch = {(char *)workspace, (char *)workspace + bytes};
    return scratch;
}

/* Memory for doubles, or for structs of them. The tests of the sizes define the macro. */
EOS_INLINE void *eos_take(eos_scratch *scratch, size_t bytes)
{
    void *const taken = scratch->next;
    scratch->next += (bytes + sizeof(double) - 1) / sizeof(double) * sizeof(double);
#ifdef EOS_CHECK_WORKSPACE
    if (scratch->next > scratch->end)
        __builtin_trap();
#endif
    return taken;
}

/* Memory for vectors. */
EOS_INLINE void *eos_take_aligned(eos_scratch *scratch, size_t bytes)
{
    scratch->next += (EOS_ALIGNMENT - (uintptr_t)scratch->next % EOS_ALIGNMENT) % EOS_ALIGNMENT;
    return eos_take(scratch, bytes);
}

EOS_INLINE double *eos_take_doubles(eos_scratch *scratch, int count)
{
    return (double *)eos_take(scratch, (size_t)count * sizeof(double));
}

#endif
