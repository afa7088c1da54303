#include "export/parameters.h"

#include "model/prepare.c"

/* The parameter's row in the table and where it starts in the vector; NULL if it has no (i, j). */
static const eos_parameter_info *eos_parameter_find(const char *name, int i, int j, int *start)
{
    const eos_parameter_info *info = eos_parameter_table;
    for (*start = 0; name && info->name; *start += eos_parameter_length(info++))
        if (strcmp(info->name, name) == 0) {
            const int rows = info->rank > 0 ? EOS_COMPONENTS : 1;
            const int columns = info->rank > 1 ? EOS_COMPONENTS : 1;
            return i >= 0 && i < rows && j >= 0 && j < columns ? info : NULL;
        }
    return NULL;
}

static int eos_parameter_offset(const eos_parameter_info *info, int i, int j)
{
    return info->rank == 2 ? i * EOS_COMPONENTS + j : i;
}

int eos_parameters_reset(double parameters[])
{
    for (const eos_parameter_info *info = eos_parameter_table; info->name; ++info)
        for (int k = 0; k < eos_parameter_length(info); ++k)
            *parameters++ = info->default_value;
    return EOS_OK;
}

int eos_parameter_set(double parameters[], const char *name, int i, int j, double value)
{
    int start;
    const eos_parameter_info *info = eos_parameter_find(name, i, j, &start);
    if (!info)
        return EOS_BAD_ARGUMENT;
    if (info->pairing != EOS_NO_PAIR && i == j)
        return EOS_BAD_ARGUMENT;
    if (!eos_parameter_allows(info, value))
        return EOS_BAD_PARAMETER;
    parameters[start + eos_parameter_offset(info, i, j)] = value;
    if (info->pairing == EOS_SYMMETRIC_PAIR)
        parameters[start + eos_parameter_offset(info, j, i)] = value;
    return EOS_OK;
}

int eos_parameter_get(const double parameters[], const char *name, int i, int j, double *value)
{
    int start;
    const eos_parameter_info *info = eos_parameter_find(name, i, j, &start);
    *value = info ? parameters[start + eos_parameter_offset(info, i, j)] : EOS_NAN;
    return info ? EOS_OK : EOS_BAD_ARGUMENT;
}
