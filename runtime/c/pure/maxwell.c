/* From nearly coexisting densities to those of equal pressure and chemical potential. */
#include "pure/solver.c"

/* Two phases at one temperature. The vapour's density and pressure may underflow; `gap` cannot. */
typedef struct eos_dome {
    eos_real T, p, liquid, vapor;
    eos_real gap; /* ln(liquid/vapor) */
    eos_real status;
} eos_dome;

EOS_INLINE void eos_merge_dome(eos_dome *dome, eos_mask where, const eos_dome *other)
{
    dome->T = eos_select(where, other->T, dome->T);
    dome->p = eos_select(where, other->p, dome->p);
    dome->liquid = eos_select(where, other->liquid, dome->liquid);
    dome->vapor = eos_select(where, other->vapor, dome->vapor);
    dome->gap = eos_select(where, other->gap, dome->gap);
    dome->status = eos_select(where, other->status, dome->status);
}

/* Newton's method with a second-order correction, in the liquid's density and the logarithm of the
 * vapour's. It takes `liquid` and `gap` as the guess, and `work` at dome->T; see eos_solver about
 * `single`. It fails rather than give phases that are unstable, or much closer than the guess. */
EOS_KERNEL void eos_polish(const eos_model *model, const eos_isotherm_work *work, int single,
                           eos_mask wanted, eos_dome *dome)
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
            const eos_point points = eos_isotherm_at(model, work, both);
            l = eos_point_of_lane(&points, 0);
            v = eos_point_of_lane(&points, EOS_LANES - 1);
        } else {
            l = eos_isotherm_at(model, work, liquid);
            v = eos_isotherm_at(model, work, vapor);
        }
        active =
            active & (l.D > 0.0) & (v.D > 0.0) & (liquid < work->max_density) & (gap > least_gap);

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
        const eos_mask done = active & (bend < 1e-5);
        const eos_real P = v.P + vapor * b * (v.D + 0.5 * b * (v.D + v.E));
        const eos_dome found = {dome->T, EOS_GAS_CONSTANT * dome->T * P, liquid,
                                vapor + vapor * b * (1.0 + 0.5 * b), gap, zero};
        eos_merge_dome(dome, done, &found);
        active = active & eos_not(done);
    }
}

#if EOS_HAS_LOOP

/* Next to the critical point the loop sinks below the rounding of p and mu, long before its slope D
 * does. There the conditions are taken as integrals of D, for Tc/T - 1 below this bound. Isotherms
 * that are not analytic need a finer rule, and so take it over later. */
#define EOS_IS_CLASSICAL (EOS_CRITICAL_BETA == 0.5)
#define EOS_NEAR_CRITICAL (EOS_IS_CLASSICAL ? 1e-4 : 1e-5)
#define EOS_MOST_PANELS 16

/* Like eos_polish for one state, which fills all lanes of `work` and `dome`. With rho = centre +
 * half * xi, both D/rho and xi D/rho must have a mean of zero over -1 < xi < 1. */
static void eos_polish_near_critical(const eos_model *model, const eos_isotherm_work *work,
                                     eos_dome *dome)
{
    const int panels = EOS_IS_CLASSICAL ? 1 : EOS_MOST_PANELS;
    const double liquid = eos_first(dome->liquid);
    double half = -0.5 * liquid * expm1(-eos_first(dome->gap)), centre = liquid - half;
    double last = EOS_INFINITY;
    dome->status = eos_splat(EOS_NOT_CONVERGED);
    for (int iteration = 0; iteration < 50 && half > 0.0; ++iteration) {
        double rho[8 * EOS_MOST_PANELS], D[8 * EOS_MOST_PANELS], E[8 * EOS_MOST_PANELS];
        double g0 = 0.0, g1 = 0.0, slope0 = 0.0, slope1 = 0.0, slope2 = 0.0;
        for (int n = 0; n < 8 * panels; ++n)
            rho[n] = centre + half * (2.0 * eos_gauss_node(n, panels) - 1.0);
        eos_isotherm_scan(model, work, 8 * panels, rho, D, E);
        for (int n = 0; n < 8 * panels; ++n) {
            const double xi = 2.0 * eos_gauss_node(n, panels) - 1.0, per_rho = 1.0 / rho[n];
            const double weight = eos_gauss_weight(n, panels) * per_rho;
            const double g = weight * D[n], slope = weight * (E[n] - D[n]) * per_rho;
            g0 += g, g1 += g * xi;
            slope0 += slope, slope1 += slope * xi, slope2 += slope * xi * xi;
        }
        const double determinant = slope0 * slope2 - slope1 * slope1;
        const double shift = (g1 * slope1 - g0 * slope2) / determinant;
        const double growth = (g0 * slope1 - g1 * slope0) / determinant;
        const double size = (fabs(shift) + fabs(growth)) / half, damping = fmin(1.0, 0.4 / size);
        centre += damping * shift;
        half += damping * growth;
        /* A small step that has stopped shrinking is rounding. */
        if (size < 1e-6 || (size < 1e-3 && size > 0.5 * last)) {
            dome->liquid = eos_splat(centre + half);
            dome->vapor = eos_splat(centre - half);
            dome->gap = eos_splat(2.0 * atanh(half / centre));
            dome->p = EOS_GAS_CONSTANT * dome->T * eos_isotherm_at(model, work, dome->vapor).P;
            dome->status = eos_splat(0.0);
            return;
        }
        last = size;
    }
}

#endif
