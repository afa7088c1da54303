/* Marks the functions that Python calls. Those that take `count` states have one composition after
 * another in x, and write result k of state n to out[k * count + n]. */
#include <stdlib.h>

#if defined(_WIN32)
#define PROBE_VISIBLE __declspec(dllexport)
#elif defined(__GNUC__)
#define PROBE_VISIBLE __attribute__((visibility("default")))
#else
#define PROBE_VISIBLE
#endif

/* With a prototype, since users' own warnings are in force. */
#ifdef __cplusplus
#define PROBE(signature) extern "C" PROBE_VISIBLE signature; signature
#else
#define PROBE(signature) PROBE_VISIBLE signature; signature
#endif
