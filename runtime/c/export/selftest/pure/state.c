#include "export/selftest/phase.c"

static void eos_test_state(eos_tally *tally, const eos_test_case *test)
{
    const eos_test_point *first = test->points;
    eos_fluid fluid;
    eos_state got;
    if (!EOS_SUCCEEDS(eos_fluid_prepare(&fluid, test->parameters, test->ideal_gas)))
        return;
    EOS_FOR_POINTS(p, test) {
        if (EOS_SUCCEEDS(eos_state_t_rho(&fluid, p->T, p->rho, &got)))
            eos_expect_phase(tally, &got, p);
        if (p->stable && EOS_SUCCEEDS(eos_state_t_p(&fluid, p->T, p->p, EOS_STABLE, &got)))
            eos_expect_phase(tally, &got, p);
    }
    for (int k = 0; test->tie_line && k < 2; ++k) {
        const eos_test_point *p = &test->tie_line[k];
        if (EOS_SUCCEEDS(eos_state_t_p(&fluid, p->T, p->p, k ? EOS_VAPOR : EOS_LIQUID, &got)))
            eos_expect_phase(tally, &got, p);
    }
    for (int k = 0; k < EOS_TEST_BAD_VALUES; ++k) {
        const double bad = eos_test_bad[k];
        double rho;
        EOS_REFUSES(eos_state_t_rho(&fluid, bad, first->rho, &got), got.p);
        EOS_REFUSES(eos_state_t_rho(&fluid, first->T, bad, &got), got.p);
        EOS_REFUSES(eos_state_t_p(&fluid, bad, first->p, EOS_STABLE, &got), got.rho);
        EOS_REFUSES(eos_state_t_p(&fluid, first->T, bad, EOS_STABLE, &got), got.rho);
        EOS_REFUSES(eos_density_batch(&fluid, 1, &bad, &bad, EOS_LIQUID, &rho, NULL), rho);
    }
}
