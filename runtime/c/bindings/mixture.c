/* The library of the solvers for mixtures. Each task says what it takes and gives. */
#include "mixture/diagram.h"

/* The diagrams come first, in the order of eos_diagram_kind. */
static const struct {
    const char *name;
    eos_mix_task *run;
} eos_tasks[] = {
    {"isotherm", NULL},
    {"isobar", NULL},
    {"critical_line", NULL},
    {"envelope", NULL},
    {"whole_envelope", NULL},
    {"state", eos_mix_task_state},
    {"partials", eos_mix_task_partials},
    {"excess", eos_mix_task_excess},
    {"stability", eos_mix_task_stability},
    {"boundary", eos_mix_task_boundary},
    {"flash", eos_mix_task_flash},
    {"critical", eos_mix_task_critical},
    {"three_phases", eos_mix_task_three_phases},
    {"azeotrope", eos_mix_task_azeotrope},
};

#include "bindings/solvers.c"

static size_t eos_estimates_bytes(int components)
{
    return (size_t)components * sizeof(eos_component_scales);
}

static void eos_estimate_substance(const eos_substance *substance, void *estimates,
                                   eos_scratch scratch)
{
    eos_prepare_mixture(substance, (eos_component_scales *)estimates, scratch);
}

size_t eos_workspace_bytes(const eos_routine *routine)
{
    const eos_model_table *const table = ((const eos_substance *)routine->prepared)->table;
    return EOS_MIX_WORKSPACE(eos_kernel_bytes(table->fugacity) + eos_kernel_bytes(table->hessian),
                             table->components);
}

/* A diagram gives the number of its points, and then the points. */
static int eos_run(const eos_routine *routine, const eos_batch *batch, eos_scratch scratch)
{
    const eos_substance *const substance = (const eos_substance *)routine->prepared;
    if (eos_tasks[routine->task].run)
        return eos_mix_run_task(substance, eos_tasks[routine->task].run, batch, scratch);
    const eos_mix_request request = {*batch->a, batch->b ? *batch->b : 0.0, batch->x,
                                     batch->option};
    int count;
    const int status =
        eos_mix_draw_diagram(substance, routine->task, request, batch->out + 1, &count, scratch);
    batch->out[0] = count;
    return eos_report(batch, 0, status, EOS_OK);
}
