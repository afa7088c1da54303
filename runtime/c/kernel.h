/* All that generated kernels use. */
#ifndef EOS_KERNEL_H
#define EOS_KERNEL_H

#include "elementary.h"
#include "evaluator.h"
#include "roots.h"

/* GCC cannot tell that a value set under a condition is read only under the same one. */
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

/* The parameter stage runs once for a set, yet may be the longest to compile. */
#if defined(__GNUC__) && __GNUC__ >= 12 && !defined(__clang__) && defined(__OPTIMIZE__)
#define EOS_SET_UP EOS_KERNEL __attribute__((optimize("Og", "no-schedule-insns")))
#else
#define EOS_SET_UP EOS_KERNEL
#endif

enum { EOS_NO_PAIR, EOS_SYMMETRIC_PAIR, EOS_ORDERED_PAIR };

typedef struct eos_parameter_info {
    const char *name, *unit;
    int rank;            /* 0, 1 for one value per component, or 2 for one per pair */
    int is_column, rows; /* a table's column has so many numbers for each of those; others 1 */
    int pairing;         /* from the list above; a pure fluid keeps it, with a rank of 0 */
    int positive;        /* whether zero and below are refused */
    double default_value, lower, upper;
} eos_parameter_info;

#endif
