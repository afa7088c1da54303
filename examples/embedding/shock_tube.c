/* A pipe of supercritical CO2 bursts into one of vapour. The expansion passes close to the critical
 * point and enters the two-phase region, where the speed of sound drops.
 *
 * Solves the Euler equations in homogeneous equilibrium, by finite volumes with the HLLC flux, and
 * prints the profile as CSV. The equation of state is asked one thing: given rho and u in every
 * cell, what are p and the speed of sound?
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "co2.h"

#define MAX_CELLS 10000
#define LENGTH 1.0    /* m */
#define DURATION 1e-3 /* s */
#define COURANT 0.8

/* Per volume, or their fluxes. */
typedef struct {
    double mass, momentum, energy;
} conserved;

static int count; /* of cells */
static conserved cells[MAX_CELLS];
static co2_equilibrium states[MAX_CELLS];

static void require(int status)
{
    if (status != CO2_OK) {
        fprintf(stderr, "shock_tube: %s\n", co2_status_message(status));
        exit(EXIT_FAILURE);
    }
}

static double velocity(int n) { return cells[n].momentum / cells[n].mass; }

/* The flow is per kilogram, and the equation of state per mole. */
static void update_states(const co2_fluid *fluid, double molar_mass)
{
    static double rho[MAX_CELLS], u[MAX_CELLS];
    for (int n = 0; n < count; ++n) {
        rho[n] = cells[n].mass / molar_mass;
        u[n] = (cells[n].energy / cells[n].mass - 0.5 * velocity(n) * velocity(n)) * molar_mass;
    }
    require(co2_flash_batch(fluid, CO2_RHO_U, (size_t)count, rho, u, states, NULL));
}

/* The HLLC flux between two cells. */
static conserved flux(int left, int right)
{
    const double v_left = velocity(left), v_right = velocity(right);
    const double slowest = fmin(v_left - states[left].w, v_right - states[right].w);
    const double fastest = fmax(v_left + states[left].w, v_right + states[right].w);
    const double m_left = cells[left].mass * (slowest - v_left);
    const double m_right = cells[right].mass * (fastest - v_right);
    const double contact = (states[right].p - states[left].p + m_left * v_left - m_right * v_right)
                           / (m_left - m_right);

    const int n = contact >= 0.0 ? left : right;
    const conserved q = cells[n];
    const double v = velocity(n), p = states[n].p;
    conserved f = {q.momentum, q.momentum * v + p, (q.energy + p) * v};
    if (slowest < 0.0 && fastest > 0.0) {
        const double wave = n == left ? slowest : fastest, m = q.mass * (wave - v);
        const double mass = m / (wave - contact);
        const double energy = mass * (q.energy / q.mass + (contact - v) * (contact + p / m));
        f.mass += wave * (mass - q.mass);
        f.momentum += wave * (mass * contact - q.momentum);
        f.energy += wave * (energy - q.energy);
    }
    return f;
}

/* Takes one step, of at most `limit`, and returns its length. The ends are open. */
static double advance(double limit)
{
    const double width = LENGTH / count;
    static conserved faces[MAX_CELLS + 1];
    double step = limit;
    for (int n = 0; n < count; ++n)
        step = fmin(step, COURANT * width / (fabs(velocity(n)) + states[n].w));
    for (int n = 0; n <= count; ++n)
        faces[n] = flux(n > 0 ? n - 1 : 0, n < count ? n : count - 1);
    for (int n = 0; n < count; ++n) {
        cells[n].mass -= step / width * (faces[n + 1].mass - faces[n].mass);
        cells[n].momentum -= step / width * (faces[n + 1].momentum - faces[n].momentum);
        cells[n].energy -= step / width * (faces[n + 1].energy - faces[n].energy);
    }
    return step;
}

int main(int argc, char **argv)
{
    count = argc > 1 ? atoi(argv[1]) : 800;
    if (count < 2 || count > MAX_CELLS) {
        fprintf(stderr, "usage: shock_tube [cells, from 2 to %d]\n", MAX_CELLS);
        return EXIT_FAILURE;
    }

    co2_fluid fluid;
    co2_state dense, thin;
    require(co2_fluid_prepare(&fluid, co2_parameters_of_carbon_dioxide,
                              co2_ideal_gas_of_carbon_dioxide));
    require(co2_state_t_p(&fluid, 315.0, 10e6, CO2_STABLE, &dense));
    require(co2_state_t_p(&fluid, 300.0, 3e6, CO2_STABLE, &thin));
    for (int n = 0; n < count; ++n) {
        const co2_state *start = n < count / 2 ? &dense : &thin;
        cells[n] = (conserved){start->rho * start->molar_mass, 0.0, start->rho * start->u};
    }

    update_states(&fluid, dense.molar_mass);
    for (double left = DURATION; left > 0.0; update_states(&fluid, dense.molar_mass))
        left -= advance(left);

    puts("x (m),rho (kg/m3),v (m/s),p (Pa),T (K),w (m/s),phases");
    for (int n = 0; n < count; ++n)
        printf("%.6g,%.10g,%.10g,%.10g,%.10g,%.10g,%d\n", (n + 0.5) * LENGTH / count, cells[n].mass,
               velocity(n), states[n].p, states[n].T, states[n].w, states[n].n_phases);
    return EXIT_SUCCESS;
}
