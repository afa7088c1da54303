/* Reads "state T rho" and "saturation T" in the units of IAPWS's tables, and prints their rows. */
#include <stdio.h>
#include <string.h>

#include "water.h"

int main(void)
{
    static water_fluid fluid;
    const double M = water_ideal_gas_of_water[0];
    double T, rho, parameters[WATER_PARAMETERS];
    char kind[16];
    water_state s;
    water_saturation b;
    if (water_fluid_prepare(&fluid, water_parameters_of_water, water_ideal_gas_of_water))
        return 1;
    while (scanf("%15s %lf", kind, &T) == 2) {
        if (strcmp(kind, "state") == 0) {
            if (scanf("%lf", &rho) != 1 || water_state_t_rho(&fluid, T, rho / M, &s))
                return 2;
            printf("%.15g %.15g %.15g %.15g\n", s.p / 1e6, s.cv / M / 1e3, s.w, s.s / M / 1e3);
        } else if (strcmp(kind, "parts") == 0) {
            double Ar[WATER_AR_COUNT];
            if (scanf("%lf", &rho) != 1 || water_state_t_rho(&fluid, T, rho / M, &s)
                || water_derivatives(&fluid.model, T, rho / M, NULL, Ar))
                return 3;
            const double R = fluid.model.head.gas_constant, tau = 647.096 / T, delta = rho / 322;
            printf("%.15g %.15g %.15g ", (s.a - s.a_res) / (R * T), (s.u - s.u_res) / (R * T * tau),
                   (s.cv_res - s.cv) / (R * tau * tau));
            printf("%.15g %.15g %.15g %.15g %.15g %.15g\n", Ar[WATER_AR00], Ar[WATER_AR01] / delta,
                   Ar[WATER_AR02] / (delta * delta), Ar[WATER_AR10] / tau,
                   Ar[WATER_AR20] / (tau * tau), Ar[WATER_AR11] / (tau * delta));
        } else {
            if (water_saturation_t(&fluid, T, &b))
                return 4;
            printf("%.15g %.15g %.15g %.15g %.15g %.15g %.15g\n", b.vapor.p / 1e6, b.liquid.rho * M,
                   b.vapor.rho * M, b.liquid.h / M / 1e3, b.vapor.h / M / 1e3,
                   b.liquid.s / M / 1e3, b.vapor.s / M / 1e3);
        }
    }
    if (water_fluid_set_reference_state(&fluid, WATER_NBP) || water_saturation_p(&fluid, 101325, &b)
        || b.liquid.h * b.liquid.h + b.liquid.s * b.liquid.s > 1e-16)
        return 5;
    /* The exponents are compiled in, so others must be refused. */
    memcpy(parameters, water_parameters_of_water, sizeof parameters);
    if (water_parameter_set(parameters, "t[0]", 0, 0, -0.4))
        return 6;
    return water_fluid_prepare(&fluid, parameters, NULL) >= WATER_OUTSIDE_DOMAIN ? 0 : 7;
}
