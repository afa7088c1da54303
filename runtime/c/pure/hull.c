/* The critical point and coexistence of a model whose isotherms have no van der Waals loop.
 *
 * Inside the two-phase region such an isotherm is nearly straight, with ripples that trap Newton's
 * method. So everything here starts from a scan, and keeps a bracket. */
#include "pure/isotherm.h"

/* Scans step by this packing fraction. */
#define EOS_HULL_STEP 5e-4
/* The critical packing lies between these. Long chains have a false instability further down. */
#define EOS_LEAST_CRITICAL_PACKING 0.06
#define EOS_MOST_CRITICAL_PACKING 0.45

typedef struct eos_sample {
    double rho, P, mu, D, E; /* as in eos_point, but mu includes ln(rho) */
} eos_sample;

static eos_sample eos_sample_at(const eos_solver *solver, double rho)
{
    const eos_point point = eos_isotherm_at(solver, eos_splat(rho));
    const eos_sample sample = {rho, eos_first(point.P), eos_first(point.mu) + log(rho),
                               eos_first(point.D), eos_first(point.E)};
    return sample;
}

/* The lowest local minimum of dp/drho at critical packings. Its D is infinite if there is none. */
static eos_sample eos_least_stable_sample(const eos_solver *solver)
{
    const double most = eos_first(eos_max_density(solver)), step = EOS_HULL_STEP * most;
    eos_sample last = eos_sample_at(solver, EOS_LEAST_CRITICAL_PACKING * most), least = last;
    least.D = isfinite(last.D) && eos_first(solver->isotherm.work->violated) == 0.0 ? EOS_INFINITY
                                                                                    : EOS_NAN;
    while (last.rho < EOS_MOST_CRITICAL_PACKING * most) {
        const eos_sample next = eos_sample_at(solver, last.rho + step);
        eos_sample low = last, high = next;
        if (low.E < 0.0 && high.E >= 0.0) {
            /* Only a minimum that is close to zero needs its exact place. */
            for (int halving = 0; halving < 30 && fabs(low.D) < 1e-2; ++halving) {
                const eos_sample middle = eos_sample_at(solver, 0.5 * (low.rho + high.rho));
                *(middle.E < 0.0 ? &low : &high) = middle;
            }
            least = low.D < least.D ? low : least;
        }
        last = next;
    }
    return least;
}

/* The highest temperature at which that minimum is zero. Secants approach it from above, since the
 * minimum is smooth only there. */
EOS_INTERNAL int eos_find_hull_critical_point(eos_solver *solver, double *T, double *rho)
{
    double cold = 0.0, hot = EOS_INFINITY, hot_D = EOS_INFINITY, trial = 512.0;
    for (int iteration = 0; iteration < 200 && trial > 1e-6 && trial < 1e9; ++iteration) {
        eos_at_temperature(&solver->isotherm, eos_splat(trial));
        const eos_sample least = eos_least_stable_sample(solver);
        const double secant = trial - least.D * (hot - trial) / (hot_D - least.D);
        const double now = trial;
        if (least.D > 0.0)
            hot = trial, hot_D = least.D;
        else
            cold = trial;
        const int useful =
            secant > cold && secant < hot && fabs(least.D) < 1.0 && iteration % 8 < 7;
        if (fabs(least.D) < EOS_RIPPLE
            && (fabs(secant - now) < EOS_SECANT_TOLERANCE * now
                || hot - cold < EOS_SECANT_TOLERANCE * now)) {
            *T = now, *rho = least.rho;
            return EOS_OK;
        }
        if (hot - cold < EOS_WALL_TOLERANCE * now)
            break;
        trial = useful ? secant : isinf(hot) ? 2.0 * cold : 0.5 * (cold + hot);
    }
    return EOS_NO_CRITICAL_POINT;
}

/* The stable density with this chemical potential next to `start`, on its side of `pivot`. */
static eos_sample eos_settle(const eos_solver *solver, eos_sample start, double mu, double pivot)
{
    const double step = EOS_HULL_STEP * eos_first(eos_max_density(solver));
    const int dense = start.rho > pivot;
    eos_search search =
        eos_search_start(eos_splat(start.rho), eos_splat(dense ? pivot : 0.0),
                         dense ? eos_max_density(solver) : eos_splat(pivot), eos_everywhere());
    eos_sample here = start;
    while (eos_any(search.active)) {
        const eos_real change =
            search.x * expm1(fmin((mu - here.mu) / fmax(here.D, DBL_MIN), 50.0));
        eos_search_step(&search, eos_splat(here.mu - mu), change,
                        eos_abs(change) <= EOS_SECANT_TOLERANCE * search.x, search.x - step,
                        search.x + step);
        here = eos_sample_at(solver, eos_first(search.x));
    }
    return here;
}

/* Turns a line under the samples of f until it touches one on each side of `pivot`. */
static void eos_bridge(const double *rho, const double *f, int count, double pivot, int *vapor,
                       int *liquid)
{
    int first_liquid = 1;
    while (first_liquid < count - 1 && rho[first_liquid] <= pivot)
        ++first_liquid;
    *vapor = first_liquid - 1, *liquid = first_liquid;
    for (int moved = 1, pass = 0; moved && pass < 100; ++pass) {
        const double slope = (f[*liquid] - f[*vapor]) / (rho[*liquid] - rho[*vapor]);
        moved = 0;
        for (int n = 0; n < count; ++n) {
            int *end = n < first_liquid ? vapor : liquid;
            if (f[n] - f[*end] < slope * (rho[n] - rho[*end]))
                *end = n, moved = 1;
        }
    }
}

/* The gap in the lower convex hull of the Helmholtz energy per volume. */
EOS_INTERNAL int eos_find_hull_gap(const eos_solver *solver, double critical_density, double *vapor,
                                   double *liquid)
{
    const double most = eos_first(eos_max_density(solver)), step = EOS_HULL_STEP * most;
    eos_scratch scratch = solver->scratch;
    double *const rho = eos_take_doubles(&scratch, EOS_HULL_SAMPLES);
    double *const f = eos_take_doubles(&scratch, EOS_HULL_SAMPLES), pivot = critical_density;
    int count = 0, v, l;
    for (double next = 1e-12 * most; count < EOS_HULL_SAMPLES; next += fmin(0.25 * next, step)) {
        const eos_sample sample = eos_sample_at(solver, next);
        const double molar = sample.mu - sample.P / next;
        /* A thousand kT a molecule is far past the liquid, and short of false branches. */
        if (!(next < most && molar < 1e3))
            break;
        rho[count] = next, f[count++] = next * molar;
    }
    if (count < 2 || rho[count - 1] < critical_density)
        return EOS_UNDEFINED;
    eos_bridge(rho, f, count, pivot, &v, &l);
    if (l - v < 3) {
        /* A gap this narrow need not hold the critical density, but it holds the least stable
         * state. */
        const eos_sample least = eos_least_stable_sample(solver);
        if (!(least.D < 0.0))
            return EOS_NOT_CONVERGED;
        pivot = least.rho;
        eos_bridge(rho, f, count, pivot, &v, &l);
        v -= v > 0, l += l < count - 1;
    }
    eos_sample thin = eos_sample_at(solver, rho[v]);
    eos_sample dense = eos_sample_at(solver, rho[l]);
    for (int iteration = 0; iteration < 50; ++iteration) {
        const double width = dense.rho - thin.rho, before = thin.rho;
        const double mu = thin.mu + (dense.rho * (dense.mu - thin.mu) - (dense.P - thin.P)) / width;
        thin = eos_settle(solver, thin, mu, pivot);
        dense = eos_settle(solver, dense, mu, pivot);
        /* The common tangent converges quadratically, so what is left after a small step is
         * rounding. */
        const double moved =
            fabs(dense.rho - thin.rho - width) / width + fabs(log(thin.rho / before));
        if (iteration > 1 && moved < EOS_NOISY_TOLERANCE && thin.D > 0.0 && dense.D > 0.0) {
            *vapor = thin.rho, *liquid = dense.rho;
            return EOS_OK;
        }
    }
    return EOS_NOT_CONVERGED;
}
