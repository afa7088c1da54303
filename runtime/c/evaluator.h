/* How hand-written code runs a generated kernel: through a table of its stages and sizes. */
#ifndef EOS_EVALUATOR_H
#define EOS_EVALUATOR_H

#include "model_table.h"
#include "status.h"
#include "tolerances.h"
#include "workspace.h"

/* How the work of every kernel begins. The rest is what its stages hand on to later ones. */
typedef struct eos_work {
    eos_real T, max_density;
    eos_real violated; /* the first requirement on the state to fail, from 1; or 0 */
} eos_work;

struct eos_kernel {
    int outputs;
    size_t work_bytes, scratch_bytes;
    void (*at_temperature)(const void *model, eos_work *work, eos_real T, void *scratch);
    /* These two are NULL for a pure fluid. The second follows a change of either T or x. */
    void (*at_composition)(const void *model, eos_work *work, const eos_real *x, void *scratch);
    void (*combine)(const void *model, eos_work *work, void *scratch);
    void (*at_density)(const void *model, const eos_work *work, eos_real rho, eos_real *out,
                       void *scratch);
};

/* Gives the sums over components of x times A00, A10 and A20, each gas being at unit density. */
struct eos_own_gas {
    void (*at)(const void *model, eos_real T, const eos_real *x, eos_real *sums);
};

/* The workspace that one evaluator takes. */
#define EOS_KERNEL_BYTES(work, scratch) ((work) + (scratch) + 2 * EOS_ALIGNMENT)

EOS_INLINE size_t eos_kernel_bytes(const eos_kernel *kernel)
{
    return EOS_KERNEL_BYTES(kernel->work_bytes, kernel->scratch_bytes);
}

/* A kernel, a prepared model, and the stages that have been run. */
typedef struct eos_evaluator {
    const eos_kernel *kernel;
    const void *model;
    eos_work *work;
    void *scratch;
} eos_evaluator;

EOS_INLINE eos_evaluator eos_new_evaluator(const eos_kernel *kernel, const void *model,
                                           eos_scratch *scratch)
{
    eos_work *const work = (eos_work *)eos_take_aligned(scratch, kernel->work_bytes);
    const eos_evaluator evaluator = {kernel, model, work,
                                     eos_take_aligned(scratch, kernel->scratch_bytes)};
    work->T = eos_splat(EOS_NAN);
    return evaluator;
}

/* Moves to T, unless it is there. Returns whether it moved. */
EOS_INLINE int eos_at_temperature(const eos_evaluator *it, eos_real T)
{
    if (eos_all(it->work->T == T))
        return 0;
    it->kernel->at_temperature(it->model, it->work, T, it->scratch);
    return 1;
}

EOS_INLINE void eos_at_density(const eos_evaluator *it, eos_real rho, eos_real *out)
{
    it->kernel->at_density(it->model, it->work, rho, out, it->scratch);
}

/* The status for the `violated` member of a model or of a kernel's work. */
EOS_INLINE int eos_requirement_status(double violated)
{
    return violated > 0.0 ? EOS_OUTSIDE_DOMAIN - 1 + (int)violated : EOS_OK;
}

#endif
