/* The density at a given temperature and pressure.
 *
 * Below Tc the coexistence curve says which phase is stable, and the search starts from that phase
 * and moves away from the dome. So it meets neither the false roots inside the dome, nor those
 * beyond a false loop at high density. */
#include "pure/isotherm.h"

/* Finds P(rho) = target from the search's start, each step being the root of a parabola. Above the
 * critical density the steps are short, so as to land on a false loop rather than pass over it. */
EOS_INLINE void eos_climb_isotherm(eos_solver *solver, eos_real target, eos_search *search)
{
    const eos_real stride = 0.04 * eos_max_density(solver), zero = eos_splat(0.0);
    const eos_real critical = eos_max(zero, eos_splat(solver->curve->rhoc));
    while (eos_any(search->active)) {
        const eos_real rho = search->x;
        const eos_point point = eos_isotherm_at(solver, rho);
        const eos_real f =
            eos_select(point.D < -EOS_UNSTABLE_SLOPE, eos_splat(EOS_NAN), point.P - target);
        const eos_real discriminant = point.D * point.D - 2.0 * (f / rho) * point.E;
        const eos_real step = -2.0 * f / (point.D + eos_sqrt(eos_max(zero, discriminant)));
        /* The error that is left goes as the cube of the step. */
        const eos_mask tiny = (eos_abs(step * (3.0 * point.D + eos_abs(point.E)))
                               < 3.0 * EOS_HALLEY_TOLERANCE * point.D * rho)
                              & eos_is_finite(discriminant);
        const eos_mask rounding = eos_abs(f) < 8.0 * DBL_EPSILON * rho;
        eos_search_step(search, f, eos_select(rounding & eos_not(tiny), zero, step),
                        tiny | rounding, 0.1 * rho, eos_max(rho, critical) + stride);
    }
}

/* Where to start above Tc: from a second virial coefficient that would give the critical point. */
EOS_INLINE eos_real eos_supercritical_start(const eos_solver *solver, eos_real T, eos_real p)
{
    const eos_coexistence_curve *curve = solver->curve;
    const eos_real ceiling = EOS_DENSE_PACKING * eos_max_density(solver);
    if (curve->critical_status)
        return eos_min(p / (EOS_R(solver) * T), 0.5 * ceiling);
    const double Tc = curve->Tc, rhoc = curve->rhoc;
    const double Zc = curve->pc / (rhoc * EOS_R(solver) * Tc);
    const eos_real cold = Tc / T, cold2 = cold * cold, load = p / curve->pc * cold;
    const eos_real relief = 1.0 - eos_min(load, eos_splat(1.0)) * cold2 * cold2;
    const eos_real reduced = load / (1.0 + (1.0 / Zc - 1.0) * relief);
    return eos_min(rhoc * eos_min(reduced, eos_splat(1.7)), ceiling);
}

/* Confines the marked lanes to between their saturated phase and its spinodal. */
static eos_real eos_bracket_metastable(eos_solver *solver, const eos_dome *dome, eos_real target,
                                       eos_mask liquid, eos_mask wanted, eos_search *search)
{
    eos_real limit, status = eos_splat(0.0);
    if (!EOS_LOOPS(solver))
        return eos_fail(status, wanted, EOS_NO_SUCH_PHASE);
    status = eos_find_spinodal(solver, dome, liquid, wanted, &limit);
    const eos_real P = eos_isotherm_at(solver, limit).P;
    const eos_mask vapor = eos_not(liquid),
                   beyond = (liquid & (target < P)) | (vapor & (target > P));
    search->low = eos_select(wanted & liquid, limit, search->low);
    search->high = eos_select(wanted & vapor, limit, search->high);
    search->x = eos_select(wanted & vapor, eos_max(dome->vapor, eos_min(target, limit)), search->x);
    return eos_fail(status, wanted & beyond, EOS_NO_SUCH_PHASE);
}

/* Without a coexistence curve to go by, takes the lanes that have not failed one at a time. */
EOS_RARE eos_real eos_choose_densities(eos_solver *solver, eos_real T, eos_real target,
                                       eos_real phase, eos_real status, eos_real *rho)
{
    eos_real Ar0[4];
    /* False loops may be the very reason why there is no curve. */
    const eos_isotherms isotherms = {
        &solver->isotherm, eos_splat(EOS_DENSE_PACKING), eos_splat(0.0), eos_splat(1.0), Ar0, 1};
    *rho = eos_splat(EOS_NAN);
    for (int lane = 0; lane < EOS_LANES; ++lane) {
        double packing = EOS_NAN;
        if (eos_lane(status, lane) != 0.0)
            continue;
        eos_set_temperature(solver, eos_splat(eos_lane(T, lane)));
        const double most = eos_first(eos_max_density(solver));
        eos_set_lane(&status, lane,
                     eos_choose_packing(&isotherms, eos_lane(target, lane) / most,
                                        EOS_CAREFUL_STRIDE, (int)eos_lane(phase, lane), &packing));
        eos_set_lane(rho, lane, packing * most);
    }
    return status;
}

/* `phase` holds an eos_phase for each lane. Above Tc there is one phase, whatever is asked for. */
EOS_INTERNAL eos_real eos_solve_density(eos_solver *solver, eos_real T, eos_real p, eos_real phase,
                                        eos_mask wanted, eos_real *rho)
{
    const eos_coexistence_curve *curve = solver->curve;
    const eos_real zero = eos_splat(0.0), per_RT = 1.0 / (EOS_R(solver) * T), target = p * per_RT;
    eos_real status = eos_set_temperature(solver, T);
    status = eos_fail(status, eos_not(eos_is_positive(p)), EOS_BAD_PRESSURE);
    status = eos_fail(status, eos_not(wanted), EOS_BAD_ARGUMENT);
    status = eos_fail(status, eos_not(target > DBL_MIN), EOS_OUT_OF_RANGE);
    status = eos_fail(status, eos_not(eos_max_density(solver) > 0.0), EOS_UNDEFINED);
    if (eos_dome_is_unknown(solver))
        return eos_choose_densities(solver, T, target, phase, status, rho);
    eos_search search = eos_search_start(eos_supercritical_start(solver, T, p), zero,
                                         eos_max_density(solver), eos_nowhere());
    search.low_is_wall = eos_nowhere();

    const eos_mask below = (status == 0.0) & (T < curve->Tc);
    if (eos_any(below)) {
        const eos_mask as_liquid = phase == eos_splat(EOS_LIQUID),
                       as_vapor = phase == eos_splat(EOS_VAPOR);
        eos_estimate estimate = eos_estimate_dome(solver, T);
        eos_dome *dome = &estimate.dome;
        const eos_real excess = eos_log(p * (1.0 / curve->pc)) - estimate.ln_p;
        const eos_real margin = EOS_SATURATED - estimate.ln_p * estimate.error;
        const eos_mask clear =
            ((excess > margin) & eos_not(as_vapor)) | ((excess < -margin) & eos_not(as_liquid));
        const eos_mask unsure = below & eos_not(clear & (estimate.error < EOS_TRUSTED_ESTIMATE));
        if (eos_any(unsure)) {
            const eos_dome exact = eos_coexist(solver, T, unsure);
            eos_merge_dome(dome, unsure, &exact);
            estimate.error = eos_select(unsure, zero, estimate.error);
            status = eos_first_failure(status, dome->status);
            eos_set_temperature(solver, T);
        }
        const eos_mask liquid = below & (as_liquid | (eos_not(as_vapor) & (p >= dome->p)));
        const eos_mask vapor = below & eos_not(liquid);
        const eos_real slack =
            1.0 + 2.0 * estimate.error * eos_select(liquid, estimate.ln_liquid, dome->gap);
        const eos_real Z = 1.0 - (1.0 - dome->p * per_RT / dome->vapor) * (p / dome->p);
        search.x = eos_select(vapor, eos_min(dome->vapor, target / Z), search.x);
        search.x = eos_select(liquid, dome->liquid, search.x);
        search.low = eos_select(liquid, dome->liquid / slack, zero);
        search.high = eos_select(vapor, dome->vapor * slack, search.high);
        search.high_is_wall = eos_not(vapor);
        const eos_mask metastable = (liquid & (p < (1.0 - EOS_SATURATED) * dome->p))
                                    | (vapor & (p > (1.0 + EOS_SATURATED) * dome->p));
        if (eos_any(metastable & (status == 0.0)))
            status = eos_first_failure(status, eos_bracket_metastable(solver, dome, target, liquid,
                                                                      metastable & (status == 0.0),
                                                                      &search));
    }
    search.active = status == 0.0;
    eos_climb_isotherm(solver, target, &search);
    *rho = search.x;
    return eos_first_failure(status, search.status);
}

/* Without a coexistence curve, only the stable root at its own pressure is known to be one phase.
 * Gives the critical point's failure for the other wanted lanes. */
EOS_INTERNAL eos_real eos_confirm_one_phase(eos_solver *solver, const eos_real *state,
                                            eos_mask wanted)
{
    const eos_real none = eos_splat(0.0), rho = state[EOS_ROW(rho)];
    eos_real stable;
    if (!eos_dome_is_unknown(solver))
        return none;
    const eos_real status = eos_solve_density(solver, state[EOS_ROW(T)], state[EOS_ROW(p)],
                                              eos_splat(EOS_STABLE), wanted, &stable);
    const eos_mask same = (status == 0.0) & (eos_abs(stable - rho) <= EOS_SAME_PHASE * rho);
    return eos_fail(none, wanted & eos_not(same), solver->curve->critical_status);
}
