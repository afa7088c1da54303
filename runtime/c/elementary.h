/* Elementary functions of eos_real. A call into libm takes one lane at a time, so the vector path
 * has its own exp and log, good to about two units in the last place. */
#ifndef EOS_ELEMENTARY_H
#define EOS_ELEMENTARY_H

#include "simd.h"

#define EOS_BY_LANE(name, function)                              \
    EOS_HELPER eos_real name(eos_real a)                         \
    {                                                            \
        for (int lane = 0; lane < EOS_LANES; ++lane)             \
            eos_set_lane(&a, lane, function(eos_lane(a, lane))); \
        return a;                                                \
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
EOS_INLINE eos_vector eos_two_to(eos_bits k) { return (eos_vector)((k + 1023) << 52); }

/* Splits exp(a) into (1 + the result) * 2^k. Only the low half of k's bits has a meaning. */
EOS_INLINE eos_vector eos_exp_reduced(eos_vector a, eos_bits *k)
{
    const eos_vector shifted = a * 1.4426950408889634 + EOS_ROUNDER, n = shifted - EOS_ROUNDER;
    const eos_vector r = (a - n * EOS_LN2_HIGH) - n * EOS_LN2_LOW, r2 = r * r, r4 = r2 * r2;
    /* Taylor's series to r^13, in pairs so that the products overlap. */
    const eos_vector low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120));
    const eos_vector middle =
        (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880));
    const eos_vector high =
        (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800.0));
    *k = (eos_bits)shifted;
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

/* None of these branches, not even for overflow, zero, negatives or NaN. A branch would stop the
 * compiler from overlapping their long chains of dependent operations with other work. */

/* NaN stays NaN. */
EOS_INLINE eos_real eos_clamped(eos_real a, double least, double most)
{
    return eos_min(eos_max(a, eos_splat(least)), eos_splat(most));
}

EOS_HELPER eos_real eos_exp(eos_real a)
{
    eos_bits k;
    const eos_real rest = eos_exp_reduced(eos_clamped(a, -750.0, 710.0), &k);
    /* 2^k may be out of range where the result is not, so it comes in two halves. */
    const eos_bits half = (k + 2046) >> 1;
    const eos_real scale = (eos_real)(half << 52);
    return (scale + scale * rest) * (eos_real)((k + 2046 - half) << 52);
}

/* It starts as eos_exp does, so that the compiler shares that work where both are wanted. */
EOS_HELPER eos_real eos_expm1(eos_real a)
{
    eos_bits k;
    const eos_real rest = eos_exp_reduced(eos_clamped(a, -750.0, 710.0), &k);
    const eos_real half_scale = eos_select(a < -40.0, eos_splat(0.0), eos_two_to(k - 1));
    return 2.0 * ((half_scale - 0.5) + half_scale * rest);
}

/* The k for which a / 2^k is in [sqrt(1/2), sqrt(2)); a is positive and normal. */
EOS_INLINE eos_bits eos_exponent(eos_real a)
{
    return (((eos_bits)a + UINT64_C(0x00095f619980c433)) >> 52) - 1023;
}

/* log(2^k (1 + f)), for 1 + f in that range. */
EOS_INLINE eos_real eos_log_reduced(eos_bits k, eos_real f)
{
    const eos_real n = (eos_real)(k + (eos_bits)eos_splat(EOS_ROUNDER)) - EOS_ROUNDER;
    /* log(1 + f) = 2 atanh(s) = f - s (f - series), with s = f / (2 + f). */
    const eos_real s = f / (2.0 + f), z = s * s, z2 = z * z, z4 = z2 * z2;
    const eos_real low = (2.0 / 3 + z * (2.0 / 5)) + z2 * (2.0 / 7 + z * (2.0 / 9));
    const eos_real middle = (2.0 / 11 + z * (2.0 / 13)) + z2 * (2.0 / 15 + z * (2.0 / 17));
    const eos_real series = z * (low + z4 * (middle + z4 * (2.0 / 19)));
    return n * EOS_LN2_HIGH + (f - (s * (f - series) - n * EOS_LN2_LOW));
}

/* `result` where a is positive and finite; elsewhere, the logarithm's limit or NaN. */
EOS_INLINE eos_real eos_log_completed(eos_real a, eos_real result)
{
#if EOS_LANES == 8 && defined(__AVX512F__) && !defined(__clang__)
    /* A digit for each class of a, from the right: NaN twice, 0, 1, -inf, inf, negative, positive.
     * 0 keeps the result, 2 and 3 give NaN, 4 gives -inf and 5 gives inf. */
    typedef long long eos_words __attribute__((vector_size(64)));
    const eos_words zero = {0};
    return __builtin_ia32_fixupimmpd512_mask(result, a, zero + 0x03530422, 0, -1, 4);
#else
    const eos_real limit = eos_select(a == 0.0, eos_splat(-EOS_INFINITY), a);
    const eos_real or_nan = (eos_real)((eos_mask)limit | (a < 0.0));
    return eos_select((a > 0.0) & (a < EOS_INFINITY), result, or_nan);
#endif
}

EOS_HELPER eos_real eos_log(eos_real a)
{
    const eos_mask tiny = a < 1e-300;
    const eos_real normal = eos_select(tiny, a * 0x1p64, a);
    const eos_bits k = eos_exponent(normal);
    const eos_real mantissa = (eos_real)((eos_bits)normal - (k << 52));
    return eos_log_completed(a, eos_log_reduced(k - ((eos_bits)tiny & 64), mantissa - 1.0));
}

EOS_HELPER eos_real eos_log1p(eos_real a)
{
    const eos_bits k = eos_exponent(1.0 + a);
    const eos_real shrink = 0.25 * eos_two_to(2 - k); /* 2^-k itself may be subnormal */
    return eos_log_completed(1.0 + a, eos_log_reduced(k, a * shrink + (shrink - 1.0)));
}

EOS_RARE eos_real eos_pow_by_lane(eos_real base, eos_real exponent, eos_mask done, eos_real result)
{
    for (int lane = 0; lane < EOS_LANES; ++lane)
        if (!done[lane])
            result[lane] = pow(base[lane], exponent[lane]);
    return result;
}

/* The error grows with |exponent * log(base)|, as the result's sensitivity to the exponent does.
 * Its many special cases are left to libm. */
EOS_HELPER eos_real eos_pow(eos_real base, eos_real exponent)
{
    const eos_real logarithm = exponent * eos_log(base), result = eos_exp(logarithm);
    const eos_mask ordinary = eos_is_finite(logarithm);
    return eos_all(ordinary) ? result : eos_pow_by_lane(base, exponent, ordinary, result);
}

#endif

/* For an exponent that is the same in all lanes. Many are whole numbers of eighths. */
EOS_INLINE eos_real eos_uniform_pow(eos_real base, eos_real exponent)
{
    const double a = eos_first(exponent), eighths = 8.0 * fabs(a);
    if (!(eighths < 128.0) || eighths != (int)eighths)
        return eos_pow(base, exponent);
    const int n = (int)eighths;
    const eos_real one = eos_splat(1.0), square = base * base, fourth = square * square;
    eos_real power = ((n & 8 ? base : one) * (n & 16 ? square : one))
                     * ((n & 32 ? fourth : one) * (n & 64 ? fourth * fourth : one));
    if (n & 7) {
        const eos_real root = eos_sqrt(base), quarter = n & 3 ? eos_sqrt(root) : one;
        power *= (n & 4 ? root : one) * (n & 2 ? quarter : one) * (n & 1 ? eos_sqrt(quarter) : one);
    }
    return a < 0.0 ? 1.0 / power : power;
}

#endif
