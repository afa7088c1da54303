/* States, partial molar properties and excess properties of one phase. */
#include "mixture/density.c"

static int eos_mix_at_density(const eos_mixture *mixture, double T, double rho, const double *x,
                              eos_mix_phase *phase)
{
    eos_mix_solver solver;
    if (!eos_mix_positive(T))
        return EOS_BAD_TEMPERATURE;
    if (!(rho >= 0.0 && rho < EOS_INFINITY))
        return EOS_BAD_DENSITY;
    if (!eos_read_composition(x, phase->x))
        return EOS_BAD_COMPOSITION;
    phase->T = T, phase->rho = rho;
    eos_mix_start(&solver, mixture);
    if (!eos_mix_differentiate(&solver, &phase, 1)) {
        const int violated = eos_requirement_status(eos_first(solver.second.violated));
        return violated ? violated : phase->packing >= 1.0 ? EOS_TOO_DENSE : EOS_UNDEFINED;
    }
    const double ln_Z = phase->Z > 0.0 ? log1p(phase->Ar[EOS_AR01]) : EOS_NAN;
    phase->p = rho * EOS_GAS_CONSTANT * T * phase->Z;
    for (int i = 0; i < EOS_N; ++i)
        phase->ln_phi[i] = phase->mu[i] - ln_Z;
    return EOS_OK;
}

static int eos_mix_at_pressure(const eos_mixture *mixture, double T, double p, const double *given,
                               int which, eos_mix_phase *phase)
{
    eos_mix_solver solver;
    double x[EOS_N];
    const int status = eos_mix_check_t_p(T, p, given, x);
    eos_mix_start(&solver, mixture);
    return status ? status : eos_mix_find_root(&solver, T, p, x, which, phase);
}

static int eos_mix_as_state(const eos_mixture *mixture, int status, eos_mix_phase *phase,
                            eos_state *state)
{
    if (!status)
        eos_mix_publish(mixture, &phase, 1, &state);
    return eos_mix_conclude(status, state, sizeof *state);
}

int eos_mixture_state_t_rho(const eos_mixture *mixture, double T, double rho, const double x[],
                            eos_state *state)
{
    eos_mix_phase phase;
    return eos_mix_as_state(mixture, eos_mix_at_density(mixture, T, rho, x, &phase), &phase, state);
}

int eos_mixture_state_t_p(const eos_mixture *mixture, double T, double p, const double x[],
                          int phase, eos_state *state)
{
    eos_mix_phase root;
    const int status = eos_mix_at_pressure(mixture, T, p, x, phase, &root);
    return eos_mix_as_state(mixture, status, &root, state);
}

static int eos_mix_as_partials(int status, const eos_mix_phase *phase, eos_partials *partials)
{
    if (!status && !(phase->p > 0.0))
        status = EOS_BAD_PRESSURE;
    for (int i = 0; i < EOS_N && !status; ++i) {
        const double RT = EOS_GAS_CONSTANT * phase->T,
                     enthalpy = eos_mix_partial_enthalpy(phase, i);
        partials->ln_phi[i] = phase->ln_phi[i];
        partials->v[i] = eos_mix_partial_volume(phase, i);
        partials->ln_phi_t[i] = -enthalpy / phase->T;
        partials->ln_phi_p[i] = partials->v[i] / RT - 1.0 / phase->p;
        partials->h_res[i] = RT * enthalpy;
        partials->g_res[i] = RT * phase->ln_phi[i];
        partials->s_res[i] = EOS_GAS_CONSTANT * (enthalpy - phase->ln_phi[i]);
        for (int j = 0; j < EOS_N; ++j)
            partials->ln_phi_n[i * EOS_N + j] = eos_mix_ln_phi_n(phase, i, j);
    }
    return eos_mix_conclude(status, partials, sizeof *partials);
}

int eos_mixture_partials_t_rho(const eos_mixture *mixture, double T, double rho, const double x[],
                               eos_partials *partials)
{
    eos_mix_phase phase;
    return eos_mix_as_partials(eos_mix_at_density(mixture, T, rho, x, &phase), &phase, partials);
}

int eos_mixture_partials_t_p(const eos_mixture *mixture, double T, double p, const double x[],
                             int phase, eos_partials *partials)
{
    eos_mix_phase root;
    return eos_mix_as_partials(eos_mix_at_pressure(mixture, T, p, x, phase, &root), &root,
                               partials);
}

static double eos_mix_residual_enthalpy(const eos_mix_phase *phase)
{
    return EOS_GAS_CONSTANT * phase->T * (phase->Ar[EOS_AR10] + phase->Ar[EOS_AR01]);
}

int eos_mixture_excess(const eos_mixture *mixture, double T, double p, const double x[], int phase,
                       eos_excess *excess)
{
    eos_mix_phase mixed, pure;
    int status = eos_mix_at_pressure(mixture, T, p, x, phase, &mixed);
    if (status)
        return eos_mix_conclude(status, excess, sizeof *excess);
    excess->h = eos_mix_residual_enthalpy(&mixed);
    excess->v = 1.0 / mixed.rho;
    excess->g = 0.0;
    for (int i = 0; i < EOS_N && !status; ++i) {
        double alone[EOS_N];
        eos_mix_set_pure(alone, i);
        const int failure = eos_mix_at_pressure(mixture, T, p, alone, phase, &pure);
        excess->ln_gamma[i] = failure ? EOS_NAN : mixed.ln_phi[i] - pure.ln_phi[i];
        if (mixed.x[i] == 0.0 || (status = failure))
            continue;
        excess->h -= mixed.x[i] * eos_mix_residual_enthalpy(&pure);
        excess->v -= mixed.x[i] / pure.rho;
        excess->g += mixed.x[i] * EOS_GAS_CONSTANT * T * excess->ln_gamma[i];
    }
    excess->s = (excess->h - excess->g) / T;
    return eos_mix_conclude(status, excess, sizeof *excess);
}
