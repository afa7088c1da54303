/* Follows an export in one translation unit, and gives Python a way into each of its kernels. The
 * export's prefix replaces eos here too. */
#define PROBE_STATES(name)                                                                        \
    PROBE(void probe_##name(const void *prepared, size_t count, const double *T,                  \
                            const double *rho, const double *x, double *out))

#define PROBE_KERNEL(name, table)                                                                 \
    PROBE_STATES(name) { probe_kernel(&table, EOS_COMPONENTS, prepared, count, T, rho, x, out); }

PROBE(size_t probe_size(void)) { return sizeof(eos_model); }
PROBE(int probe_parameters(void)) { return EOS_PARAMETERS; }
PROBE(int probe_lanes(void)) { return EOS_LANES; }

PROBE(int probe_prepare(void *prepared, const double *parameters))
{
    return eos_model_prepare((eos_model *)prepared, parameters);
}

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
