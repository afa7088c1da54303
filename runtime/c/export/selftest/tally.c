#define EOS_TEST_TOLERANCE 1e-9

#ifdef __TINYC__ /* to which NAN and -INFINITY are no constants */
#define EOS_NAN __nan__
#define EOS_MINUS_INFINITY (-1.0 / 0.0)
#else
#define EOS_NAN ((double)NAN)
#define EOS_MINUS_INFINITY (-INFINITY)
#endif
#define EOS_INFINITY ((double)INFINITY)

typedef struct eos_test_point {
    double T, rho, x[EOS_COMPONENTS];
    double derivatives[EOS_TEST_DERIVATIVES];
    double p, u, h, s, cv, w; /* NaN if there is no ideal gas to give them */
    int stable;               /* whether this is the equilibrium at its T and p */
} eos_test_point;

typedef struct eos_test_case {
    const char *label;
    const double *parameters, *ideal_gas;
    const eos_test_point *points;
    int point_count;
    const eos_test_point *tie_line; /* a liquid and then its vapour, or NULL */
} eos_test_case;

typedef struct eos_tally {
    const char *subject;
    int checks, failures;
} eos_tally;

#define EOS_FOR_POINTS(point, test)                                                            \
    for (const eos_test_point *point = test->points; point < test->points + test->point_count; \
         ++point)

/* Values that no temperature, density or pressure may have; nor an energy, but for the last. */
#define EOS_TEST_BAD_VALUES 4
static const double eos_test_bad[EOS_TEST_BAD_VALUES] = {EOS_NAN, EOS_INFINITY, EOS_MINUS_INFINITY,
                                                         -1.0};

/* The error is relative to the expected value, or to `scale` if that is the larger. */
static void eos_expect(eos_tally *tally, const char *what, double got, double expected,
                       double scale)
{
    ++tally->checks;
    if (fabs(got - expected) <= EOS_TEST_TOLERANCE * fmax(fabs(expected), scale)
        || (isnan(got) && isnan(expected)))
        return;
    ++tally->failures;
    printf("%s: %s is %.17g, and should be %.17g\n", tally->subject, what, got, expected);
}

static int eos_expect_ok(eos_tally *tally, const char *what, int status)
{
    ++tally->checks;
    if (status == EOS_OK)
        return 1;
    ++tally->failures;
    printf("%s: %s failed: %s\n", tally->subject, what, eos_status_message(status));
    return 0;
}

/* `result` is read through a pointer, so that the call may stand among the arguments. */
static void eos_expect_refusal(eos_tally *tally, const char *what, int status, const double *result)
{
    ++tally->checks;
    if (status != EOS_OK && isnan(*result))
        return;
    ++tally->failures;
    printf("%s: %s took a bad argument, and gave %g\n", tally->subject, what, *result);
}

/* These name a call by its own text. */
#define EOS_SUCCEEDS(call) eos_expect_ok(tally, #call, call)
#define EOS_REFUSES(call, result) eos_expect_refusal(tally, #call, call, &(result))

static int eos_conclude(const eos_tally *tally)
{
    if (tally->failures)
        printf("%s: %d of %d checks FAILED\n", EOS_MODEL_NAME, tally->failures, tally->checks);
    else
        printf("%s: all %d checks passed\n", EOS_MODEL_NAME, tally->checks);
    return tally->failures != 0;
}
