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
  type(blend_multiphase) :: splits(1)
  type(co2_state) :: state
  real(c_double) :: higher(CO2_HIGHER_COUNT), slope
  real(c_double), allocatable :: work(:)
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

  allocate(work(max(co2_workspace_size(), blend_workspace_size())))
  status = co2_higher_derivatives_in(fluid%model, 310d0, 9000d0, out=higher, workspace=work)
  print *, "Ar22", higher(1 + CO2_AR22)
  status = co2_state_t_p(fluid, 320d0, 9d6, CO2_STABLE, state)
  status = co2_state_partial(state, CO2_ENTHALPY, CO2_TEMPERATURE, CO2_PRESSURE, slope)
  print *, "cp", slope
  status = co2_mass_flash_in(fluid, CO2_RHO_U, 9000 * state%molar_mass, -9000 / state%molar_mass, &
                             out=states(1), workspace=work)
  status = co2_mass_flash(fluid, CO2_P_H, states(1)%p, states(1)%h, states(1), states(2))
  print *, "T_flash", states(2)%T
  status = co2_mass_partial(fluid, states(2), CO2_PRESSURE, CO2_DENSITY, CO2_ENTROPY, slope)
  if (.not. abs(slope / states(2)%w**2 - 1) < 1d-9) error stop "the speed of sound"

  parameters = blend_parameters_of_methane_butane
  if (blend_parameter_set(parameters, "k_ij" // c_null_char, 0, 1, 0.02d0) /= BLEND_OK) error stop
  status = blend_mixture_prepare(mixture, parameters)
  status = blend_mixture_bubble_t(mixture, 300d0, [0.3d0, 0.7d0], 0, tie)
  print *, "p_bubble", tie%vapor%p
  status = blend_mixture_flash_batch(mixture, BLEND_T_P, 1_c_size_t, [300d0], [2d6], [0.3d0, 0.7d0], 2, 0, splits)
  print *, "vapor", splits(1)%fractions(1)
  status = blend_multiphase_partial(splits(1), BLEND_PRESSURE, BLEND_TEMPERATURE, BLEND_DENSITY, slope)
  if (.not. abs(slope / splits(1)%dp_dt - 1) < 1d-12) error stop "the slope of p"
end program
