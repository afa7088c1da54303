/* When a solver stops, and what it takes to be equal. Each is relative unless it says otherwise.
 *
 * D is dp/drho over RT, and theta is Tc/T - 1. */
#ifndef EOS_TOLERANCES_H
#define EOS_TOLERANCES_H

/* ---- Rounding and arguments */

/* An error that changes no digit of a double. */
#define EOS_LAST_DIGIT 1e-16
/* What a handful of operations lose. */
#define EOS_ROUNDING 1e-15
/* What a whole kernel loses, in a quantity of order 1. */
#define EOS_KERNEL_ROUNDING 1e-14
/* A sum this close to 1 is normalised. It allows for mole fractions in single precision. */
#define EOS_COMPOSITION_TOLERANCE 1e-6
/* D is negative beyond doubt below minus this. Crossover models lose that much next to Tc. */
#define EOS_UNSTABLE_SLOPE 1e-9
/* A pressure this close to the vapour pressure suits both phases. */
#define EOS_SATURATED 1e-11
/* Two densities or compositions this close are of one phase: solvers leave far less. */
#define EOS_SAME_PHASE 1e-6

/* ---- Limits at zero density */

/* Fractions of the maximum density at which a limit is sought. Both are far below any physical
 * density, yet no power of them that a fourth derivative needs overflows. */
#define EOS_DILUTE 1e-22
#define EOS_MORE_DILUTE 1e-28
/* The values there have a limit if they agree this well, */
#define EOS_LIMIT_TOLERANCE 1e-9
/* and below this it is zero: what is left is rounding, or a fractional power of the density. */
#define EOS_ZERO_LIMIT 1e-10

/* ---- Last steps. Each leaves an error of about its square, or its cube if it is of third order */

/* Newton's, for a declaration's root, and for anything else that is wanted to the last digit. */
#define EOS_ROOT_TOLERANCE 4e-9
#define EOS_NEWTON_TOLERANCE 1e-9
/* Newton's, for a density in a stability test or in a flash that is still on its way. */
#define EOS_ROUGH_TOLERANCE 1e-5
/* The same, for a phase whose composition is only a guess. */
#define EOS_COARSE_TOLERANCE 1e-3
/* Of third order, for a root, if the error that it leaves is estimated to be below a last digit. */
#define EOS_CUBIC_TOLERANCE 3e-6
/* Of third order, for a pure fluid's densities, weighted by the curvature of the isotherm. */
#define EOS_HALLEY_TOLERANCE 1e-5
/* A root near zero cannot meet a relative test, so in the end this part of its bracket will do. */
#define EOS_ROOT_NOISE 1e-12
/* In temperature, where derivatives are differences or secants and convergence is slower. */
#define EOS_SECANT_TOLERANCE 1e-11
/* A search in temperature whose steps stay below this has reached the rounding of its function. */
#define EOS_TEMPERATURE_NOISE 1e-10
/* A bracket that has closed this far on the edge of a model holds no root. */
#define EOS_WALL_TOLERANCE 1e-13

/* ---- A pure fluid's coexistence */

/* An estimate from the table with a larger error than this decides nothing. */
#define EOS_TRUSTED_ESTIMATE 0.01
/* The least error that the table claims, which covers the rounding of its nodes. */
#define EOS_BEST_ESTIMATE 1e-8
/* Below this theta even D is lost in rounding: for a formula, and for a tabulated isotherm. */
#define EOS_ASYMPTOTIC 2e-10
#define EOS_ASYMPTOTIC_WITHOUT_LOOP 1e-6
/* The last step where equilibrium is taken from integrals of D or from a hull, which are noisy. */
#define EOS_NOISY_TOLERANCE 1e-6
/* Such a step is rounding if it is below this and has stopped shrinking. */
#define EOS_STALLED_STEP 1e-3
/* D at the critical point of a tabulated isotherm, whose spline has ripples of this size. */
#define EOS_RIPPLE 1e-7
/* A search for the boiling point that misses its pressure by more has closed on a jump. */
#define EOS_PRESSURE_MISS 1e-7
/* Entropy over R: from this close, Newton's method in T and rho takes over along an isobar, */
#define EOS_ISOBAR_HANDOVER 1e-4
/* and from this close a singular point, which has no step, needs none. */
#define EOS_ISOBAR_RESIDUAL 1e-12

/* ---- A pure fluid's flash by Newton's method. T, p, rho, u, h and s take its last step, and so are
 * exact; cv, w and the slopes of p do not, and are right to about this. */

#define EOS_DIRECT_TOLERANCE 1e-10

/* ---- Mixtures. Energies are over RT */

/* A tangent-plane distance counts as negative when this far below what rounding explains: for a
 * feed, and for phases that a solver found. */
#define EOS_FEED_MARGIN 1e-11
#define EOS_SPLIT_MARGIN 1e-8
/* Equations of equilibrium are solved when no residual is larger. */
#define EOS_RESIDUAL_TOLERANCE 1e-11
/* Near a critical point rounding keeps residuals and steps from falling further than this. */
#define EOS_NOISY_RESIDUAL 1e-8
/* A gradient, eigenvalue or slope that is only needed to tell where an extremum lies. */
#define EOS_EXTREMUM_TOLERANCE 1e-7
/* A logarithm of T or p where a curve crosses a given value. */
#define EOS_CROSSING_TOLERANCE 1e-13
/* A line search or a continuation whose step has shrunk to this has stalled. */
#define EOS_LEAST_STEP 1e-7

#endif
