/* The flashes at p and h, and at p and s. Both rise with T, so T is bracketed, with a flash at T
 * and p for each trial. */
#include "mixture/flash.c"

#define EOS_MIX_CALORIC_ITERATIONS 200

typedef struct eos_mix_probe {
    eos_split split;
    double T;
    double surplus;  /* of h over RT, or of s over R */
    double capacity; /* the phases' cp over R, which leaves out the heat of changing phase */
    int status;
} eos_mix_probe;

typedef struct eos_mix_target {
    double p, value, z[EOS_N];
    int entropy;
} eos_mix_target;

/* Returns whether the probe has a value. */
static int eos_mix_probe_at(eos_mix_solver *solver, const eos_mix_target *target, double T,
                            eos_mix_probe *probe)
{
    eos_mix_split found;
    probe->T = T;
    probe->status = eos_mix_flash(solver, T, target->p, target->z, &found);
    if (probe->status && probe->status != EOS_UNSTABLE)
        return 0;
    eos_mix_publish_split(solver->mixture, &found, &probe->split);
    probe->surplus = -target->value, probe->capacity = 0.0;
    for (int k = 0; k < found.count; ++k) {
        const eos_state *phase = &probe->split.phases[k];
        probe->surplus += probe->split.fractions[k] * (target->entropy ? phase->s : phase->h);
        probe->capacity += probe->split.fractions[k] * phase->cp / EOS_GAS_CONSTANT;
    }
    probe->surplus /= target->entropy ? EOS_GAS_CONSTANT : EOS_GAS_CONSTANT * T;
    if (!isfinite(probe->surplus))
        probe->status = EOS_UNDEFINED;
    return isfinite(probe->surplus);
}

static int eos_mix_are_alike(const eos_state *a, const eos_state *b)
{
    double apart = fabs(a->rho / b->rho - 1.0);
    for (int i = 0; i < EOS_N; ++i)
        apart += fabs(a->x[i] - b->x[i]);
    return apart < 1e-4;
}

/* Where h or s jumps at one temperature, as when a pure fluid or an azeotrope boils, the answer is
 * a blend of the phases on both sides. EOS_UNSTABLE if these are three. */
static int eos_mix_blend(eos_mix_solver *solver, const eos_mix_probe *ends, eos_split *split)
{
    eos_mix_split blend;
    eos_mix_phase *const phases[2] = {&blend.phases[0], &blend.phases[1]};
    const eos_state *kinds[2] = {NULL, NULL};
    memset(&blend, 0, sizeof blend);
    for (int part = 0; part < 4; ++part) {
        const eos_mix_probe *end = &ends[part / 2], *other = &ends[!(part / 2)];
        const eos_state *state = &end->split.phases[part % 2];
        const double amount =
            end->split.fractions[part % 2] * other->surplus / (other->surplus - end->surplus);
        if (amount == 0.0)
            continue;
        int k = 0;
        while (k < blend.count && !eos_mix_are_alike(kinds[k], state))
            ++k;
        if (k == 2)
            return EOS_UNSTABLE;
        if (k == blend.count)
            kinds[blend.count++] = state;
        for (int i = 0; i < EOS_N; ++i)
            phases[k]->x[i] += amount * state->x[i];
    }
    for (int k = 0; k < blend.count; ++k) {
        blend.fractions[k] = eos_mix_normalise(phases[k]->x);
        phases[k]->T = ends[0].T;
        phases[k]->packing = kinds[k]->rho / eos_mix_max_density(solver, phases[k]);
    }
    if (!eos_mix_settle(solver, phases, blend.count, kinds[0]->p, EOS_MIX_EXACT)
        || !eos_mix_refine(solver, phases, blend.count))
        return solver->failure;
    eos_mix_publish_split(solver->mixture, &blend, split);
    return EOS_OK;
}

static int eos_mix_search_temperature(eos_mix_solver *solver, const eos_mix_target *target,
                                      int options, eos_split *split)
{
    eos_mix_probe probe, ends[2];
    int found[2] = {0, 0};
    double T = 0.0, last_T = 0.0, last_surplus = 0.0, last_step = 1.0, older_step = 1.0;
    for (int i = 0; i < EOS_N; ++i)
        T += target->z[i] * solver->mixture->scales[i].temperature;
    T = T > 0.0 ? T : 1.0;
    for (int iteration = 0, failures = 0; iteration < EOS_MIX_CALORIC_ITERATIONS; ++iteration) {
        if (!eos_mix_probe_at(solver, target, T, &probe)) {
            if (iteration == 0 || ++failures > 8)
                return found[0] == found[1] ? probe.status : EOS_OUT_OF_RANGE;
            T = sqrt(T * last_T);
            continue;
        }
        if (fabs(probe.surplus) < 1e-11) {
            *split = probe.split;
            return eos_mix_excuse(probe.status, options);
        }
        const int side = probe.surplus > 0.0;
        ends[side] = probe, found[side] = 1;

        /* The step is in ln T. Only a single phase has its slope at hand. */
        double slope = probe.capacity;
        if (iteration > 0 && probe.split.fractions[1] > 0.0)
            slope = fmax(slope, (probe.surplus - last_surplus) / log(T / last_T));
        double step = -probe.surplus / (slope > 0.0 ? slope : 1.0);
        step = fabs(step) > 0.3 ? copysign(0.3, step) : step;
        if (found[!side]) {
            const double across = log(ends[!side].T / T);
            if (fabs(across) < 1e-14)
                return eos_mix_blend(solver, ends, split);
            if (!(step / across < 1.0) || fabs(step) > 0.5 * fabs(older_step))
                step = 0.5 * across;
        }
        step = fabs(step) < 4e-15 ? copysign(4e-15, step) : step;
        last_T = T, last_surplus = probe.surplus, older_step = last_step, last_step = step;
        T *= exp(step);
        if (T > EOS_MIX_HOTTEST || T < EOS_MIX_COLDEST)
            return EOS_OUT_OF_RANGE;
    }
    return EOS_NOT_CONVERGED;
}

static int eos_mix_caloric_flash(const eos_mixture *mixture, double p, double value, int entropy,
                                 const double *z, int options, eos_split *split)
{
    eos_mix_solver solver;
    eos_mix_target target = {p, value, {0.0}, entropy};
    int status = eos_mix_check_t_p(1.0, p, z, target.z);
    if (!status && !isfinite(value))
        status = EOS_BAD_ARGUMENT;
    if (!status && !mixture->ideal_gas.has_heat_capacity)
        status = EOS_NO_IDEAL_GAS;
    eos_mix_start(&solver, mixture);
    if (!status)
        status = eos_mix_search_temperature(&solver, &target, options, split);
    return eos_mix_conclude(status, split, sizeof *split);
}

int eos_mixture_flash_p_h(const eos_mixture *mixture, double p, double h, const double z[],
                          int options, eos_split *split)
{
    return eos_mix_caloric_flash(mixture, p, h, 0, z, options, split);
}

int eos_mixture_flash_p_s(const eos_mixture *mixture, double p, double s, const double z[],
                          int options, eos_split *split)
{
    return eos_mix_caloric_flash(mixture, p, s, 1, z, options, split);
}
