! Uses each kind of argument that the modules declare, and prints the results.
program caller
  use, intrinsic :: iso_c_binding
  use blend
  use co2
  implicit none
  type(co2_fluid) :: fluid
  type(co2_equilibrium) :: states(2)
  type(blend_mixture) :: mixture
  type(blend_tie_line) :: tie
  real(c_double) :: out(CO2_AR_COUNT), parameters(BLEND_PARAMETERS), tension
  integer(c_signed_char) :: statuses(2)
  integer(c_int) :: status

  status = co2_fluid_prepare(fluid, co2_parameters_of_carbon_dioxide, co2_ideal_gas_of_carbon_dioxide)
  status = co2_derivatives(fluid%model, 310d0, 9000d0, out=out)
  print *, "Ar11", out(1 + CO2_AR11)
  status = co2_surface_tension(fluid, 280d0, 0.1d0, tension)
  print *, "tension", tension
  status = co2_flash_batch(fluid, CO2_RHO_U, 2_c_size_t, [-1d0, 9000d0], [0d0, -9000d0], states, statuses)
  print *, "w_flash", states(2)%w
  if (statuses(1) /= CO2_BAD_DENSITY .or. statuses(2) /= CO2_OK) error stop "statuses"
  if (co2_message(CO2_OK) // "." /= "no error.") error stop "message"

  parameters = blend_parameters_of_methane_butane
  if (blend_parameter_set(parameters, "k_ij" // c_null_char, 0, 1, 0.02d0) /= BLEND_OK) error stop
  status = blend_mixture_prepare(mixture, parameters)
  status = blend_mixture_bubble_t(mixture, 300d0, [0.3d0, 0.7d0], 0, tie)
  print *, "p_bubble", tie%vapor%p
end program
