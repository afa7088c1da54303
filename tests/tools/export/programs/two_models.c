/* Prints results of a pure fluid and of a mixture, for comparison with Python's. */
#include <stdio.h>

#include "blend.h"
#include "co2.h"

#define SHOW(name, call, value) (status |= (call), printf("%s %.17g\n", name, value))

int main(void)
{
    const double x[] = {0.3, 0.7};
    double out[CO2_AR_COUNT], tension;
    co2_fluid fluid;
    co2_state state;
    co2_saturation saturation;
    co2_equilibrium equilibrium;
    blend_mixture mixture;
    blend_state critical;
    blend_tie_line tie;
    blend_split split;
    int status = co2_fluid_prepare(&fluid, co2_parameters_of_carbon_dioxide,
                                   co2_ideal_gas_of_carbon_dioxide);
    status |= blend_mixture_prepare(&mixture, blend_parameters_of_methane_butane,
                                    blend_ideal_gas_of_methane_butane);

    SHOW("Ar11", co2_derivatives(&fluid.model, 310.0, 9000.0, NULL, out), out[CO2_AR11]);
    SHOW("cp", co2_state_t_p(&fluid, 320.0, 9e6, CO2_STABLE, &state), state.cp);
    SHOW("Tc", co2_critical_point(&fluid, &state), state.T);
    SHOW("p_sat", co2_saturation_t(&fluid, 280.0, &saturation), saturation.vapor.p);
    SHOW("T_flash", co2_flash_rho_u(&fluid, 9000.0, -9000.0, &equilibrium), equilibrium.T);
    SHOW("w_flash", co2_flash_rho_u(&fluid, 9000.0, -9000.0, &equilibrium), equilibrium.w);
    SHOW("tension", co2_surface_tension(&fluid, 280.0, 0.1, &tension), tension);
    SHOW("p_bubble", blend_mixture_bubble_t(&mixture, 300.0, x, 0, &tie), tie.vapor.p);
    SHOW("T_dew", blend_mixture_dew_p(&mixture, 1e6, x, 0, &tie), tie.vapor.T);
    SHOW("vapor", blend_mixture_flash_t_p(&mixture, 300.0, 2e6, x, 0, &split), split.fractions[0]);
    SHOW("Tc_blend", blend_mixture_critical_point(&mixture, x, 0, &critical), critical.T);
    return status != 0;
}
