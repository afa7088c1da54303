/* The solvers for a pure fluid.
 *
 * Each lane holds a state. A solver gives a status for each, in an eos_real. It takes a mask of the
 * lanes that are wanted, and freezes each as it converges, so that no result depends on another. */
#ifndef EOS_PURE_SOLVER_H
#define EOS_PURE_SOLVER_H

#include "shared/search.h"

#include "pure/estimates.h"
#include "pure/options.h"
#include "pure/results.h"

/* What the states of one call share. */
typedef struct eos_solver {
    const eos_substance *substance;
    const eos_coexistence_curve *curve;
    eos_evaluator isotherm, derivatives;
    eos_scratch scratch;
    int single; /* whether all lanes hold one state, so that two phases can share a kernel call */
} eos_solver;

#define EOS_LOOPS(solver) (EOS_TABLE((solver)->substance)->has_loop)

/* Of the maximum density: a liquid's, and short of the false loops of a cold one. */
#define EOS_DENSE_PACKING 0.6

/* The nodes of the coexistence curve that one estimate takes. */
#define EOS_STENCIL 6
/* The samples of an isotherm without a loop. */
#define EOS_HULL_SAMPLES 2100

/* The bytes that any call needs, given those of the two kernels. */
#define EOS_PURE_WORKSPACE(kernel_bytes, has_loop) \
    ((kernel_bytes) + sizeof(double) * ((has_loop) ? 16 : 2 * EOS_HULL_SAMPLES))

/* Turns up to five numbers for each lane into rows of results, and gives the statuses. */
typedef eos_real eos_task(eos_solver *solver, const eos_real *given, int option, eos_real *rows);

#define EOS_STATE_WIDTH ((int)(sizeof(eos_state) / sizeof(double)))
/* An eos_equilibrium is held as rows too, the last of which is n_phases. Two slopes follow. */
#define EOS_OVERALL(member) EOS_PLACE(eos_equilibrium, member)
#define EOS_SLOPE(member) EOS_PLACE(eos_flash_rows, member)
#define EOS_EQUILIBRIUM_WIDTH (EOS_SLOPE(dp_drho) + 1)

/* A phase, with the derivatives that its state came from. */
typedef struct eos_bulk {
    eos_real Ar[EOS_AR_COUNT], rows[EOS_STATE_WIDTH], status;
} eos_bulk;

/* Two phases at one temperature. The vapour's density and pressure may underflow; `gap` cannot. */
typedef struct eos_dome {
    eos_real T, p, liquid, vapor;
    eos_real gap; /* ln(liquid/vapor) */
    eos_real status;
} eos_dome;

/* Bounds on the two-phase region at some temperatures, in the form of an estimate and its error:
 * the logarithms of p, liquid and vapor over their critical values are right to this fraction. */
typedef struct eos_estimate {
    eos_dome dome;
    eos_real ln_p, ln_liquid, error;
} eos_estimate;

/* Where Newton's method starts. The two densities are equal for one phase. */
typedef struct eos_guess {
    eos_real T, liquid, vapor;
} eos_guess;

/* The two eos_variables that a flash is given, and their values. */
typedef struct eos_goal {
    int variables[2];
    eos_real values[2];
} eos_goal;

/* Next to the critical point the loop sinks below the rounding of p and mu, long before its slope
 * does. For Tc/T - 1 below this bound, coexistence is taken from integrals of that slope. Isotherms
 * that may not be analytic need a finer rule, and so take it over later. */
#define EOS_IS_ANALYTIC(solver) (EOS_BETA(solver) == 0.5 && !EOS_HAS_FALSE_LOOPS(solver))
#define EOS_NEAR_CRITICAL(solver) (EOS_IS_ANALYTIC(solver) ? 1e-4 : 1e-5)

/* ---- solver.c */

EOS_INTERNAL void eos_start_solver(eos_solver *solver, const eos_substance *substance,
                                   eos_scratch scratch, int single);
EOS_INTERNAL eos_real eos_set_temperature(eos_solver *solver, eos_real T);
EOS_INTERNAL eos_real eos_evaluate(eos_solver *solver, eos_real T, eos_real rho, eos_real p,
                                   eos_real *Ar, eos_real *rows);
EOS_INTERNAL int eos_run_task(const eos_substance *substance, eos_task *task,
                              const eos_batch *batch, eos_scratch scratch);

/* ---- prepare.c */

EOS_INTERNAL void eos_prepare_fluid(const eos_substance *substance, eos_coexistence_curve *curve,
                                    eos_scratch scratch);
EOS_INTERNAL void eos_prepare_flashes(const eos_substance *substance, eos_coexistence_curve *curve,
                                      eos_scratch scratch);

/* ---- critical.c */

EOS_INTERNAL int eos_find_critical_point(eos_solver *solver, double *T, double *rho);

/* ---- hull.c */

EOS_INTERNAL int eos_find_hull_critical_point(eos_solver *solver, double *T, double *rho);
EOS_INTERNAL int eos_find_hull_gap(const eos_solver *solver, double critical_density, double *vapor,
                                   double *liquid);

/* ---- maxwell.c */

EOS_INTERNAL void eos_polish(const eos_solver *solver, int single, eos_mask wanted, eos_dome *dome);
EOS_INTERNAL void eos_polish_near_critical(const eos_solver *solver, eos_dome *dome);

/* ---- curve.c */

EOS_INTERNAL void eos_trace_curve(eos_solver *solver, eos_coexistence_curve *curve);
EOS_INTERNAL void eos_measure_curve(eos_solver *solver, eos_coexistence_curve *curve);
EOS_INTERNAL eos_dome eos_solve_from_curve(eos_solver *solver, double T);
EOS_INTERNAL eos_dome eos_polish_from_curve(eos_solver *solver, eos_real T, eos_mask wanted);
EOS_INTERNAL eos_estimate eos_estimate_dome(const eos_solver *solver, eos_real T);
EOS_INTERNAL double eos_node_temperature(const eos_coexistence_curve *curve, int node);
EOS_INTERNAL eos_real eos_read_pressure_slope(const eos_coexistence_curve *curve, eos_real theta);

/* ---- coexistence.c */

EOS_INTERNAL eos_dome eos_coexist(eos_solver *solver, eos_real T, eos_mask wanted);
EOS_INTERNAL eos_dome eos_coexist_with_loop(eos_solver *solver, eos_real T);
EOS_INTERNAL eos_dome eos_coexist_at_pressure(eos_solver *solver, eos_real p, eos_mask wanted);

/* ---- density.c */

EOS_INTERNAL eos_real eos_solve_density(eos_solver *solver, eos_real T, eos_real p, eos_real phase,
                                        eos_mask wanted, eos_real *rho);
EOS_INTERNAL eos_real eos_confirm_one_phase(eos_solver *solver, const eos_real *state,
                                            eos_mask wanted);

/* ---- spinodal.c */

EOS_INTERNAL eos_real eos_find_spinodal(eos_solver *solver, const eos_dome *dome, eos_mask liquid,
                                        eos_mask wanted, eos_real *rho);

/* ---- equilibrium.c */

EOS_INTERNAL void eos_one_phase(const eos_solver *solver, const eos_bulk *bulk, eos_real *out);
EOS_INTERNAL void eos_two_phases(double R, const eos_bulk *liquid, const eos_bulk *vapor,
                                 eos_real fraction, eos_mask where, eos_real *out);
EOS_INTERNAL eos_real eos_equilibrate(eos_solver *solver, eos_real T, eos_real rho, eos_mask wanted,
                                      eos_real *out);

/* ---- state.c */

EOS_INTERNAL eos_task eos_task_state;
EOS_INTERNAL eos_task eos_task_density;
EOS_INTERNAL eos_task eos_task_state_t_p;
EOS_INTERNAL eos_task eos_task_critical;

/* ---- saturation.c */

EOS_INTERNAL eos_task eos_task_dome;
EOS_INTERNAL eos_task eos_task_saturation;
EOS_INTERNAL eos_task eos_task_spinodal;
EOS_INTERNAL int eos_shift_ideal_gas(const eos_substance *substance, eos_ideal_gas *gas, int state,
                                     eos_scratch scratch);

/* ---- guesses.c */

EOS_INTERNAL void eos_tabulate_guesses(eos_solver *solver, eos_coexistence_curve *curve);
EOS_INTERNAL eos_guess eos_guess_state(const eos_solver *solver, const eos_goal *goal);

/* ---- direct.c */

EOS_INTERNAL eos_mask eos_solve_directly(eos_solver *solver, const eos_goal *goal, eos_guess guess,
                                         eos_mask wanted, eos_real *out);

/* ---- isobars.c */

EOS_INTERNAL eos_real eos_solve_isobar(eos_solver *solver, eos_real p, int row, eos_real goal,
                                       eos_real *out);

/* ---- searches.c */

EOS_INTERNAL eos_real eos_solve_isochore(eos_solver *solver, eos_real rho, int variable,
                                         eos_real goal, eos_real *out);
EOS_INTERNAL eos_real eos_solve_t_s(eos_solver *solver, eos_real T, eos_real s, eos_real *out);
EOS_INTERNAL eos_real eos_solve_h_s(eos_solver *solver, eos_real h, eos_real s, eos_real *out);

/* ---- flash.c */

EOS_INTERNAL eos_task eos_task_flash;

/* ---- surface.c */

EOS_INTERNAL eos_task eos_task_surface;

/* A search that starts above Tc, or at the ideal gas's reference temperature if there is no Tc. */
EOS_INLINE eos_search eos_search_temperature(const eos_coexistence_curve *curve, eos_mask wanted)
{
    const eos_real start = eos_splat(curve->critical_status ? 298.15 : 1.02 * curve->Tc);
    eos_search search = eos_search_start(start, 1e-6 * start, 1e9 * start, wanted);
    /* Models fail when cold and dense, so a failure at the start calls for more heat. */
    search.anchor = search.high;
    return search;
}

/* Where there are values: a singular state lacks only some. */
EOS_INLINE eos_mask eos_has_values(eos_real status)
{
    return (status == 0.0) | (status == eos_splat(EOS_SINGULAR));
}

/* Whether the model may split, but nothing is known of where. */
EOS_INLINE int eos_dome_is_unknown(const eos_solver *solver)
{
    const int status = solver->curve->critical_status;
    return status && status != EOS_NO_CRITICAL_POINT;
}

EOS_INLINE eos_real eos_max_density(const eos_solver *solver)
{
    return solver->isotherm.work->max_density;
}

EOS_INLINE eos_real eos_state_rows(eos_solver *solver, eos_real T, eos_real rho, eos_real p,
                                   eos_real *rows)
{
    eos_real Ar[EOS_AR_COUNT];
    return eos_evaluate(solver, T, rho, p, Ar, rows);
}

EOS_INLINE void eos_set_bulk(eos_solver *solver, eos_real T, eos_real rho, eos_real p,
                             eos_bulk *bulk)
{
    bulk->status = eos_evaluate(solver, T, rho, p, bulk->Ar, bulk->rows);
}

EOS_INLINE void eos_merge_dome(eos_dome *dome, eos_mask where, const eos_dome *other)
{
    dome->T = eos_select(where, other->T, dome->T);
    dome->p = eos_select(where, other->p, dome->p);
    dome->liquid = eos_select(where, other->liquid, dome->liquid);
    dome->vapor = eos_select(where, other->vapor, dome->vapor);
    dome->gap = eos_select(where, other->gap, dome->gap);
    dome->status = eos_select(where, other->status, dome->status);
}

#endif
