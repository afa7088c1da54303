/* Where the branches of a binary's isotherm or isobar start: at the pure components, at critical
 * points, at three-phase points, and wherever else a flash finds two phases. */
#include "mixture/diagram.h"

#define EOS_MIX_MOST_SEEDS 8
#define EOS_MIX_SEED_LEVELS 24

/* A binary's system, with x on its way from the heavier component if `side` is 0. */
EOS_INTERNAL eos_mix_system *eos_mix_new_binary(eos_mix_solver *solver, int held, int side,
                                                eos_scratch *scratch)
{
    static const double pure[2][2] = {{1.0, 0.0}, {0.0, 1.0}};
    const int start = eos_mix_range_of(solver, NULL).heaviest != side;
    if (held == EOS_MIX_LN_RATIO)
        return eos_mix_new_critical_system(solver, pure[start], pure[!start], scratch);
    return eos_mix_new_system(solver, held, pure[start], pure[!start], scratch);
}

/* The critical points at which T or p has a value, each on the way from the heavier component. */
static int eos_mix_find_seeds(eos_mix_diagram *diagram, int variable, double value,
                              const eos_mix_point *seeds, eos_scratch scratch)
{
    const eos_mix_point start = eos_mix_new_point(diagram->solver, &scratch);
    int count = 0;
    for (int side = 0; side < 2; ++side) {
        eos_scratch rest = scratch;
        eos_mix_system *const system =
            eos_mix_new_binary(diagram->solver, EOS_MIX_LN_RATIO, side, &rest);
        eos_mix_trace trace = eos_mix_new_trace(system, diagram->limits, &rest);
        if (eos_mix_find_critical(system, 0.0, EOS_METASTABLE, start, rest))
            continue;
        trace.limits.longest = 0.5;
        eos_mix_begin_trace(&trace, start, 1.0);
        for (int step = 0; step < EOS_MIX_TRACE_STEPS && count + 2 <= EOS_MIX_MOST_SEEDS
                           && eos_mix_go_on(&trace, rest);
             ++step) {
            int found = trace.fixed < 0
                            ? 0
                            : eos_mix_crossings(&trace, variable, log(value), seeds + count, rest);
            for (; found > 0; --found, ++count)
                if (side)
                    seeds[count].v[EOS_MIX_WAY] = 1.0 - seeds[count].v[EOS_MIX_WAY];
        }
        if (trace.end == EOS_END_PURE)
            break;
    }
    return count;
}

/* Takes back the last branch, which begins at `first`, if none of it could ever be seen. */
static void eos_mix_drop_if_unstable(eos_mix_diagram *diagram, int first)
{
    for (int k = first; k < diagram->count; ++k)
        if (EOS_MIX_MARK(diagram, k, stable))
            return;
    diagram->branches -= first < diagram->count;
    diagram->count = first;
}

/* Adds the branch that leaves a critical point, unless it is there already. */
static void eos_mix_draw_from_critical(eos_mix_diagram *diagram, int held, eos_mix_point seed,
                                       eos_scratch scratch)
{
    eos_mix_solver *const solver = diagram->solver;
    eos_mix_system *const system = eos_mix_new_binary(solver, held, 0, &scratch);
    eos_mix_system *const critical = eos_mix_new_binary(solver, EOS_MIX_LN_RATIO, 0, &scratch);
    const eos_mix_point start = eos_mix_new_point(solver, &scratch);
    double mode[2], direction[EOS_MIX_LN_K + 2] = {0.0};
    if (!eos_mix_correct(critical, held, EOS_MIX_CORRECTIONS, seed, scratch)
        || eos_mix_was_reached(diagram, critical->x))
        return;
    eos_mix_find_mode(solver, critical->x, mode, scratch);
    const double *const x = critical->x->x, swelling = x[0] * mode[0] + x[1] * mode[1];
    const double pace = eos_mix_set_x(system, seed.v, system->x);
    direction[EOS_MIX_LN_RATIO] = swelling, direction[EOS_MIX_LN_RHO] = -0.5 * swelling;
    for (int i = 0; i < 2; ++i) {
        direction[EOS_MIX_LN_K + i] = mode[i] - swelling;
        direction[EOS_MIX_WAY] -= 0.5 * system->to[i] * x[i] * (mode[i] - swelling) / pace;
    }
    const int widest = eos_mix_widest(system, direction);
    /* Of the two mirror images, the one in which x is the liquid is wanted. */
    for (double size = EOS_MIX_NEAR_CRITICAL; fabs(size) > 1e-3; size *= -0.7) {
        for (int k = 0; k < EOS_MIX_LN_K + 2; ++k)
            start.v[k] = seed.v[k] + size * direction[k] / direction[widest];
        if (eos_mix_correct(system, widest, 2 * EOS_MIX_CORRECTIONS, start, scratch)
            && system->x->packing > system->y->packing) {
            const int first = diagram->count;
            eos_mix_record(diagram, critical, seed.v, scratch);
            eos_mix_draw(diagram, system, start, size, first, EOS_END_CRITICAL, scratch);
            eos_mix_drop_if_unstable(diagram, first);
            return;
        }
    }
}

/* Adds the branch that leaves a pure component's saturation point, if it has one. Returns a
 * failure if that could not be decided. */
static int eos_mix_draw_from_pure(eos_mix_diagram *diagram, int held, double value, int side,
                                  eos_scratch scratch)
{
    eos_mix_system *const system = eos_mix_new_binary(diagram->solver, held, side, &scratch);
    const eos_mix_point start = eos_mix_new_point(diagram->solver, &scratch);
    const eos_mix_request request = {value, 0.0, system->from,
                                     EOS_METASTABLE + (held == EOS_MIX_LN_P) * EOS_AT_PRESSURE};
    const int status =
        eos_mix_find_boundary(diagram->solver, request, system->x, system->y, scratch);
    /* A polymer's own vapour pressure may lie hundreds of decades below all else. */
    const double lowest = diagram->solver->has_polymer ? 1e-10 : 0.0;
    if (status || system->x->p > diagram->limits.p_max || system->x->p < lowest)
        return status == EOS_SINGLE_PHASE ? EOS_OK : status;
    eos_mix_read_phases(system, start.v);
    diagram->limits.p_min = fmin(diagram->limits.p_min, 0.01 * system->x->p);
    if (!eos_mix_correct(system, EOS_MIX_WAY, EOS_MIX_CORRECTIONS, start, scratch))
        return EOS_NOT_CONVERGED;
    if (!eos_mix_was_reached(diagram, system->x))
        eos_mix_draw(diagram, system, start, 1.0, diagram->count, EOS_END_PURE, scratch);
    return EOS_OK;
}

/* Adds the branch through two phases that have their p and ln phi, unless it is there already. */
static void eos_mix_draw_from_tie_line(eos_mix_diagram *diagram, int held, const eos_mix_phase *a,
                                       const eos_mix_phase *b, eos_scratch scratch)
{
    eos_mix_solver *const solver = diagram->solver;
    const eos_mix_phase *const x = a->packing > b->packing ? a : b, *const y = x == a ? b : a;
    const int heavy = eos_mix_range_of(solver, NULL).heaviest;
    /* A fraction keeps its precision near the start of the way, and not near the end. */
    const int side =
        x->x[heavy] * solver->scales[heavy].size < 0.5 * eos_mix_mean_size(solver, x->x);
    eos_mix_system *const system = eos_mix_new_binary(solver, held, side, &scratch);
    const eos_mix_point point = eos_mix_new_point(solver, &scratch);
    if (eos_mix_is_drawn(diagram, x, y))
        return;
    eos_mix_copy_phase(solver, x, system->x);
    eos_mix_copy_phase(solver, y, system->y);
    eos_mix_read_phases(system, point.v);
    if (eos_mix_correct(system, EOS_MIX_LN_T + EOS_MIX_LN_P - held, 20, point, scratch)
        && !eos_mix_is_drawn(diagram, system->x, system->y))
        eos_mix_draw_through(diagram, system, point, scratch);
}

/* Sets a split to a triple, in equal parts of a feed that it writes to z. */
EOS_INTERNAL int eos_mix_split_triple(eos_mix_solver *solver, const eos_mix_triple *triple,
                                      double *z, eos_mix_split *split, eos_scratch *scratch)
{
    eos_mix_amounts amounts = eos_mix_new_amounts(solver, scratch);
    z[0] = z[1] = 0.0;
    for (int k = 0; k < 3; ++k) {
        eos_mix_append(solver, triple->ln_x[k], triple->packing[k], 0.0, &amounts);
        z[0] += exp(triple->ln_x[k][0]) / 3.0, z[1] += exp(triple->ln_x[k][1]) / 3.0;
    }
    *split = eos_mix_new_split(solver, z, scratch);
    split->T = triple->T, split->p = triple->p;
    return eos_mix_realise(solver, &amounts, 1, split);
}

/* Adds the branches of the triples from number `first` on, and of those that these lead to. */
static void eos_mix_draw_from_triples(eos_mix_diagram *diagram, int held, int first,
                                      eos_scratch scratch)
{
    for (int k = first; k < diagram->triple_count; ++k) {
        eos_scratch rest = scratch;
        eos_mix_split split;
        double z[2];
        if (eos_mix_split_triple(diagram->solver, &diagram->triples[k], z, &split, &rest))
            for (int j = 0; j < 3; ++j)
                eos_mix_draw_from_tie_line(diagram, held, split.phases[j],
                                           split.phases[(j + 1) % 3], rest);
    }
}

/* Adds the regions that touch no other, from flashes on a grid. */
static void eos_mix_draw_from_flashes(eos_mix_diagram *diagram, int held, double value,
                                      eos_scratch scratch)
{
    static const double volume_fractions[] = {0.01, 0.06, 0.2, 0.4, 0.6, 0.8, 0.94, 0.99};
    eos_mix_solver *const solver = diagram->solver;
    const eos_mix_range range = eos_mix_range_of(solver, NULL);
    const int at_T = held == EOS_MIX_LN_T;
    const double low =
        at_T ? fmax(diagram->limits.p_min, 1e-3 * fmin(range.p_high, diagram->limits.p_max))
             : eos_mix_freezing(solver, range);
    const double high = at_T ? diagram->limits.p_max : 1.2 * range.T_high;
    for (int k = 0; k < (int)(sizeof volume_fractions / sizeof(double)); ++k) {
        eos_scratch rest = scratch;
        double z[2] = {volume_fractions[k] / solver->scales[0].volume,
                       (1.0 - volume_fractions[k]) / solver->scales[1].volume};
        eos_mix_normalise(2, z);
        eos_mix_split split = eos_mix_new_split(solver, z, &rest);
        for (int level = 0; level < EOS_MIX_SEED_LEVELS; ++level) {
            const double other =
                low * pow(high / low, (level + (k + 0.5) / 8.0) / EOS_MIX_SEED_LEVELS);
            const int known = diagram->triple_count;
            if (eos_mix_flash(solver, at_T ? value : other, at_T ? other : value, &split, rest)
                || split.count != 2)
                continue;
            eos_mix_draw_from_tie_line(diagram, held, split.phases[0], split.phases[1], rest);
            eos_mix_draw_from_triples(diagram, held, known, rest);
        }
    }
}

/* An isotherm or an isobar. A survey keeps to the branches that have a vapour. */
EOS_INTERNAL int eos_mix_draw_section(eos_mix_diagram *diagram, int held, double value,
                                      eos_scratch scratch)
{
    eos_mix_point seeds[EOS_MIX_MOST_SEEDS];
    if (EOS_N(diagram->solver) != 2)
        return EOS_UNSUPPORTED;
    if (!eos_mix_positive(value))
        return held == EOS_MIX_LN_T ? EOS_BAD_TEMPERATURE : EOS_BAD_PRESSURE;
    if (held == EOS_MIX_LN_P)
        diagram->limits.p_max = fmax(diagram->limits.p_max, 2.0 * value);
    for (int k = 0; k < EOS_MIX_MOST_SEEDS; ++k)
        seeds[k] = eos_mix_new_point(diagram->solver, &scratch);
    const int heavy = eos_mix_draw_from_pure(diagram, held, value, 0, scratch);
    const int light = eos_mix_draw_from_pure(diagram, held, value, 1, scratch);
    diagram->lost |= heavy || light;
    for (int k = 0, count = eos_mix_find_seeds(diagram, held, value, seeds, scratch); k < count;
         ++k)
        eos_mix_draw_from_critical(diagram, held, seeds[k], scratch);
    if (!diagram->survey) {
        eos_mix_draw_from_triples(diagram, held, 0, scratch);
        eos_mix_draw_from_flashes(diagram, held, value, scratch);
    }
    for (int k = 0; k < diagram->count; ++k)
        *(held == EOS_MIX_LN_T ? &EOS_MIX_NUMBER(diagram, k, T) : &EOS_MIX_NUMBER(diagram, k, p)) =
            value;
    return diagram->count ? EOS_OK : heavy ? heavy : light;
}
