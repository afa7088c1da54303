/* What the two libraries of solvers share. The file that includes this one lists eos_tasks, and
 * defines the two functions that are only declared here. */
#include "bindings/calls.c"

static size_t eos_estimates_bytes(int components);
static void eos_estimate_substance(const eos_substance *substance, void *estimates,
                                   eos_scratch scratch);

int eos_find_task(const char *name)
{
    for (int k = 0; k < (int)(sizeof eos_tasks / sizeof *eos_tasks); ++k)
        if (strcmp(eos_tasks[k].name, name) == 0)
            return k;
    return -1;
}

/* The ideal gases and the estimates follow the substance itself. */
size_t eos_substance_bytes(int components)
{
    return sizeof(eos_substance) + (size_t)components * sizeof(eos_ideal_gas)
           + eos_estimates_bytes(components);
}

int eos_prepare_substance(void *memory, const eos_model_table *table, const void *model,
                          const double *ideal_gases)
{
    eos_substance *const substance = (eos_substance *)memory;
    eos_ideal_gas *const gases = (eos_ideal_gas *)(substance + 1);
    const eos_substance filled = {table, (const eos_model_head *)model, gases,
                                  gases + table->components};
    const eos_routine routine = {substance, 0, 0};
    *substance = filled;
    const size_t bytes = eos_workspace_bytes(&routine);
    void *const workspace = malloc(bytes);
    const int status =
        workspace ? eos_prepare_ideal_gases(table->components, ideal_gases, gases) : EOS_NO_MEMORY;
    if (!status)
        eos_estimate_substance(substance, gases + table->components,
                               eos_scratch_in(workspace, bytes));
    free(workspace);
    return status;
}
