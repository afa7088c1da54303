/* Reads and sets the rows of a table by name, and tests the model's range. */
#include <assert.h>
#include <string.h>

#include "model.h"

int main(void)
{
    const char *wrong[] = {"theta", "theta[2]", "theta[]", "theta[1", "theta[-1]", "c[0]"};
    double parameters[MODEL_PARAMETERS], value;
    model_model model;

    assert(MODEL_ROWS_mode == 2);
    memcpy(parameters, model_parameters_of_fluid, sizeof parameters);
    assert(model_parameter_get(parameters, "theta[1]", 0, 0, &value) == MODEL_OK && value == 2000);
    assert(model_parameter_get(parameters, "theta[0]", 1, 0, &value) == MODEL_OK && value == 300);
    for (int k = 0; k < 6; ++k)
        assert(model_parameter_set(parameters, wrong[k], 0, 0, 1.0) == MODEL_BAD_ARGUMENT);

    assert(model_parameter_set(parameters, "T_max", 0, 0, 500.0) == MODEL_OK);
    assert(model_model_prepare(&model, parameters) == MODEL_OK && model.head.gas_constant == 8.0);
    assert(model_model_check_range(&model, 500.0, 5e7) == MODEL_OK);
    assert(model_model_check_range(&model, 501.0, 1e5) == MODEL_OUT_OF_RANGE);
    assert(model_model_check_range(&model, 149.0, 1e5) == MODEL_OUT_OF_RANGE);
    assert(model_model_check_range(&model, 300.0, 6e7) == MODEL_OUT_OF_RANGE);
    return 0;
}
