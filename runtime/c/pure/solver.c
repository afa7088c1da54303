/* One state from the kernels, and the loop that feeds a task its states in lanes. */
#include "pure/solver.h"
#include "shared/limits.h"

EOS_INTERNAL void eos_start_solver(eos_solver *solver, const eos_substance *substance,
                                   eos_scratch scratch, int single)
{
    const eos_model_table *const table = EOS_TABLE(substance);
    solver->substance = substance;
    solver->curve = (const eos_coexistence_curve *)substance->estimates;
    solver->isotherm = eos_new_evaluator(table->isotherm, substance->model, &scratch);
    solver->derivatives = eos_new_evaluator(table->derivatives, substance->model, &scratch);
    solver->scratch = scratch;
    solver->single = single;
}

/* Moves the isotherm to T, unless it is there. Gives whether the model takes that temperature. */
EOS_INTERNAL eos_real eos_set_temperature(eos_solver *solver, eos_real T)
{
    eos_at_temperature(&solver->isotherm, T);
    const eos_real none = eos_splat(0.0), violated = solver->isotherm.work->violated;
    const eos_real status = eos_fail(none, eos_not(eos_is_positive(T)), EOS_BAD_TEMPERATURE);
    const eos_real unmet = eos_select(violated > 0.0, violated + (EOS_OUTSIDE_DOMAIN - 1.0), none);
    return eos_first_failure(status, unmet);
}

/* The six derivatives and the rows of eos_state at (T, rho). See eos_fill_properties about p. */
EOS_INTERNAL eos_real eos_evaluate(eos_solver *solver, eos_real T, eos_real rho, eos_real p,
                                   eos_real *Ar, eos_real *rows)
{
    const eos_evaluator *const it = &solver->derivatives;
    eos_real status = eos_splat(0.0), *const x = rows + EOS_ROW(x);
    eos_at_temperature(it, T);
    eos_at_density(it, rho, Ar);
    if (!eos_all_is_well(it->work, rho, Ar, EOS_AR_COUNT)) {
        eos_take_limit(it, rho, Ar, rows);
        for (int lane = 0; lane < EOS_LANES; ++lane)
            eos_set_lane(&status, lane,
                         eos_lane_status(it->work, eos_lane(rho, lane), 1, lane, Ar, EOS_AR_COUNT));
    }
    *x = eos_splat(1.0);
    rows[EOS_ROW(ln_phi)] = eos_fill_properties(solver->substance, T, rho, p, x, Ar, rows);
    return status;
}

/* The batch's x serves as the third number, or as a hint. Returns the first status that is not
 * EOS_OK. */
EOS_INTERNAL int eos_run_task(const eos_substance *substance, eos_task *task,
                              const eos_batch *batch, eos_scratch scratch)
{
    const double *const x = batch->x, *const hint = batch->option >= EOS_HINTED ? x : NULL;
    const double *const inputs[5] = {batch->a, batch->b, x, hint ? x + 1 : NULL,
                                     hint ? x + 2 : NULL};
    const size_t steps[5] = {batch->a_step, batch->b_step, batch->x_step, batch->x_step,
                             batch->x_step};
    const int width = batch->width;
    const size_t pitch = batch->pitch;
    double *const out = batch->out;
    eos_solver solver;
    int failure = EOS_OK;
    if (batch->status)
        memset(batch->status, EOS_OK, batch->count);
    eos_start_solver(&solver, substance, scratch, batch->count == 1);
    for (size_t first = 0; first < batch->count; first += EOS_LANES) {
        const int count = eos_lanes_left(batch, first);
        eos_real given[5], rows[2 * EOS_STATE_WIDTH];
        for (int k = 0; k < 5; ++k)
            given[k] = inputs[k] ? eos_load(inputs[k] + first * steps[k], steps[k], count)
                                 : eos_splat(EOS_NAN);
        const eos_real status = task(&solver, given, batch->option, rows);
        const int all_is_well = eos_all(status == 0.0);
        for (int k = 0; k < width && !all_is_well; ++k)
            rows[k] = eos_select(eos_has_values(status), rows[k], eos_splat(EOS_NAN));
        for (int k = 0; k < width; ++k)
            eos_store(out + (size_t)k * pitch + first, rows[k], count);
        for (int lane = 0; lane < count && !all_is_well; ++lane)
            failure = eos_report(batch, first + (size_t)lane, (int)eos_lane(status, lane), failure);
    }
    return failure;
}
