! Throttles supercritical CO2 through a valve, at constant enthalpy.
program throttle
  use, intrinsic :: iso_c_binding, only: c_double, c_int
  use co2
  implicit none
  type(co2_fluid) :: fluid
  type(co2_equilibrium) :: inlet, outlet

  call require(co2_fluid_prepare(fluid, co2_parameters_of_carbon_dioxide, &
                                 co2_ideal_gas_of_carbon_dioxide))
  call require(co2_flash_t_p(fluid, 310.0_c_double, 10.0e6_c_double, inlet))
  call require(co2_flash_p_h(fluid, 3.0e6_c_double, inlet%h, outlet))
  print "(a, f10.5, a, f8.6)", "T = ", outlet%T, " K, vapour fraction = ", outlet%vapor_fraction

contains

  subroutine require(status)
    integer(c_int), intent(in) :: status
    if (status /= CO2_OK) error stop co2_message(status)
  end subroutine

end program
