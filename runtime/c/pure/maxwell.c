/* From nearly coexisting densities to those of equal pressure and chemical potential. */
#include "pure/isotherm.h"

/* Newton's method with a second-order correction, in the liquid's density and the logarithm of the
 * vapour's. It takes `liquid` and `gap` as the guess, and the isotherm at dome->T. It
 * fails rather than give phases that are unstable, or much closer than the guess. */
EOS_INTERNAL void eos_polish(const eos_solver *solver, int single, eos_mask wanted, eos_dome *dome)
{
    const eos_real least_gap = 0.5 * dome->gap, zero = eos_splat(0.0);
    eos_real liquid = dome->liquid, gap = dome->gap;
    eos_mask active = wanted;
    dome->status = eos_select(wanted, eos_splat(EOS_NOT_CONVERGED), dome->status);
    for (int iteration = 0; iteration < 30 && eos_any(active); ++iteration) {
        const eos_real vapor = liquid * eos_exp(-gap);
        eos_point l, v;
        if (EOS_LANES > 1 && single) {
            eos_real both = liquid;
            eos_set_lane(&both, EOS_LANES - 1, eos_first(vapor));
            const eos_point points = eos_isotherm_at(solver, both);
            l = eos_point_of_lane(&points, 0);
            v = eos_point_of_lane(&points, EOS_LANES - 1);
        } else {
            l = eos_isotherm_at(solver, liquid);
            v = eos_isotherm_at(solver, vapor);
        }
        active = active & (l.D > 0.0) & (v.D > 0.0) & (liquid < eos_max_density(solver))
                 & (gap > least_gap);

        /* The liquid grows by the factor 1 + a, and the vapour by exp(b). */
        const eos_real per_width = 1.0 / (liquid - vapor), per_l = 1.0 / l.D, per_v = 1.0 / v.D;
        eos_real dP = v.P - l.P, dmu = v.mu - l.mu - gap;
        eos_real rise = (dP - vapor * dmu) * per_width, a = rise * per_l, b = (rise - dmu) * per_v;
        const eos_real bend = eos_max(eos_abs(a) * (3.0 + eos_abs(l.E) * per_l),
                                      eos_abs(b) * (1.0 + eos_abs(v.E) * per_v));
        const eos_real a2 = eos_select(bend < 0.3, 0.5 * a * a, zero);
        const eos_real b2 = eos_select(bend < 0.3, 0.5 * b * b, zero);
        dP += vapor * (v.D + v.E) * b2 - liquid * l.E * a2;
        dmu += v.E * b2 - (l.E - l.D) * a2;
        rise = (dP - vapor * dmu) * per_width, a = rise * per_l, b = (rise - dmu) * per_v;
        const eos_real most_b = 0.25 * gap, most_a = eos_min(most_b, eos_splat(0.05));
        a = eos_clamp(a, -most_a, most_a);
        b = eos_clamp(b, -most_b, most_b);
        liquid = eos_select(active, liquid + liquid * a, liquid);
        gap = eos_select(active, gap + (a - a * a * (0.5 - a * (1.0 / 3.0)) - b), gap);

        /* The error that is left goes as the cube of the step. */
        const eos_mask done = active & (bend < EOS_HALLEY_TOLERANCE);
        const eos_real P = v.P + vapor * b * (v.D + 0.5 * b * (v.D + v.E));
        const eos_dome found = {dome->T, EOS_R(solver) * dome->T * P,
                                liquid,  vapor + vapor * b * (1.0 + 0.5 * b),
                                gap,     zero};
        eos_merge_dome(dome, done, &found);
        active = active & eos_not(done);
    }
}

#define EOS_MOST_PANELS 16

typedef struct eos_loop_integrals {
    eos_equations equations;
    const eos_solver *solver;
} eos_loop_integrals;

/* With rho = v[0] + v[1] xi, both D/rho and xi D/rho must have a mean of zero over -1 < xi < 1. */
static int eos_linearise_integrals(eos_equations *equations, const double *v, double *residual,
                                   double *jacobian, eos_scratch scratch)
{
    const eos_solver *const solver = ((eos_loop_integrals *)equations)->solver;
    const int panels = EOS_IS_ANALYTIC(solver) ? 1 : EOS_MOST_PANELS;
    double rho[8 * EOS_MOST_PANELS], D[8 * EOS_MOST_PANELS], E[8 * EOS_MOST_PANELS];
    double g0 = 0.0, g1 = 0.0, slope0 = 0.0, slope1 = 0.0, slope2 = 0.0;
    (void)scratch;
    for (int n = 0; n < 8 * panels; ++n)
        rho[n] = v[0] + v[1] * (2.0 * eos_gauss_node(n, panels) - 1.0);
    eos_isotherm_scan(solver, 8 * panels, rho, D, E);
    for (int n = 0; n < 8 * panels; ++n) {
        const double xi = 2.0 * eos_gauss_node(n, panels) - 1.0, per_rho = 1.0 / rho[n];
        const double weight = eos_gauss_weight(n, panels) * per_rho;
        const double g = weight * D[n], slope = weight * (E[n] - D[n]) * per_rho;
        g0 += g, g1 += g * xi;
        slope0 += slope, slope1 += slope * xi, slope2 += slope * xi * xi;
    }
    residual[0] = g0, residual[1] = g1;
    jacobian[0] = slope0, jacobian[1] = jacobian[2] = slope1, jacobian[3] = slope2;
    return v[1] > 0.0;
}

static double eos_measure_integrals(eos_equations *equations, const double *v, const double *step,
                                    double *safe)
{
    const double size = (fabs(step[0]) + fabs(step[1])) / v[1];
    (void)equations;
    *safe = size > 0.4 ? 0.4 / size : 1.0;
    return size;
}

/* Like eos_polish, within EOS_NEAR_CRITICAL, for one state that fills all lanes. */
EOS_INTERNAL void eos_polish_near_critical(const eos_solver *solver, eos_dome *dome)
{
    eos_loop_integrals integrals = {{2, 0, eos_linearise_integrals, eos_measure_integrals,
                                     EOS_NOISY_TOLERANCE, EOS_STALLED_STEP, 0.0},
                                    solver};
    const double liquid = eos_first(dome->liquid),
                 half = -0.5 * liquid * expm1(-eos_first(dome->gap));
    double v[2] = {liquid - half, half}, step[2];
    dome->status = eos_splat(EOS_NOT_CONVERGED);
    if (!eos_solve_equations(&integrals.equations, 50, v, step, solver->scratch))
        return;
    dome->liquid = eos_splat(v[0] + v[1]);
    dome->vapor = eos_splat(v[0] - v[1]);
    dome->gap = eos_splat(2.0 * atanh(v[1] / v[0]));
    dome->p = EOS_R(solver) * dome->T * eos_isotherm_at(solver, dome->vapor).P;
    dome->status = eos_splat(0.0);
}
