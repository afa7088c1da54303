/* Pressure and chemical potential along an isotherm, as every density iteration needs them. */
#ifndef EOS_ISOTHERM_H
#define EOS_ISOTHERM_H

#include "pure/solver.h"

typedef struct eos_point {
    eos_real P;  /* p/(RT) */
    eos_real mu; /* the chemical potential over RT, less ln(rho) and a function of T */
    eos_real D;  /* dP/drho, which is also the slope of mu + ln(rho) in ln(rho) */
    eos_real E;  /* rho dD/drho */
} eos_point;

EOS_INLINE eos_point eos_isotherm_at(const eos_solver *solver, eos_real rho)
{
    eos_real Ar0[4];
    eos_at_density(&solver->isotherm, rho, Ar0);
    /* A formula may be 0/0, or overflow, next to zero density. The gas is ideal there. */
    const eos_mask ideal = (rho < EOS_DILUTE * eos_max_density(solver))
                           & eos_not(eos_is_finite(Ar0[0] + Ar0[1] + Ar0[2] + Ar0[3]));
    if (eos_any(ideal))
        for (int k = 0; k < 4; ++k)
            Ar0[k] = eos_select(ideal, eos_splat(0.0), Ar0[k]);
    const eos_point point = {rho * (1.0 + Ar0[1]), Ar0[0] + Ar0[1], 1.0 + 2.0 * Ar0[1] + Ar0[2],
                             2.0 * Ar0[1] + 4.0 * Ar0[2] + Ar0[3]};
    return point;
}

/* One lane's values, in every lane. */
EOS_INLINE eos_point eos_point_of_lane(const eos_point *all, int lane)
{
    const eos_point point = {eos_splat(eos_lane(all->P, lane)), eos_splat(eos_lane(all->mu, lane)),
                             eos_splat(eos_lane(all->D, lane)), eos_splat(eos_lane(all->E, lane))};
    return point;
}

/* D and E at `count` densities, a multiple of 8, where all lanes have one temperature. */
EOS_HELPER void eos_isotherm_scan(const eos_solver *solver, int count, const double *rho, double *D,
                                  double *E)
{
    for (int n = 0; n < count; n += EOS_LANES) {
        const eos_point point = eos_isotherm_at(solver, eos_load(rho + n, 1, EOS_LANES));
        eos_store(D + n, point.D, EOS_LANES);
        eos_store(E + n, point.E, EOS_LANES);
    }
}

/* Gauss and Legendre's rule of 8 points on [0, 1], repeated over equal panels. */
EOS_INLINE double eos_gauss_node(int n, int panels)
{
    static const double nodes[8] = {0.019855071751231884, 0.10166676129318664, 0.2372337950418355,
                                    0.4082826787521751,   0.591717321247825,   0.7627662049581645,
                                    0.8983332387068134,   0.9801449282487681};
    return (n / 8 + nodes[n % 8]) / panels;
}

EOS_INLINE double eos_gauss_weight(int n, int panels)
{
    static const double weights[8] = {0.05061426814518813, 0.11119051722668724, 0.15685332293894363,
                                      0.181341891689181,   0.181341891689181,   0.15685332293894363,
                                      0.11119051722668724, 0.05061426814518813};
    return weights[n % 8] / panels;
}

#endif
