/* Flashes one state at a time, as a flow solver's loop over cells does, in an export of prefix m. */
#include "m.h"

static m_fluid fluid;

int prepare(const double *parameters, const double *ideal_gas)
{
    return m_fluid_prepare(&fluid, parameters, ideal_gas);
}

/* Returns the number of failures. */
int cold(int count, const double *rho, const double *u, m_equilibrium *out)
{
    int failures = 0;
    for (int n = 0; n < count; ++n)
        failures += m_flash_rho_u(&fluid, rho[n], u[n], &out[n]) != M_OK;
    return failures;
}

#ifndef RELEASE
int warm(int count, const double *rho, const double *u, const m_equilibrium *hints,
         m_equilibrium *out)
{
    int failures = 0;
    for (int n = 0; n < count; ++n)
        failures += m_flash_from(&fluid, M_RHO_U, rho[n], u[n], &hints[n], &out[n]) != M_OK;
    return failures;
}
#endif
