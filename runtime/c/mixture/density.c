/* The density of a phase at given T, p and x. */
#include "mixture/solver.h"

#define EOS_MIX_DENSE_SAMPLES 8

/* That of a typical liquid of this composition. */
EOS_INTERNAL double eos_mix_liquid_packing(const eos_mix_solver *solver, const double *x)
{
    double packing = 0.0;
    for (int i = 0; i < EOS_N(solver); ++i)
        packing += x[i] * solver->scales[i].liquid_packing;
    return packing;
}

/* The isotherms of the first-order kernel, as it was last staged. */
EOS_INTERNAL eos_isotherms eos_mix_isotherms(const eos_mix_solver *solver)
{
    eos_isotherms isotherms = {
        &solver->fugacity.evaluator, eos_splat(0.0), eos_splat(0.0), eos_splat(1.0), solver->out,
        EOS_HAS_FALSE_LOOPS(solver)};
    for (int i = 0; i < EOS_N(solver); ++i)
        isotherms.liquid += solver->fugacity.x[i] * solver->scales[i].liquid_packing;
    return isotherms;
}

/* Gives the packing in each lane, or NaN. The search stays on the branch of the isotherm that it
 * starts on, if that has a root. The first n of the solver's `out` are left as ln phi, and the
 * next as a bound on the error of their mean, per unit of size. */
EOS_INTERNAL eos_real eos_mix_settle_lanes(eos_mix_solver *solver, eos_real T, double p,
                                           const eos_real *x, eos_real start, double tolerance)
{
    const int n = EOS_N(solver);
    const eos_real max_density = eos_mix_stage(solver, &solver->fugacity, T, x);
    const eos_real ideal = p / (EOS_R(solver) * T * max_density);
    eos_isotherms isotherms = eos_mix_isotherms(solver);
    eos_real *const out = solver->out, ln_phi, correction, size = eos_splat(0.0), critical = size;
    for (int i = 0; i < n; ++i) {
        size += x[i] * solver->scales[i].size;
        critical += x[i] * (solver->scales[i].size * solver->scales[i].critical_packing);
    }
    const eos_real per_size = 1.0 / size;
    const eos_mask only_gas = start == EOS_MIX_ONLY_GAS;
    isotherms.least =
        eos_select(start == EOS_MIX_ONLY_LIQUID, 0.7 * critical * per_size, isotherms.least);
    isotherms.most =
        eos_select(only_gas, 1.5 * critical * per_size, eos_as_real(start != EOS_MIX_NO_ROOT));
    start =
        eos_select(only_gas | (start == EOS_MIX_FROM_GAS), eos_min(ideal, isotherms.liquid), start);
    start = eos_select((start > 0.0) & (start < 1.0), start, isotherms.liquid);
    const eos_real packing =
        eos_find_packing(&isotherms, ideal, start, 1.0, tolerance, &ln_phi, &correction);
    /* The last step changes each ln phi in proportion to that component's volume. */
    eos_mix_project(n, x, ln_phi - correction, out + 3);
    correction *= per_size;
    for (int i = 0; i < n; ++i)
        out[i] = out[3 + i] + correction * solver->scales[i].size;
    out[n] = 3.0 * tolerance * tolerance * eos_abs(correction) / (1.0 - packing);
    return eos_poison(packing, out[0]);
}

/* Sets rho and ln phi of each phase at p, from its T, x and packing. Returns whether all were
 * found; rho is NaN for those that were not. */
EOS_INTERNAL int eos_mix_settle(eos_mix_solver *solver, eos_mix_phase *const *phases, int count,
                                double p, double tolerance)
{
    int found = 1;
    for (; count > 0; count -= EOS_LANES, phases += EOS_LANES) {
        eos_real rho, packing;
        const eos_real T = eos_mix_gather(solver, phases, count, &rho, &packing);
        packing = eos_mix_settle_lanes(solver, T, p, solver->x, packing, tolerance);
        rho = packing * solver->fugacity.evaluator.work->max_density;
        found &= eos_all(rho > 0.0);
        for (int lane = 0; lane < count && lane < EOS_LANES; ++lane) {
            eos_mix_phase *const phase = phases[lane];
            phase->p = p, phase->packing = eos_lane(packing, lane),
            phase->rho = eos_lane(rho, lane);
            eos_take_lane(EOS_N(solver), solver->out, lane, phase->ln_phi);
        }
    }
    return found;
}

/* Whether the isotherm, in all lanes, is stable and then unstable on the way up from a typical
 * liquid to `packing`. Many models have a second loop near their maximum density. */
static int eos_mix_passes_a_loop(const eos_isotherms *isotherms, double packing)
{
    const eos_real *const Ar0 = isotherms->out, *const most =
                                                    &isotherms->evaluator->work->max_density;
    const eos_real stride = (packing - isotherms->liquid) * (1.0 / EOS_MIX_DENSE_SAMPLES);
    int stable = 0;
    for (int first = 0; first < EOS_MIX_DENSE_SAMPLES; first += EOS_LANES) {
        const eos_real samples = isotherms->liquid + stride * (eos_lane_numbers() + (double)first);
        eos_at_density(isotherms->evaluator, samples * *most, isotherms->out);
        for (int lane = 0; lane < EOS_LANES; ++lane) {
            const int rises = eos_lane(1.0 + 2.0 * Ar0[1] + Ar0[2], lane) > 0.0;
            if (stable && !rises)
                return 1;
            stable = rises;
        }
    }
    return 0;
}

/* Whether a phase that was found by its density lies on a false branch of its isotherm. */
EOS_INTERNAL int eos_mix_is_false(eos_mix_solver *solver, const eos_mix_phase *phase)
{
    if (!EOS_HAS_FALSE_LOOPS(solver) && phase->packing < eos_mix_liquid_packing(solver, phase->x))
        return 0;
    const double packing = phase->rho / eos_mix_max_density(solver, phase);
    const eos_isotherms isotherms = eos_mix_isotherms(solver);
    if (!isotherms.false_loops)
        return eos_mix_passes_a_loop(&isotherms, packing);
    return eos_any(eos_are_false(&isotherms, eos_splat(packing)));
}

/* Gives settled phases their second derivatives, and ln phi to full precision. */
EOS_INTERNAL int eos_mix_refine(eos_mix_solver *solver, eos_mix_phase *const *phases, int count)
{
    const int valid = eos_mix_differentiate(solver, phases, count);
    for (int k = 0; k < count; ++k)
        eos_mix_refer_to(solver, phases[k], phases[k]->p);
    return valid;
}

/* Settles and refines the phase at T, p and x on the root that an eos_phase names. */
EOS_INTERNAL int eos_mix_find_root(eos_mix_solver *solver, double T, double p, const double *x,
                                   int which, eos_mix_phase *phase)
{
    int status = eos_mix_check_t_p(T, p);
    if (status)
        return status;
    eos_mix_place(solver, phase, T, x, EOS_MIX_FROM_GAS);
    const double max_density = eos_mix_max_density(solver, phase);
    const eos_isotherms isotherms = eos_mix_isotherms(solver);
    status = eos_choose_packing(&isotherms, p / (EOS_R(solver) * T * max_density), 1.0, which,
                                &phase->packing);
    if (status)
        return status == EOS_OUT_OF_RANGE && solver->failure != EOS_NOT_CONVERGED ? solver->failure
                                                                                  : status;
    phase->p = p, phase->rho = phase->packing * max_density;
    return eos_mix_refine(solver, &phase, 1) ? EOS_OK : EOS_UNDEFINED;
}
