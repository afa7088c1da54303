/* The limits of metastability: the first zero of dp/drho inwards from each coexisting phase. */
#include "pure/isotherm.h"

/* The spinodal's density on the side of the liquid where that mask holds, and else of the vapour.
 * Small steps keep it from passing over to a false branch inside the dome. */
EOS_INTERNAL eos_real eos_find_spinodal(eos_solver *solver, const eos_dome *dome, eos_mask liquid,
                                        eos_mask wanted, eos_real *rho)
{
    const eos_real width = dome->liquid - dome->vapor, stride = 0.04 * width;
    const eos_real sign = eos_select(liquid, eos_splat(1.0), eos_splat(-1.0));
    const eos_real vapor = eos_max(dome->vapor, eos_splat(1e-200));
    const eos_real start = eos_select(liquid, dome->liquid, vapor);
    eos_search search = eos_search_start(start, vapor, dome->liquid, wanted);
    eos_set_temperature(solver, dome->T);
    while (eos_any(search.active)) {
        const eos_point point = eos_isotherm_at(solver, search.x);
        const eos_real step = -search.x * point.D / point.E;
        const eos_mask settled = eos_abs(step) < EOS_NEWTON_TOLERANCE * eos_min(search.x, width);
        eos_search_step(&search, sign * point.D, step, settled, search.x - stride,
                        search.x + stride);
    }
    *rho = search.x;
    return search.status;
}
