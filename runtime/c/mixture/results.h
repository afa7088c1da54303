#ifndef EOS_MIXTURE_RESULTS_H
#define EOS_MIXTURE_RESULTS_H

#include "state.h"

/* Options of the mixture solvers, to be combined with |. */
enum eos_mixture_option {
    /* Give phases that are in equilibrium even if a third would lower their Gibbs energy. */
    EOS_METASTABLE = 1,
    /* Give the dew point at which compressing or cooling makes the liquid vanish, or the bubble
     * point at which expanding or heating makes the vapour vanish. */
    EOS_RETROGRADE = 2
};

/* Fugacity coefficients and their derivatives, and partial molar properties. */
typedef struct eos_partials {
    double ln_phi[EOS_COMPONENTS];
    double ln_phi_t[EOS_COMPONENTS]; /* 1/K, at constant p */
    double ln_phi_p[EOS_COMPONENTS]; /* 1/Pa, at constant T */
    double v[EOS_COMPONENTS];        /* m3/mol */
    /* These three are less the ideal gas's at the same T, p and composition. */
    double h_res[EOS_COMPONENTS];
    double s_res[EOS_COMPONENTS];
    double g_res[EOS_COMPONENTS];
    /* n d(ln phi_i)/dn_j at constant T and p, in [i * EOS_COMPONENTS + j] */
    double ln_phi_n[EOS_COMPONENTS * EOS_COMPONENTS];
} eos_partials;

typedef struct eos_excess {
    double h, s, g;
    double v; /* m3/mol */
    double ln_gamma[EOS_COMPONENTS];
} eos_excess;

typedef struct eos_stability {
    double distance; /* the least tangent-plane distance over RT: negative, or 0 if stable */
    double rho;      /* of the trial phase with that distance, or of the feed if it is stable */
    double x[EOS_COMPONENTS];
} eos_stability;

typedef struct eos_tie_line {
    eos_state liquid, vapor;
} eos_tie_line;

/* The phase of lower molar density comes first. Where there is only one phase, the second is NaN
 * and has the fraction 0. */
typedef struct eos_split {
    eos_state phases[2];
    double fractions[2];
} eos_split;

#define EOS_MAX_PHASES 4

/* Phases in equilibrium, in order of rising molar density. Those that are not there are NaN, and
 * have the fraction 0. */
typedef struct eos_multiphase {
    /* With the phases kept in equilibrium as they are heated or compressed. */
    double cv;      /* J/(mol K) */
    double w;       /* speed of sound, m/s */
    double dp_dt;   /* Pa/K, at constant rho */
    double dp_drho; /* Pa m3/mol, at constant T */
    double fractions[EOS_MAX_PHASES];
    eos_state phases[EOS_MAX_PHASES];
    int n_phases; /* 0 after a failure */
} eos_multiphase;

/* Three phases of a binary that coexist, in order of rising molar density. */
typedef struct eos_three_phases {
    eos_state phases[3];
} eos_three_phases;

/* Why a curve goes no further. */
enum eos_curve_end {
    EOS_END_NONE,
    EOS_END_PURE,
    EOS_END_CRITICAL,
    EOS_END_LOW_PRESSURE,
    EOS_END_HIGH_PRESSURE,
    EOS_END_LOW_TEMPERATURE,
    EOS_END_STALLED, /* the equations are singular, or the model is undefined, just ahead */
    EOS_END_FULL,    /* there was no room for more points */
    EOS_END_THREE_PHASES
};

/* Two coexisting phases. A diagram is an array of these, one branch after another. */
typedef struct eos_curve_point {
    double T, p, rho_x, rho_y;
    double x[EOS_COMPONENTS], y[EOS_COMPONENTS];
    int branch;   /* counted from 0 */
    int end;      /* an eos_curve_end at the first and last point of a branch */
    int critical; /* whether the two phases are one */
    int stable;   /* whether no third phase would lower the Gibbs energy */
} eos_curve_point;

#endif
