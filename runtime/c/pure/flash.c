/* Flashes of a pure fluid. Newton's method from a hint or a guess is quick, and a search takes the
 * states for which that cannot be shown to give the equilibrium. */
#include "pure/solver.h"

static eos_real eos_solve_t_p(eos_solver *solver, eos_real T, eos_real p, eos_real *out)
{
    eos_real rho;
    eos_bulk bulk;
    const eos_real status =
        eos_solve_density(solver, T, p, eos_splat(EOS_STABLE), eos_everywhere(), &rho);
    eos_set_bulk(solver, T, rho, p, &bulk);
    eos_one_phase(solver, &bulk, out);
    return eos_first_failure(status, bulk.status);
}

/* T, or p if `from_pressure`, and the vapour fraction. */
static eos_real eos_solve_saturated(eos_solver *solver, const eos_real *given, int from_pressure,
                                    eos_real *out)
{
    eos_real dome[4];
    eos_bulk liquid, vapor;
    const eos_real status = eos_task_dome(solver, given, from_pressure, dome);
    eos_set_bulk(solver, dome[0], dome[2], dome[1], &liquid);
    eos_set_bulk(solver, dome[0], dome[3], dome[1], &vapor);
    eos_one_phase(solver, &liquid, out);
    eos_two_phases(EOS_R(solver), &liquid, &vapor, given[1], eos_everywhere(), out);
    return eos_select((given[1] >= 0.0) & (given[1] <= 1.0),
                      eos_first_failure(status, eos_first_failure(liquid.status, vapor.status)),
                      eos_splat(EOS_BAD_ARGUMENT));
}

/* The density comes first if it is given. */
static eos_goal eos_goal_of(int pair, const eos_real *given)
{
    const int swapped = pair == EOS_P_RHO;
    const int first = pair == EOS_P_H || pair == EOS_P_S ? EOS_PRESSURE
                      : pair == EOS_H_S                  ? EOS_ENTHALPY
                                                         : EOS_DENSITY;
    const int second = pair == EOS_P_RHO                      ? EOS_PRESSURE
                       : pair == EOS_RHO_U                    ? EOS_ENERGY
                       : pair == EOS_P_H || pair == EOS_RHO_H ? EOS_ENTHALPY
                                                              : EOS_ENTROPY;
    const eos_goal goal = {{first, second}, {given[swapped], given[!swapped]}};
    return goal;
}

static eos_real eos_search_for(eos_solver *solver, const eos_goal *goal, eos_real *out)
{
    const eos_real a = goal->values[0], b = goal->values[1];
    const int second = goal->variables[1];
    switch (goal->variables[0]) {
    case EOS_DENSITY: return eos_solve_isochore(solver, a, second, b, out);
    case EOS_ENTHALPY: return eos_solve_h_s(solver, a, b, out);
    default:
        return eos_solve_isobar(solver, a, second == EOS_ENTHALPY ? EOS_ROW(h) : EOS_ROW(s), b,
                                out);
    }
}

/* The flashes that are not given T. `hint` may be NULL. */
static eos_real eos_find_temperature(eos_solver *solver, eos_goal goal, const eos_real *hint,
                                     eos_real *out)
{
    eos_real searched[EOS_EQUILIBRIUM_WIDTH];
    eos_mask left = eos_everywhere();
    memset(out, 0, sizeof searched);
    if (solver->curve->guesses && hint) {
        const eos_guess guess = {hint[0], hint[1], hint[2]};
        left = eos_not(eos_solve_directly(solver, &goal, guess, left, out));
    }
    if (solver->curve->guesses && eos_any(left))
        left =
            left
            & eos_not(eos_solve_directly(solver, &goal, eos_guess_state(solver, &goal), left, out));
    if (!eos_any(left))
        return eos_splat(0.0);
    goal.values[1] = eos_select(left, goal.values[1], eos_splat(EOS_NAN));
    const eos_real status = eos_search_for(solver, &goal, searched);
    for (int k = 0; k < EOS_EQUILIBRIUM_WIDTH; ++k)
        out[k] = eos_select(left, searched[k], out[k]);
    return eos_select(left, status, eos_splat(0.0));
}

/* The two quantities of an eos_pair, to which EOS_HINTED may be added, to an eos_equilibrium. */
EOS_INTERNAL eos_real eos_task_flash(eos_solver *solver, const eos_real *given, int option,
                                     eos_real *rows)
{
    const int pair = option >= EOS_HINTED ? option - EOS_HINTED : option;
    const int caloric = pair > EOS_T_RHO && (pair < EOS_T_Q || pair > EOS_P_RHO);
    int status = EOS_OK;
    if (pair < EOS_T_P || pair > EOS_T_S)
        status = EOS_BAD_ARGUMENT;
    else if (caloric && !eos_has_heat_capacities(solver->substance))
        status = EOS_NO_IDEAL_GAS;
    if (status) {
        memset(rows, 0, EOS_EQUILIBRIUM_WIDTH * sizeof *rows);
        return eos_splat(status);
    }
    switch (pair) {
    case EOS_T_P: return eos_solve_t_p(solver, given[0], given[1], rows);
    case EOS_T_RHO: return eos_equilibrate(solver, given[0], given[1], eos_everywhere(), rows);
    case EOS_T_S: return eos_solve_t_s(solver, given[0], given[1], rows);
    case EOS_T_Q:
    case EOS_P_Q: return eos_solve_saturated(solver, given, pair == EOS_P_Q, rows);
    default:
        return eos_find_temperature(solver, eos_goal_of(pair, given),
                                    option >= EOS_HINTED ? given + 2 : NULL, rows);
    }
}
