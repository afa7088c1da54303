#include "pure/solver.h"

/* T, rho, and p or NaN, to an eos_state. */
EOS_INTERNAL eos_real eos_task_state(eos_solver *solver, const eos_real *given, int option,
                                     eos_real *rows)
{
    (void)option;
    return eos_state_rows(solver, given[0], given[1], given[2], rows);
}

/* T and p to rho. */
EOS_INTERNAL eos_real eos_task_density(eos_solver *solver, const eos_real *given, int phase,
                                       eos_real *rows)
{
    const eos_mask known = eos_splat(phase >= EOS_STABLE && phase <= EOS_VAPOR) > 0.0;
    return eos_solve_density(solver, given[0], given[1], eos_splat(phase), known, rows);
}

/* T and p to an eos_state. */
EOS_INTERNAL eos_real eos_task_state_t_p(eos_solver *solver, const eos_real *given, int phase,
                                         eos_real *rows)
{
    eos_real rho;
    const eos_real status = eos_task_density(solver, given, phase, &rho);
    return eos_first_failure(status, eos_state_rows(solver, given[0], rho, given[1], rows));
}

EOS_INTERNAL eos_real eos_task_critical(eos_solver *solver, const eos_real *given, int option,
                                        eos_real *rows)
{
    const eos_coexistence_curve *curve = solver->curve;
    (void)given, (void)option;
    return eos_first_failure(eos_splat(curve->critical_status),
                             eos_state_rows(solver, eos_splat(curve->Tc), eos_splat(curve->rhoc),
                                            eos_splat(curve->pc), rows));
}
