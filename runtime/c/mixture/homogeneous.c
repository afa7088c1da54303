/* States, partial molar properties and excess properties of one phase. */
#include "mixture/solver.h"

static int eos_mix_at_density(eos_mix_solver *solver, eos_mix_request request, eos_mix_phase *phase)
{
    const double T = request.a, rho = request.b;
    if (!eos_mix_positive(T))
        return EOS_BAD_TEMPERATURE;
    if (!(rho >= 0.0 && rho < EOS_INFINITY))
        return EOS_BAD_DENSITY;
    eos_mix_place(solver, phase, T, request.x, 0.0);
    phase->rho = rho;
    if (!eos_mix_differentiate(solver, &phase, 1))
        return solver->failure != EOS_NOT_CONVERGED ? solver->failure
               : phase->packing >= 1.0              ? EOS_TOO_DENSE
                                                    : EOS_UNDEFINED;
    const double ln_Z = phase->Z > 0.0 ? log1p(phase->Ar[EOS_AR01]) : EOS_NAN;
    phase->p = rho * EOS_R(solver) * T * phase->Z;
    for (int i = 0; i < EOS_N(solver); ++i)
        phase->ln_phi[i] = phase->mu[i] - ln_Z;
    return EOS_OK;
}

/* The request holds T, and either rho with the option EOS_AT_DENSITY or p with an eos_phase. */
static int eos_mix_one_phase(eos_mix_solver *solver, eos_mix_request request, eos_mix_phase *phase)
{
    if (request.option == EOS_AT_DENSITY)
        return eos_mix_at_density(solver, request, phase);
    return eos_mix_find_root(solver, request.a, request.b, request.x, request.option, phase);
}

/* One phase to an eos_state. */
EOS_INTERNAL int eos_mix_task_state(eos_mix_solver *solver, eos_mix_request request, double *out,
                                    eos_scratch scratch)
{
    eos_mix_phase *const phase = eos_mix_new_phase(solver, &scratch);
    const int status = eos_mix_one_phase(solver, request, phase);
    if (!status)
        eos_mix_publish(solver, &phase, 1, out);
    return status;
}

/* Where a member of eos_partials begins: all before the last have n entries. */
#define EOS_PARTIAL(member) \
    (out + n * (int)(offsetof(eos_partials, member) / offsetof(eos_partials, ln_phi_t)))

/* One phase to an eos_partials. */
EOS_INTERNAL int eos_mix_task_partials(eos_mix_solver *solver, eos_mix_request request, double *out,
                                       eos_scratch scratch)
{
    eos_mix_phase *const phase = eos_mix_new_phase(solver, &scratch);
    const int n = EOS_N(solver), status = eos_mix_one_phase(solver, request, phase);
    if (status || !(phase->p > 0.0))
        return status ? status : EOS_BAD_PRESSURE;
    const double RT = EOS_R(solver) * phase->T;
    for (int i = 0; i < n; ++i) {
        const double h = eos_mix_partial_enthalpy(phase, i), v = eos_mix_partial_volume(phase, i);
        EOS_PARTIAL(ln_phi)[i] = phase->ln_phi[i];
        EOS_PARTIAL(ln_phi_t)[i] = -h / phase->T;
        EOS_PARTIAL(ln_phi_p)[i] = v / RT - 1.0 / phase->p;
        EOS_PARTIAL(v)[i] = v;
        EOS_PARTIAL(h_res)[i] = RT * h;
        EOS_PARTIAL(s_res)[i] = EOS_R(solver) * (h - phase->ln_phi[i]);
        EOS_PARTIAL(g_res)[i] = RT * phase->ln_phi[i];
        for (int j = 0; j < n; ++j)
            EOS_PARTIAL(ln_phi_n)[i * n + j] = eos_mix_ln_phi_n(n, phase, i, j);
    }
    return EOS_OK;
}

/* T, p and an eos_phase to an eos_excess. */
EOS_INTERNAL int eos_mix_task_excess(eos_mix_solver *solver, eos_mix_request request, double *out,
                                     eos_scratch scratch)
{
    eos_mix_phase *const mixed = eos_mix_new_phase(solver, &scratch);
    eos_mix_phase *const pure = eos_mix_new_phase(solver, &scratch);
    const double T = request.a, p = request.b, RT = EOS_R(solver) * T, *const x = request.x;
    double *const ln_gamma = out + EOS_PLACE(eos_excess, ln_gamma);
    int status = eos_mix_find_root(solver, T, p, x, request.option, mixed);
    if (status)
        return status;
    double h = mixed->Ar[EOS_AR10] + mixed->Ar[EOS_AR01], v = 1.0 / mixed->rho, g = 0.0;
    for (int i = 0; i < EOS_N(solver) && !status; ++i) {
        eos_mix_set_pure(EOS_N(solver), i, pure->x);
        const int failure = eos_mix_find_root(solver, T, p, pure->x, request.option, pure);
        ln_gamma[i] = failure ? EOS_NAN : mixed->ln_phi[i] - pure->ln_phi[i];
        if (x[i] == 0.0 || (status = failure))
            continue;
        h -= x[i] * (pure->Ar[EOS_AR10] + pure->Ar[EOS_AR01]);
        v -= x[i] / pure->rho;
        g += x[i] * ln_gamma[i];
    }
    out[EOS_PLACE(eos_excess, h)] = RT * h, out[EOS_PLACE(eos_excess, g)] = RT * g;
    out[EOS_PLACE(eos_excess, s)] = EOS_R(solver) * (h - g), out[EOS_PLACE(eos_excess, v)] = v;
    return status;
}
