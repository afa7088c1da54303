#[=[
Builds a model of eosgen as a static library, and regenerates it whenever its declaration, a module
that this imports, a parameter file or eosgen itself changes. Needs CMake 3.20.

  eosgen_add_model(<target> MODEL <bundled name or .py file>
                   [PREFIX <prefix>]            by default <target>, with _ for -
                   [FLUIDS <name>...]           several make a mixture, unless PURE is given
                   [PURE] [COMPONENTS <count>]
                   [SET <name>=<value>...] [PARAMETERS <file>...] [SOURCE <table>]
                   [IDEAL_GAS <substance>...] [ONLY <part>...] [ORDER <3 or 4>]
                   [FORTRAN]                    adds the module <prefix>; enable Fortran first
                   [SELFTEST])                  adds the program and test <target>_selftest

Files are relative to the current source directory. EOSGEN_EXECUTABLE names the command.
#]=]

if(CMAKE_VERSION VERSION_LESS 3.20)
  message(FATAL_ERROR "eosgen_add_model needs CMake 3.20 or later, for depfiles")
endif()
cmake_policy(PUSH)
cmake_policy(VERSION 3.20)

find_program(EOSGEN_EXECUTABLE eosgen REQUIRED)

function(eosgen_add_model target)
  cmake_parse_arguments(PARSE_ARGV 1 arg
    "PURE;FORTRAN;SELFTEST" "MODEL;PREFIX;COMPONENTS;SOURCE;ORDER"
    "FLUIDS;SET;PARAMETERS;IDEAL_GAS;ONLY")
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "eosgen_add_model: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  elseif(NOT DEFINED arg_MODEL)
    message(FATAL_ERROR "eosgen_add_model: MODEL is required")
  elseif(NOT CMAKE_C_COMPILER_LOADED)
    message(FATAL_ERROR "eosgen_add_model: enable the language C")
  elseif(arg_FORTRAN AND NOT CMAKE_Fortran_COMPILER_LOADED)
    message(FATAL_ERROR "eosgen_add_model: enable the language Fortran to use FORTRAN")
  endif()
  if(NOT DEFINED arg_PREFIX)
    string(REPLACE "-" "_" arg_PREFIX "${target}")
  endif()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/eosgen/${target}")
  set(stem "${folder}/${arg_PREFIX}")
  set(sources "${stem}.h" "${stem}.c")
  set(options "--prefix=${arg_PREFIX}")
  list(TRANSFORM arg_FLUIDS PREPEND "--fluid=")
  list(TRANSFORM arg_SET PREPEND "--set=")
  list(TRANSFORM arg_PARAMETERS PREPEND "--parameters=")
  list(TRANSFORM arg_SOURCE PREPEND "--source=")
  list(TRANSFORM arg_COMPONENTS PREPEND "--components=")
  list(TRANSFORM arg_IDEAL_GAS PREPEND "--ideal-gas=")
  list(TRANSFORM arg_ONLY PREPEND "--only=")
  list(TRANSFORM arg_ORDER PREPEND "--order=")
  list(APPEND options ${arg_FLUIDS} ${arg_SET} ${arg_PARAMETERS} ${arg_SOURCE}
    ${arg_COMPONENTS} ${arg_IDEAL_GAS} ${arg_ONLY} ${arg_ORDER})
  if(arg_PURE)
    list(APPEND options --pure)
  endif()
  if(arg_FORTRAN)
    list(APPEND options --fortran)
    list(APPEND sources "${stem}.f90")
  endif()

  # Only the stamp is touched by every run, so an edit that changes no C recompiles nothing.
  add_custom_command(
    OUTPUT "${stem}.stamp"
    BYPRODUCTS ${sources} "${stem}_selftest.c"
    COMMAND "${EOSGEN_EXECUTABLE}" generate ${options} "--out=${folder}"
            "--depfile=${stem}.d" "--stamp=${stem}.stamp" -- "${arg_MODEL}"
    DEPFILE "${stem}.d"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    COMMENT "Generating ${arg_PREFIX}.c with eosgen"
    VERBATIM)
  add_custom_target(${target}_generate DEPENDS "${stem}.stamp")
  if(NOT CMAKE_GENERATOR MATCHES "Ninja") # which alone notices that a by-product is gone
    add_custom_target(${target}_expire
      COMMAND "${CMAKE_COMMAND}" "-DSTEM=${stem}" "-DFORTRAN=${arg_FORTRAN}"
              -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/expire.cmake"
      VERBATIM)
    add_dependencies(${target}_generate ${target}_expire)
  endif()

  add_library(${target} STATIC ${sources})
  add_dependencies(${target} ${target}_generate)
  target_compile_features(${target} PRIVATE c_std_99)
  target_include_directories(${target} PUBLIC "${folder}")
  set_target_properties(${target} PROPERTIES Fortran_MODULE_DIRECTORY "${folder}")
  if(NOT WIN32)
    target_link_libraries(${target} PUBLIC m)
  endif()

  if(arg_SELFTEST)
    add_executable(${target}_selftest "${stem}_selftest.c")
    target_link_libraries(${target}_selftest PRIVATE ${target})
    set_target_properties(${target}_selftest PROPERTIES LINKER_LANGUAGE C)
    add_test(NAME ${target}_selftest COMMAND ${target}_selftest)
  endif()
endfunction()

cmake_policy(POP)
