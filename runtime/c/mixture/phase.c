/* A phase and its derivatives in mole numbers. */
#include "mixture/solver.h"

EOS_INTERNAL eos_mix_phase *eos_mix_new_phase(const eos_mix_solver *solver, eos_scratch *scratch)
{
    const int n = EOS_N(solver);
    eos_mix_phase *const phase = (eos_mix_phase *)eos_take(scratch, sizeof *phase);
    phase->x = eos_take_doubles(scratch, (6 + n) * n);
    phase->ln_x = phase->x + n, phase->ln_phi = phase->ln_x + n, phase->mu = phase->ln_phi + n;
    phase->P = phase->mu + n, phase->U = phase->P + n, phase->F = phase->U + n;
    return phase;
}

EOS_INTERNAL void eos_mix_copy_phase(const eos_mix_solver *solver, const eos_mix_phase *from,
                                     eos_mix_phase *to)
{
    to->T = from->T, to->rho = from->rho, to->p = from->p, to->packing = from->packing;
    to->Z = from->Z, to->stiffness = from->stiffness;
    memcpy(to->Ar, from->Ar, sizeof to->Ar);
    memcpy(to->x, from->x, sizeof(double) * (size_t)((6 + EOS_N(solver)) * EOS_N(solver)));
}

/* Sets T, x and where the search for the density starts. */
EOS_INTERNAL void eos_mix_place(const eos_mix_solver *solver, eos_mix_phase *phase, double T,
                                const double *x, double packing)
{
    phase->T = T, phase->rho = 0.0, phase->packing = packing;
    eos_copy(EOS_N(solver), x, phase->x);
}

EOS_INTERNAL void eos_mix_take_logarithms(const eos_mix_solver *solver, eos_mix_phase *phase)
{
    for (int i = 0; i < EOS_N(solver); ++i)
        phase->ln_x[i] = phase->x[i] > 0.0 ? log(phase->x[i]) : -EOS_INFINITY;
}

/* How much two phases differ, in packing and in composition. */
EOS_INTERNAL double eos_mix_difference(const eos_mix_solver *solver, const eos_mix_phase *a,
                                       const eos_mix_phase *b)
{
    const double per_a = 1.0 / eos_mix_mean_size(solver, a->x);
    const double per_b = 1.0 / eos_mix_mean_size(solver, b->x);
    double difference = 2.0 * fabs(a->packing - b->packing) / (a->packing + b->packing);
    for (int i = 0; i < EOS_N(solver); ++i)
        difference += solver->scales[i].size * fabs(a->x[i] * per_a - b->x[i] * per_b);
    return difference;
}

/* Puts the first phases side by side, with their x in the solver's. Spare lanes repeat the last
 * phase. Returns their T. */
EOS_INTERNAL eos_real eos_mix_gather(eos_mix_solver *solver, eos_mix_phase *const *phases,
                                     int count, eos_real *rho, eos_real *packing)
{
    const int n = EOS_N(solver), last = (count < EOS_LANES ? count : EOS_LANES) - 1;
    eos_real T = eos_splat(phases[last]->T);
    *rho = eos_splat(phases[last]->rho), *packing = eos_splat(phases[last]->packing);
    for (int i = 0; i < n; ++i)
        solver->x[i] = eos_splat(phases[last]->x[i]);
    for (int lane = 0; lane < last; ++lane) {
        const eos_mask here = eos_lane_numbers() == (double)lane;
        T = eos_select(here, eos_splat(phases[lane]->T), T);
        *rho = eos_select(here, eos_splat(phases[lane]->rho), *rho);
        *packing = eos_select(here, eos_splat(phases[lane]->packing), *packing);
        for (int i = 0; i < n; ++i)
            solver->x[i] = eos_select(here, eos_splat(phases[lane]->x[i]), solver->x[i]);
    }
    return T;
}

/* Runs those of a kernel's stages whose arguments have changed. Returns the maximum densities,
 * which are NaN where a requirement of the model does not hold. */
EOS_INTERNAL eos_real eos_mix_stage(eos_mix_solver *solver, eos_mix_kernel *kernel, eos_real T,
                                    const eos_real *x)
{
    const eos_evaluator *const it = &kernel->evaluator;
    eos_mask moved = eos_nowhere();
    for (int i = 0; i < EOS_N(solver); ++i) {
        moved = moved | (kernel->x[i] != x[i]);
        kernel->x[i] = x[i];
    }
    const int new_T = eos_at_temperature(it, T), new_x = eos_any(moved);
    if (new_x)
        it->kernel->at_composition(it->model, it->work, x, it->scratch);
    if (new_T || new_x)
        it->kernel->combine(it->model, it->work, it->scratch);
    const eos_real violated = it->work->violated;
    for (int lane = 0; lane < EOS_LANES && eos_any(violated > 0.0); ++lane)
        if (eos_lane(violated, lane) > 0.0)
            solver->failure = eos_requirement_status(eos_lane(violated, lane));
    return eos_select(violated > 0.0, eos_splat(EOS_NAN), it->work->max_density);
}

/* Leaves the first-order kernel at the phase's T and x in all lanes. */
EOS_INTERNAL double eos_mix_max_density(eos_mix_solver *solver, const eos_mix_phase *phase)
{
    for (int i = 0; i < EOS_N(solver); ++i)
        solver->x[i] = eos_splat(phase->x[i]);
    return eos_first(eos_mix_stage(solver, &solver->fugacity, eos_splat(phase->T), solver->x));
}

/* Turns derivatives in independent mole fractions into n d/dn_i at constant T and rho, and adds
 * `offset` to each. */
EOS_INTERNAL void eos_mix_project(int n, const eos_real *x, eos_real offset, eos_real *gradient)
{
    for (int i = 0; i < n; ++i)
        offset -= x[i] * gradient[i];
    for (int i = 0; i < n; ++i)
        gradient[i] += offset;
}

/* The results lie in the solver's `out`. */
EOS_INTERNAL void eos_mix_differentiate_lanes(eos_mix_solver *solver, eos_real T, eos_real rho,
                                              const eos_real *x, eos_mix_lanes *lanes)
{
    const int n = EOS_N(solver);
    eos_real *const Ar = solver->out, *const mu = Ar + EOS_AR_COUNT, *const P = mu + n;
    eos_real *const U = P + n, *const F = U + n;
    lanes->packing = rho / eos_mix_stage(solver, &solver->hessian, T, x);
    eos_at_density(&solver->hessian.evaluator, rho, Ar);

    const eos_real bulk = 2.0 * Ar[EOS_AR01] + Ar[EOS_AR02];
    eos_real total = Ar[EOS_AR00] + Ar[EOS_AR11] + bulk;
    eos_mix_project(n, x, Ar[EOS_AR00] + Ar[EOS_AR01], mu);
    eos_mix_project(n, x, Ar[EOS_AR10] + Ar[EOS_AR11], U);
    eos_mix_project(n, x, eos_splat(0.0), P);
    for (int i = 0; i < n; ++i)
        eos_mix_project(n, x, eos_splat(0.0), F + i * n);
    for (int j = 0; j < n; ++j) {
        eos_real offset = bulk + P[j];
        for (int i = 0; i < n; ++i)
            offset -= x[i] * F[i * n + j];
        for (int i = 0; i < n; ++i)
            F[i * n + j] += offset + P[i];
        total += mu[j] + U[j] + F[j * n + j];
    }
    for (int i = 0; i < n; ++i)
        P[i] += 1.0 + bulk;
    lanes->Ar = Ar, lanes->mu = mu, lanes->P = P, lanes->U = U, lanes->F = F;
    lanes->stiffness = 1.0 + bulk;
    lanes->valid = eos_is_finite(total) & (lanes->packing < 1.0);
}

/* Sets all derivatives of each phase from its T, rho and x. Returns whether all exist. */
EOS_INTERNAL int eos_mix_differentiate(eos_mix_solver *solver, eos_mix_phase *const *phases,
                                       int count)
{
    const int n = EOS_N(solver);
    int valid = 1;
    for (; count > 0; count -= EOS_LANES, phases += EOS_LANES) {
        eos_real rho, packing;
        eos_mix_lanes lanes;
        const eos_real T = eos_mix_gather(solver, phases, count, &rho, &packing);
        eos_mix_differentiate_lanes(solver, T, rho, solver->x, &lanes);
        valid &= eos_all(lanes.valid);
        for (int lane = 0; lane < count && lane < EOS_LANES; ++lane) {
            eos_mix_phase *const phase = phases[lane];
            eos_take_lane(EOS_AR_COUNT, lanes.Ar, lane, phase->Ar);
            /* mu, P, U and F follow one another in both. */
            eos_take_lane((3 + n) * n, lanes.mu, lane, phase->mu);
            eos_take_lane(1, &lanes.packing, lane, &phase->packing);
            eos_take_lane(1, &lanes.stiffness, lane, &phase->stiffness);
            phase->Z = 1.0 + phase->Ar[EOS_AR01];
        }
    }
    return valid;
}

/* Sets p, and ln phi at p, for a differentiated phase whose own pressure is close to p. A liquid's
 * own pressure is a small difference of large terms, so the correction counts even at rounding. */
EOS_INTERNAL void eos_mix_refer_to(const eos_mix_solver *solver, eos_mix_phase *phase, double p)
{
    const double Z = p / (phase->rho * EOS_R(solver) * phase->T), ln_Z = log(Z);
    const double step = (Z - phase->Z) / phase->stiffness;
    const int close = fabs(step) < EOS_SAME_PHASE;
    phase->p = p;
    for (int i = 0; i < EOS_N(solver); ++i)
        phase->ln_phi[i] = phase->mu[i] - ln_Z + (close ? phase->P[i] * step : Z - phase->Z);
}

/* Writes an eos_state for each of some differentiated phases that have their p and ln phi. */
EOS_INTERNAL void eos_mix_publish(eos_mix_solver *solver, eos_mix_phase *const *phases, int count,
                                  double *states)
{
    const int n = EOS_N(solver);
    for (; count > 0; count -= EOS_LANES, phases += EOS_LANES) {
        eos_real rho, packing, Ar[EOS_AR_COUNT], rows[EOS_PROPERTIES];
        const eos_real T = eos_mix_gather(solver, phases, count, &rho, &packing);
        for (int k = 0; k < EOS_AR_COUNT; ++k) {
            Ar[k] = eos_splat(phases[0]->Ar[k]);
            for (int lane = 1; lane < count && lane < EOS_LANES; ++lane)
                Ar[k] = eos_select(eos_lane_numbers() < (double)lane, Ar[k],
                                   eos_splat(phases[lane]->Ar[k]));
        }
        eos_fill_properties(solver->substance, T, rho, eos_splat(phases[0]->p), solver->x, Ar,
                            rows);
        for (int lane = 0; lane < count && lane < EOS_LANES; ++lane) {
            eos_take_lane(EOS_PROPERTIES, rows, lane, states);
            eos_copy(n, phases[lane]->x, states + EOS_PROPERTIES);
            eos_copy(n, phases[lane]->ln_phi, states + EOS_PROPERTIES + n);
            states += EOS_MIX_STATE_WIDTH(solver);
        }
    }
}

/* Sorts phases, and their fractions unless that is NULL, by rising molar density. */
EOS_INTERNAL void eos_mix_sort(eos_mix_phase **phases, double *fractions, int count)
{
    for (int k = 1; k < count; ++k)
        for (int j = k; j > 0 && phases[j]->rho < phases[j - 1]->rho; --j) {
            eos_mix_phase *const phase = phases[j];
            phases[j] = phases[j - 1], phases[j - 1] = phase;
            if (fractions) {
                const double fraction = fractions[j];
                fractions[j] = fractions[j - 1], fractions[j - 1] = fraction;
            }
        }
}
