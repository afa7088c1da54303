// Prints CO2's vapour pressure, as exported and with a parameter changed at run time.
#include <algorithm>
#include <array>
#include <iostream>
#include <stdexcept>

#include "co2.h"

namespace {

using Parameters = std::array<double, CO2_PARAMETERS>;

void require(int status)
{
    if (status != CO2_OK)
        throw std::runtime_error(co2_status_message(status));
}

double vapor_pressure(const Parameters &parameters, double T)
{
    co2_fluid fluid;
    co2_saturation saturation;
    require(co2_fluid_prepare(&fluid, parameters.data(), nullptr));
    require(co2_saturation_t(&fluid, T, &saturation));
    return saturation.vapor.p;
}

} // namespace

int main()
try {
    Parameters parameters;
    std::copy_n(co2_parameters_of_carbon_dioxide, parameters.size(), parameters.begin());
    std::cout << "p at 280 K: " << vapor_pressure(parameters, 280.0) << " Pa\n";
    require(co2_parameter_set(parameters.data(), "omega", 0, 0, 0.25));
    std::cout << "with omega = 0.25: " << vapor_pressure(parameters, 280.0) << " Pa\n";
} catch (const std::runtime_error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
