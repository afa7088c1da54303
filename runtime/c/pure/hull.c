/* The critical point and coexistence of a model whose isotherms have no van der Waals loop.
 *
 * Inside the two-phase region such an isotherm is nearly straight, with ripples that trap Newton's
 * method. So everything here starts from a scan, and keeps a bracket. */
#include "pure/maxwell.c"

#if !EOS_HAS_LOOP

/* Scans step by this packing fraction. */
#define EOS_HULL_STEP 5e-4
#define EOS_HULL_SAMPLES 2100
/* The critical packing lies between these. Long chains have a false instability further down. */
#define EOS_LEAST_CRITICAL_PACKING 0.06
#define EOS_MOST_CRITICAL_PACKING 0.45

typedef struct eos_sample {
    double rho, P, mu, D, E; /* as in eos_point, but mu includes ln(rho) */
} eos_sample;

static eos_sample eos_sample_at(const eos_model *model, const eos_isotherm_work *work, double rho)
{
    const eos_point point = eos_isotherm_at(model, work, eos_splat(rho));
    const eos_sample sample = {rho, eos_first(point.P), eos_first(point.mu) + log(rho),
                               eos_first(point.D), eos_first(point.E)};
    return sample;
}

/* The lowest local minimum of dp/drho at critical packings. Its D is infinite if there is none. */
static eos_sample eos_softest_point(const eos_model *model, const eos_isotherm_work *work)
{
    const double most = eos_first(work->max_density), step = EOS_HULL_STEP * most;
    eos_sample last = eos_sample_at(model, work, EOS_LEAST_CRITICAL_PACKING * most), softest = last;
    softest.D = isfinite(last.D) && eos_first(work->violated) == 0.0 ? EOS_INFINITY : EOS_NAN;
    while (last.rho < EOS_MOST_CRITICAL_PACKING * most) {
        const eos_sample next = eos_sample_at(model, work, last.rho + step);
        eos_sample low = last, high = next;
        if (low.E < 0.0 && high.E >= 0.0) {
            /* Only a minimum that is close to zero needs its exact place. */
            for (int halving = 0; halving < 30 && fabs(low.D) < 1e-2; ++halving) {
                const eos_sample middle = eos_sample_at(model, work, 0.5 * (low.rho + high.rho));
                *(middle.E < 0.0 ? &low : &high) = middle;
            }
            softest = low.D < softest.D ? low : softest;
        }
        last = next;
    }
    return softest;
}

/* The highest temperature at which that minimum is zero. Secants approach it from above, since the
 * minimum is smooth only there. */
static int eos_find_critical_point(const eos_model *model, eos_isotherm_work *work, double *T,
                                   double *rho)
{
    double cold = 0.0, hot = EOS_INFINITY, hot_D = EOS_INFINITY, trial = 512.0;
    for (int iteration = 0; iteration < 200 && trial > 1e-6 && trial < 1e9; ++iteration) {
        eos_isotherm_at_temperature(model, work, eos_splat(trial));
        const eos_sample softest = eos_softest_point(model, work);
        const double secant = trial - softest.D * (hot - trial) / (hot_D - softest.D);
        const double now = trial;
        if (softest.D > 0.0)
            hot = trial, hot_D = softest.D;
        else
            cold = trial;
        const int useful =
            secant > cold && secant < hot && fabs(softest.D) < 1.0 && iteration % 8 < 7;
        if (fabs(softest.D) < 1e-7
            && (fabs(secant - now) < 1e-11 * now || hot - cold < 1e-11 * now)) {
            *T = now, *rho = softest.rho;
            return EOS_OK;
        }
        if (hot - cold < 1e-13 * now)
            break;
        trial = useful ? secant : isinf(hot) ? 2.0 * cold : 0.5 * (cold + hot);
    }
    return EOS_NO_CRITICAL_POINT;
}

/* The stable density with this chemical potential next to `start`, on its side of `pivot`. */
static eos_sample eos_settle(const eos_model *model, const eos_isotherm_work *work,
                             eos_sample start, double mu, double pivot)
{
    const double step = EOS_HULL_STEP * eos_first(work->max_density);
    double low = start.rho > pivot ? pivot : 0.0;
    double high = start.rho > pivot ? eos_first(work->max_density) : pivot;
    eos_sample here = start;
    for (int iteration = 0; iteration < 100; ++iteration) {
        *(here.mu < mu ? &low : &high) = here.rho;
        const double newton = here.rho * exp((mu - here.mu) / fmax(here.D, 1e-300));
        const double near = fmin(fmax(newton, here.rho - step), here.rho + step);
        const double next = near >= low && near <= high && near > 0.0 ? near : 0.5 * (low + high);
        const int done = fabs(next - here.rho) <= 1e-11 * here.rho;
        here = eos_sample_at(model, work, next);
        if (done)
            break;
    }
    return here;
}

/* Tilts a line under the samples of f until it touches one on each side of `pivot`. */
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
static int eos_find_coexistence(const eos_model *model, const eos_isotherm_work *work,
                                double critical_density, double *vapor, double *liquid)
{
    const double most = eos_first(work->max_density), step = EOS_HULL_STEP * most;
    double rho[EOS_HULL_SAMPLES], f[EOS_HULL_SAMPLES], pivot = critical_density;
    int count = 0, v, l;
    for (double next = 1e-12 * most; count < EOS_HULL_SAMPLES; next += fmin(0.25 * next, step)) {
        const eos_sample sample = eos_sample_at(model, work, next);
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
        /* A gap this narrow need not hold the critical density, but it holds the softest point. */
        const eos_sample softest = eos_softest_point(model, work);
        if (!(softest.D < 0.0))
            return EOS_NOT_CONVERGED;
        pivot = softest.rho;
        eos_bridge(rho, f, count, pivot, &v, &l);
        v -= v > 0, l += l < count - 1;
    }
    eos_sample thin = eos_sample_at(model, work, rho[v]);
    eos_sample dense = eos_sample_at(model, work, rho[l]);
    for (int iteration = 0; iteration < 50; ++iteration) {
        const double width = dense.rho - thin.rho, before = thin.rho;
        const double mu = thin.mu + (dense.rho * (dense.mu - thin.mu) - (dense.P - thin.P)) / width;
        thin = eos_settle(model, work, thin, mu, pivot);
        dense = eos_settle(model, work, dense, mu, pivot);
        /* The tilt converges quadratically, so what is left after a small one is rounding. */
        const double moved =
            fabs(dense.rho - thin.rho - width) / width + fabs(log(thin.rho / before));
        if (iteration > 1 && moved < 1e-6 && thin.D > 0.0 && dense.D > 0.0) {
            *vapor = thin.rho, *liquid = dense.rho;
            return EOS_OK;
        }
    }
    return EOS_NOT_CONVERGED;
}

#endif
