#include "export/selftest/phase.c"

static void eos_test_state(eos_tally *tally, const eos_test_case *test)
{
    eos_mixture mix;
    eos_state got;
    eos_partials partials;
    eos_excess excess;
    if (!EOS_SUCCEEDS(eos_mixture_prepare(&mix, test->parameters, test->ideal_gas)))
        return;
    EOS_FOR_POINTS(p, test) {
        if (EOS_SUCCEEDS(eos_mixture_state_t_rho(&mix, p->T, p->rho, p->x, &got)))
            eos_expect_phase(tally, &got, p);
        if (p->stable
            && EOS_SUCCEEDS(eos_mixture_state_t_p(&mix, p->T, p->p, p->x, EOS_STABLE, &got)))
            eos_expect_phase(tally, &got, p);
    }
    for (int k = 0; k < EOS_TEST_BAD_VALUES; ++k) {
        eos_test_point p = test->points[0];
        const double bad = eos_test_bad[k];
        EOS_REFUSES(eos_mixture_state_t_rho(&mix, bad, p.rho, p.x, &got), got.p);
        EOS_REFUSES(eos_mixture_state_t_p(&mix, p.T, bad, p.x, EOS_STABLE, &got), got.rho);
        EOS_REFUSES(eos_mixture_partials_t_rho(&mix, p.T, bad, p.x, &partials), partials.v[0]);
        EOS_REFUSES(eos_mixture_excess(&mix, bad, p.p, p.x, EOS_STABLE, &excess), excess.v);
        p.x[0] = bad;
        EOS_REFUSES(eos_mixture_state_t_p(&mix, p.T, p.p, p.x, EOS_STABLE, &got), got.rho);
    }
}
