/* CasADi's external-function interface to a library's kernel. It follows gradients.c, or model.c
 * and derivatives.c.
 *
 * The one input is T, rho, the mole fractions and EOS_CASADI_GIVEN numbers: the parameters, and any
 * directions. The one output is the kernel's EOS_CASADI_WIDTH results. They are NaN where the model
 * fails, so that an optimiser can step back. */

#define EOS_CASADI_STATE (2 + EOS_COMPONENTS)

static int eos_evaluate_kernel(const double *in, double *out)
{
    const double *const given = in + EOS_CASADI_STATE;
#ifdef EOS_RATES_OUTPUTS
    const eos_routine routine = {given, EOS_TASK_KERNEL, EOS_CASADI_WIDTH};
    return eos_call_one(&routine, in[0], in[1], in + 2, 0, out);
#else
    eos_model *const model = (eos_model *)malloc(sizeof *model);
    const eos_routine routine = {model, EOS_TASK_KERNEL, EOS_CASADI_WIDTH};
    int status = model ? eos_prepare_model(model, given) : EOS_NO_MEMORY;
    if (!status)
        status = eos_call_one(&routine, in[0], in[1], in + 2, 0, out);
    free(model);
    return status;
#endif
}

int kernel(const double **inputs, double **outputs, long long *integers, double *reals, int memory)
{
    (void)integers, (void)reals, (void)memory;
    if (!outputs[0])
        return 0;
    for (int k = 0; k < EOS_CASADI_WIDTH; ++k)
        outputs[0][k] = EOS_NAN;
    return inputs[0] && eos_evaluate_kernel(inputs[0], outputs[0]) == EOS_NO_MEMORY;
}

long long kernel_n_in(void) { return 1; }
long long kernel_n_out(void) { return 1; }

/* Rows, columns, and 1 for dense. */
const long long *kernel_sparsity_in(long long index)
{
    static const long long column[] = {EOS_CASADI_STATE + EOS_CASADI_GIVEN, 1, 1};
    return index ? NULL : column;
}

const long long *kernel_sparsity_out(long long index)
{
    static const long long column[] = {EOS_CASADI_WIDTH, 1, 1};
    return index ? NULL : column;
}
