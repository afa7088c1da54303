/* tension = (1 - kappa0) sqrt(k Tc (N_A rhoc)^(1/3)) times the integral of sqrt(W) drho/rhoc
 * between the phases, where W is the height of the Helmholtz energy density above their common
 * tangent. */
#include "pure/isotherm.h"

#define EOS_AVOGADRO 6.02214076e23
#define EOS_SURFACE_PANELS 16

/* Below this gap between the phases W is lost in rounding, and is integrated from D instead. */
#define EOS_NARROW_GAP 0.3

/* W/(RT) at rho, as the integral of (rho - r) D(r)/r dr from `edge`, either phase's density. */
static eos_real eos_barrier_by_integral(const eos_solver *solver, eos_real edge, eos_real rho)
{
    const int panels = EOS_BETA(solver) == 0.5 ? 1 : 2;
    eos_real sum = eos_splat(0.0);
    for (int n = 0; n < 8 * panels; ++n) {
        const double t = eos_gauss_node(n, panels);
        const eos_real r = edge + (rho - edge) * t;
        const eos_real D = eos_isotherm_at(solver, r).D;
        sum += eos_gauss_weight(n, panels) * (1.0 - t) * D / r;
    }
    return sum * (rho - edge) * (rho - edge);
}

/* T and kappa0 to the surface tension. */
EOS_INTERNAL eos_real eos_task_surface(eos_solver *solver, const eos_real *given, int option,
                                       eos_real *rows)
{
    const eos_coexistence_curve *curve = solver->curve;
    const eos_real T = given[0], scale = 1.0 - given[1], zero = eos_splat(0.0);
    const eos_dome dome = eos_coexist_with_loop(solver, T);
    eos_real status = eos_fail(dome.status, eos_not(eos_is_positive(scale)), EOS_BAD_ARGUMENT);
    (void)option;
    rows[0] = zero;
    if (EOS_HAS_FALSE_LOOPS(solver))
        return eos_splat(EOS_UNSUPPORTED);
    if (!eos_any(status == 0.0))
        return status;
    eos_set_temperature(solver, T);
    const eos_real width = dome.liquid - dome.vapor, P = dome.p / (EOS_R(solver) * T);
    const eos_real mu = eos_isotherm_at(solver, dome.liquid).mu;
    const eos_mask narrow = (status == 0.0) & (dome.gap < EOS_NARROW_GAP);
    eos_real sum = zero, lowest = zero, highest = zero;
    for (int n = 0; n < 8 * EOS_SURFACE_PANELS; ++n) {
        /* The nodes crowd towards the vapour, where W goes as rho ln(rho). */
        const double t = eos_gauss_node(n, EOS_SURFACE_PANELS), t2 = t * t;
        const eos_real rho = dome.vapor + width * (t2 * t);
        const eos_point point = eos_isotherm_at(solver, rho);
        eos_real W = rho * (point.mu - mu + eos_log(rho / dome.liquid)) - (point.P - P);
        if (eos_any(narrow)) {
            const eos_real edge = t2 * t < 0.5 ? dome.vapor : dome.liquid;
            W = eos_select(narrow, eos_barrier_by_integral(solver, edge, rho), W);
        }
        lowest = eos_min(lowest, W), highest = eos_max(highest, W);
        sum += eos_gauss_weight(n, EOS_SURFACE_PANELS) * 3.0 * t2 * eos_sqrt(eos_max(W, zero));
    }
    const double rhoc = curve->rhoc, RTc = EOS_R(solver) * curve->Tc;
    const double influence = RTc / EOS_AVOGADRO * cbrt(EOS_AVOGADRO * rhoc);
    rows[0] = scale * eos_sqrt(influence * EOS_R(solver) * T) * sum * width / rhoc;
    /* Beyond rounding, a negative W is a false phase that is more stable than both real ones. */
    status = eos_fail(status, lowest < -1e-6 * highest, EOS_UNSTABLE);
    return eos_fail(status, eos_not(eos_is_finite(rows[0])), EOS_UNDEFINED);
}
