/* All that Python knows of the C. cffi parses this file, and those that it includes.
 *
 * A model has one library for its parameter stage, and one for each kernel. The solvers have one
 * for pure fluids and one for mixtures, whatever the model. */
#ifndef EOS_LIBRARY_H
#define EOS_LIBRARY_H

#include <stddef.h>

#include "mixture/options.h"
#include "mixture/results.h"
#include "model_head.h"
#include "model_table.h"
#include "pure/options.h"
#include "pure/results.h"
#include "status.h"

/* In place of a status, if there is no memory for a workspace. */
enum { EOS_NO_MEMORY = -1 };

enum eos_model_task { EOS_TASK_KERNEL, EOS_TASK_MAX_DENSITY };

/* A solver's task is its place in the list that its library has of them. */
typedef struct eos_routine {
    const void *prepared;
    int task;
    int width; /* how many numbers it gives for a state */
} eos_routine;

/* What each call allocates. */
size_t eos_workspace_bytes(const eos_routine *routine);
/* See eos_batch for the arguments. Each returns the first status that is not EOS_OK. */
int eos_call(const eos_routine *routine, size_t count, const double *a, size_t a_step,
             const double *b, size_t b_step, const double *x, size_t x_step, int option,
             double *out, size_t pitch, unsigned char *status);
/* One state. Fewer arguments make the call from Python cheaper. */
int eos_call_one(const eos_routine *routine, double a, double b, const double *x, int option,
                 double *out);

/* ---- A model's libraries */

const eos_kernel *eos_library_kernel(void);
const eos_own_gas *eos_library_own_gas(void);
int eos_library_lanes(void);
size_t eos_model_bytes(void);
int eos_prepare_model(void *model, const double *parameters);

/* ---- The solvers' libraries */

/* The number of the task with this name, or -1. */
int eos_find_task(const char *name);
size_t eos_substance_bytes(int components);
/* The table and the model must outlive the substance. */
int eos_prepare_substance(void *substance, const eos_model_table *table, const void *model,
                          const double *ideal_gases);
/* What a pure fluid may need beyond that. The last argument is an eos_reference_state, or -1. */
int eos_finish_fluid(void *substance, int for_flashes, int reference_state);

#endif
