#include "export/selftest/tally.c"

static void eos_expect_equilibrium(eos_tally *tally, const eos_equilibrium *got,
                                   const eos_test_point *expected, int phases)
{
    eos_expect(tally, "the number of phases", got->n_phases, phases, 0.0);
    eos_expect(tally, "T", got->T, expected->T, 0.0);
    eos_expect(tally, "rho", got->rho, expected->rho, 0.0);
    eos_expect(tally, "p", got->p, expected->p, 0.0);
    if (phases == 1)
        eos_expect(tally, "w", got->w, expected->w, 0.0);
    else
        eos_expect(tally, "the vapour fraction", got->vapor_fraction, 0.5, 0.0);
}

/* Every pair of a state's properties must lead back to it. */
static void eos_test_flashes_to(eos_tally *tally, const eos_fluid *fluid, const eos_test_point *p,
                                int phases)
{
    const int pairs[] = {EOS_P_H, EOS_P_S,   EOS_RHO_U, EOS_P_RHO,
                         EOS_H_S, EOS_RHO_S, EOS_RHO_H, EOS_T_S};
    const double a[] = {p->p, p->p, p->rho, p->p, p->h, p->rho, p->rho, p->T};
    const double b[] = {p->h, p->s, p->u, p->rho, p->s, p->s, p->h, p->s};
    double slope;
    eos_equilibrium got;
    if (phases == 1 && EOS_SUCCEEDS(eos_flash_t_p(fluid, p->T, p->p, &got)))
        eos_expect_equilibrium(tally, &got, p, phases);
    if (EOS_SUCCEEDS(eos_flash_t_rho(fluid, p->T, p->rho, &got)))
        eos_expect_equilibrium(tally, &got, p, phases);
    if (isnan(p->u))
        return;
    for (size_t k = 0; k < sizeof pairs / sizeof *pairs; ++k) {
        if (EOS_SUCCEEDS(eos_flash(fluid, pairs[k], a[k], b[k], &got)))
            eos_expect_equilibrium(tally, &got, p, phases);
        got.T *= 0.999;
        if (EOS_SUCCEEDS(eos_flash_from(fluid, pairs[k], a[k], b[k], &got, &got)))
            eos_expect_equilibrium(tally, &got, p, phases);
    }
    if (phases == 1 && !isnan(p->w)
        && EOS_SUCCEEDS(eos_partial(fluid, &got, EOS_PRESSURE, EOS_DENSITY, EOS_ENTROPY, &slope)))
        eos_expect(tally, "w from dp/drho", sqrt(slope / fluid->ideal_gas.molar_mass), p->w, 0.0);
}

static void eos_test_flash(eos_tally *tally, const eos_test_case *test)
{
    const eos_test_point *tie = test->tie_line, *first = test->points;
    eos_fluid fluid;
    eos_equilibrium got;
    if (!EOS_SUCCEEDS(eos_fluid_prepare(&fluid, test->parameters, test->ideal_gas)))
        return;
    EOS_FOR_POINTS(p, test)
    if (p->stable)
        eos_test_flashes_to(tally, &fluid, p, 1);
    if (tie) {
        eos_test_point half = tie[1];
        half.rho = 2.0 / (1.0 / tie[0].rho + 1.0 / tie[1].rho);
        half.u = 0.5 * (tie[0].u + tie[1].u);
        half.h = 0.5 * (tie[0].h + tie[1].h);
        half.s = 0.5 * (tie[0].s + tie[1].s);
        eos_test_flashes_to(tally, &fluid, &half, 2);
    }
    const double a[] = {first->T, first->T, first->p, first->p, first->rho};
    const double b[] = {first->p, first->rho, first->h, first->s, first->u};
    for (int pair = EOS_T_P; pair <= EOS_RHO_U; ++pair)
        for (const double *bad = eos_test_bad; bad < eos_test_bad + EOS_TEST_BAD_VALUES; ++bad) {
            EOS_REFUSES(eos_flash_batch(&fluid, pair, 1, bad, &b[pair], &got, NULL), got.T);
            if (!isfinite(*bad))
                EOS_REFUSES(eos_flash_batch(&fluid, pair, 1, &a[pair], bad, &got, NULL), got.T);
        }
}
