/* What the flashes share: a feed that is split into phases, and what may be specified of it. */
#ifndef EOS_MIXTURE_SPLIT_H
#define EOS_MIXTURE_SPLIT_H

#include "mixture/solver.h"

/* One more than a result has, so that a new phase can come in before an old one goes. */
#define EOS_MIX_SLOTS (EOS_MAX_PHASES + 1)

/* How much of each component each phase has. This is all that it takes to restore a split. */
typedef struct eos_mix_amounts {
    int count;
    double *ln_n; /* in [phase * n + component]; only each component's ratios count */
    double packing[EOS_MIX_SLOTS];
} eos_mix_amounts;

typedef struct eos_mix_split {
    const double *z;
    double *ln_z;
    double T, p;
    int count;
    eos_mix_phase *phases[EOS_MIX_SLOTS];
    double fractions[EOS_MIX_SLOTS];
    double gibbs,
        rounding; /* the Gibbs energy less the ideal gas's, and what rounding does to it */
} eos_mix_split;

enum eos_mix_quantity {
    EOS_MIX_T,
    EOS_MIX_P,
    EOS_MIX_RHO,
    EOS_MIX_U,
    EOS_MIX_H,
    EOS_MIX_S,
    EOS_MIX_Q
};

/* An overall quantity and its value. EOS_MIX_Q + k is the fraction of phase k. */
typedef struct eos_mix_specification {
    int quantity;
    double value;
} eos_mix_specification;

/* ---- split.c */

EOS_INTERNAL eos_mix_split eos_mix_new_split(const eos_mix_solver *solver, const double *z,
                                             eos_scratch *scratch);
EOS_INTERNAL eos_mix_amounts eos_mix_new_amounts(const eos_mix_solver *solver,
                                                 eos_scratch *scratch);
EOS_INTERNAL void eos_mix_append(const eos_mix_solver *solver, const double *ln_x, double packing,
                                 double ln_amount, eos_mix_amounts *amounts);
EOS_INTERNAL void eos_mix_save(const eos_mix_solver *solver, const eos_mix_split *split,
                               eos_mix_amounts *amounts);
EOS_INTERNAL void eos_mix_remove(const eos_mix_solver *solver, int k, int heir,
                                 eos_mix_amounts *amounts);
EOS_INTERNAL void eos_mix_distribute(const eos_mix_solver *solver, const eos_mix_amounts *amounts,
                                     eos_mix_split *split);
EOS_INTERNAL void eos_mix_weigh(const eos_mix_solver *solver, eos_mix_split *split);
EOS_INTERNAL int eos_mix_realise(eos_mix_solver *solver, const eos_mix_amounts *amounts,
                                 int second_order, eos_mix_split *split);
EOS_INTERNAL double eos_mix_closest(const eos_mix_solver *solver, const eos_mix_split *split,
                                    int *pair);

/* ---- gibbs.c */

EOS_INTERNAL int eos_mix_rachford_rice(int n, const double *z, const double *ln_K,
                                       eos_mix_amounts *amounts);
EOS_INTERNAL int eos_mix_minimise_gibbs(eos_mix_solver *solver, eos_mix_split *split,
                                        eos_mix_amounts *amounts, double ceiling,
                                        eos_scratch scratch);

/* ---- flash.c */

EOS_INTERNAL int eos_mix_test_split(eos_mix_solver *solver, const eos_mix_split *split,
                                    int exhaustive, eos_mix_candidate *lowest, eos_scratch scratch);
EOS_INTERNAL int eos_mix_flash(eos_mix_solver *solver, double T, double p, eos_mix_split *split,
                               eos_scratch scratch);
EOS_INTERNAL int eos_mix_drop_phase(eos_mix_solver *solver, eos_mix_split *split,
                                    eos_scratch scratch);

/* ---- balances.c */

EOS_INTERNAL int eos_mix_constrain(eos_mix_solver *solver, eos_mix_split *split,
                                   const eos_mix_specification *specifications, int physical,
                                   eos_scratch scratch);
EOS_INTERNAL double eos_mix_surplus(eos_mix_solver *solver, const eos_mix_split *split,
                                    eos_mix_specification given, eos_scratch scratch);
EOS_INTERNAL void eos_mix_respond(eos_mix_solver *solver, eos_mix_split *split, double ideal_cv,
                                  double *out, eos_scratch scratch);

/* ---- search.c */

EOS_INTERNAL void eos_mix_put_vapor_first(eos_mix_split *split);
EOS_INTERNAL int eos_mix_conclude(eos_mix_solver *solver, eos_mix_split *split,
                                  const eos_mix_specification *specifications, eos_scratch scratch);
EOS_INTERNAL int eos_mix_search(eos_mix_solver *solver, eos_mix_split *split,
                                const eos_mix_specification *specifications, eos_scratch scratch);

/* ---- specified.c */

EOS_INTERNAL eos_mix_task eos_mix_task_flash;

#endif
