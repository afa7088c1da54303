#include "prepare.h"

#include "status.c"

/* The status for the `violated` member of a model or of a kernel's work. */
EOS_HELPER int eos_requirement_status(double violated)
{
    return violated > 0.0 ? EOS_OUTSIDE_DOMAIN - 1 + (int)violated : EOS_OK;
}

int eos_model_prepare(eos_model *model, const double *parameters)
{
    memset(model, 0, sizeof *model);
    for (int k = 0; k < EOS_PARAMETERS; ++k)
        model->parameters[k] = parameters[k];
    for (const eos_parameter_info *info = eos_parameter_table; info->name; ++info) {
        int count = 1;
        for (int axis = 0; axis < info->rank; ++axis)
            count *= EOS_COMPONENTS;
        for (; count > 0; --count, ++parameters)
            if (!isfinite(*parameters) || *parameters < info->lower || *parameters > info->upper
                || (info->positive && *parameters <= 0.0))
                return EOS_BAD_PARAMETER;
    }
    eos_model_at_parameters(model);
    return eos_requirement_status(model->violated);
}
