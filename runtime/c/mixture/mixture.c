/* Everything that mixture.h declares. */
#include "mixture/mixture.h"

#include "mixture/scales.c"
#include "mixture/homogeneous.c"
#include "mixture/stability.c"
#include "mixture/flash.c"
#include "mixture/caloric_flash.c"
#include "mixture/critical.c"
#include "mixture/boundary.c"
#include "mixture/diagrams.c"
