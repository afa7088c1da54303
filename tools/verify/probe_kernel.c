/* Runs one of the solvers' kernels, of any model. It gets its states as they are, without the checks
 * and the limits of the public functions. */
PROBE(void probe_kernel(const eos_kernel *kernel, size_t components, const void *prepared,
                        size_t count, const double *T, const double *rho, const double *x,
                        double *out))
{
    const size_t values = (size_t)kernel->outputs + components;
    const size_t bytes = eos_kernel_bytes(kernel) + EOS_ALIGNMENT + values * sizeof(eos_real);
    void *const workspace = malloc(bytes);
    eos_scratch scratch = eos_scratch_in(workspace, bytes);
    if (!workspace)
        return;
    const eos_evaluator it = eos_new_evaluator(kernel, prepared, &scratch);
    eos_real *const fractions = (eos_real *)eos_take_aligned(&scratch, values * sizeof(eos_real));
    eos_real *const results = fractions + components;
    for (size_t first = 0; first < count; first += EOS_LANES) {
        const int filled = count - first < EOS_LANES ? (int)(count - first) : EOS_LANES;
        eos_at_temperature(&it, eos_load(T + first, 1, filled));
        if (kernel->at_composition) {
            for (size_t k = 0; k < components; ++k)
                fractions[k] = eos_load(x + first * components + k, components, filled);
            kernel->at_composition(prepared, it.work, fractions, it.scratch);
            kernel->combine(prepared, it.work, it.scratch);
        }
        eos_at_density(&it, eos_load(rho + first, 1, filled), results);
        for (size_t k = 0; k < (size_t)kernel->outputs; ++k)
            eos_store(out + k * count + first, results[k], filled);
    }
    free(workspace);
}
