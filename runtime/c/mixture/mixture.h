/* Properties and phase equilibria of mixtures. No function needs a guess.
 *
 * Units are K, Pa, mol/m3, J/mol and J/(mol K). A composition is EOS_COMPONENTS mole fractions,
 * any of which may be zero. Every function returns a status; unless it is EOS_OK, the results are
 * NaN. The caller owns all memory, and the functions only read the eos_mixture, so that threads
 * may share it.
 */
#ifndef EOS_MIXTURE_H
#define EOS_MIXTURE_H

#include "prepare.h"
#include "properties.h"

/* Rough figures for one pure component, found from the model, from which the solvers start. */
typedef struct eos_component_scales {
    double temperature;      /* critical; 0 if it never condenses */
    double pressure;         /* critical */
    double slope;            /* of ln(vapour pressure) against -(critical temperature) / T */
    double critical_packing; /* density over the model's maximum */
    double liquid_packing;
} eos_component_scales;

typedef struct eos_mixture {
    eos_model model;
    eos_ideal_gas ideal_gas;
    eos_component_scales scales[EOS_COMPONENTS];
} eos_mixture;

/* Options of the functions below, to be combined with |. */
enum eos_mixture_option {
    /* Give phases that are in equilibrium even if a third would lower their Gibbs energy. */
    EOS_METASTABLE = 1,
    /* Give the dew point at which compressing or cooling makes the liquid vanish, or the bubble
     * point at which expanding or heating makes the vapour vanish. */
    EOS_RETROGRADE = 2
};

/* Takes the model's EOS_PARAMETERS values, and EOS_IDEAL_GAS_PARAMETERS for each component or
 * NULL. Without the latter, caloric properties are NaN and flashes at h or s are refused. */
int eos_mixture_prepare(eos_mixture *mixture, const double parameters[], const double ideal_gas[]);

/* One homogeneous phase at T and rho. */
int eos_mixture_state_t_rho(const eos_mixture *mixture, double T, double rho, const double x[],
                            eos_state *state);

/* One homogeneous phase at T and p, which may be one that would split. `phase` is EOS_LIQUID,
 * EOS_VAPOR, or EOS_STABLE for the density of least Gibbs energy. */
int eos_mixture_state_t_p(const eos_mixture *mixture, double T, double p, const double x[],
                          int phase, eos_state *state);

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

/* At T and rho, where the pressure must be positive. */
int eos_mixture_partials_t_rho(const eos_mixture *mixture, double T, double rho, const double x[],
                               eos_partials *partials);

/* At T and p, with `phase` as for eos_mixture_state_t_p. */
int eos_mixture_partials_t_p(const eos_mixture *mixture, double T, double p, const double x[],
                             int phase, eos_partials *partials);

typedef struct eos_excess {
    double h, s, g;
    double v; /* m3/mol */
    double ln_gamma[EOS_COMPONENTS];
} eos_excess;

/* A homogeneous phase less the ideal solution of the pure components at the same T and p.
 * `phase` applies to the mixture and to each component. */
int eos_mixture_excess(const eos_mixture *mixture, double T, double p, const double x[], int phase,
                       eos_excess *excess);

typedef struct eos_stability {
    double distance; /* the least tangent-plane distance over RT: negative, or 0 if stable */
    double rho;      /* of the trial phase with that distance, or of the feed if it is stable */
    double x[EOS_COMPONENTS];
} eos_stability;

/* Whether a phase at T and p would split, by minimising the tangent-plane distance from a
 * vapour, a liquid and each pure component. */
int eos_mixture_stability(const eos_mixture *mixture, double T, double p, const double z[],
                          eos_stability *stability);

typedef struct eos_tie_line {
    eos_state liquid, vapor;
} eos_tie_line;

/* The bubble point of the liquid x at T. EOS_SINGLE_PHASE if there is none. Of two phases, the
 * liquid is the one nearer to its maximum density. */
int eos_mixture_bubble_t(const eos_mixture *mixture, double T, const double x[], int options,
                         eos_tie_line *tie_line);

/* The bubble point of the liquid x at p. */
int eos_mixture_bubble_p(const eos_mixture *mixture, double p, const double x[], int options,
                         eos_tie_line *tie_line);

/* The dew point of the vapour y at T. */
int eos_mixture_dew_t(const eos_mixture *mixture, double T, const double y[], int options,
                      eos_tie_line *tie_line);

/* The dew point of the vapour y at p. */
int eos_mixture_dew_p(const eos_mixture *mixture, double p, const double y[], int options,
                      eos_tie_line *tie_line);

/* The phase of lower molar density comes first. Where there is only one phase, the second is NaN
 * and has the fraction 0. */
typedef struct eos_split {
    eos_state phases[2];
    double fractions[2];
} eos_split;

/* The equilibrium of the feed z at T and p. EOS_UNSTABLE if it has more than two phases. */
int eos_mixture_flash_t_p(const eos_mixture *mixture, double T, double p, const double z[],
                          int options, eos_split *split);

/* The same at p and the overall molar enthalpy h. */
int eos_mixture_flash_p_h(const eos_mixture *mixture, double p, double h, const double z[],
                          int options, eos_split *split);

/* The same at p and the overall molar entropy s. */
int eos_mixture_flash_p_s(const eos_mixture *mixture, double p, double s, const double z[],
                          int options, eos_split *split);

/* The least dense critical point of composition x that is stable and has a positive pressure. */
int eos_mixture_critical_point(const eos_mixture *mixture, const double x[], int options,
                               eos_state *state);

/* Why a curve goes no further. */
enum eos_curve_end {
    EOS_END_NONE,
    EOS_END_PURE,
    EOS_END_CRITICAL,
    EOS_END_LOW_PRESSURE,
    EOS_END_HIGH_PRESSURE,
    EOS_END_LOW_TEMPERATURE,
    EOS_END_STALLED, /* the equations are singular, or the model is undefined, just ahead */
    EOS_END_FULL     /* there was no room for more points */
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

/* The coexisting liquids x and vapours y of a binary at T, up to p_max. Writes at most `capacity`
 * points, and their number, which is 0 if there is no two-phase region, to `count`. A limit of 0,
 * here and below, is chosen from the components' critical pressures. */
int eos_mixture_isotherm(const eos_mixture *mixture, double T, double p_max, int capacity,
                         eos_curve_point points[], int *count);

/* The same at p. */
int eos_mixture_isobar(const eos_mixture *mixture, double p, int capacity,
                       eos_curve_point points[], int *count);

/* The dew and bubble points of the feed z between p_min and p_max. Each has the feed as x, and
 * the incipient phase as y. */
int eos_mixture_envelope(const eos_mixture *mixture, const double z[], double p_min, double p_max,
                         int capacity, eos_curve_point points[], int *count);

/* The critical lines of a binary that start at its components' critical points, up to p_max. */
int eos_mixture_critical_line(const eos_mixture *mixture, double p_max, int capacity,
                              eos_curve_point points[], int *count);

#endif
