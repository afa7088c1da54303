/* What the solvers of one call share, and the loop that feeds them states in lanes.
 *
 * A solver gives a status for each lane, held in an eos_real. It takes a mask of the lanes that are
 * wanted, and freezes each as it converges, so that no result depends on a neighbour. */
#include "pure/fluid.h"
#include "pure/isotherm.c"
#include "properties.c"

typedef struct eos_solver {
    const eos_fluid *fluid;
    int single; /* whether all lanes hold one state, so that two phases can share a kernel call */
    eos_isotherm_work isotherm;
    eos_derivatives_work derivatives;
} eos_solver;

EOS_INLINE void eos_solver_start(eos_solver *solver, const eos_fluid *fluid, int single)
{
    solver->fluid = fluid;
    solver->single = single;
    solver->isotherm.T = solver->derivatives.T = eos_splat(EOS_NAN);
}

/* `status`, with `code` in the marked lanes that have not failed already. */
EOS_INLINE eos_real eos_fail(eos_real status, eos_mask where, int code)
{
    return eos_select(where & (status == 0.0), eos_splat(code), status);
}

EOS_INLINE eos_real eos_first_failure(eos_real earlier, eos_real later)
{
    return eos_select(earlier == 0.0, later, earlier);
}

/* Where there are values: a singular state lacks only some. */
EOS_INLINE eos_mask eos_has_values(eos_real status)
{
    return (status == 0.0) | (status == eos_splat(EOS_SINGULAR));
}

EOS_INLINE eos_mask eos_is_positive(eos_real a) { return (a > 0.0) & (a < EOS_INFINITY); }

EOS_INLINE eos_real eos_clamp(eos_real a, eos_real least, eos_real most)
{
    return eos_min(eos_max(a, least), most);
}

/* Moves the isotherm to T, unless it is there. Gives whether the model takes that temperature. */
EOS_KERNEL eos_real eos_set_temperature(eos_solver *solver, eos_real T)
{
    eos_isotherm_work *work = &solver->isotherm;
    if (!eos_all(work->T == T))
        eos_isotherm_at_temperature(&solver->fluid->model, work, T);
    const eos_real none = eos_splat(0.0), unmet = work->violated + (EOS_OUTSIDE_DOMAIN - 1.0);
    const eos_real status = eos_fail(none, eos_not(eos_is_positive(T)), EOS_BAD_TEMPERATURE);
    return eos_first_failure(status, eos_select(work->violated > 0.0, unmet, none));
}

/* The six derivatives and the rows of eos_state at (T, rho). See eos_fill_state about p. */
EOS_KERNEL eos_real eos_evaluate(eos_solver *solver, eos_real T, eos_real rho, eos_real p,
                                 eos_real *Ar, eos_real *rows)
{
    const eos_model *model = &solver->fluid->model;
    eos_derivatives_work *work = &solver->derivatives;
    const eos_real x = eos_splat(1.0);
    eos_real status = eos_splat(0.0), total = T;
    if (!eos_all(work->T == T))
        eos_derivatives_at_temperature(model, work, T);
    eos_derivatives_at_density(model, work, rho, Ar);
    for (int k = 0; k < EOS_AR_COUNT; ++k)
        total += Ar[k];
    if (!eos_all(eos_is_finite(total) & (T > 0.0) & (rho >= 0.0) & (rho < work->max_density)
                 & (work->violated == 0.0))) {
        eos_derivatives_take_limit(model, work, rho, Ar);
        for (int lane = 0; lane < EOS_LANES; ++lane)
            eos_set_lane(&status, lane,
                         eos_derivatives_judge(work, eos_lane(rho, lane), 1, lane, Ar));
    }
    eos_fill_state(&solver->fluid->ideal_gas, T, rho, p, &x, Ar, rows);
    return status;
}

EOS_INLINE eos_real eos_state_rows(eos_solver *solver, eos_real T, eos_real rho, eos_real p,
                                   eos_real *rows)
{
    eos_real Ar[EOS_AR_COUNT];
    return eos_evaluate(solver, T, rho, p, Ar, rows);
}

/* Turns up to three numbers for each lane into rows of results, and gives the statuses. */
typedef eos_real (*eos_task)(eos_solver *solver, const eos_real *given, int option, eos_real *rows);

/* Runs a task of `width` rows on a batch, whose x serves as the third number. Row k of state n goes
 * to out[k * pitch + n * step]. Returns the first status that is not EOS_OK. */
EOS_KERNEL int eos_run(const eos_fluid *fluid, eos_task task, int width, const eos_batch *batch,
                       size_t step)
{
    const double *const inputs[3] = {batch->a, batch->b, batch->x};
    const size_t steps[3] = {batch->a_step, batch->b_step, batch->x_step};
    eos_solver solver;
    int failure = EOS_OK;
    eos_solver_start(&solver, fluid, batch->count == 1);
    for (size_t first = 0; first < batch->count; first += EOS_LANES) {
        const int count = eos_lanes_left(batch, first);
        eos_real given[3], rows[2 * EOS_STATE_WIDTH];
        for (int k = 0; k < 3; ++k)
            given[k] = inputs[k] ? eos_load(inputs[k] + first * steps[k], steps[k], count)
                                 : eos_splat(EOS_NAN);
        const eos_real status = task(&solver, given, batch->option, rows);
        const eos_mask kept = eos_has_values(status);
        for (int k = 0; k < width; ++k) {
            const eos_real row = eos_select(kept, rows[k], eos_splat(EOS_NAN));
            double *out = batch->out + (size_t)k * batch->pitch + first * step;
            if (step == 1)
                eos_store(out, row, count);
            else
                for (int lane = 0; lane < count; ++lane)
                    out[(size_t)lane * step] = eos_lane(row, lane);
        }
        for (int lane = 0; lane < count; ++lane)
            failure = eos_report(batch, first + (size_t)lane, (int)eos_lane(status, lane), failure);
    }
    return failure;
}

/* Runs a task on one state. `out` is `width` doubles, or a struct of them. */
EOS_HELPER int eos_run_one(const eos_fluid *fluid, eos_task task, int width, double a, double b,
                           int option, void *out)
{
    const eos_batch batch = {1, &a, &b, NULL, 0, 0, 0, option, (double *)out, 1, NULL};
    return eos_run(fluid, task, width, &batch, 1);
}
