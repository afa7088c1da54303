/* The density of a phase at given T, p and x. */
#include "mixture/phase.c"

#define EOS_MIX_DENSITY_ITERATIONS 200
/* The last relative step of a density, which leaves an error of about its square. */
#define EOS_MIX_ROUGH 1e-5
#define EOS_MIX_EXACT 1e-9

/* Where the search for a density starts. Any positive packing is a start too. */
#define EOS_MIX_FROM_GAS 0.0
#define EOS_MIX_FROM_LIQUID (-1.0)

static double eos_mix_liquid_packing(const eos_mixture *mixture, const double *x)
{
    double packing = 0.0;
    for (int i = 0; i < EOS_N; ++i)
        packing += x[i] * mixture->scales[i].liquid_packing;
    return packing;
}

/* In packings. The pressure is too low at `low` and too high at `high`, so the root that lies
 * between them is mechanically stable. */
typedef struct eos_mix_bracket {
    double low, high, gas, liquid;
} eos_mix_bracket;

/* Newton's step where it is safe. Where the isotherm falls, the branch that was followed has no
 * root, and the search crosses to the other. Upward steps are short, since some models have false
 * branches near their maximum density. */
static double eos_mix_next_packing(eos_mix_bracket *bracket, double packing, double shortfall,
                                   double stiffness)
{
    const double reach = packing + 0.2 * (1.0 - packing);
    double next = packing * (1.0 + shortfall / stiffness);
    if (shortfall > 0.0) {
        bracket->low = packing;
        if (!(stiffness > 0.0 && next < reach))
            next = eos_mix_larger(reach, bracket->liquid);
    } else {
        bracket->high = packing;
        if (!(stiffness > 0.0 && next > bracket->low))
            next = bracket->gas;
    }
    const int inside = next > bracket->low && next < bracket->high;
    return inside ? next : 0.5 * (bracket->low + bracket->high);
}

static void eos_mix_settle_lanes(eos_mix_solver *solver, eos_mix_phase *const *phases, int count,
                                 double p, double tolerance)
{
    const eos_real max_density = eos_mix_stage(solver, phases, count);
    const eos_real gas = p / (EOS_GAS_CONSTANT * solver->first.T * max_density);
    eos_mix_bracket brackets[EOS_LANES];
    eos_real packing = eos_splat(0.1), out[EOS_FUGACITY_OUTPUTS];
    for (int lane = 0; lane < count; ++lane) {
        const double liquid = eos_mix_liquid_packing(solver->mixture, phases[lane]->x);
        const eos_mix_bracket whole = {0.0, 1.0, eos_lane(gas, lane), liquid};
        double start = phases[lane]->packing;
        if (start == EOS_MIX_FROM_GAS)
            start = whole.gas < liquid ? whole.gas : liquid;
        brackets[lane] = whole;
        eos_set_lane(&packing, lane, start > 0.0 && start < 1.0 ? start : liquid);
    }

    eos_real Z, shortfall, stiffness;
    eos_mask settled;
    for (int iteration = 0;; ++iteration) {
        eos_fugacity_at_density(&solver->mixture->model, &solver->first, packing * max_density,
                                out);
        Z = gas / packing;
        shortfall = Z - (1.0 + out[1]);
        stiffness = 1.0 + 2.0 * out[1] + out[2];
        /* At a mechanical critical point only the pressure can converge. */
        settled = (eos_abs(shortfall) < tolerance * stiffness)
                  | ((eos_abs(shortfall) < 1e-14 * Z) & (stiffness > -1e-8));
        int searching = 0;
        for (int lane = 0; lane < count && iteration < EOS_MIX_DENSITY_ITERATIONS; ++lane) {
            if (eos_holds(settled, lane) || isnan(eos_lane(gas, lane)))
                continue;
            const double here = eos_lane(packing, lane);
            const double next = eos_mix_next_packing(
                &brackets[lane], here, eos_lane(shortfall, lane), eos_lane(stiffness, lane));
            searching |= next != here;
            eos_set_lane(&packing, lane, next);
        }
        if (!searching)
            break;
    }

    /* The last step is not evaluated. Its effect on the Gibbs energy is known to second order. */
    const eos_real step = eos_select(eos_abs(shortfall) < tolerance * stiffness,
                                     shortfall / stiffness, eos_splat(0.0));
    const eos_real shift = out[0] + out[1] - eos_log(Z) + shortfall * (1.0 - 0.5 * step);
    eos_mix_project(solver->first.x, out + 3, 1);
    settled = settled & eos_is_finite(shift + out[3]);
    packing = eos_select(settled, packing * (1.0 + step), eos_splat(EOS_NAN));
    for (int lane = 0; lane < count; ++lane) {
        eos_mix_phase *phase = phases[lane];
        phase->p = p;
        phase->packing = eos_lane(packing, lane);
        phase->rho = phase->packing * eos_lane(max_density, lane);
        phase->Z = eos_lane(Z, lane);
        phase->stiffness = eos_lane(stiffness, lane);
        for (int i = 0; i < EOS_N; ++i)
            phase->ln_phi[i] = eos_lane(out[3 + i] + shift, lane);
    }
}

/* Sets rho and ln phi of each phase at p, from its T and x. The search starts at its `packing`,
 * and stays on that branch of the isotherm if it has a root. Returns whether all were found; rho
 * is NaN for those that were not. */
static int eos_mix_settle(eos_mix_solver *solver, eos_mix_phase *const *phases, int count, double p,
                          double tolerance)
{
    int found = 1;
    for (int first = 0; first < count; first += EOS_LANES)
        eos_mix_settle_lanes(solver, phases + first,
                             count - first < EOS_LANES ? count - first : EOS_LANES, p, tolerance);
    for (int k = 0; k < count; ++k)
        found &= phases[k]->rho > 0.0;
    return found;
}

/* Gives settled phases their second derivatives, and ln phi to full precision. */
static int eos_mix_refine(eos_mix_solver *solver, eos_mix_phase *const *phases, int count)
{
    const int valid = eos_mix_differentiate(solver, phases, count);
    for (int k = 0; k < count; ++k)
        eos_mix_refer_to(phases[k], phases[k]->p);
    return valid;
}

static void eos_mix_place(eos_mix_phase *phase, double T, const double *x, double packing)
{
    phase->T = T, phase->rho = 0.0, phase->packing = packing;
    memcpy(phase->x, x, sizeof phase->x);
}

/* The least stiffness of an isotherm, and the packing at which it has it. */
typedef struct eos_mix_softest {
    double stiffness, packing;
} eos_mix_softest;

/* Samples packings in geometric progression from `low` to `high`. The stiffness is NaN if the
 * model is undefined at all of them. */
static eos_mix_softest eos_mix_sample_isotherm(eos_mix_solver *solver, eos_mix_phase *phase,
                                               double low, double high, int samples)
{
    const double max_density = eos_mix_max_density(solver, phase);
    const double ratio = pow(high / low, 1.0 / (samples - 1));
    eos_mix_softest softest = {EOS_NAN, EOS_NAN};
    for (int first = 0; first < samples; first += EOS_LANES) {
        eos_real packing = eos_splat(low), out[EOS_FUGACITY_OUTPUTS];
        for (int lane = 0; lane < EOS_LANES && first + lane < samples; ++lane, low *= ratio)
            eos_set_lane(&packing, lane, low);
        eos_fugacity_at_density(&solver->mixture->model, &solver->first, packing * max_density,
                                out);
        for (int lane = 0; lane < EOS_LANES; ++lane) {
            const double stiffness = eos_lane(1.0 + 2.0 * out[1] + out[2], lane);
            if (isfinite(stiffness) && !(stiffness >= softest.stiffness))
                softest.stiffness = stiffness, softest.packing = eos_lane(packing, lane);
        }
    }
    return softest;
}

/* Searches the isotherm at the phase's T and x, closing in threefold `refinements` times. */
static eos_mix_softest eos_mix_find_softest(eos_mix_solver *solver, eos_mix_phase *phase,
                                            int refinements)
{
    eos_mix_softest softest = eos_mix_sample_isotherm(solver, phase, 0.004, 0.5, 16);
    for (double spread = 1.38; refinements-- > 0; spread = pow(spread, 1.0 / 3.0))
        softest = eos_mix_sample_isotherm(solver, phase, softest.packing / spread,
                                          softest.packing * spread, 8);
    return softest;
}

/* Settles and refines the phase at T, p and x on the root that `which` names. Above the
 * temperature at which the isotherm has a loop, its one root answers to both names. */
static int eos_mix_find_root(eos_mix_solver *solver, double T, double p, const double *x, int which,
                             eos_mix_phase *phase)
{
    eos_mix_phase other;
    eos_mix_phase *const roots[2] = {phase, &other};
    if (which != EOS_STABLE && which != EOS_LIQUID && which != EOS_VAPOR)
        return EOS_BAD_ARGUMENT;
    eos_mix_place(phase, T, x, which == EOS_LIQUID ? EOS_MIX_FROM_LIQUID : EOS_MIX_FROM_GAS);
    eos_mix_place(&other, T, x, which == EOS_LIQUID ? EOS_MIX_FROM_GAS : EOS_MIX_FROM_LIQUID);
    eos_mix_settle(solver, roots, 2, p, EOS_MIX_EXACT);
    const int two = fabs(phase->rho / other.rho - 1.0) > 1e-6;
    if (isnan(phase->rho)
        || (two && which == EOS_STABLE
            && eos_mix_dot(x, other.ln_phi) < eos_mix_dot(x, phase->ln_phi)))
        phase->rho = other.rho, phase->packing = other.packing;
    if (isnan(phase->rho))
        return solver->failure == EOS_NOT_CONVERGED ? EOS_OUT_OF_RANGE : solver->failure;
    if (!two && which != EOS_STABLE) {
        const eos_mix_softest softest = eos_mix_find_softest(solver, &other, 4);
        if (softest.stiffness < 0.0 && (phase->packing > softest.packing) != (which == EOS_LIQUID))
            return EOS_NO_SUCH_PHASE;
    }
    return eos_mix_refine(solver, roots, 1) ? EOS_OK : EOS_UNDEFINED;
}
