#ifndef EOS_PURE_OPTIONS_H
#define EOS_PURE_OPTIONS_H

#include "pure/results.h"

/* What a flash gives. The slopes are at constant rho and at constant T. */
typedef struct eos_flash_rows {
    eos_equilibrium overall;
    double dp_dt, dp_drho;
} eos_flash_rows;

/* Added to a flash's eos_pair if each state has a hint: a T, a rho_liquid and a rho_vapor. */
enum { EOS_HINTED = 64 };

#endif
