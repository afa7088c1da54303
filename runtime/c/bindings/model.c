/* A library with a model's parameter stage and its own ideal gas. */
#include <stdlib.h>

#include "model/own_gas.c"
#include "model/prepare.c"

#include "bindings/library.h"

const eos_own_gas *eos_library_own_gas(void) { return EOS_OWN_GAS; }
int eos_library_lanes(void) { return EOS_LANES; }
size_t eos_model_bytes(void) { return sizeof(eos_model); }

int eos_prepare_model(void *model, const double *parameters)
{
    const size_t bytes = sizeof(eos_model_at_parameters_scratch);
    void *const workspace = malloc(bytes + EOS_ALIGNMENT);
    eos_scratch scratch = eos_scratch_in(workspace, bytes + EOS_ALIGNMENT);
    const int status = workspace ? eos_fill_model((eos_model *)model, parameters,
                                                  eos_take_aligned(&scratch, bytes))
                                 : EOS_NO_MEMORY;
    free(workspace);
    return status;
}
