#include "export/state_partial.h"

#include "export/entry.h"
#include "export/partial.c"

EOS_BODY(0)
int eos_state_partial_body(const eos_state *at, int of, int by, int held, double *slope)
{
    const double dp_dt = at->expansivity / at->compressibility;
    const double dp_drho = 1.0 / (at->rho * at->compressibility);
    const eos_response response = {at->T, at->rho, at->p, at->cv, dp_dt, dp_drho};
    return eos_partial_derivative(&response, of, by, held, slope);
}
