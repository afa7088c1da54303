/* White's recursion as one would first write it: one node and one amplitude at a time, with libm's
 * exp. Each quantity is (value, first, second derivative) in 1/T. */
#include <math.h>
#include <string.h>

enum { N = 1000, STEPS = 5 };
typedef struct { double v, d, dd; } jet;

static jet quotient(jet a, jet b)
{
    const double v = a.v / b.v, d = (a.d - v * b.d) / b.v;
    return (jet){v, d, (a.dd - 2 * d * b.d - v * b.dd) / b.v};
}

static jet log_partition(const jet *scaled, int i, jet stiffness)
{
    const int reach = i < N - 1 - i ? i : N - 1 - i;
    double E[N], least = 0, total = 0, first = 0, second = 0;
    for (int j = 0; j <= reach; ++j) {
        E[j] = (scaled[i + j].v + scaled[i - j].v) / 2 - scaled[i].v + stiffness.v * j * j;
        least = E[j] < least ? E[j] : least;
    }
    for (int j = 0; j <= reach; ++j) {
        if (E[j] > least + 50)
            continue;
        const double s = (double)j * j;
        const double weight = (j == 0 || j == i ? 0.5 : 1) * exp(least - E[j]);
        const double d = (scaled[i + j].d + scaled[i - j].d) / 2 - scaled[i].d + stiffness.d * s;
        const double dd =
            (scaled[i + j].dd + scaled[i - j].dd) / 2 - scaled[i].dd + stiffness.dd * s;
        total += weight, first += weight * d, second += weight * (d * d - dd);
    }
    first /= total;
    return (jet){log(total) - least, -first, second / total - first * first};
}

/* `steps` holds kappa and the long and the short attraction of each step. */
void recursion(const jet *classical, const jet *steps, jet *change)
{
    jet phi[N], scaled[N];
    memcpy(phi, classical, sizeof phi);
    memset(change, 0, N * sizeof *change);
    for (int n = 0; n < STEPS; ++n, steps += 3) {
        const jet k = steps[0], per_node = {k.v * N * N, k.d * N * N, k.dd * N * N};
        const jet stiff_long = quotient(steps[1], per_node);
        const jet stiff_short = quotient(steps[2], per_node);
        for (int i = 0; i < N; ++i)
            scaled[i] = quotient(phi[i], k);
        for (int i = 1; i < N; ++i) {
            const jet l = log_partition(scaled, i, stiff_long);
            const jet s = log_partition(scaled, i, stiff_short);
            const jet r = {l.v - s.v, l.d - s.d, l.dd - s.dd};
            const jet delta = {k.v * r.v, k.d * r.v + k.v * r.d,
                               k.dd * r.v + 2 * k.d * r.d + k.v * r.dd};
            phi[i].v += delta.v, phi[i].d += delta.d, phi[i].dd += delta.dd;
            change[i].v += delta.v, change[i].d += delta.d, change[i].dd += delta.dd;
        }
    }
}
