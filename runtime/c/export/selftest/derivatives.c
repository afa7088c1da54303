#include "export/selftest/tally.c"

/* More than two vectors of the widest kind, and not a whole number of any. */
#define EOS_TEST_BATCH 19

static const char *const eos_test_names[] = {"Ar00", "Ar01", "Ar10", "Ar02", "Ar11", "Ar20"};

/* One state in the batch is bad, and must spoil no other. */
static void eos_test_derivatives_batch(eos_tally *tally, const eos_test_case *test,
                                       const eos_model *model)
{
    const int bad = 5;
    double T[EOS_TEST_BATCH], rho[EOS_TEST_BATCH], x[EOS_TEST_BATCH * EOS_COMPONENTS];
    double out[EOS_AR_COUNT * EOS_TEST_BATCH];
    unsigned char status[EOS_TEST_BATCH];
    for (int n = 0; n < EOS_TEST_BATCH; ++n) {
        const eos_test_point *point = &test->points[n % test->point_count];
        T[n] = n == bad ? eos_test_bad[0] : point->T;
        rho[n] = point->rho;
        for (int i = 0; i < EOS_COMPONENTS; ++i)
            x[n * EOS_COMPONENTS + i] = point->x[i];
    }
    const int first = eos_derivatives_batch(model, EOS_TEST_BATCH, T, rho, x, out, status);
    eos_expect_refusal(tally, "eos_derivatives_batch", first, &out[bad]);
    for (int n = 0; n < EOS_TEST_BATCH; ++n)
        if (n != bad && eos_expect_ok(tally, "eos_derivatives_batch", status[n]))
            for (int k = 0; k < EOS_AR_COUNT; ++k)
                eos_expect(tally, eos_test_names[k], out[k * EOS_TEST_BATCH + n],
                           test->points[n % test->point_count].derivatives[k], 1.0);
}

static void eos_test_derivatives(eos_tally *tally, const eos_test_case *test)
{
    eos_model model;
    double out[EOS_AR_COUNT];
    if (!EOS_SUCCEEDS(eos_model_prepare(&model, test->parameters)))
        return;
    EOS_FOR_POINTS(p, test)
        if (EOS_SUCCEEDS(eos_derivatives(&model, p->T, p->rho, p->x, out)))
            for (int k = 0; k < EOS_AR_COUNT; ++k)
                eos_expect(tally, eos_test_names[k], out[k], p->derivatives[k], 1.0);
    eos_test_derivatives_batch(tally, test, &model);

    for (int k = 0; k < EOS_TEST_BAD_VALUES; ++k) {
        eos_test_point p = test->points[0];
        const double bad = eos_test_bad[k];
        EOS_REFUSES(eos_derivatives(&model, bad, p.rho, p.x, out), out[0]);
        EOS_REFUSES(eos_derivatives(&model, p.T, bad, p.x, out), out[0]);
        p.x[0] = bad;
        EOS_REFUSES(eos_derivatives(&model, p.T, p.rho, p.x, out), out[0]);
    }
}
