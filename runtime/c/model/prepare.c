/* Checks the parameters, and runs their stage. */
#include "model/status.c"

static int eos_parameter_length(const eos_parameter_info *info)
{
    const int n = EOS_COMPONENTS;
    return info->rows * (info->rank == 2 ? n * n : info->rank ? n : 1);
}

static int eos_parameter_allows(const eos_parameter_info *info, double value)
{
    return isfinite(value) && value >= info->lower && value <= info->upper
           && (value > 0.0 || !info->positive);
}

/* Whether all of one parameter's values are allowed, and a pair's matrix has the right form. */
static int eos_parameter_is_valid(const eos_parameter_info *info, const double *values)
{
    for (int k = 0; k < eos_parameter_length(info); ++k) {
        const int n = EOS_COMPONENTS, pair = k / info->rows;
        const int mirror = k + (pair % n * n + pair / n - pair) * info->rows;
        if (!eos_parameter_allows(info, values[k])
            || (info->pairing != EOS_NO_PAIR && k == mirror && values[k] != info->default_value)
            || (info->pairing == EOS_SYMMETRIC_PAIR && values[k] != values[mirror]))
            return 0;
    }
    return 1;
}

EOS_HELPER int eos_fill_model(eos_model *model, const double *parameters, void *scratch)
{
    memset(model, 0, sizeof *model);
    for (int k = 0; k < EOS_PARAMETERS; ++k)
        model->parameters[k] = parameters[k];
    for (const eos_parameter_info *info = eos_parameter_table; info->name; ++info) {
        if (!eos_parameter_is_valid(info, parameters))
            return EOS_BAD_PARAMETER;
        parameters += eos_parameter_length(info);
    }
    eos_model_at_parameters(model, scratch);
    return eos_requirement_status(model->head.violated);
}
