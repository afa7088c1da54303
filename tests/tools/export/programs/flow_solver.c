/* A host with floating-point traps on, which works per kilogram and owns its scratch memory. */
#define _GNU_SOURCE
#include <fenv.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "blend.h"
#include "co2.h"

#define TRAPS (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)
#define CELLS 19

static void check(int right, const char *what)
{
    if (!right || fetestexcept(FE_ALL_EXCEPT & ~FE_INEXACT) != FE_UNDERFLOW
        || fegetexcept() != TRAPS) {
        fprintf(stderr, "%s\n", what);
        exit(1);
    }
}

#define GIVES(status, call) check((call) == (status), #call)
#define SHOW(name, value) printf("%s %.17g\n", name, value)

static void pure(void)
{
    co2_fluid fluid;
    co2_state state;
    co2_equilibrium cells[CELLS];
    unsigned char status[CELLS];
    double rho[CELLS], u[CELLS], slopes[CELLS], out[CO2_HIGHER_COUNT];
    double *const work = malloc(co2_workspace_size() * sizeof *work);
    for (int n = 0; n < CELLS; ++n)
        rho[n] = n ? 50.0 * n : NAN, u[n] = -2e5;

    GIVES(CO2_OK, co2_fluid_prepare_in(&fluid, co2_parameters_of_carbon_dioxide,
                                       co2_ideal_gas_of_carbon_dioxide, work));
    GIVES(CO2_OUT_OF_RANGE, co2_model_check_range(&fluid.model, NAN, NAN));
    GIVES(CO2_OK, co2_critical_point(&fluid, &state));
    GIVES(CO2_OK, co2_higher_derivatives_in(&fluid.model, 310.0, 9000.0, NULL, out, work));
    SHOW("Ar13", out[CO2_AR13]);
    GIVES(CO2_OK, co2_state_t_p_in(&fluid, 320.0, 9e6, CO2_STABLE, &state, work));
    GIVES(CO2_OK, co2_state_to_mass(&fluid, &state));
    GIVES(CO2_OK, co2_state_partial(&state, CO2_ENTHALPY, CO2_TEMPERATURE, CO2_PRESSURE, slopes));
    SHOW("cp", state.cp), SHOW("dh_dT", slopes[0]);

    GIVES(CO2_BAD_DENSITY,
          co2_mass_flash_batch_in(&fluid, CO2_RHO_U, CELLS, rho, u, NULL, cells, status, work));
    GIVES(CO2_BAD_DENSITY,
          co2_mass_flash_batch(&fluid, CO2_RHO_U, CELLS, rho, u, cells, cells, status));
    GIVES(CO2_UNDEFINED, co2_mass_partial_batch(&fluid, CELLS, cells, CO2_PRESSURE, CO2_DENSITY,
                                                CO2_ENTROPY, slopes));
    GIVES(CO2_OK, status[CELLS - 1]);
    SHOW("T_wet", cells[8].T), SHOW("w2_wet", slopes[8]), SHOW("w2_dense", slopes[CELLS - 1]);

    const co2_equilibrium e = cells[8];
    const double q = e.vapor_fraction;
    const double a[] = {e.T, e.p, e.p, e.rho, e.T, e.p, e.p, e.h, e.rho, e.rho, e.T};
    const double b[] = {e.rho, e.h, e.s, e.u, q, q, e.rho, e.s, e.s, e.h, e.s};
    for (int pair = CO2_T_RHO; pair <= CO2_T_S; ++pair) {
        GIVES(CO2_OK, co2_mass_flash(&fluid, pair, a[pair - 1], b[pair - 1], NULL, cells));
        check(fabs(cells->rho / rho[8] - 1.0) + fabs(cells->u / u[8] - 1.0) < 1e-9, "a pair");
    }
    GIVES(CO2_OK, co2_fluid_prepare(&fluid, co2_parameters_of_carbon_dioxide, NULL));
    GIVES(CO2_NO_IDEAL_GAS, co2_mass_flash(&fluid, CO2_T_P, 300.0, 1e5, NULL, cells));
    free(work);
}

static void mixture(void)
{
    blend_mixture mix;
    blend_multiphase cells[3];
    blend_state states[3];
    unsigned char status[3];
    const double T[] = {300.0, 300.0, 400.0}, p[] = {NAN, 2e6, 1e6};
    const double z[] = {0.5, 0.5, 0.3, 0.7, 0.6, 0.4};
    double slope, out[BLEND_HIGHER_COUNT];
    double *const work = malloc(blend_workspace_size() * sizeof *work);

    GIVES(BLEND_OK, blend_mixture_prepare_in(&mix, blend_parameters_of_methane_butane,
                                             blend_ideal_gas_of_methane_butane, work));
    GIVES(BLEND_OK, blend_higher_derivatives_in(&mix.model, 300.0, 9000.0, z + 2, out, work));
    SHOW("Ar21", out[BLEND_AR21]);
    GIVES(BLEND_BAD_PRESSURE,
          blend_mixture_state_batch(&mix, BLEND_T_P, 3, T, p, z, BLEND_STABLE, states, status));
    GIVES(BLEND_OK,
          blend_state_partial(&states[2], BLEND_DENSITY, BLEND_ENTHALPY, BLEND_PRESSURE, &slope));
    GIVES(BLEND_OK, blend_mixture_state_to_mass(&mix, &states[2]));
    SHOW("drho_dh", slope), SHOW("mass_x", states[2].x[0]);
    GIVES(BLEND_BAD_ARGUMENT,
          blend_mixture_state_batch(&mix, BLEND_P_H, 1, T, T, z, BLEND_STABLE, states, NULL));
    GIVES(BLEND_BAD_PRESSURE,
          blend_mixture_flash_batch_in(&mix, BLEND_T_P, 3, T, p, z, 2, 0, cells, status, work));
    GIVES(BLEND_OK, status[1]);
    GIVES(BLEND_UNDEFINED,
          blend_multiphase_partial(&cells[0], BLEND_PRESSURE, BLEND_DENSITY, BLEND_ENERGY, &slope));
    GIVES(BLEND_OK,
          blend_multiphase_partial(&cells[1], BLEND_PRESSURE, BLEND_DENSITY, BLEND_ENERGY, &slope));
    SHOW("dp_drho", slope);

    const double rho = 100.0, u = -2.5e5;
    GIVES(BLEND_BAD_ARGUMENT,
          blend_mixture_mass_flash(&mix, BLEND_T_Q, 300.0, 0.5, z, 2, 0, cells));
    GIVES(BLEND_BAD_COMPOSITION,
          blend_mixture_mass_flash(&mix, BLEND_T_P, 300.0, 1e5, T, 2, 0, cells));
    GIVES(BLEND_OK,
          blend_mixture_mass_flash_batch(&mix, BLEND_RHO_U, 1, &rho, &u, z + 2, 2, 0, cells, NULL));
    GIVES(BLEND_OK,
          blend_multiphase_partial(cells, BLEND_PRESSURE, BLEND_DENSITY, BLEND_ENTROPY, &slope));
    const double *const f = cells->fractions;
    const blend_state *const each = cells->phases;
    SHOW("T_blend", each->T), SHOW("w2_blend", slope);
    SHOW("feed", f[0] * each[0].x[0] + f[1] * each[1].x[0]),
        SHOW("u", f[0] * each[0].u + f[1] * each[1].u);
    free(work);
}

int main(void)
{
    feraiseexcept(FE_UNDERFLOW); /* a flag that must outlast every call */
    feenableexcept(TRAPS);
    pure();
    mixture();
    return 0;
}
