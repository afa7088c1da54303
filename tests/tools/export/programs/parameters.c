/* Builds a mixture's parameters by name, and prints its Ar01. */
#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "blend.h"

int main(void)
{
    const char *names[] = {"Tc", "pc", "omega"};
    const double values[][2] = {{190.0, 370.0}, {4.6e6, 4.2e6}, {0.01, 0.15}}, x[] = {0.3, 0.7};
    double parameters[BLEND_PARAMETERS], before[BLEND_PARAMETERS], value, out[BLEND_AR_COUNT];
    blend_model model;

    blend_parameters_reset(parameters);
    assert(blend_model_prepare(&model, parameters) == BLEND_BAD_PARAMETER);
    for (int k = 0; k < 3; ++k)
        for (int i = 0; i < 2; ++i)
            assert(blend_parameter_set(parameters, names[k], i, 0, values[k][i]) == BLEND_OK);
    assert(blend_parameter_set(parameters, "k_ij", 1, 0, 0.05) == BLEND_OK);
    assert(blend_parameter_get(parameters, "k_ij", 0, 1, &value) == BLEND_OK && value == 0.05);

    memcpy(before, parameters, sizeof before);
    assert(blend_parameter_set(parameters, "tc", 0, 0, 1.0) == BLEND_BAD_ARGUMENT);
    assert(blend_parameter_set(parameters, NULL, 0, 0, 1.0) == BLEND_BAD_ARGUMENT);
    assert(blend_parameter_set(parameters, "Tc", 2, 0, 1.0) == BLEND_BAD_ARGUMENT);
    assert(blend_parameter_set(parameters, "Tc", -1, 0, 1.0) == BLEND_BAD_ARGUMENT);
    assert(blend_parameter_set(parameters, "Tc", 0, 1, 1.0) == BLEND_BAD_ARGUMENT);
    assert(blend_parameter_set(parameters, "k_ij", 1, 1, 0.1) == BLEND_BAD_ARGUMENT);
    assert(blend_parameter_set(parameters, "Tc", 0, 0, 0.0) == BLEND_BAD_PARAMETER);
    assert(blend_parameter_set(parameters, "omega", 0, 0, NAN) == BLEND_BAD_PARAMETER);
    assert(blend_parameter_get(parameters, "m", 0, 0, &value) == BLEND_BAD_ARGUMENT && isnan(value));
    assert(memcmp(before, parameters, sizeof before) == 0);

    /* k_ij comes last: spoil its diagonal, and then its symmetry. */
    for (int k = BLEND_PARAMETERS - 1; k > BLEND_PARAMETERS - 3; --k) {
        memcpy(before, parameters, sizeof before);
        before[k] = 0.01;
        assert(blend_model_prepare(&model, before) == BLEND_BAD_PARAMETER);
    }

    assert(blend_model_prepare(&model, parameters) == BLEND_OK);
    assert(blend_derivatives(&model, 300.0, 9000.0, x, out) == BLEND_OK);
    printf("%.17g\n", out[BLEND_AR01]);
    return 0;
}
