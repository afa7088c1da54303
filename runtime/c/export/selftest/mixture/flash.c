#include "export/selftest/phase.c"

/* Equal amounts of a liquid and its vapour must split into just those. */
static void eos_test_split(eos_tally *tally, const eos_mixture *mix, const eos_test_point *tie)
{
    const double T = tie[1].T, p = tie[1].p;
    const double h = 0.5 * (tie[0].h + tie[1].h), s = 0.5 * (tie[0].s + tie[1].s);
    const int lighter = tie[1].rho < tie[0].rho;
    double z[EOS_COMPONENTS];
    eos_split got;
    for (int i = 0; i < EOS_COMPONENTS; ++i)
        z[i] = 0.5 * (tie[0].x[i] + tie[1].x[i]);
    for (int pair = 0; pair < (isnan(h) ? 1 : 3); ++pair)
        if (pair == 0   ? EOS_SUCCEEDS(eos_mixture_flash_t_p(mix, T, p, z, 0, &got))
            : pair == 1 ? EOS_SUCCEEDS(eos_mixture_flash_p_h(mix, p, h, z, 0, &got))
                        : EOS_SUCCEEDS(eos_mixture_flash_p_s(mix, p, s, z, 0, &got))) {
            eos_expect_phase(tally, &got.phases[0], &tie[lighter]);
            eos_expect_phase(tally, &got.phases[1], &tie[!lighter]);
        }
    const double rho = 2.0 / (1.0 / tie[0].rho + 1.0 / tie[1].rho);
    eos_multiphase all;
    for (int pair = 0; pair < (isnan(h) ? 1 : 2); ++pair)
        if (pair == 0 ? EOS_SUCCEEDS(eos_mixture_flash(mix, EOS_T_RHO, T, rho, z, 4, 0, &all))
                      : EOS_SUCCEEDS(
                          eos_mixture_flash(mix, EOS_RHO_U, rho, h - p / rho, z, 4, 0, &all))) {
            eos_expect(tally, "the number of phases", all.n_phases, 2.0, 0.0);
            eos_expect_phase(tally, &all.phases[0], &tie[lighter]);
            eos_expect_phase(tally, &all.phases[1], &tie[!lighter]);
        }
}

static void eos_test_flash(eos_tally *tally, const eos_test_case *test)
{
    eos_mixture mix;
    eos_split got;
    if (!EOS_SUCCEEDS(eos_mixture_prepare(&mix, test->parameters, test->ideal_gas)))
        return;
    EOS_FOR_POINTS(p, test)
    if (p->stable && EOS_SUCCEEDS(eos_mixture_flash_t_p(&mix, p->T, p->p, p->x, 0, &got)))
        eos_expect_phase(tally, &got.phases[0], p);
    if (test->tie_line)
        eos_test_split(tally, &mix, test->tie_line);
    for (int k = 0; k < EOS_TEST_BAD_VALUES; ++k) {
        eos_test_point p = test->points[0];
        const double bad = eos_test_bad[k];
        EOS_REFUSES(eos_mixture_flash_t_p(&mix, bad, p.p, p.x, 0, &got), got.phases[0].rho);
        EOS_REFUSES(eos_mixture_flash_t_p(&mix, p.T, bad, p.x, 0, &got), got.phases[0].rho);
        EOS_REFUSES(eos_mixture_flash_p_h(&mix, bad, p.h, p.x, 0, &got), got.phases[0].rho);
        if (!isfinite(bad))
            EOS_REFUSES(eos_mixture_flash_p_s(&mix, p.p, bad, p.x, 0, &got), got.phases[0].rho);
        p.x[0] = bad;
        EOS_REFUSES(eos_mixture_flash_t_p(&mix, p.T, p.p, p.x, 0, &got), got.phases[0].rho);
    }
}
