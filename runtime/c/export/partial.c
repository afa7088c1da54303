/* Every first derivative among T, p, rho, u, h and s follows from six numbers. */
#include "state.h"
#include "status.h"

typedef struct eos_response {
    double T, rho, p, cv, dp_dt, dp_drho;
} eos_response;

static int eos_partial_derivative(const eos_response *r, int of, int by, int held, double *slope)
{
    const double v = 1.0 / r->rho, u_rho = (r->p - r->T * r->dp_dt) * v * v;
    const double h_rho = (r->dp_drho - r->T * r->dp_dt * v) * v;
    /* By eos_variable, in T and in rho. */
    const double t[] = {1.0, r->dp_dt, 0.0, r->cv, r->cv + r->dp_dt * v, r->cv / r->T};
    const double d[] = {0.0, r->dp_drho, 1.0, u_rho, h_rho, -r->dp_dt * v * v};
    *slope = EOS_NAN;
    if (by == held || (unsigned)of > EOS_ENTROPY || (unsigned)by > EOS_ENTROPY
        || (unsigned)held > EOS_ENTROPY)
        return EOS_BAD_ARGUMENT;
    *slope = (t[of] * d[held] - d[of] * t[held]) / (t[by] * d[held] - d[by] * t[held]);
    if (isnan(r->T + r->rho))
        *slope = EOS_NAN;
    return isnan(*slope) ? EOS_UNDEFINED : EOS_OK;
}
