#include "export/selftest/tally.c"

static void eos_test_higher(eos_tally *tally, const eos_test_case *test)
{
    eos_model model;
    double out[EOS_HIGHER_COUNT];
    if (!EOS_SUCCEEDS(eos_model_prepare(&model, test->parameters)))
        return;
    EOS_FOR_POINTS(p, test)
    {
        EOS_REFUSES(eos_higher_derivatives(&model, -p->T, p->rho, p->x, out), out[EOS_AR30]);
        if (EOS_SUCCEEDS(eos_higher_derivatives(&model, p->T, p->rho, p->x, out)))
            for (int k = 0; k < EOS_HIGHER_COUNT; ++k)
                eos_expect(tally, "a higher derivative", out[k], p->derivatives[k], 1.0);
    }
}
