/* What stands between the host and each public function.
 *
 * The work of eos_name is done by eos_name_body, which is marked with the bytes of scratch memory
 * that it takes. From that the export writes eos_name, which keeps them on the stack, and
 * eos_name_in, which is given them. Both shield the host's floating-point environment. */
#ifndef EOS_ENTRY_H
#define EOS_ENTRY_H

#include <fenv.h>

#include "workspace.h"

/* Being a call, a body's arithmetic cannot be moved out from between eos_enter and eos_leave. */
#define EOS_BODY(workspace_bytes) EOS_KERNEL

#define EOS_LARGER(a, b) ((a) > (b) ? (a) : (b))
#define EOS_DOUBLES(bytes) (((bytes) + sizeof(double) - 1) / sizeof(double))

/* The solvers compute with NaN and infinity. eos_enter turns traps off and rounds to nearest, and
 * eos_leave puts back the host's settings and flags. */
#if defined(__GNUC__) && defined(__SSE2_MATH__) && defined(__x86_64__) && !defined(_WIN32)

/* One register holds it all here. <fenv.h> would save the x87 too, which takes as long as a flash.
 */
typedef unsigned eos_host;
enum { EOS_USUAL_MXCSR = 0x1f80, EOS_MXCSR_FLAGS = 0x3f };

EOS_INLINE void eos_enter(eos_host *host)
{
    const eos_host usual = EOS_USUAL_MXCSR;
    __asm__ volatile("stmxcsr %0" : "=m"(*host) : : "memory");
    if ((*host | EOS_MXCSR_FLAGS) != (usual | EOS_MXCSR_FLAGS))
        __asm__ volatile("ldmxcsr %0" : : "m"(usual) : "memory");
}

EOS_INLINE int eos_leave(const eos_host *host, int status)
{
    __asm__ volatile("ldmxcsr %0" : : "m"(*host) : "memory");
    return status;
}

#else

typedef fenv_t eos_host;

EOS_INLINE void eos_enter(eos_host *host)
{
    feholdexcept(host);
#ifdef FE_TONEAREST
    fesetround(FE_TONEAREST);
#endif
}

EOS_INLINE int eos_leave(const eos_host *host, int status)
{
    fesetenv(host);
    return status;
}

#endif

#endif
