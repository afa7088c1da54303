#include "export/selftest/phase.c"

static void eos_test_saturation(eos_tally *tally, const eos_test_case *test)
{
    const eos_test_point *tie = test->tie_line;
    eos_fluid fluid;
    eos_saturation got;
    if (!EOS_SUCCEEDS(eos_fluid_prepare(&fluid, test->parameters, test->ideal_gas)))
        return;
    for (int at_p = 0; tie && at_p < 2; ++at_p)
        if (at_p ? EOS_SUCCEEDS(eos_saturation_p(&fluid, tie[1].p, &got))
                 : EOS_SUCCEEDS(eos_saturation_t(&fluid, tie[1].T, &got))) {
            eos_expect_phase(tally, &got.liquid, &tie[0]);
            eos_expect_phase(tally, &got.vapor, &tie[1]);
        }
    for (int k = 0; k < EOS_TEST_BAD_VALUES; ++k) {
        EOS_REFUSES(eos_saturation_t(&fluid, eos_test_bad[k], &got), got.vapor.rho);
        EOS_REFUSES(eos_saturation_p(&fluid, eos_test_bad[k], &got), got.vapor.rho);
        EOS_REFUSES(eos_spinodal(&fluid, eos_test_bad[k], &got), got.vapor.rho);
    }
}
