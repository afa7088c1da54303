#include "pure/state.h"

#include "pure/density.c"

/* T, rho, and p or NaN, to an eos_state. */
static eos_real eos_task_state(eos_solver *solver, const eos_real *given, int option,
                               eos_real *rows)
{
    (void)option;
    return eos_state_rows(solver, given[0], given[1], given[2], rows);
}

/* T and p to rho. */
static eos_real eos_task_density(eos_solver *solver, const eos_real *given, int phase,
                                 eos_real *rows)
{
    const eos_mask known = eos_splat(phase >= EOS_STABLE && phase <= EOS_VAPOR) > 0.0;
    return eos_solve_density(solver, given[0], given[1], eos_splat(phase), known, rows);
}

/* T and p to an eos_state. */
static eos_real eos_task_state_t_p(eos_solver *solver, const eos_real *given, int phase,
                                   eos_real *rows)
{
    eos_real rho;
    const eos_real status = eos_task_density(solver, given, phase, &rho);
    return eos_first_failure(status, eos_state_rows(solver, given[0], rho, given[1], rows));
}

static eos_real eos_task_critical(eos_solver *solver, const eos_real *given, int option,
                                  eos_real *rows)
{
    const eos_fluid *fluid = solver->fluid;
    (void)given, (void)option;
    return eos_first_failure(eos_splat(fluid->critical_status),
                             eos_state_rows(solver, eos_splat(fluid->critical_temperature),
                                            eos_splat(fluid->critical_density),
                                            eos_splat(fluid->critical_pressure), rows));
}

int eos_state_t_rho(const eos_fluid *fluid, double T, double rho, eos_state *state)
{
    return eos_run_one(fluid, eos_task_state, EOS_STATE_WIDTH, T, rho, 0, state);
}

int eos_state_t_p(const eos_fluid *fluid, double T, double p, int phase, eos_state *state)
{
    return eos_run_one(fluid, eos_task_state_t_p, EOS_STATE_WIDTH, T, p, phase, state);
}

int eos_critical_point(const eos_fluid *fluid, eos_state *state)
{
    return eos_run_one(fluid, eos_task_critical, EOS_STATE_WIDTH, 0.0, 0.0, 0, state);
}

int eos_density_batch(const eos_fluid *fluid, size_t count, const double T[], const double p[],
                      int phase, double rho[], unsigned char status[])
{
    const eos_batch batch = {count, T, p, NULL, 1, 1, 0, phase, rho, count, status};
    return eos_run(fluid, eos_task_density, 1, &batch, 1);
}
