/* The ways into a library. The file that includes this one defines eos_run and
 * eos_workspace_bytes. */
#include <stdlib.h>

#include "batch.h"
#include "bindings/library.h"
#include "workspace.h"

static int eos_run(const eos_routine *routine, const eos_batch *batch, eos_scratch scratch);

/* The workspace is on the heap, since a thread's stack may be small. */
int eos_call(const eos_routine *routine, size_t count, const double *a, size_t a_step,
             const double *b, size_t b_step, const double *x, size_t x_step, int option,
             double *out, size_t pitch, unsigned char *status)
{
    const eos_batch batch = {count,  a,      a_step,         b,   b_step, x,
                             x_step, option, routine->width, out, pitch,  status};
    const size_t bytes = eos_workspace_bytes(routine);
    void *const workspace = malloc(bytes);
    const int failure =
        workspace ? eos_run(routine, &batch, eos_scratch_in(workspace, bytes)) : EOS_NO_MEMORY;
    free(workspace);
    return failure;
}

int eos_call_one(const eos_routine *routine, double a, double b, const double *x, int option,
                 double *out)
{
    return eos_call(routine, 1, &a, 0, &b, 0, x, 0, option, out, 1, NULL);
}
