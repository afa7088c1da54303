/* White's recursion on a grid of packing fractions, and the spline that reads its result.
 * Jiang and Prausnitz, J. Chem. Phys. 111 (1999) 5964, eqs 38-42.
 *
 * Every quantity is a series in 1/T: its value and two Taylor coefficients. The vectors run along
 * the grid, so that the partners i + j and i - j of several nodes i are each one load.
 */
#include "elementary.h"

#define EOS_SERIES 3
/* Nodes beyond each end of the grid, for the last vector and for the spline's stencil. */
#define EOS_MARGIN 16
#define EOS_TABLE_LENGTH(intervals) ((intervals) + 2 * EOS_MARGIN)
#define EOS_RECURSION_SCRATCH(intervals) ((2 * EOS_SERIES + 1) * EOS_TABLE_LENGTH(intervals))
/* A term smaller than the largest by e^40 changes no digit of the sum. */
#define EOS_NEGLIGIBLE 40.0
#define EOS_RUN 16

#if EOS_WIDTH == 1

EOS_INLINE int eos_vector_any_below(eos_vector a, double limit) { return a < limit; }
EOS_INLINE eos_vector eos_vector_weight(eos_vector excess) { return exp(-excess); }

#else

EOS_INLINE int eos_vector_any_below(eos_vector a, double limit) { return eos_any_sign(a - limit); }

/* exp(-excess), but no less than a negligible number, which avoids underflow. */
EOS_INLINE eos_vector eos_vector_weight(eos_vector excess)
{
    const eos_vector zero = {0.0};
    eos_bits k;
    const eos_vector rest = eos_exp_reduced(-eos_vector_min(excess, zero + 300.0), &k);
    const eos_vector scale = eos_two_to(k);
    return scale + scale * rest;
}

#endif

EOS_INLINE eos_vector eos_vector_load(const double *values)
{
    eos_vector a;
    memcpy(&a, values, sizeof a);
    return a;
}

/* (a[j] + a[-j]) / 2 - a[0], for several nodes at once. */
EOS_INLINE eos_vector eos_curvature(const double *a, int j)
{
    return 0.5 * (eos_vector_load(a + j) + eos_vector_load(a - j)) - eos_vector_load(a);
}

EOS_INLINE void eos_series_product(const double *a, const double *b, double *product)
{
    product[0] = a[0] * b[0];
    product[1] = a[0] * b[1] + a[1] * b[0];
    product[2] = a[0] * b[2] + a[1] * b[1] + a[2] * b[0];
}

/* Sums over the amplitude j of a fluctuation, for several nodes. */
typedef struct eos_partition {
    eos_vector least;  /* the smallest exponent E, which is taken out of the sums */
    eos_vector total;  /* of the weights exp(least - E) */
    eos_vector first;  /* of the weights times the coefficient E1 */
    eos_vector second; /* of the weights times E1^2 / 2 - E2 */
} eos_partition;

/* `scaled` holds the series of f/K at these nodes, `pitch` apart, and `stiffness` those of the long
 * and the short attraction over K. `ends` holds the trapezoidal weight of the node i - j. */
EOS_INLINE void eos_sum_fluctuations(const double *scaled, int pitch, const double *ends, int reach,
                                     const double *stiffness, int order, eos_partition *sums)
{
    memset(sums, 0, 2 * sizeof *sums);
    eos_vector least_long = sums[0].least, least_short = least_long;
    int last = 0;
    /* E has several minima inside the two-phase region, so a large one ends nothing. This pass
     * finds the least, and the last run of amplitudes that may matter. */
    for (int start = 1; start <= reach; start += EOS_RUN) {
        eos_vector run_long = least_long + 1e100, run_short = run_long;
        const int stop = start + EOS_RUN - 1 < reach ? start + EOS_RUN - 1 : reach;
        double amplitude = start;
        for (int j = start; j <= stop; ++j, amplitude += 1.0) {
            const eos_vector curvature = eos_curvature(scaled, j);
            const double j2 = amplitude * amplitude;
            run_long = eos_vector_min(run_long, curvature + stiffness[0] * j2);
            run_short = eos_vector_min(run_short, curvature + stiffness[EOS_SERIES] * j2);
        }
        const eos_vector excess = eos_vector_min(run_long - least_long, run_short - least_short);
        last = eos_vector_any_below(excess, EOS_NEGLIGIBLE) ? stop : last;
        least_long = eos_vector_min(least_long, run_long);
        least_short = eos_vector_min(least_short, run_short);
    }
    sums[0].least = least_long, sums[1].least = least_short;
    for (int j = 0; j <= last; ++j) {
        const eos_vector curvature = eos_curvature(scaled, j);
        const double j2 = (double)j * j;
        for (int range = 0; range < 2; ++range) {
            const double *own = stiffness + range * EOS_SERIES;
            const eos_vector excess = (curvature + own[0] * j2) - sums[range].least;
            if (!eos_vector_any_below(excess, EOS_NEGLIGIBLE))
                continue;
            const eos_vector weight =
                (j ? 1.0 : 0.5) * eos_vector_load(ends - j) * eos_vector_weight(excess);
            sums[range].total += weight;
            if (order > 0) {
                const eos_vector E1 = eos_curvature(scaled + pitch, j) + own[1] * j2;
                const eos_vector E2 = eos_curvature(scaled + 2 * pitch, j) + own[2] * j2;
                sums[range].first += weight * E1;
                sums[range].second += weight * (0.5 * E1 * E1 - E2);
            }
        }
    }
}

/* The series of ln(Omega_long / Omega_short) in one lane. */
EOS_INLINE void eos_log_ratio(const eos_partition *sums, int lane, double *ratio)
{
    double values[2][4][EOS_WIDTH], first[2], second[2];
    memcpy(values, sums, sizeof values);
    for (int range = 0; range < 2; ++range) {
        const double total = values[range][1][lane];
        first[range] = -values[range][2][lane] / total;
        second[range] = values[range][3][lane] / total - 0.5 * first[range] * first[range];
    }
    ratio[0] =
        log(values[0][1][lane] / values[1][1][lane]) + (values[1][0][lane] - values[0][0][lane]);
    ratio[1] = first[0] - first[1];
    ratio[2] = second[0] - second[1];
}

/* Adds one step's change to `energy`, and to `change`. `step` is the series of kappa, then those
 * of the long and the short attraction. */
EOS_KERNEL void eos_recursion_step(const double *step, int intervals, int order, const double *ends,
                                   double *scaled, double *energy, double *change)
{
    const int pitch = EOS_TABLE_LENGTH(intervals);
    const double r = 1.0 / step[0];
    const double inverse[] = {r, -step[1] * r * r, (step[1] * step[1] * r - step[2]) * r * r};
    double stiffness[2 * EOS_SERIES];
    eos_series_product(step + EOS_SERIES, inverse, stiffness);
    eos_series_product(step + 2 * EOS_SERIES, inverse, stiffness + EOS_SERIES);
    for (int k = 0; k < 2 * EOS_SERIES; ++k)
        stiffness[k] /= (double)intervals * intervals;
    for (int i = 0; i < intervals; ++i) {
        const double node[] = {energy[i], energy[pitch + i], energy[2 * pitch + i]};
        double product[EOS_SERIES];
        eos_series_product(node, inverse, product);
        for (int k = 0; k < EOS_SERIES; ++k)
            scaled[k * pitch + i] = product[k];
    }
    for (int i = 1; i < intervals; i += EOS_WIDTH) {
        const int below = i + EOS_WIDTH - 1, above = intervals - 1 - i;
        eos_partition sums[2];
        eos_sum_fluctuations(scaled + i, pitch, ends + i, below < above ? below : above, stiffness,
                             order, sums);
        for (int lane = 0; lane < EOS_WIDTH && i + lane < intervals; ++lane) {
            double ratio[EOS_SERIES], delta[EOS_SERIES];
            eos_log_ratio(sums, lane, ratio);
            eos_series_product(step, ratio, delta);
            for (int k = 0; k <= order; ++k) {
                energy[k * pitch + i + lane] += delta[k];
                change[k * pitch + i + lane] += delta[k];
            }
        }
    }
}

/* Turns the change in f at each node into spline coefficients for the change in alphar, times
 * `factor`. Only neighbours enter: a global spline would ring with the rough nodes in the dome. */
EOS_HELPER void eos_spline_coefficients(double *d, int intervals, double factor)
{
    for (int i = 1; i < intervals; ++i)
        d[i] *= factor * intervals / i;
    double previous = 0.0;
    for (int i = 1; i <= intervals; ++i) {
        const double own = d[i];
        d[i] = 1.5 * own - 0.25 * (previous + d[i + 1]);
        previous = own;
    }
    /* The odd reflection makes the change vanish at zero density. */
    d[-1] = -d[1], d[-2] = -d[2];
}

typedef void eos_classical(const double *in, const double *eta, double *alphar, void *scratch);

/* Fills `table` with one row of spline coefficients for each derivative in 1/T up to `order`. */
EOS_KERNEL void eos_renormalise(eos_classical *classical, void *its_scratch, const double *in,
                                int steps, const double *step, int intervals, int order,
                                double *scratch, double *table)
{
    const int pitch = EOS_TABLE_LENGTH(intervals);
    double *ends = scratch + EOS_MARGIN, *scaled = ends + pitch;
    double *energy = scaled + EOS_SERIES * pitch;
    double total = 0.0;
    memset(scratch, 0, EOS_RECURSION_SCRATCH((size_t)intervals) * sizeof *scratch);
    memset(table, 0, (size_t)((order + 1) * pitch) * sizeof *table);
    /* No fluctuation can afford to reach beyond the grid. */
    for (int i = 0; i < EOS_MARGIN; ++i)
        scaled[-1 - i] = scaled[intervals + i] = 1e200;
    ends[0] = 0.5;
    for (int i = 1; i < intervals; ++i) {
        const double eta = (double)i / intervals;
        double alphar[EOS_SERIES];
        classical(in, &eta, alphar, its_scratch);
        alphar[0] += log(eta);
        for (int k = 0; k < EOS_SERIES; ++k)
            energy[k * pitch + i] = eta * alphar[k];
        ends[i] = 1.0;
        total += alphar[0];
    }
    for (int n = 0; n < steps && isfinite(total); ++n)
        eos_recursion_step(step + 3 * EOS_SERIES * n, intervals, order, ends, scaled, energy,
                           table + EOS_MARGIN);
    /* One node without a value spoils the whole isotherm. */
    for (int k = 0; k <= order; ++k)
        eos_spline_coefficients(table + k * pitch + EOS_MARGIN, intervals,
                                isfinite(total) ? (k == 2 ? 2.0 : 1.0) : EOS_NAN);
}

/* The derivative of order `order` in eta of the quintic B-spline with one row of coefficients. */
EOS_HELPER double eos_spline(const double *row, int intervals, int order, double eta)
{
    if (!(eta >= 0.0 && eta <= 1.0))
        return EOS_NAN;
    const int node = (int)(eta * intervals);
    const double t = eta * intervals - node;
    const double *q = row + EOS_MARGIN + node;
    /* In powers of t, by differences, which at node 0 cancel exactly in the even powers. */
    const double even1 = q[1] + q[-1], even2 = q[2] + q[-2];
    const double odd1 = q[1] - q[-1], odd2 = q[2] - q[-2];
    const double c[] = {
        (even2 + 26.0 * even1 + 66.0 * q[0]) / 120.0,
        (odd2 + 10.0 * odd1) / 24.0,
        (even2 + 2.0 * even1 - 6.0 * q[0]) / 12.0,
        (odd2 - 2.0 * odd1) / 12.0,
        (even2 - 4.0 * even1 + 6.0 * q[0]) / 24.0,
        (q[3] - q[-2] - 5.0 * (q[2] - q[-1]) + 10.0 * (q[1] - q[0])) / 120.0,
    };
    double sum = 0.0;
    for (int power = 5; power >= order; --power) {
        double factor = 1.0;
        for (int k = 0; k < order; ++k)
            factor *= (double)(power - k) * intervals;
        sum = sum * t + factor * c[power];
    }
    return sum;
}
