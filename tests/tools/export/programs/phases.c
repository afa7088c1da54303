/* A binary on its three-phase line. */
#include <stdio.h>
#include <string.h>

#include "blend.h"

int main(void)
{
    const double z[2] = {0.6, 0.4};
    double parameters[BLEND_PARAMETERS];
    blend_mixture mix;
    blend_three_phases point;
    blend_multiphase flash;
    memcpy(parameters, blend_parameters_of_methane_butane, sizeof parameters);
    if (blend_parameter_set(parameters, "k_ij", 0, 1, 0.15)
        || blend_mixture_prepare(&mix, parameters, blend_ideal_gas_of_methane_butane)
        || blend_mixture_three_phases_t(&mix, 170.0, &point)
        || blend_mixture_flash(&mix, BLEND_T_Q, 170.0, 0.1, z, 2, 0, &flash) != BLEND_UNSTABLE
        || flash.n_phases != 0
        || blend_mixture_flash(&mix, BLEND_T_Q, 170.0, 0.1, z, 5, 0, &flash) != BLEND_BAD_ARGUMENT
        || blend_mixture_flash(&mix, BLEND_T_Q, 170.0, 0.1, z, 3, 0, &flash))
        return 1;
    printf("p %.17g\nx %.17g\n", point.phases[0].p, point.phases[1].x[0]);
    printf("phases %d\ncv %.17g\nflash_p %.17g\n", flash.n_phases, flash.cv, flash.phases[0].p);
    return 0;
}
