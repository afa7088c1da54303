/* What the solvers that draw whole curves share. */
#ifndef EOS_MIXTURE_DIAGRAM_H
#define EOS_MIXTURE_DIAGRAM_H

#include "mixture/curves.h"
#include "mixture/split.h"

#define EOS_MIX_MOST_TRIPLES 4

/* Three phases of a binary that coexist. */
typedef struct eos_mix_triple {
    double T, p, packing[3], ln_x[3][2];
} eos_mix_triple;

typedef struct eos_mix_diagram {
    eos_mix_solver *solver;
    double *points; /* as eos_curve_point, for any number of components */
    int capacity, count, branches;
    eos_mix_limits limits;
    int survey; /* whether only the ends of each branch are kept */
    int lost;   /* whether a stable branch could not be followed */
    eos_mix_triple triples[EOS_MIX_MOST_TRIPLES];
    int triple_count;
    /* For a survey: room for an azeotrope's liquid and vapour, and the status of seeking one. */
    eos_mix_phase *azeotrope[2];
    int azeotrope_status;
} eos_mix_diagram;

/* The members of an eos_curve_point after its numbers. */
typedef struct eos_mix_marks {
    int branch, end, critical, stable;
} eos_mix_marks;

#define EOS_MIX_POINT_WIDTH(solver)                    \
    (EOS_PLACE(eos_curve_point, x) + 2 * EOS_N(solver) \
     + (int)(sizeof(eos_mix_marks) / sizeof(double)))

EOS_INLINE double *eos_mix_numbers(const eos_mix_diagram *diagram, int k)
{
    return diagram->points + k * EOS_MIX_POINT_WIDTH(diagram->solver);
}

EOS_INLINE int *eos_mix_mark(const eos_mix_diagram *diagram, int k, size_t offset)
{
    return (int *)(void *)((char *)eos_mix_numbers(diagram, k + 1) - sizeof(eos_mix_marks)
                           + offset);
}

/* Below this temperature a component would be frozen, so no further regions are sought. */
EOS_INLINE double eos_mix_freezing(const eos_mix_solver *solver, eos_mix_range range)
{
    return 0.4 * (solver->has_polymer ? range.T_low : range.T_high);
}

/* A member of point k. */
#define EOS_MIX_NUMBER(diagram, k, member) \
    (eos_mix_numbers(diagram, k)[EOS_PLACE(eos_curve_point, member)])
#define EOS_MIX_MARK(diagram, k, member) \
    (*eos_mix_mark(diagram, k, offsetof(eos_mix_marks, member)))

/* ---- branches.c */

EOS_INTERNAL void eos_mix_record(eos_mix_diagram *diagram, eos_mix_system *system, const double *v,
                                 eos_scratch scratch);
EOS_INTERNAL int eos_mix_go_on(eos_mix_trace *trace, eos_scratch scratch);
EOS_INTERNAL void eos_mix_draw(eos_mix_diagram *diagram, eos_mix_system *system,
                               eos_mix_point start, double sign, int first, int beginning,
                               eos_scratch scratch);
EOS_INTERNAL int eos_mix_is_drawn(const eos_mix_diagram *diagram, const eos_mix_phase *x,
                                  const eos_mix_phase *y);
EOS_INTERNAL void eos_mix_draw_through(eos_mix_diagram *diagram, eos_mix_system *system,
                                       eos_mix_point point, eos_scratch scratch);
EOS_INTERNAL int eos_mix_was_reached(const eos_mix_diagram *diagram, const eos_mix_phase *phase);

/* ---- sections.c */

EOS_INTERNAL eos_mix_system *eos_mix_new_binary(eos_mix_solver *solver, int held, int side,
                                                eos_scratch *scratch);
EOS_INTERNAL int eos_mix_split_triple(eos_mix_solver *solver, const eos_mix_triple *triple,
                                      double *z, eos_mix_split *split, eos_scratch *scratch);
EOS_INTERNAL int eos_mix_draw_section(eos_mix_diagram *diagram, int held, double value,
                                      eos_scratch scratch);

/* ---- diagrams.c */

EOS_INTERNAL int eos_mix_draw_diagram(const eos_substance *substance, int kind,
                                      eos_mix_request request, double *points, int *count,
                                      eos_scratch scratch);
EOS_INTERNAL eos_mix_task eos_mix_task_three_phases;
EOS_INTERNAL eos_mix_task eos_mix_task_azeotrope;

#endif
