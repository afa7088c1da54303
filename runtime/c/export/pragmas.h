/* Under -std=c99 GCC stops fusing multiplications with additions, which the kernels are tuned for.
 * Define EOS_NO_FMA to leave that choice to your own flags. */
#if defined(__GNUC__) && !defined(__clang__) && defined(__STRICT_ANSI__) && !defined(EOS_NO_FMA)
#pragma GCC optimize("fp-contract=fast")
#endif

/* The solvers are joined with one model here. */
#define EOS_JOINED

/* Where parts are left out, some of the helpers that they share go unused. */
#ifdef __GNUC__
#pragma GCC diagnostic ignored "-Wunused-function"
#endif

/* Masks are joined with & and |, also where they are plain truth values. */
#if defined(__clang__) && defined(__has_warning)
#if __has_warning("-Wbitwise-instead-of-logical")
#pragma clang diagnostic ignored "-Wbitwise-instead-of-logical"
#endif
#endif
