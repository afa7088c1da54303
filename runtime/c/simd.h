/* eos_real holds one double for each of EOS_LANES states, and eos_mask a truth value for each.
 *
 * With GCC or Clang they are vectors as wide as the target allows; elsewhere, or with
 * -DEOS_LANES=1, they are double and int. No lane's result depends on another's.
 */
#ifndef EOS_SIMD_H
#define EOS_SIMD_H

#include <float.h>
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "failures travel as NaN here: compile without -ffast-math and -ffinite-math-only"
#endif

/* Regrouping sums would undo the rounding that exp and log rely on. Clang does not say whether it
 * is allowed to, but can be told not to. */
#if defined(__ASSOCIATIVE_MATH__)
#error \
    "sums may not be regrouped: compile without -funsafe-math-optimizations and -fassociative-math"
#elif defined(__clang__) && __clang_major__ >= 13
#pragma clang fp reassociate(off)
#endif

/* On x86, GCC keeps to the order of the source, where each operation waits for the one before.
 * This lets it interleave them, for a tenth more speed. EOS_NO_SCHEDULING turns it off. */
#if defined(__GNUC__) && __GNUC__ >= 12 && !defined(__clang__) && defined(__x86_64__) \
    && defined(__OPTIMIZE__) && !defined(EOS_NO_SCHEDULING)
#pragma GCC optimize("schedule-insns", "sched-pressure")
#endif

/* In an export the workspace is on the stack. A mixture there takes 4 lanes while its kernels need
 * under 1 MB, and 2 while they need under 5 MB. The model's header must come before this one. */
#ifndef EOS_LANES
#if !defined(EOS_JOINED) || !defined(EOS_STACK_VALUES)
#undef EOS_STACK_VALUES
#define EOS_STACK_VALUES 0
#endif
#if !defined(__GNUC__) || EOS_STACK_VALUES > 5000000 / 16
#define EOS_LANES 1
#elif defined(_WIN64) && !defined(__clang__)
#define EOS_LANES 2 /* GCC does not align the stack for wider vectors there */
#elif defined(__AVX512F__) && !EOS_STACK_VALUES
#define EOS_LANES 8
#elif defined(__AVX2__) && EOS_STACK_VALUES <= 1000000 / 32
#define EOS_LANES 4
#elif defined(__SSE2__) || defined(__aarch64__)
#define EOS_LANES 2
#else
#define EOS_LANES 1
#endif
#endif

/* The width of eos_vector. */
#if EOS_LANES == 8
#define EOS_WIDTH 8
#elif EOS_LANES == 4
#define EOS_WIDTH 4
#elif EOS_LANES == 2
#define EOS_WIDTH 2
#elif EOS_LANES == 1
#define EOS_WIDTH 1
#else
#error "EOS_LANES must be 1, 2, 4 or 8"
#endif

#ifdef EOS_SCALAR_KERNELS
#undef EOS_LANES
#define EOS_LANES 1
#endif

#ifdef __GNUC__
#define EOS_INLINE static inline __attribute__((always_inline, unused))
#define EOS_HELPER static inline __attribute__((unused))
#define EOS_KERNEL static __attribute__((noinline, unused))
/* A call clobbers every vector register. This keeps the spills for it off the usual path. */
#define EOS_RARE static __attribute__((noinline, unused, cold))
#define EOS_CONSTANT static const __attribute__((unused))
#define EOS_RESTRICT __restrict
#else
#define EOS_INLINE static inline
#define EOS_HELPER static inline
#define EOS_KERNEL static
#define EOS_RARE static
#define EOS_CONSTANT static const
#define EOS_RESTRICT
#endif

/* For a short loop on the hot path. Clang unrolls these by itself, and GCC only at -O3. */
#if defined(__GNUC__) && __GNUC__ >= 8 && !defined(__clang__)
#define EOS_UNROLLED _Pragma("GCC unroll 8")
#else
#define EOS_UNROLLED
#endif

#ifdef __TINYC__ /* to which NAN is no constant */
#define EOS_NAN __nan__
#else
#define EOS_NAN ((double)NAN)
#endif
#define EOS_INFINITY ((double)INFINITY)

#if EOS_WIDTH == 1

typedef double eos_vector;

EOS_INLINE eos_vector eos_vector_min(eos_vector a, eos_vector b) { return b < a ? b : a; }

#else

typedef double eos_vector __attribute__((vector_size(8 * EOS_WIDTH)));
typedef uint64_t eos_bits __attribute__((vector_size(8 * EOS_WIDTH)));

/* Whether any lane has its sign bit set. This uses builtins rather than <immintrin.h>, which alone
 * takes half a second to compile. */
EOS_INLINE int eos_any_sign(eos_vector a)
{
#if EOS_WIDTH == 8 && defined(__AVX512DQ__)
    typedef long long eos_words __attribute__((vector_size(64)));
    return __builtin_ia32_cvtq2mask512((eos_words)a) != 0;
#elif EOS_WIDTH == 4 && defined(__AVX__)
    return __builtin_ia32_movmskpd256(a) != 0;
#elif EOS_WIDTH == 2 && defined(__SSE2__)
    return __builtin_ia32_movmskpd(a) != 0;
#else
    uint64_t found = 0;
    for (int lane = 0; lane < EOS_WIDTH; ++lane)
        found |= ((eos_bits)a)[lane];
    return (int)(found >> 63);
#endif
}

/* b < a ? b : a. GCC does not see that this is one instruction. */
EOS_INLINE eos_vector eos_vector_min(eos_vector a, eos_vector b)
{
#if EOS_WIDTH == 8 && defined(__AVX512F__) && !defined(__clang__)
    return __builtin_ia32_minpd512_mask(b, a, a, -1, 4 /* the current rounding mode */);
#elif EOS_WIDTH == 4 && defined(__AVX__) && !defined(__clang__)
    return __builtin_ia32_minpd256(b, a);
#elif EOS_WIDTH == 2 && defined(__SSE2__) && !defined(__clang__)
    return __builtin_ia32_minpd(b, a);
#else
    const eos_bits less = (eos_bits)(b < a);
    return (eos_vector)((less & (eos_bits)b) | (~less & (eos_bits)a));
#endif
}

#endif

#if EOS_LANES == 1

typedef double eos_real;
typedef int eos_mask;

EOS_INLINE eos_real eos_splat(double a) { return a; }
EOS_INLINE double eos_lane(eos_real a, int lane) { return (void)lane, a; }
EOS_INLINE void eos_set_lane(eos_real *a, int lane, double value) { (void)lane, *a = value; }
EOS_INLINE int eos_holds(eos_mask m, int lane) { return (void)lane, m; }
EOS_INLINE eos_mask eos_not(eos_mask m) { return !m; }
EOS_INLINE int eos_any(eos_mask m) { return m; }
EOS_INLINE eos_real eos_select(eos_mask m, eos_real a, eos_real b) { return m ? a : b; }
EOS_INLINE eos_real eos_abs(eos_real a) { return fabs(a); }
EOS_INLINE eos_real eos_min(eos_real a, eos_real b) { return b < a ? b : a; }
EOS_INLINE eos_real eos_max(eos_real a, eos_real b) { return b > a ? b : a; }
EOS_INLINE eos_real eos_sqrt(eos_real a) { return sqrt(a); }

#else

typedef eos_vector eos_real;
/* Compilers disagree on the integer type that a comparison gives. */
typedef __typeof__(*(eos_real *)0 < *(eos_real *)1) eos_mask;

EOS_INLINE eos_real eos_splat(double a)
{
    const eos_real zero = {0.0};
    return a - zero;
}

EOS_INLINE double eos_lane(eos_real a, int lane) { return a[lane]; }
EOS_INLINE void eos_set_lane(eos_real *a, int lane, double value) { (*a)[lane] = value; }
EOS_INLINE int eos_holds(eos_mask m, int lane) { return m[lane] != 0; }
EOS_INLINE eos_mask eos_not(eos_mask m) { return ~m; }

EOS_INLINE eos_real eos_select(eos_mask m, eos_real a, eos_real b)
{
    return (eos_real)((m & (eos_mask)a) | (~m & (eos_mask)b));
}

EOS_INLINE eos_real eos_abs(eos_real a) { return (eos_real)((eos_bits)a & (UINT64_MAX >> 1)); }
EOS_INLINE eos_real eos_min(eos_real a, eos_real b) { return eos_vector_min(a, b); }

EOS_INLINE eos_real eos_max(eos_real a, eos_real b)
{
#if EOS_LANES == 8 && defined(__AVX512F__) && !defined(__clang__)
    return __builtin_ia32_maxpd512_mask(b, a, a, -1, 4 /* the current rounding mode */);
#elif EOS_LANES == 4 && defined(__AVX__) && !defined(__clang__)
    return __builtin_ia32_maxpd256(b, a);
#else
    return eos_select(b > a, b, a);
#endif
}

EOS_INLINE int eos_any(eos_mask m) { return eos_any_sign((eos_real)m); }

EOS_INLINE eos_real eos_sqrt(eos_real a)
{
#if EOS_LANES == 8 && defined(__AVX512F__) && !defined(__clang__)
    return __builtin_ia32_sqrtpd512_mask(a, a, -1, 4 /* the current rounding mode */);
#elif EOS_LANES == 4 && defined(__AVX__) && !defined(__clang__)
    return __builtin_ia32_sqrtpd256(a);
#elif EOS_LANES == 2 && defined(__SSE2__) && !defined(__clang__)
    return __builtin_ia32_sqrtpd(a);
#else
    for (int lane = 0; lane < EOS_LANES; ++lane)
        a[lane] = sqrt(a[lane]);
    return a;
#endif
}

#endif

EOS_INLINE double eos_first(eos_real a) { return eos_lane(a, 0); }
EOS_INLINE eos_mask eos_everywhere(void) { return eos_splat(0.0) < 1.0; }
EOS_INLINE eos_mask eos_nowhere(void) { return eos_splat(0.0) > 1.0; }
EOS_INLINE int eos_all(eos_mask m) { return !eos_any(eos_not(m)); }
EOS_INLINE eos_mask eos_is_finite(eos_real a) { return eos_abs(a) < EOS_INFINITY; }
EOS_INLINE eos_mask eos_is_positive(eos_real a) { return (a > 0.0) & (a < EOS_INFINITY); }

EOS_INLINE eos_real eos_clamp(eos_real a, eos_real least, eos_real most)
{
    return eos_min(eos_max(a, least), most);
}

EOS_INLINE eos_real eos_as_real(eos_mask m)
{
    return eos_select(m, eos_splat(1.0), eos_splat(0.0));
}

/* `value`, or NaN where `witness` is. */
EOS_INLINE eos_real eos_poison(eos_real value, eos_real witness)
{
    return eos_select(witness <= EOS_INFINITY, value, witness);
}

/* 0, 1, 2 and so on. */
EOS_INLINE eos_real eos_lane_numbers(void)
{
    static const double numbers[8] = {0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0};
    eos_real a;
    memcpy(&a, numbers, sizeof a);
    return a;
}

/* One lane of each of `count` values. */
EOS_INLINE void eos_take_lane(int count, const eos_real *values, int lane, double *taken)
{
    for (int k = 0; k < count; ++k)
        memcpy(taken + k, (const char *)(values + k) + sizeof(double) * (size_t)lane,
               sizeof(double));
}

/* `count` values, `step` apart. The remaining lanes repeat the last, so that they stay valid. */
EOS_INLINE eos_real eos_load(const double *values, size_t step, int count)
{
    eos_real a = eos_splat(values[0]);
    if (step == 1 && count == EOS_LANES)
        memcpy(&a, values, sizeof a);
    else if (step != 0)
        for (int lane = 1; lane < EOS_LANES; ++lane)
            eos_set_lane(&a, lane, values[(size_t)(lane < count ? lane : count - 1) * step]);
    return a;
}

/* values[places[lane]] in each lane. The vector is put together in registers: a load that follows
 * narrower stores would have to wait for them. */
EOS_INLINE eos_real eos_gather(const double *values, const int *places)
{
#define EOS_TWO_FROM(lane) values[places[lane]], values[places[lane + 1]]
#if EOS_LANES == 8
    const eos_real a = {EOS_TWO_FROM(0), EOS_TWO_FROM(2), EOS_TWO_FROM(4), EOS_TWO_FROM(6)};
#elif EOS_LANES == 4
    const eos_real a = {EOS_TWO_FROM(0), EOS_TWO_FROM(2)};
#elif EOS_LANES == 2
    const eos_real a = {EOS_TWO_FROM(0)};
#else
    const eos_real a = values[places[0]];
#endif
    return a;
}

/* The whole part of values from 0 to 2^31, both as `places` and as the result. */
EOS_INLINE eos_real eos_whole_part(eos_real a, int *places)
{
#if EOS_LANES == 1
    return *places = (int)a;
#else
    typedef int eos_ints __attribute__((vector_size(sizeof(int) * EOS_LANES)));
    const eos_ints whole = __builtin_convertvector(a, eos_ints);
    memcpy(places, &whole, sizeof whole);
    return __builtin_convertvector(whole, eos_real);
#endif
}

EOS_INLINE void eos_store(double *values, eos_real a, int count)
{
    if (count == EOS_LANES)
        memcpy(values, &a, sizeof a);
    else
        for (int lane = 0; lane < count; ++lane)
            values[lane] = eos_lane(a, lane);
}

#endif
