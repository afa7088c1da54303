/* Finds each component's scales from the model, and estimates volatilities from them. */
#include "mixture/solver.h"

/* The bounds on a critical temperature, in K. */
#define EOS_MIX_HOTTEST 1e7
#define EOS_MIX_COLDEST 1e-5
/* The reduced temperature at which the slope of the vapour pressure is taken, as Pitzer did. */
#define EOS_MIX_PITZER 0.7
/* Over the critical density: beyond the false loops of every reference equation, however cold, and
 * short of where some of their isotherms turn down again. */
#define EOS_MIX_COLD_LIQUID 3.3
/* A molecule counts as a polymer if it has this many times the volume of the smallest. */
#define EOS_MIX_POLYMER 20.0

static eos_least_stable eos_mix_least_stable(eos_mix_solver *solver, const eos_mix_phase *phase,
                                             int refinements)
{
    const eos_least_stable none = {EOS_NAN, EOS_NAN};
    if (isnan(eos_mix_max_density(solver, phase)))
        return none;
    const eos_isotherms isotherms = eos_mix_isotherms(solver);
    return eos_find_least_stable(&isotherms, refinements);
}

/* The highest temperature at which the isotherm gains a loop on cooling, or 0. It is sought from
 * above, as models are least trustworthy when cold, and some have loops again when very hot. */
static double eos_mix_loop_temperature(eos_mix_solver *solver, eos_mix_phase *phase)
{
    double above = 0.0, below = fmin(EOS_MIX_HOTTEST, EOS_FAR_BEYOND_RANGE(solver));
    for (;; below /= 2.0) {
        if (below < EOS_MIX_COLDEST)
            return 0.0;
        phase->T = below;
        const double stiffness = eos_mix_least_stable(solver, phase, 0).stiffness;
        if (stiffness > 0.0)
            above = below;
        else if (stiffness < 0.0 && above > 0.0)
            break;
    }
    /* The coarse samples may have missed a narrow loop. */
    above *= 1.1;
    for (int bisection = 0; bisection < 10; ++bisection) {
        phase->T = 0.5 * (above + below);
        *(eos_mix_least_stable(solver, phase, 1).stiffness < 0.0 ? &below : &above) = phase->T;
    }
    return above;
}

static void eos_mix_find_scales(eos_mix_solver *solver, int component, eos_mix_phase *pure,
                                eos_component_scales *scales)
{
    eos_mix_set_pure(EOS_N(solver), component, pure->x);
    const double Tc = pure->T = eos_mix_loop_temperature(solver, pure);
    if (Tc == 0.0)
        return;
    const double packing = eos_mix_least_stable(solver, pure, 2).packing;
    const double max_density = eos_mix_max_density(solver, pure);
    pure->rho = packing * max_density;
    if (!eos_mix_differentiate(solver, &pure, 1))
        return;
    scales->temperature = Tc;
    /* A polymer's loop is so shallow that these rough figures may give no positive pressure. */
    scales->pressure = pure->rho * EOS_R(solver) * Tc * fmax(pure->Z, 0.1);
    scales->critical_packing = packing;
    scales->volume = 1.0 / max_density;

    /* A liquid's fugacity at a low pressure is close to its vapour pressure. */
    const double reduced_pressure = 0.05;
    pure->T = EOS_MIX_PITZER * Tc;
    pure->packing = scales->liquid_packing = fmax(0.3, 1.0 - pow(1.0 - packing, 3.5));
    if (EOS_HAS_FALSE_LOOPS(solver))
        pure->packing = scales->liquid_packing = fmin(EOS_MIX_COLD_LIQUID * packing, 0.9);
    if (eos_mix_settle(solver, &pure, 1, reduced_pressure * scales->pressure, EOS_ROUGH_TOLERANCE)
        && pure->packing > packing) {
        const double ln_reduced = pure->ln_phi[component] + log(reduced_pressure);
        scales->slope = eos_larger(1.0, -ln_reduced / (1.0 / EOS_MIX_PITZER - 1.0));
        if (!EOS_HAS_FALSE_LOOPS(solver))
            scales->liquid_packing = pure->packing;
    }
}

/* All components count if x is NULL. T_high is 0 if none of them condenses. */
EOS_INTERNAL eos_mix_range eos_mix_range_of(const eos_mix_solver *solver, const double *x)
{
    eos_mix_range range = {EOS_INFINITY, 0.0, EOS_INFINITY, 0.0, 0};
    for (int i = 0; i < EOS_N(solver); ++i) {
        const eos_component_scales *scales = &solver->scales[i];
        if ((x && x[i] == 0.0) || scales->temperature == 0.0)
            continue;
        if (scales->temperature > range.T_high)
            range.T_high = scales->temperature, range.heaviest = i;
        range.T_low = scales->temperature < range.T_low ? scales->temperature : range.T_low;
        range.p_low = scales->pressure < range.p_low ? scales->pressure : range.p_low;
        range.p_high = eos_larger(range.p_high, scales->pressure);
    }
    return range;
}

/* Wilson's estimate of ln(y/x). */
EOS_INTERNAL double eos_mix_wilson(const eos_component_scales *scales, double T, double p)
{
    return log(scales->pressure / p) + scales->slope * (1.0 - scales->temperature / T);
}

/* Fills `scales`, which the substance has as its estimates. */
EOS_INTERNAL void eos_prepare_mixture(const eos_substance *substance, eos_component_scales *scales,
                                      eos_scratch scratch)
{
    const eos_component_scales never_condenses = {0.0, 1.0, 5.0, 0.2, 0.5, EOS_NAN, 1.0};
    const int n = EOS_TABLE(substance)->components;
    double smallest = EOS_INFINITY, largest = 0.0;
    eos_mix_solver solver;
    for (int i = 0; i < n; ++i)
        scales[i] = never_condenses;
    eos_mix_start(&solver, substance, &scratch);
    eos_mix_phase *const pure = eos_mix_new_phase(&solver, &scratch);
    for (int i = 0; i < n; ++i) {
        eos_mix_find_scales(&solver, i, pure, &scales[i]);
        smallest = fmin(smallest, scales[i].volume), largest = fmax(largest, scales[i].volume);
    }
    const double highest = eos_mix_range_of(&solver, NULL).p_high;
    for (int i = 0; i < n; ++i) {
        if (scales[i].temperature == 0.0 && highest > 0.0)
            scales[i].pressure = highest;
        scales[i].volume = fmax(1.0, scales[i].volume / smallest);
        scales[i].size = largest > EOS_MIX_POLYMER * smallest ? scales[i].volume : 1.0;
    }
}
