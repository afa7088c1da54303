/* The critical point of a model with a van der Waals loop: where that loop vanishes. */
#include "pure/isotherm.h"

/* Temperatures are tried by halves from 2^40 K, which is a limit of no fluid. */
#define EOS_HOTTEST 1099511627776.0
#define EOS_HALVINGS 80

/* For 8 temperatures, the least D among some densities and where it is. D is NaN if the model has
 * no value. The densities end well short of the maximum, where many models have false loops. */
static void eos_least_stable_states(eos_solver *solver, double window, const double *T, double *D,
                                    double *rho)
{
    static const double fractions[] = {0.002, 0.006, 0.015, 0.035, 0.07,
                                       0.12,  0.19,  0.28,  0.4,   0.55};
    for (int n = 0; n < 8; n += EOS_LANES) {
        eos_real least = eos_splat(EOS_INFINITY), where = least;
        eos_at_temperature(&solver->isotherm, eos_load(T + n, 1, EOS_LANES));
        for (size_t k = 0; k < sizeof fractions / sizeof *fractions; ++k) {
            const eos_real density = window * fractions[k] * eos_max_density(solver);
            const eos_real value = eos_isotherm_at(solver, density).D;
            where = eos_select(value < least, density, where);
            least = eos_min(least, value);
        }
        const eos_mask valid = (solver->isotherm.work->violated == 0.0) & eos_is_finite(least);
        eos_store(D + n, eos_select(valid, least, eos_splat(EOS_NAN)), EOS_LANES);
        eos_store(rho + n, where, EOS_LANES);
    }
}

/* The hottest unstable state below a stable temperature, among `count` that fall from *T by
 * `ratio`. Some models are unstable again when very hot, and many have artefacts when very cold. */
static int eos_first_unstable(eos_solver *solver, double window, double ratio, int count,
                              int was_stable, double *T, double *rho)
{
    double next = *T;
    int status = EOS_NO_CRITICAL_POINT;
    for (int done = 0; done < count; done += 8) {
        double temperatures[8], D[8], densities[8];
        for (int n = 0; n < 8; ++n)
            temperatures[n] = next *= ratio;
        eos_least_stable_states(solver, window, temperatures, D, densities);
        for (int n = 0; n < 8; ++n) {
            if (D[n] < 0.0 && was_stable)
                return *T = temperatures[n], *rho = densities[n], EOS_OK;
            if (D[n] < 0.0)
                status = EOS_NOT_CONVERGED;
            /* A requirement may end the model between the critical point and the last trial. */
            was_stable = !(D[n] < 0.0);
        }
    }
    return status;
}

/* Newton's method for D = E = 0 in ln T and ln rho, which always heads for a minimum of D. */
static int eos_settle_critical_point(eos_solver *solver, int from_above, double *T, double *rho)
{
    const double h = 1e-6;
    for (int iteration = 0; iteration < 100; ++iteration) {
        const double temperatures[3] = {*T, *T, *T * (1.0 + h)};
        const double densities[3] = {*rho, *rho * (1.0 + h), *rho};
        double D[3], E[3];
        for (int n = 0; n < 3; n += EOS_LANES) {
            const int count = 3 - n < EOS_LANES ? 3 - n : EOS_LANES;
            eos_at_temperature(&solver->isotherm, eos_load(temperatures + n, 1, count));
            const eos_point point = eos_isotherm_at(solver, eos_load(densities + n, 1, count));
            eos_store(D + n, point.D, count);
            eos_store(E + n, point.E, count);
        }
        const double E_rho = (E[1] - E[0]) / h, D_T = (D[2] - D[0]) / h, E_T = (E[2] - E[0]) / h;
        if (!isfinite(E_rho + D_T + E_T))
            break;
        double r = E_rho > 0.0 ? eos_limited(-E[0] / E_rho, 0.2) : copysign(0.1, -E[0]);
        const double least = D[0] + 0.5 * E[0] * r;
        double t = D_T > 0.0 ? eos_limited(-least / D_T, 0.05) : copysign(0.05, -least);
        /* False loops begin just below the critical point, so it is approached from above. */
        if (from_above && t < -EOS_NEWTON_TOLERANCE)
            t *= 0.5;
        if (E_rho > 0.0)
            r = eos_limited(r - E_T * t / E_rho, 0.2);
        *T += *T * t;
        *rho += *rho * r;
        if (fabs(t) < EOS_SECANT_TOLERANCE && fabs(r) < EOS_NEWTON_TOLERANCE)
            return EOS_OK;
    }
    return EOS_NOT_CONVERGED;
}

/* A flat isotherm may have a second minimum of D nearby that vanishes later. Moves rho there. */
static int eos_still_unstable(eos_solver *solver, double T, double *rho)
{
    double densities[16], D[16], E[16], least = -EOS_UNSTABLE_SLOPE;
    for (int n = 0; n < 16; ++n)
        densities[n] = *rho * (0.55 + 0.06 * n);
    eos_at_temperature(&solver->isotherm, eos_splat(T));
    eos_isotherm_scan(solver, 16, densities, D, E);
    for (int n = 0; n < 16; ++n)
        if (D[n] < least)
            least = D[n], *rho = densities[n];
    return least < -EOS_UNSTABLE_SLOPE;
}

static int eos_find_in_window(eos_solver *solver, double window, int from_above, double *T,
                              double *rho)
{
    *T = fmin(EOS_HOTTEST, EOS_FAR_BEYOND_RANGE(solver));
    int status = eos_first_unstable(solver, window, 0.5, EOS_HALVINGS, 0, T, rho);
    if (status)
        return status;
    double finer = 2.0 * *T;
    if (!eos_first_unstable(solver, window, 0.92, 8, 1, &finer, rho))
        *T = finer;
    *T *= from_above ? 1.12 : 1.0;
    for (int attempt = 0; attempt < 4; ++attempt) {
        status = eos_settle_critical_point(solver, from_above, T, rho);
        if (status || !eos_still_unstable(solver, *T, rho))
            return status;
    }
    return EOS_NOT_CONVERGED;
}

/* EOS_NO_CRITICAL_POINT means that no state is unstable, so that there is only ever one phase. */
EOS_INTERNAL int eos_find_critical_point(eos_solver *solver, double *T, double *rho)
{
    int failure = EOS_NO_CRITICAL_POINT;
    /* A polymer's lies at a far lower density; what it has in the usual range is under tension. */
    for (double window = 1.0; window > 1e-7; window *= 0.01) {
        int status = eos_find_in_window(solver, window, EOS_HAS_FALSE_LOOPS(solver), T, rho);
        /* A model may have false loops that it does not declare. */
        if (status == EOS_NOT_CONVERGED && !EOS_HAS_FALSE_LOOPS(solver))
            status = eos_find_in_window(solver, window, 1, T, rho);
        if (!status && eos_first(eos_isotherm_at(solver, eos_splat(*rho)).P) > 0.0)
            return EOS_OK;
        if (status != EOS_NO_CRITICAL_POINT)
            failure = EOS_NOT_CONVERGED;
    }
    return failure;
}
