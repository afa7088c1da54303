/* What the solvers for phase boundaries, critical points and diagrams share: a system of equations
 * whose solutions are a curve, and a trace that follows it. */
#ifndef EOS_MIXTURE_CURVES_H
#define EOS_MIXTURE_CURVES_H

#include "mixture/solver.h"

/* The variables of two phases, x and y. From EOS_MIX_LN_RATIO on they vanish at a critical point.
 */
enum eos_mix_variable {
    EOS_MIX_LN_RHO, /* of x */
    EOS_MIX_LN_T,
    EOS_MIX_LN_P,
    EOS_MIX_WAY,      /* how far along its line x is, from 0 to 1, by size */
    EOS_MIX_LN_RATIO, /* ln(rho_y/rho_x) */
    EOS_MIX_LN_K      /* ln(y_i/x_i), for each component in turn */
};

/* There are two equations fewer. */
#define EOS_MIX_VARIABLES(solver) (EOS_MIX_LN_K + EOS_N(solver))

/* The separation of phases from which a trace steps over a critical point, or onto it. */
#define EOS_MIX_NEAR_CRITICAL 0.06
#define EOS_MIX_CORRECTIONS 8
/* The most steps of a trace that is not drawn. */
#define EOS_MIX_TRACE_STEPS 1000

typedef struct eos_mix_point {
    double *v;
    double *tangent; /* along the curve, at any scale */
} eos_mix_point;

typedef struct eos_mix_system {
    eos_equations equations;
    eos_mix_solver *solver;
    /* Sets the phases, the residuals and their rows of derivatives in all variables. Returns
     * whether the model is defined at v. */
    int (*linearise)(struct eos_mix_system *, const double *v, double *residual, double *jacobian,
                     eos_scratch scratch);
    int held;  /* the variable that is constant along the curve */
    int fixed; /* and the one that is constant while a point is corrected */
    double *from, *to;
    eos_mix_phase *x, *y;
    double *v;
    double enrichment; /* how fast the sum of the K_i x_i grows along the way */
} eos_mix_system;

typedef struct eos_mix_limits {
    double p_min, p_max, T_min;
    double longest; /* step; about the largest change of a logarithm */
} eos_mix_limits;

typedef struct eos_mix_trace {
    eos_mix_system *system;
    eos_mix_limits limits;
    eos_mix_point before, here; /* the last step; their tangents point forward */
    int fixed;                  /* the variable that was held in it */
    int crossed;                /* whether it passed a critical point */
    int end;                    /* an eos_curve_end */
    double length;
} eos_mix_trace;

/* The stretch of T, at a given p, or of p, at a given T, in which phase boundaries are sought. */
typedef struct eos_mix_sweep {
    int held;          /* EOS_MIX_LN_T or EOS_MIX_LN_P */
    double value;      /* of T or p */
    double at, lowest; /* of the other, which falls */
    int status;        /* of the stability test at `at`; negative before the first */
    int complete;      /* whether every test, and every search for a boundary, came to an end */
    int known;         /* how many stable boundaries need not be sought again, */
    double places[4];  /* and where they are */
} eos_mix_sweep;

/* ---- coexistence.c */

EOS_INTERNAL eos_mix_point eos_mix_new_point(const eos_mix_solver *solver, eos_scratch *scratch);
EOS_INTERNAL void eos_mix_copy_point(const eos_mix_solver *solver, eos_mix_point from,
                                     eos_mix_point to);
EOS_INTERNAL double eos_mix_set_x(const eos_mix_system *system, const double *v, eos_mix_phase *x);
EOS_INTERNAL void eos_mix_read_phases(const eos_mix_system *system, double *v);
EOS_INTERNAL int eos_mix_widest(const eos_mix_system *system, const double *v);
EOS_INTERNAL double eos_mix_separation(const eos_mix_system *system, const double *v);
EOS_INTERNAL eos_mix_system *eos_mix_new_system(eos_mix_solver *solver, int held,
                                                const double *from, const double *to,
                                                eos_scratch *scratch);
EOS_INTERNAL int eos_mix_correct(eos_mix_system *system, int fixed, int iterations,
                                 eos_mix_point point, eos_scratch scratch);
EOS_INTERNAL int eos_mix_visit(eos_mix_system *system, const double *v, eos_scratch scratch);
EOS_INTERNAL int eos_mix_test_point(eos_mix_system *system, const double *v, double p,
                                    eos_mix_candidate *third, eos_scratch scratch);

/* ---- trace.c */

EOS_INTERNAL eos_mix_trace eos_mix_new_trace(eos_mix_system *system, eos_mix_limits limits,
                                             eos_scratch *scratch);
EOS_INTERNAL void eos_mix_begin_trace(eos_mix_trace *trace, eos_mix_point start, double sign);
EOS_INTERNAL void eos_mix_interpolate(const eos_mix_trace *trace, double u, eos_mix_point point);
EOS_INTERNAL int eos_mix_advance(eos_mix_trace *trace, eos_scratch scratch);
EOS_INTERNAL int eos_mix_point_within(const eos_mix_trace *trace, double u, eos_mix_point point,
                                      eos_scratch scratch);
EOS_INTERNAL int eos_mix_crossings(const eos_mix_trace *trace, int variable, double value,
                                   const eos_mix_point *found, eos_scratch scratch);

/* ---- critical.c */

EOS_INTERNAL double eos_mix_find_mode(const eos_mix_solver *solver, const eos_mix_phase *phase,
                                      double *mode, eos_scratch scratch);
EOS_INTERNAL eos_mix_system *eos_mix_new_critical_system(eos_mix_solver *solver, const double *from,
                                                         const double *to, eos_scratch *scratch);
EOS_INTERNAL int eos_mix_find_critical(eos_mix_system *system, double way, int options,
                                       eos_mix_point point, eos_scratch scratch);
EOS_INTERNAL eos_mix_task eos_mix_task_critical;

/* ---- approach.c */

EOS_INTERNAL int eos_mix_solve_directly(eos_mix_system *system, int bubble, int held, double value,
                                        eos_mix_point point, eos_scratch scratch);
EOS_INTERNAL int eos_mix_find_foot(eos_mix_system *system, int bubble, double p,
                                   eos_mix_point point, eos_scratch scratch);
EOS_INTERNAL eos_mix_sweep eos_mix_new_sweep(int held, double value, double highest, double lowest);
EOS_INTERNAL int eos_mix_sweep_on(eos_mix_system *system, eos_mix_sweep *sweep, eos_mix_point point,
                                  eos_scratch scratch);

/* ---- boundary.c */

EOS_INTERNAL int eos_mix_find_boundary(eos_mix_solver *solver, eos_mix_request request,
                                       eos_mix_phase *liquid, eos_mix_phase *vapor,
                                       eos_scratch scratch);
EOS_INTERNAL eos_mix_task eos_mix_task_boundary;

/* An absent component's ln K follows the others, and has no say. */
EOS_INLINE int eos_mix_counts(const eos_mix_system *system, int variable)
{
    const int i = variable - EOS_MIX_LN_K;
    return i < 0 || system->from[i] + system->to[i] > 0.0;
}

EOS_INLINE int eos_mix_is_critical(const eos_mix_system *system)
{
    return system->held == EOS_MIX_LN_RATIO;
}

#endif
