/* Follows a model's C in one translation unit, and gives Python a way into each of its kernels.
 *
 * Every function takes `count` states, with one composition after another in x, and writes result
 * k of state n to out[k * count + n]. For an export, the prefix replaces eos here too. */
#include <stdlib.h>

#if defined(_WIN32)
#define PROBE_VISIBLE __declspec(dllexport)
#elif defined(__GNUC__)
#define PROBE_VISIBLE __attribute__((visibility("default")))
#else
#define PROBE_VISIBLE
#endif

/* With a prototype, since users' own warnings are in force. */
#define PROBE(signature) PROBE_VISIBLE signature; signature

#define PROBE_STATES(name)                                                                        \
    PROBE(void probe_##name(const void *prepared, size_t count, const double *T,                  \
                            const double *rho, const double *x, double *out))

#ifdef __cplusplus
extern "C" {
#endif

PROBE(size_t probe_size(void)) { return sizeof(eos_model); }
PROBE(int probe_parameters(void)) { return EOS_PARAMETERS; }
PROBE(int probe_lanes(void)) { return EOS_LANES; }

PROBE(int probe_prepare(void *prepared, const double *parameters))
{
#ifdef PROBE_EXPORT
    return eos_model_prepare((eos_model *)prepared, parameters);
#else
    /* Only an export has the public functions around their bodies. */
    void *const workspace = malloc(EOS_MODEL_WORKSPACE);
    const eos_scratch scratch = eos_scratch_in(workspace, EOS_MODEL_WORKSPACE);
    const int status = workspace ? eos_model_prepare_body((eos_model *)prepared, parameters, scratch)
                                 : EOS_BAD_ARGUMENT;
    free(workspace);
    return status;
#endif
}

#ifdef PROBE_EXPORT
PROBE_STATES(batch)
{
    (void)eos_derivatives_batch((const eos_model *)prepared, count, T, rho, x, out, NULL);
}

PROBE_STATES(single)
{
    for (size_t n = 0; n < count; ++n) {
        double one[EOS_AR_COUNT];
        const double *fractions = x ? x + n * EOS_COMPONENTS : NULL;
        (void)eos_derivatives((const eos_model *)prepared, T[n], rho[n], fractions, one);
        for (size_t k = 0; k < EOS_AR_COUNT; ++k)
            out[k * count + n] = one[k];
    }
}
#endif

/* The solvers' kernels get their states as they are, without the checks and the limits of the
 * public functions. */
EOS_HELPER void probe_kernel(const eos_kernel *kernel, const void *prepared, size_t count,
                             const double *T, const double *rho, const double *x, double *out)
{
    const size_t values = (size_t)kernel->outputs + EOS_COMPONENTS;
    const size_t bytes = eos_kernel_bytes(kernel) + EOS_ALIGNMENT + values * sizeof(eos_real);
    void *const workspace = malloc(bytes);
    eos_scratch scratch = eos_scratch_in(workspace, bytes);
    if (!workspace)
        return;
    const eos_evaluator it = eos_new_evaluator(kernel, prepared, &scratch);
    eos_real *const fractions = (eos_real *)eos_take_aligned(&scratch, values * sizeof(eos_real));
    eos_real *const results = fractions + EOS_COMPONENTS;
    for (size_t first = 0; first < count; first += EOS_LANES) {
        const int filled = count - first < EOS_LANES ? (int)(count - first) : EOS_LANES;
        eos_at_temperature(&it, eos_load(T + first, 1, filled));
        if (kernel->at_composition) {
            for (size_t k = 0; k < EOS_COMPONENTS; ++k)
                fractions[k] = eos_load(x + first * EOS_COMPONENTS + k, EOS_COMPONENTS, filled);
            kernel->at_composition(prepared, it.work, fractions, it.scratch);
            kernel->combine(prepared, it.work, it.scratch);
        }
        eos_at_density(&it, eos_load(rho + first, 1, filled), results);
        for (size_t k = 0; k < (size_t)kernel->outputs; ++k)
            eos_store(out + k * count + first, results[k], filled);
    }
    free(workspace);
}

#ifdef PROBE_ISOTHERM
PROBE_STATES(isotherm) { probe_kernel(&eos_isotherm_kernel, prepared, count, T, rho, x, out); }
#endif

#ifdef PROBE_FUGACITY
PROBE_STATES(fugacity) { probe_kernel(&eos_fugacity_kernel, prepared, count, T, rho, x, out); }
#endif

#ifdef PROBE_HESSIAN
PROBE_STATES(hessian) { probe_kernel(&eos_hessian_kernel, prepared, count, T, rho, x, out); }
#endif

#ifdef __cplusplus
}
#endif
