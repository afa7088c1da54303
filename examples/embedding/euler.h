/* The Euler equations in one dimension, by finite volumes with the HLLC flux. */
#ifndef EULER_H
#define EULER_H

#include <math.h>

#define COURANT 0.8

/* Per volume, or their fluxes. */
typedef struct {
    double mass, momentum, energy;
} conserved;

/* The equation of state is asked one thing: given rho and u, what are p and the speed of sound? */
typedef struct {
    conserved q;
    double p, w;
} cell;

static double velocity(const cell *c) { return c->q.momentum / c->q.mass; }

static double internal_energy(const cell *c)
{
    return c->q.energy / c->q.mass - 0.5 * velocity(c) * velocity(c);
}

static conserved flux(const cell *left, const cell *right)
{
    const double v_left = velocity(left), v_right = velocity(right);
    const double slowest = fmin(v_left - left->w, v_right - right->w);
    const double fastest = fmax(v_left + left->w, v_right + right->w);
    const double m_left = left->q.mass * (slowest - v_left);
    const double m_right = right->q.mass * (fastest - v_right);
    const double contact =
        (right->p - left->p + m_left * v_left - m_right * v_right) / (m_left - m_right);

    const cell *const upwind = contact >= 0.0 ? left : right;
    const conserved q = upwind->q;
    const double v = velocity(upwind), p = upwind->p;
    conserved f = {q.momentum, q.momentum * v + p, (q.energy + p) * v};
    if (slowest < 0.0 && fastest > 0.0) {
        const double wave = upwind == left ? slowest : fastest, m = q.mass * (wave - v);
        const double mass = m / (wave - contact);
        const double energy = mass * (q.energy / q.mass + (contact - v) * (contact + p / m));
        f.mass += wave * (mass - q.mass);
        f.momentum += wave * (mass * contact - q.momentum);
        f.energy += wave * (energy - q.energy);
    }
    return f;
}

static void add(conserved *sum, double factor, conserved term)
{
    sum->mass += factor * term.mass;
    sum->momentum += factor * term.momentum;
    sum->energy += factor * term.energy;
}

/* Takes one step of at most `limit`, and returns its length. `before` and `after` lie beyond the
 * ends. What leaves through the second, per area, is added to `outflow`. */
static double advance(int count, cell cells[], cell before, cell after, double width, double limit,
                      conserved *outflow)
{
    double step = limit;
    for (int n = 0; n < count; ++n)
        step = fmin(step, COURANT * width / (fabs(velocity(&cells[n])) + cells[n].w));
    conserved in = flux(&before, cells);
    for (int n = 0; n < count; ++n) {
        const conserved out = flux(&cells[n], n + 1 < count ? &cells[n + 1] : &after);
        add(&in, -1.0, out);
        add(&cells[n].q, step / width, in);
        in = out;
    }
    add(outflow, step, in);
    return step;
}

#endif
