#ifndef EOS_PREPARE_H
#define EOS_PREPARE_H

#include "model.h"
#include "status.h"

/* Checks EOS_PARAMETERS values, in the units that they are declared in, and fills `model`.
 * After that the model is only read, so any number of threads may share it. */
int eos_model_prepare(eos_model *model, const double *parameters);

#endif
