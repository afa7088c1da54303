#include "export/selftest/tally.c"

/* Energies have an arbitrary zero, and a liquid's pressure few digits, so RT sets their scale. */
static void eos_expect_phase(eos_tally *tally, const eos_state *got, const eos_test_point *expected)
{
    const double R = 8.3, RT = R * expected->T;
    eos_expect(tally, "T", got->T, expected->T, 0.0);
    eos_expect(tally, "rho", got->rho, expected->rho, 0.0);
    eos_expect(tally, "p", got->p, expected->p, RT * expected->rho);
    eos_expect(tally, "u", got->u, expected->u, RT);
    eos_expect(tally, "h", got->h, expected->h, RT);
    eos_expect(tally, "s", got->s, expected->s, R);
    eos_expect(tally, "cv", got->cv, expected->cv, 0.0);
    eos_expect(tally, "w", got->w, expected->w, 0.0);
    for (int i = 0; i < EOS_COMPONENTS; ++i)
        eos_expect(tally, "x", got->x[i], expected->x[i], 1.0);
}
