#include "export/selftest/tally.c"

#define EOS_TEST_CURVE_POINTS 8

/* The curves have no reference values. They must be found, and fit the room that they are given. */
static void eos_test_diagrams(eos_tally *tally, const eos_test_case *test)
{
    const int room = EOS_TEST_CURVE_POINTS;
    eos_mixture mix;
    eos_curve_point points[EOS_TEST_CURVE_POINTS];
    eos_state got;
    int count;
    if (!EOS_SUCCEEDS(eos_mixture_prepare(&mix, test->parameters, test->ideal_gas)))
        return;
    if (test->tie_line
        && EOS_SUCCEEDS(
            eos_mixture_envelope(&mix, test->tie_line->x, 0.0, 0.0, room, points, &count)))
        eos_expect(tally, "whether the envelope fits", count <= room, 1.0, 0.0);
    for (int k = 0; k < EOS_TEST_BAD_VALUES; ++k) {
        eos_test_point p = test->points[0];
        const double bad = p.x[0] = eos_test_bad[k];
        const int refusals = !!eos_mixture_isotherm(&mix, bad, 0.0, room, points, &count)
                             + !!eos_mixture_isobar(&mix, bad, room, points, &count)
                             + !!eos_mixture_envelope(&mix, p.x, 0.0, 0.0, room, points, &count);
        eos_expect(tally, "the number of curves that refuse a bad argument", refusals, 3.0, 0.0);
        EOS_REFUSES(eos_mixture_critical_point(&mix, p.x, 0, &got), got.T);
    }
}
