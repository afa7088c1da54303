/* Newton's method for a system of equations, with steps that its owner may shorten. */
#include "shared/substance.h"

/* Returns whether it converged. If so, the equations were last linearised within the tolerance of
 * the v that is left, and `step` is followed by the derivatives of v in the parameters. */
EOS_INTERNAL int eos_solve_equations(eos_equations *equations, int iterations, double *v,
                                     double *step, eos_scratch scratch)
{
    const int n = equations->size, sides = 1 + equations->parameters;
    double *const jacobian = eos_take_doubles(&scratch, n * n);
    double last_size = EOS_INFINITY, last_residual = EOS_INFINITY;
    for (; iterations >= 0; --iterations) {
        double safe = 1.0, residual = 0.0;
        if (!equations->linearise(equations, v, step, jacobian, scratch))
            return 0;
        for (int k = 0; k < n; ++k)
            residual = eos_larger(residual, fabs(step[k]));
        for (int k = 0; k < sides * n; ++k)
            step[k] = -step[k];
        eos_solve_dense(n, jacobian, sides, step);
        const double size = equations->measure(equations, v, step, &safe);
        if (!isfinite(size + residual))
            return 0;
        /* Next to a singular point, rounding in the residuals keeps the steps from getting small.
         */
        const double level = equations->residual_tolerance;
        if (residual < 1e-3 * level || (residual < level && last_residual < level))
            return 1;
        for (int k = 0; k < n; ++k)
            v[k] += safe * step[k];
        if (size < equations->tolerance || (size < equations->noisy && size > 0.5 * last_size))
            return 1;
        last_size = size, last_residual = residual;
    }
    return 0;
}
