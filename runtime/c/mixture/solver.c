/* The loop that feeds a task its states. */
#include "mixture/solver.h"

static eos_mix_kernel eos_mix_new_kernel(const eos_mix_solver *solver, const eos_kernel *kernel,
                                         eos_scratch *scratch)
{
    eos_mix_kernel made;
    made.evaluator = eos_new_evaluator(kernel, solver->substance->model, scratch);
    made.x = eos_mix_take_lanes(solver, scratch);
    for (int i = 0; i < EOS_N(solver); ++i)
        made.x[i] = eos_splat(EOS_NAN);
    return made;
}

EOS_INTERNAL void eos_mix_start(eos_mix_solver *solver, const eos_substance *substance,
                                eos_scratch *scratch)
{
    const eos_model_table *const table = EOS_TABLE(substance);
    solver->substance = substance;
    solver->scales = (const eos_component_scales *)substance->estimates;
    solver->fugacity = eos_mix_new_kernel(solver, table->fugacity, scratch);
    solver->hessian = eos_mix_new_kernel(solver, table->hessian, scratch);
    solver->x = eos_mix_take_lanes(solver, scratch);
    solver->out =
        (eos_real *)eos_take_aligned(scratch, (size_t)table->hessian->outputs * sizeof(eos_real));
    solver->failure = EOS_NOT_CONVERGED;
    solver->has_polymer = 0;
    for (int i = 0; i < table->components; ++i)
        solver->has_polymer |= solver->scales[i].size != 1.0;
}

/* Returns the first status that is not EOS_OK. */
EOS_INTERNAL int eos_mix_run_task(const eos_substance *substance, eos_mix_task *task,
                                  const eos_batch *batch, eos_scratch scratch)
{
    eos_mix_solver solver;
    int failure = EOS_OK;
    eos_mix_start(&solver, substance, &scratch);
    double *const x = eos_take_doubles(&scratch, EOS_N(&solver));
    double *const out = batch->pitch == 1 ? batch->out : eos_take_doubles(&scratch, batch->width);
    for (size_t k = 0; k < batch->count; ++k) {
        const eos_mix_request request = {batch->a ? batch->a[k * batch->a_step] : 0.0,
                                         batch->b ? batch->b[k * batch->b_step] : 0.0,
                                         batch->x ? x : NULL, batch->option};
        int status = EOS_BAD_COMPOSITION;
        solver.failure = EOS_NOT_CONVERGED;
        if (!batch->x || eos_read_composition(EOS_N(&solver), batch->x + k * batch->x_step, x))
            status = task(&solver, request, out, scratch);
        for (int row = 0; row < batch->width; ++row)
            batch->out[(size_t)row * batch->pitch + k] = status ? EOS_NAN : out[row];
        failure = eos_report(batch, k, status, failure);
    }
    return failure;
}
