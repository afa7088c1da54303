/* A library with one of the solvers' kernels, whose table is EOS_LIBRARY_KERNEL. */
#include "model.c"

const eos_kernel *eos_library_kernel(void) { return &EOS_LIBRARY_KERNEL; }
