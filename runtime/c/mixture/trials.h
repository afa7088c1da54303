/* What the parts of the stability test share. Compositions here are fractions of the size, which
 * are mole fractions unless the mixture holds a polymer. */
#ifndef EOS_MIXTURE_TRIALS_H
#define EOS_MIXTURE_TRIALS_H

#include "mixture/solver.h"

/* Beside one for each component. */
#define EOS_MIX_STARTS 96
#define EOS_MIX_MINIMA 4

typedef struct eos_mix_test {
    eos_mix_solver *solver;
    const eos_mix_plane *plane;
    double T, p;
    double *height; /* the plane's ln(f_i/p), which is -infinity for an absent component */
    double *starts; /* each is n fractions and a packing */
    int queued;
    /* In the same form: the phases of the plane, and then the other minima that were met. */
    double *minima;
    int met;
} eos_mix_test;

/* One trial phase in each lane. */
typedef struct eos_mix_trials {
    eos_real *v, *ln_v; /* fractions of the size */
    eos_real *x, *ln_x; /* mole fractions */
    eos_real *gradient; /* of the distance, in mole numbers */
    eos_real packing, size;
    eos_real distance; /* from the plane, per unit of size */
} eos_mix_trials;

EOS_INLINE int eos_mix_is_present(const eos_mix_test *test, int i)
{
    return test->height[i] > -EOS_INFINITY;
}

/* ---- trials.c */

EOS_INTERNAL void eos_mix_new_trials(const eos_mix_solver *solver, eos_mix_trials *trials,
                                     eos_scratch *scratch);
EOS_INTERNAL void eos_mix_compose_trials(const eos_mix_test *test, eos_mix_trials *trials);
EOS_INTERNAL void eos_mix_evaluate_trials(const eos_mix_test *test, double tolerance,
                                          eos_mix_trials *trials);
EOS_INTERNAL eos_mask eos_mix_are_trivial(const eos_mix_test *test, const eos_mix_trials *trials);
EOS_INTERNAL int eos_mix_minimise_trials(const eos_mix_test *test, eos_mix_trials *trials,
                                         eos_scratch scratch);

/* ---- starts.c */

EOS_INTERNAL void eos_mix_queue_ideal(eos_mix_test *test, double packing);
EOS_INTERNAL void eos_mix_queue_around(eos_mix_test *test, int minimum);
EOS_INTERNAL void eos_mix_queue_near_critical(eos_mix_test *test, const eos_mix_phase *phase,
                                              eos_scratch scratch);
EOS_INTERNAL void eos_mix_queue_usual(eos_mix_test *test);
EOS_INTERNAL void eos_mix_queue_scan(eos_mix_test *test, int a, int b, eos_mix_trials *trials);

#endif
