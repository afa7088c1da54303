# With the eosgen command on the PATH:
#
#   cmake -B build && cmake --build build && ctest --test-dir build
#   build/shock_tube > profile.csv
#
# Then edit attraction.py, and build again.
cmake_minimum_required(VERSION 3.20)
project(shock_tube C CXX)
enable_testing()

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

include(CheckLanguage)
check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
  set(fortran FORTRAN)
endif()

find_program(EOSGEN_EXECUTABLE eosgen REQUIRED)
execute_process(COMMAND "${EOSGEN_EXECUTABLE}" generate --rules-dir
  OUTPUT_VARIABLE eosgen_DIR OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(eosgen CONFIG REQUIRED)

# For a bundled model instead, write MODEL saft-vrx and leave out PARAMETERS.
eosgen_add_model(co2 MODEL cubic.py FLUIDS CO2 PARAMETERS co2.json
  ONLY state saturation flash SELFTEST ${fortran})

add_executable(shock_tube shock_tube.c)
target_link_libraries(shock_tube PRIVATE co2)

add_executable(saturation saturation.cpp)
target_compile_features(saturation PRIVATE cxx_std_17)
target_link_libraries(saturation PRIVATE co2)

if(fortran)
  add_executable(throttle throttle.f90)
  target_link_libraries(throttle PRIVATE co2)
endif()
