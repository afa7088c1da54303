/* Finds each component's scales from the model, and estimates volatilities from them. */
#include "mixture/density.c"

#define EOS_MIX_HOTTEST 1e7
#define EOS_MIX_COLDEST 1e-5
/* The reduced temperature at which the slope of the vapour pressure is taken, as Pitzer did. */
#define EOS_MIX_PITZER 0.7

/* The highest temperature at which the isotherm gains a loop on cooling, or 0. It is sought from
 * above, as models are least trustworthy when cold, and some have loops again when very hot. */
static double eos_mix_loop_temperature(eos_mix_solver *solver, eos_mix_phase *phase, int bisections,
                                       int refinements)
{
    double above = 0.0, below = EOS_MIX_HOTTEST;
    for (;; below /= 2.0) {
        if (below < EOS_MIX_COLDEST)
            return 0.0;
        phase->T = below;
        const double stiffness = eos_mix_find_softest(solver, phase, 0).stiffness;
        if (stiffness > 0.0)
            above = below;
        else if (stiffness < 0.0 && above > 0.0)
            break;
    }
    /* The coarse samples may have missed a narrow loop. */
    for (above *= 1.1; bisections > 0; --bisections) {
        phase->T = 0.5 * (above + below);
        *(eos_mix_find_softest(solver, phase, refinements).stiffness < 0.0 ? &below : &above) =
            phase->T;
    }
    return above;
}

static void eos_mix_find_scales(eos_mix_solver *solver, int component, eos_component_scales *scales)
{
    eos_mix_phase pure, *const phase = &pure;
    eos_mix_set_pure(pure.x, component);
    const double Tc = pure.T = eos_mix_loop_temperature(solver, phase, 10, 1);
    if (Tc == 0.0)
        return;
    const double packing = eos_mix_find_softest(solver, phase, 2).packing;
    pure.rho = packing * eos_mix_max_density(solver, phase);
    if (!eos_mix_differentiate(solver, &phase, 1) || !(pure.Z > 0.0))
        return;
    scales->temperature = Tc;
    scales->pressure = pure.rho * EOS_GAS_CONSTANT * Tc * pure.Z;
    scales->critical_packing = packing;

    /* A liquid's fugacity at a low pressure is close to its vapour pressure. */
    const double reduced_pressure = 0.05;
    pure.T = EOS_MIX_PITZER * Tc;
    pure.packing = scales->liquid_packing = 1.0 - pow(1.0 - packing, 3.5);
    if (eos_mix_settle(solver, &phase, 1, reduced_pressure * scales->pressure, EOS_MIX_ROUGH)
        && pure.packing > packing) {
        const double ln_reduced = pure.ln_phi[component] + log(reduced_pressure);
        scales->slope = eos_mix_larger(1.0, -ln_reduced / (1.0 / EOS_MIX_PITZER - 1.0));
        scales->liquid_packing = pure.packing;
    }
}

/* The extremes of the critical points of the components that are present. */
typedef struct eos_mix_range {
    double T_low, T_high, p_low, p_high;
    int heaviest;
} eos_mix_range;

/* All components count if x is NULL. T_high is 0 if none of them condenses. */
static eos_mix_range eos_mix_range_of(const eos_mixture *mixture, const double *x)
{
    eos_mix_range range = {EOS_INFINITY, 0.0, EOS_INFINITY, 0.0, 0};
    for (int i = 0; i < EOS_N; ++i) {
        const eos_component_scales *scales = &mixture->scales[i];
        if ((x && x[i] == 0.0) || scales->temperature == 0.0)
            continue;
        if (scales->temperature > range.T_high)
            range.T_high = scales->temperature, range.heaviest = i;
        range.T_low = fmin(range.T_low, scales->temperature);
        range.p_low = fmin(range.p_low, scales->pressure);
        range.p_high = fmax(range.p_high, scales->pressure);
    }
    return range;
}

/* Wilson's estimate of ln(y/x). */
static double eos_mix_wilson(const eos_component_scales *scales, double T, double p)
{
    return log(scales->pressure / p) + scales->slope * (1.0 - scales->temperature / T);
}

int eos_mixture_prepare(eos_mixture *mixture, const double parameters[], const double ideal_gas[])
{
    const eos_component_scales never_condenses = {0.0, 1.0, 5.0, 0.2, 0.5};
    eos_mix_solver solver;
    int status = eos_model_prepare(&mixture->model, parameters);
    if (status || (status = eos_ideal_gas_prepare(&mixture->ideal_gas, ideal_gas)))
        return status;
    for (int i = 0; i < EOS_N; ++i)
        mixture->scales[i] = never_condenses;
    eos_mix_start(&solver, mixture);
    for (int i = 0; i < EOS_N; ++i)
        eos_mix_find_scales(&solver, i, &mixture->scales[i]);
    const double highest = eos_mix_range_of(mixture, NULL).p_high;
    for (int i = 0; i < EOS_N; ++i)
        if (mixture->scales[i].temperature == 0.0 && highest > 0.0)
            mixture->scales[i].pressure = highest;
    return EOS_OK;
}
