/* How the functions for a mixture reach the solvers. */
#include "export/mixture/mixture.h"

#include "export/derivatives.c"
#include "model/own_gas.c"

static const eos_model_table eos_joined_table = {
    NULL,           NULL,         &eos_fugacity_kernel, &eos_hessian_kernel,
    EOS_COMPONENTS, EOS_HAS_LOOP, EOS_FALSE_LOOPS,      EOS_CRITICAL_BETA,
    EOS_OWN_GAS};

#include "mixture/solver.h"

#define EOS_WORKSPACE                                                                     \
    EOS_LARGER(EOS_MIX_WORKSPACE(EOS_FUGACITY_BYTES + EOS_HESSIAN_BYTES, EOS_COMPONENTS), \
               EOS_MODEL_WORKSPACE)

/* A larger workspace would overflow the usual stack of 8 MB. Raise this if yours has more, or
 * if you call only the functions that are given a workspace. */
#ifndef EOS_MOST_STACK
#define EOS_MOST_STACK 7000000
#endif
typedef char eos_too_many_components_for_MOST_STACK[EOS_WORKSPACE <= EOS_MOST_STACK ? 1 : -1];

static eos_substance eos_substance_of(const eos_mixture *mixture)
{
    const eos_substance substance = {&eos_joined_table, &mixture->model.head, mixture->ideal_gas,
                                     mixture->scales};
    return substance;
}

EOS_BODY(EOS_WORKSPACE)
int eos_mixture_prepare_body(eos_mixture *mixture, const double parameters[],
                             const double ideal_gas[], eos_scratch scratch)
{
    const eos_substance substance = eos_substance_of(mixture);
    int status = eos_model_prepare_body(&mixture->model, parameters, scratch);
    if (!status
        && !(status = eos_prepare_ideal_gases(EOS_COMPONENTS, ideal_gas, mixture->ideal_gas)))
        eos_prepare_mixture(&substance, mixture->scales, scratch);
    return status;
}

/* Runs a task, whose result is a struct of doubles that is `bytes` long. */
EOS_KERNEL int eos_call(const eos_mixture *mixture, eos_mix_task *task, double a, double b,
                        const double *x, int option, void *out, size_t bytes, eos_scratch scratch)
{
    const eos_substance substance = eos_substance_of(mixture);
    const eos_batch batch = eos_one_state(&a, &b, x, option, out, bytes);
    return eos_mix_run_task(&substance, task, &batch, scratch);
}

/* Records the status of a batch's state n. Returns the first failure so far. */
EOS_INLINE int eos_note(unsigned char statuses[], size_t n, int earlier, int status)
{
    if (statuses)
        statuses[n] = (unsigned char)status;
    return earlier ? earlier : status;
}
