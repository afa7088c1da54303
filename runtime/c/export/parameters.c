#include "export/parameters.h"

#include "export/derivatives.c"

/* The row that `text` names, as in "n[3]", or 0 outside a table; -1 if it names something else. */
static int eos_parameter_row(const eos_parameter_info *info, const char *text)
{
    int row = 0;
    for (const char *name = info->name; *name; ++name)
        if (*text++ != *name)
            return -1;
    if (!info->is_column)
        return *text ? -1 : 0;
    if (*text++ != '[' || *text == ']')
        return -1;
    while (*text >= '0' && *text <= '9' && row < info->rows)
        row = 10 * row + (*text++ - '0');
    return strcmp(text, "]") == 0 && row < info->rows ? row : -1;
}

/* The parameter's entry in the table, and the place of its row for component 0; NULL if it has no
 * (i, j). */
static const eos_parameter_info *eos_parameter_find(const char *name, int i, int j, int *start)
{
    const eos_parameter_info *info = eos_parameter_table;
    for (*start = 0; name && info->name; *start += eos_parameter_length(info++)) {
        const int row = eos_parameter_row(info, name);
        if (row >= 0) {
            const int firsts = info->rank > 0 ? EOS_COMPONENTS : 1;
            const int seconds = info->rank > 1 ? EOS_COMPONENTS : 1;
            *start += row;
            return i >= 0 && i < firsts && j >= 0 && j < seconds ? info : NULL;
        }
    }
    return NULL;
}

static int eos_parameter_offset(const eos_parameter_info *info, int i, int j)
{
    return info->rows * (info->rank == 2 ? i * EOS_COMPONENTS + j : i);
}

EOS_BODY(0)
int eos_parameters_reset_body(double parameters[])
{
    for (const eos_parameter_info *info = eos_parameter_table; info->name; ++info)
        for (int k = 0; k < eos_parameter_length(info); ++k)
            *parameters++ = info->default_value;
    return EOS_OK;
}

EOS_BODY(0)
int eos_parameter_set_body(double parameters[], const char *name, int i, int j, double value)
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

EOS_BODY(0)
int eos_parameter_get_body(const double parameters[], const char *name, int i, int j, double *value)
{
    int start;
    const eos_parameter_info *info = eos_parameter_find(name, i, j, &start);
    *value = info ? parameters[start + eos_parameter_offset(info, i, j)] : EOS_NAN;
    return info ? EOS_OK : EOS_BAD_ARGUMENT;
}
