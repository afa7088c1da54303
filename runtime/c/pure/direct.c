/* A flash by Newton's method from close by, for any two of p, rho, u, h and s.
 *
 * One phase has the unknowns ln T and ln rho. Two have ln T and the vapour fraction, once their
 * densities are eliminated by equal pressures and Gibbs energies. An answer counts only where the
 * coexistence curve shows it to be the equilibrium, so that no guess can change the result. */
#include "pure/solver.h"

#define EOS_DIRECT_ITERATIONS 10

/* A quantity, and its slopes in ln T and in the other unknown. */
typedef struct eos_linear {
    eos_real value, by_T, by_other;
} eos_linear;

/* One phase, as far as the method needs it. The energies are over RT, and s and cv over R. */
typedef struct eos_local {
    eos_real volume, Z, N, D, u, s, cv;
    eos_real growth, growth_by_T; /* the change in ln rho that keeps it saturated */
} eos_local;

/* The fluid at one iterate. A lane with one phase has it as the liquid. */
typedef struct eos_iterate {
    eos_guess at;
    eos_mask two;
    eos_local liquid, vapor;
    eos_real fraction, molar_mass;
    eos_linear p; /* of the two phases */
} eos_iterate;

EOS_INLINE eos_local eos_local_of(const eos_ideal_values *ideal, eos_real rho, eos_real ln_dilution,
                                  const eos_real *Ar)
{
    const eos_real u = ideal->u + Ar[EOS_AR10], zero = eos_splat(0.0);
    const eos_local local = {1.0 / rho,
                             1.0 + Ar[EOS_AR01],
                             eos_thermal_pressure(Ar),
                             1.0 + 2.0 * Ar[EOS_AR01] + Ar[EOS_AR02],
                             u,
                             u - ideal->a - Ar[EOS_AR00] + ln_dilution,
                             ideal->cv - Ar[EOS_AR20],
                             zero,
                             zero};
    return local;
}

/* An eos_variable of one phase. The density is taken as the volume, which phases add up. */
EOS_INLINE eos_linear eos_of_phase(const eos_local *l, int variable, double R, eos_real RT)
{
    eos_linear x = {l->volume, eos_splat(0.0), -l->volume};
    if (variable == EOS_PRESSURE) {
        const eos_real ideal = RT / l->volume;
        x.value = ideal * l->Z, x.by_T = ideal * l->N, x.by_other = ideal * l->D;
    } else if (variable == EOS_ENERGY) {
        x.value = RT * l->u, x.by_T = RT * l->cv, x.by_other = RT * (l->Z - l->N);
    } else if (variable == EOS_ENTHALPY) {
        x.value = RT * (l->u + l->Z), x.by_T = RT * (l->cv + l->N), x.by_other = RT * (l->D - l->N);
    } else if (variable == EOS_ENTROPY) {
        x.value = R * l->s, x.by_T = R * l->cv, x.by_other = -R * l->N;
    }
    return x;
}

EOS_INLINE eos_linear eos_of_fluid(const eos_iterate *it, int variable, double R)
{
    const eos_real RT = R * it->at.T, q = it->fraction;
    const eos_local *const liquid = &it->liquid, *const vapor = &it->vapor;
    const eos_linear l = eos_of_phase(liquid, variable, R, RT);
    eos_linear both = it->p;
    if (!eos_any(it->two))
        return l;
    if (variable != EOS_PRESSURE) {
        const eos_linear v = eos_of_phase(vapor, variable, R, RT);
        const eos_real wet = l.value + l.by_other * liquid->growth;
        both.by_other = v.value + v.by_other * vapor->growth - wet;
        both.value = wet + q * both.by_other;
        both.by_T = (1.0 - q) * (l.by_T + l.by_other * liquid->growth_by_T)
                    + q * (v.by_T + v.by_other * vapor->growth_by_T);
    }
    const eos_linear either = {eos_select(it->two, both.value, l.value),
                               eos_select(it->two, both.by_T, l.by_T),
                               eos_select(it->two, both.by_other, l.by_other)};
    return either;
}

/* Sets the change of density that takes a phase to the common pressure, given over RT. */
EOS_INLINE void eos_saturate(eos_local *phase, eos_real pressure, eos_real pressure_by_T)
{
    const eos_real compliance = 1.0 / phase->D;
    phase->growth = (pressure * phase->volume - phase->Z) * compliance;
    phase->growth_by_T = (pressure_by_T * phase->volume - phase->N) * compliance;
}

/* Evaluates the iterate, and gives the lanes that are within the model and stable. */
static eos_mask eos_evaluate_iterate(eos_solver *solver, const eos_goal *goal, int with_vapor,
                                     eos_iterate *it)
{
    const eos_evaluator *const kernel = &solver->derivatives;
    const eos_real one = eos_splat(1.0), RT = EOS_R(solver) * it->at.T;
    eos_real Ar[EOS_AR_COUNT], thin[EOS_AR_COUNT], rho = it->at.liquid;
    const int shared = EOS_LANES > 1 && solver->single && with_vapor;
    if (shared)
        eos_set_lane(&rho, EOS_LANES - 1, eos_first(it->at.vapor));
    eos_at_temperature(kernel, it->at.T);
    eos_at_density(kernel, rho, Ar);
    for (int k = 0; k < EOS_AR_COUNT && shared; ++k)
        thin[k] = eos_splat(eos_lane(Ar[k], EOS_LANES - 1)), Ar[k] = eos_splat(eos_first(Ar[k]));
    const eos_ideal_values ideal =
        eos_ideal_gas_at(solver->substance, it->at.T, it->at.liquid, &one);
    it->liquid = eos_local_of(&ideal, it->at.liquid, eos_splat(0.0), Ar);
    it->molar_mass = ideal.molar_mass;
    if (with_vapor && !shared)
        eos_at_density(kernel, it->at.vapor, thin);
    if (with_vapor)
        it->vapor = eos_local_of(&ideal, it->at.vapor, eos_log(it->at.liquid / it->at.vapor), thin);
    const eos_mask sound = (kernel->work->violated == 0.0) & (it->liquid.D > 0.0)
                           & (it->liquid.cv > 0.0) & (it->at.liquid < kernel->work->max_density);
    if (!eos_any(it->two))
        return sound;

    /* The common tangent of the Helmholtz energies, and Clapeyron's slope. */
    eos_local *const l = &it->liquid, *const v = &it->vapor;
    const eos_real per_width = 1.0 / (v->volume - l->volume);
    const eos_real pressure = ((l->u - l->s) - (v->u - v->s)) * per_width;
    const eos_real pressure_by_T = (v->s - l->s) * per_width;
    eos_saturate(l, pressure, pressure_by_T);
    eos_saturate(v, pressure, pressure_by_T);
    it->p.value = RT * pressure, it->p.by_T = RT * pressure_by_T, it->p.by_other = eos_splat(0.0);
    const int lever = goal->variables[0] != EOS_DENSITY;
    const eos_real sought = lever ? goal->values[1] : 1.0 / goal->values[0];
    it->fraction = eos_splat(0.0);
    const eos_linear liquid = eos_of_fluid(it, goal->variables[lever], EOS_R(solver));
    it->fraction = (sought - liquid.value) / liquid.by_other;
    return sound & (eos_not(it->two) | ((v->D > 0.0) & (v->cv > 0.0) & (per_width > 0.0)));
}

/* Iterates in the wanted lanes, and gives those that converged. They are left at their last
 * evaluation, from which `t` and `other` are the last step. */
static eos_mask eos_converge(eos_solver *solver, const eos_goal *goal, eos_mask wanted,
                             eos_iterate *it, eos_real *t, eos_real *other)
{
    const double R = EOS_R(solver);
    const int at_density = goal->variables[0] == EOS_DENSITY;
    const eos_real first = at_density ? 1.0 / goal->values[0] : goal->values[0];
    eos_mask active = wanted, converged = eos_nowhere();
    for (int iteration = 0; iteration < EOS_DIRECT_ITERATIONS && eos_any(active); ++iteration) {
        const eos_mask sound = eos_evaluate_iterate(solver, goal, eos_any(active & it->two), it);
        const eos_linear a = eos_of_fluid(it, goal->variables[0], R);
        const eos_linear b = eos_of_fluid(it, goal->variables[1], R);
        const eos_real da = first - a.value, db = goal->values[1] - b.value;
        const eos_real inverse = 1.0 / (a.by_T * b.by_other - a.by_other * b.by_T);
        *t = (da * b.by_other - db * a.by_other) * inverse;
        *other = (db * a.by_T - da * b.by_T) * inverse;
        const eos_real l =
            eos_select(it->two, it->liquid.growth + it->liquid.growth_by_T * *t, *other);
        const eos_real v =
            eos_select(it->two, it->vapor.growth + it->vapor.growth_by_T * *t, *other);
        const eos_real size = eos_abs(*t) + eos_max(eos_abs(l), eos_abs(v));
        const eos_mask done = active & sound & (size < EOS_DIRECT_TOLERANCE);
        converged = converged | done;
        active = active & sound & eos_not(done) & eos_is_finite(size);

        const eos_real reach =
            eos_select(it->at.liquid > solver->curve->rhoc, eos_splat(0.2), eos_splat(0.6));
        const eos_real excess = eos_max(eos_abs(l) / reach, eos_max(2.0 * eos_abs(*t), eos_abs(v)));
        const eos_real share = 1.0 / eos_max(excess, eos_splat(1.0));
        /* An ideal gas's volume is linear in T, and a vapour's ln rho in its Gibbs energy. */
        const eos_real liquid = it->at.liquid / (1.0 - share * l);
        const eos_real vapor = eos_select(it->two, it->at.vapor * eos_exp(share * v), liquid);
        it->at.T = eos_select(active, it->at.T + it->at.T * (share * *t), it->at.T);
        it->at.liquid = eos_select(active, liquid, it->at.liquid);
        it->at.vapor = eos_select(active, vapor, it->at.vapor);
    }
    return converged;
}

/* Fills the marked lanes of an eos_equilibrium, with the last step taken to first order. */
static void eos_write_iterate(const eos_solver *solver, const eos_goal *goal, const eos_iterate *it,
                              eos_real t, eos_real other, eos_mask where, eos_real *out)
{
    const eos_real T = it->at.T;
    eos_linear x[EOS_ENTROPY + 1];
    eos_real values[EOS_ENTROPY + 1], rows[EOS_EQUILIBRIUM_WIDTH];
    EOS_UNROLLED
    for (int k = EOS_PRESSURE; k <= EOS_ENTROPY; ++k) {
        x[k] = eos_of_fluid(it, k, EOS_R(solver));
        values[k] = x[k].value + x[k].by_T * t + x[k].by_other * other;
    }
    const eos_real volume = values[EOS_DENSITY];
    values[EOS_DENSITY] = 1.0 / volume;
    for (int k = 0; k < 2; ++k)
        values[goal->variables[k]] = goal->values[k];
    /* What the other unknown does to keep the volume as ln T changes. */
    const eos_linear *const p = &x[EOS_PRESSURE], *const u = &x[EOS_ENERGY];
    const eos_real per_volume = 1.0 / x[EOS_DENSITY].by_other,
                   kept = -x[EOS_DENSITY].by_T * per_volume;
    const eos_real cv = (u->by_T + u->by_other * kept) / T, heating = p->by_T / T;
    const eos_real stiffness = eos_abs(p->by_other * per_volume) * volume * volume;
    const eos_real rho = values[EOS_DENSITY];
    const eos_real liquid = it->at.liquid * (1.0 + it->liquid.growth + it->liquid.growth_by_T * t);
    const eos_real vapor = it->at.vapor * (1.0 + it->vapor.growth + it->vapor.growth_by_T * t);
    rows[EOS_OVERALL(T)] = T + T * t, rows[EOS_OVERALL(rho)] = rho;
    rows[EOS_OVERALL(p)] = values[EOS_PRESSURE], rows[EOS_OVERALL(u)] = values[EOS_ENERGY];
    rows[EOS_OVERALL(h)] = values[EOS_ENTHALPY], rows[EOS_OVERALL(s)] = values[EOS_ENTROPY];
    rows[EOS_OVERALL(cv)] = cv;
    rows[EOS_OVERALL(w)] =
        eos_sqrt((stiffness + T * (heating * volume) * (heating * volume) / cv) / it->molar_mass);
    rows[EOS_OVERALL(vapor_fraction)] =
        eos_select(it->two, it->fraction + other, eos_as_real(eos_not(rho > solver->curve->rhoc)));
    rows[EOS_OVERALL(rho_vapor)] = eos_select(it->two, vapor, rho);
    rows[EOS_OVERALL(rho_liquid)] = eos_select(it->two, liquid, rho);
    rows[EOS_OVERALL(n_phases)] = 1.0 + eos_as_real(it->two);
    rows[EOS_SLOPE(dp_dt)] = heating, rows[EOS_SLOPE(dp_drho)] = stiffness;
    for (int k = 0; k < EOS_EQUILIBRIUM_WIDTH; ++k)
        out[k] = eos_select(where, rows[k], out[k]);
}

/* Gives the lanes whose solution is the equilibrium beyond doubt. Those that have the wrong number
 * of phases are marked as `crossed`, and get a guess with the right one. */
static eos_mask eos_confirm_iterate(const eos_solver *solver, const eos_goal *goal, eos_real t,
                                    eos_real other, eos_iterate *it, eos_mask *crossed)
{
    const eos_model_head *const model = solver->substance->model;
    const double Tc = solver->curve->Tc;
    const eos_real T = it->at.T, rho = it->at.liquid, q = it->fraction + other;
    const eos_real most = solver->derivatives.work->max_density;
    const eos_estimate estimate = eos_estimate_dome(solver, T);
    const eos_dome *const dome = &estimate.dome;
    const eos_real slack = 4.0 * estimate.error * dome->gap + EOS_SAME_PHASE;
    /* In the cold the gap is so wide that this slack would admit any density as the liquid's. */
    const eos_real liquid_slack = eos_min(slack, eos_splat(EOS_CAREFUL_STRIDE));
    const eos_real denser = rho / dome->liquid - 1.0, thinner = 1.0 - it->at.vapor / dome->vapor;
    const eos_mask below = T < Tc, known = below & (estimate.error < EOS_TRUSTED_ESTIMATE);
    /* Far outside its range a model may have other solutions, and near its densest false loops. */
    eos_mask usual =
        (T >= model->min_temperature)
        & (T < (isfinite(model->max_temperature) ? model->max_temperature : 10.0 * Tc));
    if (goal->variables[0] != EOS_DENSITY)
        usual = usual
                & ((rho < EOS_DENSE_PACKING * most)
                   | (known & (rho < dome->liquid + EOS_CAREFUL_STRIDE * most)));
    if (goal->variables[1] == EOS_PRESSURE)
        usual = usual & (it->two | (it->liquid.N > 0.0));
    const eos_mask saturated = known & (eos_abs(denser) + eos_abs(thinner) < 2.0 * slack)
                               & (eos_abs(denser) < 2.0 * liquid_slack)
                               & (T < Tc * (1.0 - 10.0 * EOS_NEAR_CRITICAL(solver)));
    /* A liquid's pressure tells more than its density. */
    const eos_real Z = it->liquid.Z + it->liquid.N * t + it->liquid.D * other;
    const eos_real margin = 1.0 + EOS_SAME_PHASE - 4.0 * estimate.error * estimate.ln_p;
    const eos_mask compressed = (denser > -liquid_slack) & (Z > EOS_NEWTON_TOLERANCE)
                                & (rho * EOS_R(solver) * T * Z > margin * dome->p);
    const eos_mask outside = (T > Tc * (1.0 + EOS_NEAR_CRITICAL(solver)))
                             | (known & ((denser > slack) | (thinner > slack) | compressed));
    const eos_mask one = eos_not(it->two), between = (q > 0.0) & (q < 1.0);
    *crossed = (it->two & saturated & eos_not(between)) | (one & known & eos_not(outside));
    const eos_real alone = goal->variables[0] == EOS_DENSITY
                               ? goal->values[0]
                               : eos_select(q > 0.5, it->at.vapor, it->at.liquid);
    it->at.liquid = eos_select(*crossed, eos_select(it->two, alone, dome->liquid), rho);
    it->at.vapor = eos_select(*crossed, eos_select(it->two, alone, dome->vapor), it->at.vapor);
    return usual & ((it->two & saturated & between) | (one & outside));
}

/* Fills `out` in those of the wanted lanes that it solves, and gives them. */
EOS_INTERNAL eos_mask eos_solve_directly(eos_solver *solver, const eos_goal *goal, eos_guess guess,
                                         eos_mask wanted, eos_real *out)
{
    eos_mask solved = eos_nowhere();
    eos_iterate it;
    memset(&it, 0, sizeof it);
    it.at = guess;
    wanted =
        wanted & eos_is_positive(guess.T) & (guess.vapor > 0.0) & (guess.liquid >= guess.vapor);
    for (int attempt = 0; attempt < 2 && eos_any(wanted); ++attempt) {
        eos_real t, other;
        eos_mask crossed;
        it.two = wanted & (it.at.liquid > it.at.vapor);
        if (goal->variables[0] == EOS_DENSITY) {
            it.at.liquid = eos_select(it.two, it.at.liquid, goal->values[0]);
            it.at.vapor = eos_select(it.two, it.at.vapor, goal->values[0]);
        }
        wanted = eos_converge(solver, goal, wanted, &it, &t, &other);
        if (!eos_any(wanted))
            break;
        const eos_mask right = wanted & eos_confirm_iterate(solver, goal, t, other, &it, &crossed);
        eos_write_iterate(solver, goal, &it, t, other, right, out);
        solved = solved | right, wanted = wanted & crossed;
    }
    return solved;
}
