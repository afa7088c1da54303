/* The solvers for mixtures. They take one state at a time, and put a phase in each lane.
 *
 * Energies are over RT. Arrays over the components lie in the workspace, so a struct that points to
 * some is made by an eos_mix_new_ function, and copied by an eos_mix_copy_ function. */
#ifndef EOS_MIXTURE_SOLVER_H
#define EOS_MIXTURE_SOLVER_H

#include "shared/search.h"

#include "mixture/estimates.h"
#include "mixture/options.h"
#include "mixture/results.h"

/* A kernel, with the composition that its stages were last run for. */
typedef struct eos_mix_kernel {
    eos_evaluator evaluator;
    eos_real *x;
} eos_mix_kernel;

/* What the states of one call share. */
typedef struct eos_mix_solver {
    const eos_substance *substance;
    const eos_component_scales *scales;
    eos_mix_kernel fugacity, hessian;
    eos_real *x, *out; /* for any one call of a kernel */
    int has_polymer;   /* whether any size is not 1 */
    int failure;       /* the status for a solver that gives up */
} eos_mix_solver;

#define EOS_N(solver) (EOS_TABLE((solver)->substance)->components)

/* The bytes that any call needs, given those of the two kernels. */
#define EOS_MIX_WORKSPACE(kernel_bytes, n)                                     \
    ((kernel_bytes) + sizeof(double) * (size_t)((44 * (n) + 400) * (n) + 1000) \
     + sizeof(eos_real) * (size_t)(((n) + 16) * (n) + 32))

/* The doubles in an eos_state. */
#define EOS_MIX_STATE_WIDTH(solver) (EOS_PROPERTIES + 2 * EOS_N(solver))

/* One state of a batch. */
typedef struct eos_mix_request {
    double a, b;
    const double *x; /* valid and normalised, or NULL if none was given */
    int option;
} eos_mix_request;

/* Writes one of the structs of results, and gives the status. */
typedef int eos_mix_task(eos_mix_solver *solver, eos_mix_request request, double *out,
                         eos_scratch scratch);

/* With c_i = rho x_i. */
typedef struct eos_mix_phase {
    double T, rho, p, *x;
    double *ln_x;     /* which outlasts x; only the stability test and the flashes need it */
    double *ln_phi;   /* at p */
    double packing;   /* rho over the maximum density */
    double Z;         /* 1 + Ar01 */
    double stiffness; /* dp/drho over RT */
    /* The rest is set by eos_mix_differentiate alone. */
    double Ar[EOS_AR_COUNT];
    double *mu; /* residual chemical potentials, d(rho alphar)/dc_i */
    double *P;  /* dp/dc_i over RT */
    double *U;  /* -T dmu_i/dT */
    double *F;  /* rho dmu_i/dc_j, in [i * n + j] */
} eos_mix_phase;

/* Where the search for a density starts. Any positive packing is a start too. */
#define EOS_MIX_FROM_GAS 0.0
#define EOS_MIX_FROM_LIQUID (-1.0)
/* These give up where the root is plainly of the other kind, and the last seeks none. */
#define EOS_MIX_ONLY_GAS (-2.0)
#define EOS_MIX_ONLY_LIQUID (-3.0)
#define EOS_MIX_NO_ROOT (-4.0)

/* The extremes of the critical points of the components that are present. */
typedef struct eos_mix_range {
    double T_low, T_high, p_low, p_high;
    int heaviest;
} eos_mix_range;

/* The second derivatives of one phase in each lane, as in eos_mix_phase. */
typedef struct eos_mix_lanes {
    const eos_real *Ar, *mu, *P, *U, *F;
    eos_real packing, stiffness;
    eos_mask valid;
} eos_mix_lanes;

/* The tangent plane of some phases, which are at one T and p and have their ln x, ln phi and
 * derivatives. */
typedef struct eos_mix_plane {
    eos_mix_phase *const *phases;
    int count;
    double margin;  /* how far below it a phase must lie */
    int exhaustive; /* whether the least distance is wanted, or only its sign */
} eos_mix_plane;

/* A phase below a tangent plane. Its distance from that is per unit of size. */
typedef struct eos_mix_candidate {
    double *ln_x, packing, distance;
} eos_mix_candidate;

/* ---- solver.c */

EOS_INTERNAL void eos_mix_start(eos_mix_solver *solver, const eos_substance *substance,
                                eos_scratch *scratch);
EOS_INTERNAL int eos_mix_run_task(const eos_substance *substance, eos_mix_task *task,
                                  const eos_batch *batch, eos_scratch scratch);

/* ---- phase.c */

EOS_INTERNAL eos_mix_phase *eos_mix_new_phase(const eos_mix_solver *solver, eos_scratch *scratch);
EOS_INTERNAL void eos_mix_copy_phase(const eos_mix_solver *solver, const eos_mix_phase *from,
                                     eos_mix_phase *to);
EOS_INTERNAL void eos_mix_place(const eos_mix_solver *solver, eos_mix_phase *phase, double T,
                                const double *x, double packing);
EOS_INTERNAL void eos_mix_take_logarithms(const eos_mix_solver *solver, eos_mix_phase *phase);
EOS_INTERNAL double eos_mix_difference(const eos_mix_solver *solver, const eos_mix_phase *a,
                                       const eos_mix_phase *b);
EOS_INTERNAL eos_real eos_mix_gather(eos_mix_solver *solver, eos_mix_phase *const *phases,
                                     int count, eos_real *rho, eos_real *packing);
EOS_INTERNAL eos_real eos_mix_stage(eos_mix_solver *solver, eos_mix_kernel *kernel, eos_real T,
                                    const eos_real *x);
EOS_INTERNAL double eos_mix_max_density(eos_mix_solver *solver, const eos_mix_phase *phase);
EOS_INTERNAL void eos_mix_project(int n, const eos_real *x, eos_real offset, eos_real *gradient);
EOS_INTERNAL void eos_mix_differentiate_lanes(eos_mix_solver *solver, eos_real T, eos_real rho,
                                              const eos_real *x, eos_mix_lanes *lanes);
EOS_INTERNAL int eos_mix_differentiate(eos_mix_solver *solver, eos_mix_phase *const *phases,
                                       int count);
EOS_INTERNAL void eos_mix_refer_to(const eos_mix_solver *solver, eos_mix_phase *phase, double p);
EOS_INTERNAL void eos_mix_publish(eos_mix_solver *solver, eos_mix_phase *const *phases, int count,
                                  double *states);
EOS_INTERNAL void eos_mix_sort(eos_mix_phase **phases, double *fractions, int count);

/* ---- density.c */

EOS_INTERNAL double eos_mix_liquid_packing(const eos_mix_solver *solver, const double *x);
EOS_INTERNAL eos_isotherms eos_mix_isotherms(const eos_mix_solver *solver);
EOS_INTERNAL eos_real eos_mix_settle_lanes(eos_mix_solver *solver, eos_real T, double p,
                                           const eos_real *x, eos_real start, double tolerance);
EOS_INTERNAL int eos_mix_settle(eos_mix_solver *solver, eos_mix_phase *const *phases, int count,
                                double p, double tolerance);
EOS_INTERNAL int eos_mix_is_false(eos_mix_solver *solver, const eos_mix_phase *phase);
EOS_INTERNAL int eos_mix_refine(eos_mix_solver *solver, eos_mix_phase *const *phases, int count);
EOS_INTERNAL int eos_mix_find_root(eos_mix_solver *solver, double T, double p, const double *x,
                                   int which, eos_mix_phase *phase);

/* ---- prepare.c */

EOS_INTERNAL eos_mix_range eos_mix_range_of(const eos_mix_solver *solver, const double *x);
EOS_INTERNAL double eos_mix_wilson(const eos_component_scales *scales, double T, double p);
EOS_INTERNAL void eos_prepare_mixture(const eos_substance *substance, eos_component_scales *scales,
                                      eos_scratch scratch);

/* ---- homogeneous.c */

EOS_INTERNAL eos_mix_task eos_mix_task_state;
EOS_INTERNAL eos_mix_task eos_mix_task_partials;
EOS_INTERNAL eos_mix_task eos_mix_task_excess;

/* ---- stability.c */

EOS_INTERNAL eos_mix_candidate eos_mix_new_candidate(const eos_mix_solver *solver,
                                                     eos_scratch *scratch);
EOS_INTERNAL void eos_mix_place_candidate(eos_mix_solver *solver,
                                          const eos_mix_candidate *candidate, double T,
                                          eos_mix_phase *phase);
EOS_INTERNAL int eos_mix_test_plane(eos_mix_solver *solver, const eos_mix_plane *plane,
                                    eos_mix_candidate *lowest, eos_scratch scratch);
EOS_INTERNAL int eos_mix_test_feed(eos_mix_solver *solver, double T, double p, const double *z,
                                   int exhaustive, eos_mix_phase *feed, eos_mix_candidate *lowest,
                                   eos_scratch scratch);
EOS_INTERNAL eos_mix_task eos_mix_task_stability;

EOS_INLINE int eos_mix_positive(double value) { return value > 0.0 && value < EOS_INFINITY; }

EOS_INLINE int eos_mix_check_t_p(double T, double p)
{
    return !eos_mix_positive(T)  ? EOS_BAD_TEMPERATURE
           : eos_mix_positive(p) ? EOS_OK
                                 : EOS_BAD_PRESSURE;
}

/* exp, short of overflow. */
EOS_INLINE double eos_mix_exp(double a) { return exp(a > 700.0 ? 700.0 : a); }

/* Scales n amounts to fractions, and returns their sum. */
EOS_INLINE double eos_mix_normalise(int n, double *amounts)
{
    double total = 0.0;
    for (int i = 0; i < n; ++i)
        total += amounts[i];
    for (int i = 0; i < n; ++i)
        amounts[i] /= total;
    return total;
}

EOS_INLINE void eos_mix_set_pure(int n, int component, double *x)
{
    for (int i = 0; i < n; ++i)
        x[i] = i == component;
}

EOS_INLINE double eos_mix_mean_size(const eos_mix_solver *solver, const double *x)
{
    double size = !solver->has_polymer;
    for (int i = 0; i < EOS_N(solver) && solver->has_polymer; ++i)
        size += x[i] * solver->scales[i].size;
    return size;
}

EOS_INLINE eos_real *eos_mix_take_lanes(const eos_mix_solver *solver, eos_scratch *scratch)
{
    return (eos_real *)eos_take_aligned(scratch, (size_t)EOS_N(solver) * sizeof(eos_real));
}

/* What rounding may do to a Gibbs energy, per unit of size. In some models terms that grow as 1/rho
 * cancel. */
EOS_INLINE eos_real eos_mix_rounding_at(eos_real packing)
{
    return 10.0 * EOS_KERNEL_ROUNDING + EOS_ROUNDING / eos_max(packing, eos_splat(1e-6));
}

EOS_INLINE double eos_mix_rounding(const eos_mix_phase *phase)
{
    return eos_first(eos_mix_rounding_at(eos_splat(phase->packing)));
}

/* n d(ln phi_i)/dn_j at constant T and p. */
EOS_INLINE double eos_mix_ln_phi_n(int n, const eos_mix_phase *phase, int i, int j)
{
    return phase->F[i * n + j] + 1.0 - phase->P[i] * phase->P[j] * (1.0 / phase->stiffness);
}

EOS_INLINE double eos_mix_partial_volume(const eos_mix_phase *phase, int i)
{
    return phase->P[i] / (phase->rho * phase->stiffness);
}

/* The partial molar residual enthalpy. */
EOS_INLINE double eos_mix_partial_enthalpy(const eos_mix_phase *phase, int i)
{
    const double heating = phase->Z - phase->Ar[EOS_AR11];
    return phase->U[i] - 1.0 + phase->P[i] * heating / phase->stiffness;
}

#endif
