#include "pure/solver.h"

/* T, or p if `from_pressure`, to T, p and the densities of the liquid and the vapour. */
EOS_INTERNAL eos_real eos_task_dome(eos_solver *solver, const eos_real *given, int from_pressure,
                                    eos_real *rows)
{
    const eos_dome dome = from_pressure
                              ? eos_coexist_at_pressure(solver, given[0], eos_everywhere())
                              : eos_coexist(solver, given[0], eos_everywhere());
    rows[0] = dome.T, rows[1] = dome.p, rows[2] = dome.liquid, rows[3] = dome.vapor;
    return eos_fail(dome.status, eos_min(dome.p, dome.vapor) < DBL_MIN, EOS_OUT_OF_RANGE);
}

/* Both halves of an eos_saturation. */
static eos_real eos_two_states(eos_solver *solver, eos_real T, eos_real p, eos_real liquid,
                               eos_real vapor, eos_real *rows)
{
    const eos_real status = eos_state_rows(solver, T, liquid, p, rows);
    return eos_first_failure(status, eos_state_rows(solver, T, vapor, p, rows + EOS_STATE_WIDTH));
}

/* Likewise, to an eos_saturation. */
EOS_INTERNAL eos_real eos_task_saturation(eos_solver *solver, const eos_real *given,
                                          int from_pressure, eos_real *rows)
{
    eos_real dome[4];
    const eos_real status = eos_task_dome(solver, given, from_pressure, dome);
    return eos_first_failure(status,
                             eos_two_states(solver, dome[0], dome[1], dome[2], dome[3], rows));
}

/* T to an eos_saturation. */
EOS_INTERNAL eos_real eos_task_spinodal(eos_solver *solver, const eos_real *given, int option,
                                        eos_real *rows)
{
    const eos_dome dome = eos_coexist_with_loop(solver, given[0]);
    eos_real status = dome.status, liquid, vapor;
    (void)option;
    status = eos_first_failure(
        status, eos_find_spinodal(solver, &dome, eos_everywhere(), status == 0.0, &liquid));
    status = eos_first_failure(
        status, eos_find_spinodal(solver, &dome, eos_nowhere(), status == 0.0, &vapor));
    return eos_first_failure(
        status, eos_two_states(solver, dome.T, eos_splat(EOS_NAN), liquid, vapor, rows));
}
