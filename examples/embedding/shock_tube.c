/* A pipe of supercritical CO2 bursts into one of vapour. The expansion passes close to the critical
 * point and enters the two-phase region, where the speed of sound drops.
 *
 * Solves the Euler equations in homogeneous equilibrium, and prints the profile as CSV.
 */
#include <stdio.h>
#include <stdlib.h>

#include "co2.h"
#include "euler.h"

#define MAX_CELLS 10000
#define LENGTH 1.0    /* m */
#define DURATION 1e-3 /* s */

static int count; /* of cells */
static cell cells[MAX_CELLS];
static co2_equilibrium states[MAX_CELLS];

static void require(int status)
{
    if (status != CO2_OK) {
        fprintf(stderr, "shock_tube: %s\n", co2_status_message(status));
        exit(EXIT_FAILURE);
    }
}

/* Each cell's last state is the hint for its next. */
static void update_states(const co2_fluid *fluid)
{
    static double rho[MAX_CELLS], u[MAX_CELLS];
    for (int n = 0; n < count; ++n)
        rho[n] = cells[n].q.mass, u[n] = internal_energy(&cells[n]);
    require(co2_mass_flash_batch(fluid, CO2_RHO_U, (size_t)count, rho, u, states, states, NULL));
    for (int n = 0; n < count; ++n)
        cells[n].p = states[n].p, cells[n].w = states[n].w;
}

int main(int argc, char **argv)
{
    count = argc > 1 ? atoi(argv[1]) : 800;
    if (count < 2 || count > MAX_CELLS) {
        fprintf(stderr, "usage: shock_tube [cells, from 2 to %d]\n", MAX_CELLS);
        return EXIT_FAILURE;
    }

    co2_fluid fluid;
    co2_equilibrium dense, thin;
    require(co2_fluid_prepare(&fluid, co2_parameters_of_carbon_dioxide,
                              co2_ideal_gas_of_carbon_dioxide));
    require(co2_mass_flash(&fluid, CO2_T_P, 315.0, 10e6, NULL, &dense));
    require(co2_mass_flash(&fluid, CO2_T_P, 300.0, 3e6, NULL, &thin));
    for (int n = 0; n < count; ++n) {
        states[n] = n < count / 2 ? dense : thin;
        cells[n].q = (conserved){states[n].rho, 0.0, states[n].rho * states[n].u};
    }

    conserved outflow = {0.0, 0.0, 0.0};
    update_states(&fluid);
    for (double left = DURATION; left > 0.0; update_states(&fluid)) /* with open ends */
        left -= advance(count, cells, cells[0], cells[count - 1], LENGTH / count, left, &outflow);

    puts("x (m),rho (kg/m3),v (m/s),p (Pa),T (K),w (m/s),phases");
    for (int n = 0; n < count; ++n)
        printf("%.6g,%.10g,%.10g,%.10g,%.10g,%.10g,%d\n", (n + 0.5) * LENGTH / count,
               cells[n].q.mass, velocity(&cells[n]), states[n].p, states[n].T, states[n].w,
               states[n].n_phases);
    return EXIT_SUCCESS;
}
