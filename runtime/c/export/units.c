/* Between moles and kilograms. M is a molar mass in kg/mol. */
#include "shared/substance.h"

/* Turns the two quantities of an eos_pair into molar ones. */
static void eos_pair_to_molar(int pair, double M, double *a, double *b)
{
    if (pair == EOS_RHO_U || pair == EOS_RHO_S || pair == EOS_RHO_H)
        *a /= M;
    else if (pair == EOS_H_S)
        *a *= M;
    if (pair == EOS_T_RHO || pair == EOS_P_RHO)
        *b /= M;
    else if (pair != EOS_T_P && pair != EOS_T_Q && pair != EOS_P_Q)
        *b *= M;
}

static int eos_convert_state(const eos_ideal_gas *gases, eos_state *state)
{
    const double M = state->molar_mass;
    double *const per_mole[] = {&state->u,      &state->h,     &state->s,     &state->a,
                                &state->g,      &state->cv,    &state->cp,    &state->u_res,
                                &state->h_res,  &state->s_res, &state->a_res, &state->g_res,
                                &state->cv_res, &state->cp_res};
    for (size_t k = 0; k < sizeof per_mole / sizeof *per_mole; ++k)
        *per_mole[k] /= M;
    for (int i = 0; i < EOS_COMPONENTS; ++i)
        state->x[i] *= gases[i].molar_mass / M;
    state->rho *= M;
    return isnan(state->T) ? EOS_BAD_ARGUMENT : isnan(M) ? EOS_NO_IDEAL_GAS : EOS_OK;
}
