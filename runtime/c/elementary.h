/* Elementary functions of eos_real. A call into libm takes one lane at a time, so the vector path
 * has its own exp and log, good to about two units in the last place. */
#ifndef EOS_ELEMENTARY_H
#define EOS_ELEMENTARY_H

#include "simd.h"

#define EOS_BY_LANE(name, function)                             \
    EOS_HELPER eos_real name(eos_real a)                        \
    {                                                           \
        for (int lane = 0; lane < EOS_LANES; ++lane)            \
            eos_set_lane(&a, lane, function(eos_lane(a, lane))); \
        return a;                                               \
    }

EOS_BY_LANE(eos_sin, sin)
EOS_BY_LANE(eos_cos, cos)
EOS_BY_LANE(eos_tan, tan)
EOS_BY_LANE(eos_asin, asin)
EOS_BY_LANE(eos_acos, acos)
EOS_BY_LANE(eos_atan, atan)
EOS_BY_LANE(eos_sinh, sinh)
EOS_BY_LANE(eos_cosh, cosh)
EOS_BY_LANE(eos_tanh, tanh)
EOS_BY_LANE(eos_asinh, asinh)
EOS_BY_LANE(eos_acosh, acosh)
EOS_BY_LANE(eos_atanh, atanh)

/* ln 2 in two parts, the first with enough trailing zeros for its multiples to be exact. */
#define EOS_LN2_HIGH 6.93147180369123816490e-01
#define EOS_LN2_LOW 1.90821492927058770002e-10
/* Adding 1.5 * 2^52 rounds a double to an integer, which is left in its low bits. */
#define EOS_ROUNDER 6755399441055744.0

#if EOS_WIDTH > 1
/* Splits exp(a) into (1 + the result) * 2^k, for |a| < 708. */
EOS_INLINE eos_vector eos_exp_reduced(eos_vector a, eos_vector *two_to_k)
{
    const eos_vector shifted = a * 1.4426950408889634 + EOS_ROUNDER, k = shifted - EOS_ROUNDER;
    const eos_vector r = (a - k * EOS_LN2_HIGH) - k * EOS_LN2_LOW, r2 = r * r, r4 = r2 * r2;
    /* Taylor's series to r^13, in pairs so that the products overlap. */
    const eos_vector low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
    const eos_vector middle = (1.0 / 720 + r * (1.0 / 5040))
                              + r2 * (1.0 / 40320 + r * (1.0 / 362880));
    const eos_vector high = (1.0 / 3628800 + r * (1.0 / 39916800))
                            + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800.0));
    *two_to_k = (eos_vector)(((eos_bits)shifted + 1023) << 52);
    return r + r2 * (low + r4 * (middle + r4 * high));
}
#endif

#if EOS_LANES == 1

EOS_BY_LANE(eos_exp, exp)
EOS_BY_LANE(eos_expm1, expm1)
EOS_BY_LANE(eos_log, log)
EOS_BY_LANE(eos_log1p, log1p)

EOS_HELPER eos_real eos_pow(eos_real base, eos_real exponent) { return pow(base, exponent); }

#else

/* Hands the lanes outside `ordinary` to libm: overflow, underflow, zero, negatives and NaN. */
EOS_KERNEL eos_real eos_mend(eos_real result, eos_mask ordinary, double (*f)(double), eos_real a)
{
    for (int lane = 0; lane < EOS_LANES; ++lane)
        if (!ordinary[lane])
            result[lane] = f(a[lane]);
    return result;
}

EOS_HELPER eos_real eos_exp(eos_real a)
{
    eos_real scale;
    const eos_real rest = eos_exp_reduced(a, &scale);
    const eos_real result = scale + scale * rest;
    const eos_mask ordinary = eos_abs(a) < 708.0;
    return eos_all(ordinary) ? result : eos_mend(result, ordinary, exp, a);
}

EOS_HELPER eos_real eos_expm1(eos_real a)
{
    eos_real scale;
    const eos_real rest = eos_exp_reduced(a, &scale);
    const eos_real result = (scale - 1.0) + scale * rest;
    const eos_mask ordinary = eos_abs(a) < 708.0;
    return eos_all(ordinary) ? result : eos_mend(result, ordinary, expm1, a);
}

/* log(whole + part), where whole is 0 or 1 and the sum is positive and normal. */
EOS_INLINE eos_real eos_log_reduced(double whole, eos_real part)
{
    /* The offset puts the mantissa in [sqrt(1/2), sqrt(2)). */
    const eos_real a = whole == 0.0 ? part : whole + part;
    const eos_bits biased = ((eos_bits)a + UINT64_C(0x00095f619980c433)) >> 52;
    const eos_real k = (eos_real)(biased | (eos_bits)eos_splat(EOS_ROUNDER)) - (EOS_ROUNDER + 1023);
    const eos_real shrink = (eos_real)((2046 - biased) << 52);
    const eos_real f = part * shrink + (whole == 0.0 ? eos_splat(-1.0) : shrink - 1.0);
    /* log(1 + f) = 2 atanh(s) = f - s (f - series), with s = f / (2 + f). */
    const eos_real s = f / (2.0 + f), z = s * s, z2 = z * z, z4 = z2 * z2;
    const eos_real low = (2.0 / 3 + z * (2.0 / 5)) + z2 * (2.0 / 7 + z * (2.0 / 9));
    const eos_real middle = (2.0 / 11 + z * (2.0 / 13)) + z2 * (2.0 / 15 + z * (2.0 / 17));
    const eos_real series = z * (low + z4 * (middle + z4 * (2.0 / 19)));
    return k * EOS_LN2_HIGH + (f - (s * (f - series) - k * EOS_LN2_LOW));
}

EOS_HELPER eos_real eos_log(eos_real a)
{
    const eos_real result = eos_log_reduced(0.0, a);
    const eos_mask ordinary = (a > 1e-300) & (a < 1e300);
    return eos_all(ordinary) ? result : eos_mend(result, ordinary, log, a);
}

EOS_HELPER eos_real eos_log1p(eos_real a)
{
    const eos_real result = eos_log_reduced(1.0, a);
    const eos_mask ordinary = (a > -1.0) & (a < 1e300);
    return eos_all(ordinary) ? result : eos_mend(result, ordinary, log1p, a);
}

/* The error grows with |exponent * log(base)|, as the result's sensitivity to the exponent does. */
EOS_HELPER eos_real eos_pow(eos_real base, eos_real exponent)
{
    eos_real scale;
    const eos_real logarithm = exponent * eos_log_reduced(0.0, base);
    const eos_real rest = eos_exp_reduced(logarithm, &scale);
    eos_real result = scale + scale * rest;
    const eos_mask ordinary = (base > 1e-300) & (base < 1e300) & (eos_abs(logarithm) < 708.0);
    if (!eos_all(ordinary))
        for (int lane = 0; lane < EOS_LANES; ++lane)
            if (!ordinary[lane])
                result[lane] = pow(base[lane], exponent[lane]);
    return result;
}

#endif
#endif
