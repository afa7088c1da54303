#ifndef EOS_STATE_PARTIAL_H
#define EOS_STATE_PARTIAL_H

#include "export/derivatives.h"
#include "state.h"

/* The derivative of one eos_variable of a phase in another, with a third and the composition held
 * constant. It is per mole or per kilogram as the state is. */
int eos_state_partial(const eos_state *at, int of, int by, int held, double *slope);

#endif
