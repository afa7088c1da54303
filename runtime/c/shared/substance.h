/* What all solvers share: a loaded model as they see it, and their numerical building blocks.
 *
 * Python compiles them once, for any model and any number of components. An export joins them with
 * one model into one file, where EOS_JOINED makes that model's facts constants. */
#ifndef EOS_SUBSTANCE_H
#define EOS_SUBSTANCE_H

#ifndef EOS_JOINED
/* With this count, an offset in a struct of results is also the place of a member among arrays. */
#define EOS_COMPONENTS 1
#endif

#include "elementary.h"
#include "evaluator.h"
#include "model_head.h"
#include "orders.h"
#include "state.h"
#include "shared/feeding.h"
#include "shared/ideal_gas.h"

/* For a function that other files of the solvers call. */
#if defined(EOS_JOINED)
#define EOS_INTERNAL EOS_KERNEL
#elif defined(__ELF__) || defined(__APPLE__)
#define EOS_INTERNAL __attribute__((visibility("hidden")))
#else
#define EOS_INTERNAL
#endif

/* A pure fluid or a mixture. All that it points to is only read, so threads may share it. */
typedef struct eos_substance {
    const eos_model_table *table;
    const eos_model_head *model;
    const eos_ideal_gas *gases; /* one for each component */
    const void *estimates;      /* what the solvers start from, which they prepare themselves */
} eos_substance;

#ifdef EOS_JOINED
#define EOS_TABLE(substance) ((void)(substance), &eos_joined_table)
#else
#define EOS_TABLE(substance) ((substance)->table)
#endif

/* Facts of the model, for any solver. */
#define EOS_R(solver) ((solver)->substance->model->gas_constant)
#define EOS_HAS_FALSE_LOOPS(solver) (EOS_TABLE((solver)->substance)->false_loops)
/* A temperature above any critical point. Hotter still, a fitted equation has loops of its own. */
#define EOS_FAR_BEYOND_RANGE(solver) (10.0 * (solver)->substance->model->max_temperature)
#define EOS_BETA(solver) (EOS_TABLE((solver)->substance)->critical_beta)

/* ---- ideal_gas.c and properties.c. A state is held as rows, one for each member of eos_state. */

#define EOS_PLACE(type, member) ((int)(offsetof(type, member) / sizeof(double)))
#define EOS_ROW(member) EOS_PLACE(eos_state, member)
/* The rows that come before those of the components. */
#define EOS_PROPERTIES EOS_ROW(x)

/* The energies over RT and cv over R, which are NaN without heat capacities; and kg/mol. */
typedef struct eos_ideal_values {
    eos_real a, u, cv, molar_mass;
} eos_ideal_values;

EOS_INTERNAL int eos_prepare_ideal_gases(int n, const double *values, eos_ideal_gas *gases);
EOS_INTERNAL int eos_has_heat_capacities(const eos_substance *substance);
EOS_INTERNAL eos_ideal_values eos_ideal_gas_at(const eos_substance *substance, eos_real T,
                                               eos_real rho, const eos_real *x);
EOS_INTERNAL eos_real eos_fill_properties(const eos_substance *substance, eos_real T, eos_real rho,
                                          eos_real p, const eos_real *x, const eos_real *Ar,
                                          eos_real *rows);

/* dp/drho over RT. It is zero where rounding hides its sign, as at a critical point. */
EOS_INLINE eos_real eos_stiffness(const eos_real *Ar)
{
    const eos_real D = 1.0 + 2.0 * Ar[EOS_AR01] + Ar[EOS_AR02];
    const eos_real size = 1.0 + 2.0 * eos_abs(Ar[EOS_AR01]) + eos_abs(Ar[EOS_AR02]);
    return eos_select(eos_abs(D) < 32.0 * DBL_EPSILON * size, eos_splat(0.0), D);
}

/* dp/dT over rho R. */
EOS_INLINE eos_real eos_thermal_pressure(const eos_real *Ar)
{
    return 1.0 + Ar[EOS_AR01] - Ar[EOS_AR11];
}

/* ---- density_roots.c */

/* An isotherm at one composition in each lane. The kernel's outputs begin with Ar00, Ar01 and Ar02.
 * A packing is a density over the model's maximum. */
typedef struct eos_isotherms {
    const eos_evaluator *evaluator;
    eos_real liquid;      /* the packing of a typical liquid */
    eos_real least, most; /* a search gives up beyond these packings */
    eos_real *out;        /* the outputs of the last evaluation */
    int false_loops;      /* whether each root must be shown to be real */
} eos_isotherms;

/* No step in packing this short passes over a whole loop of any model that we know. */
#define EOS_CAREFUL_STRIDE 0.04

/* The least dp/drho over RT that an isotherm has, and its packing there. */
typedef struct eos_least_stable {
    double stiffness, packing;
} eos_least_stable;

EOS_INTERNAL eos_real eos_find_packing(const eos_isotherms *isotherms, eos_real ideal,
                                       eos_real start, double stride, double tolerance,
                                       eos_real *ln_phi, eos_real *correction);
EOS_INTERNAL eos_mask eos_are_false(const eos_isotherms *isotherms, eos_real packing);
EOS_INTERNAL eos_least_stable eos_find_least_stable(const eos_isotherms *isotherms,
                                                    int refinements);
EOS_INTERNAL int eos_choose_packing(const eos_isotherms *isotherms, double ideal, double stride,
                                    int phase, double *packing);

/* ---- matrix.c. Matrices are dense and row-major. */

EOS_INTERNAL void eos_solve_dense(int n, double *matrix, int sides, double *vectors);
EOS_INTERNAL void eos_descend(int n, const double *M, const double *s, const double *gradient,
                              double *step, eos_scratch scratch);
EOS_INTERNAL double eos_least_eigenvalue(int n, double *A, double *vector, eos_scratch scratch);

EOS_INLINE double eos_dot(int n, const double *a, const double *b)
{
    double sum = 0.0;
    for (int i = 0; i < n; ++i)
        sum += a[i] * b[i];
    return sum;
}

/* Unlike memcpy, this is not a call for a few numbers. */
EOS_INLINE void eos_copy(int n, const double *from, double *to)
{
    for (int i = 0; i < n; ++i)
        to[i] = from[i];
}

EOS_INLINE void eos_fill(int n, double value, double *to)
{
    for (int i = 0; i < n; ++i)
        to[i] = value;
}

/* Unlike fmax, this is not a call into libm, and it keeps a NaN. */
EOS_INLINE double eos_larger(double a, double b) { return a > b || isnan(a) ? a : b; }

EOS_INLINE double eos_limited(double step, double most)
{
    return step > most ? most : step < -most ? -most : step;
}

/* ---- newton.c */

/* As many equations as unknowns. A larger struct that begins with this holds what they need. */
typedef struct eos_equations {
    int size, parameters;
    /* Sets the residuals at v, after them their derivatives in each parameter, and their Jacobian.
     * Returns whether they are defined there. */
    int (*linearise)(struct eos_equations *, const double *v, double *residual, double *jacobian,
                     eos_scratch scratch);
    /* Gives the size of a step from v, and sets the part of it, at most 1, that is safe to take. */
    double (*measure)(struct eos_equations *, const double *v, const double *step, double *safe);
    /* A step this small is the last. One that is `noisy` is too, once steps stop shrinking. */
    double tolerance, noisy;
    double residual_tolerance; /* residuals that stay below this are rounding */
} eos_equations;

EOS_INTERNAL int eos_solve_equations(eos_equations *equations, int iterations, double *v,
                                     double *step, eos_scratch scratch);

#endif
