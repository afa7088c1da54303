/* A closed pipe of dense CO2 with some nitrogen is opened at one end, and boils as it empties.
 *
 * The phases are in equilibrium and move together, so the overall composition stays as it is.
 * Prints some profiles as CSV, with the mass and energy that have left until then.
 */
#include <stdio.h>
#include <stdlib.h>

#include "../euler.h"
#include "stream.h"

#define MAX_CELLS 2000
#define LENGTH 100.0  /* m */
#define INTERVAL 0.15 /* s, between profiles */
#define PROFILES 6

static const double feed[] = {0.97, 0.03}; /* CO2 and nitrogen, by mass */
static stream_mixture mixture;

static stream_multiphase flash(int pair, double a, double b)
{
    stream_multiphase result;
    const int status = stream_mixture_mass_flash(&mixture, pair, a, b, feed, 2, 0, &result);
    if (status != STREAM_OK) {
        fprintf(stderr, "pipe: at %g and %g, %s\n", a, b, stream_status_message(status));
        exit(EXIT_FAILURE);
    }
    return result;
}

/* Sets a cell's pressure and speed of sound, and gives its phases. */
static stream_multiphase equilibrate(cell *c)
{
    const stream_multiphase found = flash(STREAM_RHO_U, c->q.mass, internal_energy(c));
    c->p = found.phases[0].p, c->w = found.w;
    return found;
}

static cell at_rest(double T, double p)
{
    const stream_state s = flash(STREAM_T_P, T, p).phases[0];
    return (cell){{s.rho, 0.0, s.rho * s.u}, s.p, s.w};
}

int main(int argc, char **argv)
{
    static cell cells[MAX_CELLS];
    const int count = argc > 1 ? atoi(argv[1]) : 200;
    if (count < 2 || count > MAX_CELLS) {
        fprintf(stderr, "usage: pipe [cells, from 2 to %d]\n", MAX_CELLS);
        return EXIT_FAILURE;
    }
    if (stream_mixture_prepare(&mixture, stream_parameters_of_carbon_dioxide_nitrogen,
                               stream_ideal_gas_of_carbon_dioxide_nitrogen))
        return EXIT_FAILURE;

    const cell full = at_rest(288.15, 12e6), outside = at_rest(288.15, 1e6);
    conserved outflow = {0.0, 0.0, 0.0};
    for (int n = 0; n < count; ++n)
        cells[n] = full;

    puts("t (s),x (m),rho (kg/m3),v (m/s),u (J/kg),p (Pa),T (K),vapour (kg/kg),mass out "
         "(kg/m2),energy out (J/m2)");
    for (int profile = 0; profile < PROFILES; ++profile) {
        for (double left = profile ? INTERVAL : 0.0; left > 0.0;) {
            cell wall = cells[0];
            wall.q.momentum = -wall.q.momentum;
            left -= advance(count, cells, wall, outside, LENGTH / count, left, &outflow);
            for (int n = 0; n < count; ++n)
                equilibrate(&cells[n]);
        }
        for (int n = 0; n < count; ++n) {
            cell c = cells[n];
            const stream_multiphase e = equilibrate(&c);
            printf("%g,%g,%.17g,%.17g,%.17g,%.10g,%.10g,%.10g,%.17g,%.17g\n", profile * INTERVAL,
                   (n + 0.5) * LENGTH / count, c.q.mass, velocity(&c), internal_energy(&c), c.p,
                   e.phases[0].T, e.n_phases == 2 ? e.fractions[0] : 0.0, outflow.mass,
                   outflow.energy);
        }
    }
    return EXIT_SUCCESS;
}
