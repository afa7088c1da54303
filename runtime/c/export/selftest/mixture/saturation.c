#include "export/selftest/phase.c"

static void eos_test_saturation(eos_tally *tally, const eos_test_case *test)
{
    const eos_test_point *tie = test->tie_line;
    eos_mixture mix;
    eos_tie_line got;
    if (!EOS_SUCCEEDS(eos_mixture_prepare(&mix, test->parameters, test->ideal_gas)))
        return;
    /* A vapour may have other dew points than this one, so only the bubble point is compared. */
    if (tie && EOS_SUCCEEDS(eos_mixture_bubble_t(&mix, tie->T, tie->x, 0, &got))) {
        eos_expect_phase(tally, &got.liquid, &tie[0]);
        eos_expect_phase(tally, &got.vapor, &tie[1]);
    }
    for (int k = 0; k < EOS_TEST_BAD_VALUES; ++k) {
        eos_test_point p = test->points[0];
        const double bad = eos_test_bad[k];
        EOS_REFUSES(eos_mixture_bubble_t(&mix, bad, p.x, 0, &got), got.vapor.rho);
        EOS_REFUSES(eos_mixture_bubble_p(&mix, bad, p.x, 0, &got), got.vapor.rho);
        EOS_REFUSES(eos_mixture_dew_t(&mix, bad, p.x, 0, &got), got.vapor.rho);
        EOS_REFUSES(eos_mixture_dew_p(&mix, bad, p.x, 0, &got), got.vapor.rho);
        p.x[0] = bad;
        EOS_REFUSES(eos_mixture_bubble_t(&mix, p.T, p.x, 0, &got), got.vapor.rho);
    }
}
