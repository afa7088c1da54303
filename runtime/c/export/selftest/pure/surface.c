#include "export/selftest/tally.c"

/* There is no reference value for the integral, so this checks only that it is found. */
static void eos_test_surface(eos_tally *tally, const eos_test_case *test)
{
    eos_fluid fluid;
    double tension;
    if (!EOS_SUCCEEDS(eos_fluid_prepare(&fluid, test->parameters, test->ideal_gas)))
        return;
    if (test->tie_line && !EOS_FALSE_LOOPS
        && EOS_SUCCEEDS(eos_surface_tension(&fluid, test->tie_line->T, 0.0, &tension)))
        eos_expect(tally, "the sign of the surface tension", tension > 0.0, 1.0, 0.0);
    for (int k = 0; k < EOS_TEST_BAD_VALUES; ++k)
        EOS_REFUSES(eos_surface_tension(&fluid, eos_test_bad[k], 0.0, &tension), tension);
}
