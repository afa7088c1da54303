/* The library of the solvers for a pure fluid. Each task says what it takes and gives. */
#include "pure/solver.h"

static const struct {
    const char *name;
    eos_task *run;
} eos_tasks[] = {
    {"state", eos_task_state},
    {"state_t_p", eos_task_state_t_p},
    {"density", eos_task_density},
    {"critical", eos_task_critical},
    {"dome", eos_task_dome},
    {"saturation", eos_task_saturation},
    {"spinodal", eos_task_spinodal},
    {"flash", eos_task_flash},
    {"surface", eos_task_surface},
};

#include "bindings/solvers.c"

static size_t eos_estimates_bytes(int components)
{
    return (void)components, sizeof(eos_coexistence_curve);
}

static void eos_estimate_substance(const eos_substance *substance, void *estimates,
                                   eos_scratch scratch)
{
    eos_prepare_fluid(substance, (eos_coexistence_curve *)estimates, scratch);
}

size_t eos_workspace_bytes(const eos_routine *routine)
{
    const eos_model_table *const table = ((const eos_substance *)routine->prepared)->table;
    return EOS_PURE_WORKSPACE(
        eos_kernel_bytes(table->derivatives) + eos_kernel_bytes(table->isotherm), table->has_loop);
}

int eos_finish_fluid(void *memory, int for_flashes, int reference_state)
{
    eos_substance *const substance = (eos_substance *)memory;
    eos_ideal_gas *const gas = (eos_ideal_gas *)(substance + 1);
    const eos_routine routine = {substance, 0, 0};
    const size_t bytes = eos_workspace_bytes(&routine);
    void *const workspace = malloc(bytes);
    const eos_scratch scratch = eos_scratch_in(workspace, workspace ? bytes : 0);
    int status = workspace ? EOS_OK : EOS_NO_MEMORY;
    if (!status && for_flashes)
        eos_prepare_flashes(substance, (eos_coexistence_curve *)(gas + 1), scratch);
    if (!status && reference_state >= 0)
        status = eos_shift_ideal_gas(substance, gas, reference_state, scratch);
    free(workspace);
    return status;
}

static int eos_run(const eos_routine *routine, const eos_batch *batch, eos_scratch scratch)
{
    return eos_run_task((const eos_substance *)routine->prepared, eos_tasks[routine->task].run,
                        batch, scratch);
}
