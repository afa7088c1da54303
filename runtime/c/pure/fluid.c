#include "pure/fluid.h"

#include "pure/critical.c"
#include "pure/curve.c"
#include "pure/hull.c"

static int eos_locate_critical_point(eos_solver *solver, eos_fluid *fluid)
{
    double T = fluid->model.critical_temperature, rho = fluid->model.critical_density;
    if (isnan(T)) {
        const int status = eos_find_critical_point(&fluid->model, &solver->isotherm, &T, &rho);
        if (status)
            return status;
    }
    const int status = (int)eos_first(eos_set_temperature(solver, eos_splat(T)));
    const eos_point point = eos_isotherm_at(&fluid->model, &solver->isotherm, eos_splat(rho));
    const double p = EOS_GAS_CONSTANT * T * eos_first(point.P);
    if (status || !(p > 0.0))
        return status ? status : EOS_UNDEFINED;
    fluid->critical_temperature = T;
    fluid->critical_density = rho;
    fluid->critical_pressure = p;
    return EOS_OK;
}

int eos_fluid_prepare(eos_fluid *fluid, const double parameters[], const double ideal_gas[])
{
    eos_solver solver;
    memset(fluid, 0, sizeof *fluid);
    fluid->critical_temperature = fluid->critical_density = fluid->critical_pressure = EOS_NAN;
    int status = eos_model_prepare(&fluid->model, parameters);
    if (!status)
        status = eos_ideal_gas_prepare(&fluid->ideal_gas, ideal_gas);
    eos_solver_start(&solver, fluid, 1);
    fluid->critical_status = status ? status : eos_locate_critical_point(&solver, fluid);
#if EOS_HAS_LOOP
    if (!fluid->critical_status)
        eos_trace_curve(&solver, fluid);
#endif
    return status;
}
