/* Dense linear algebra on row-major matrices of eos_real. Each lane pivots for itself. */
#ifndef EOS_LINEAR_H
#define EOS_LINEAR_H

#include "simd.h"

EOS_INLINE void eos_swap_where(eos_mask where, eos_real *a, eos_real *b)
{
    const eos_real first = *a;
    *a = eos_select(where, *b, first);
    *b = eos_select(where, first, *b);
}

/* Swaps a later row into row k where its entry in column k is much the larger, and returns the
 * number of that row. Tolerating a factor of four spares nearly every swap. */
EOS_HELPER eos_real eos_pivot(int n, eos_real *matrix, int k)
{
    eos_real chosen = eos_splat(k), largest = 4.0 * eos_abs(matrix[k * n + k]);
    for (int row = k + 1; row < n; ++row) {
        const eos_real size = eos_abs(matrix[row * n + k]);
        chosen = eos_select(size > largest, eos_splat(row), chosen);
        largest = eos_max(largest, size);
    }
    if (eos_any(chosen != (double)k))
        for (int row = k + 1; row < n; ++row)
            for (int column = 0; column < n; ++column)
                eos_swap_where(chosen == (double)row, &matrix[k * n + column],
                               &matrix[row * n + column]);
    return chosen;
}

/* Replaces `vector` by the solution of matrix * solution = vector, and destroys `matrix`. */
EOS_HELPER void eos_solve_linear(int n, eos_real *matrix, eos_real *vector)
{
    for (int k = 0; k < n; ++k) {
        const eos_real chosen = eos_pivot(n, matrix, k);
        if (eos_any(chosen != (double)k))
            for (int row = k + 1; row < n; ++row)
                eos_swap_where(chosen == (double)row, &vector[k], &vector[row]);
        matrix[k * n + k] = 1.0 / matrix[k * n + k];
        for (int row = k + 1; row < n; ++row) {
            const eos_real factor = matrix[row * n + k] * matrix[k * n + k];
            for (int column = k + 1; column < n; ++column)
                matrix[row * n + column] -= factor * matrix[k * n + column];
            vector[row] -= factor * vector[k];
        }
    }
    for (int k = n - 1; k >= 0; --k) {
        for (int column = k + 1; column < n; ++column)
            vector[k] -= matrix[k * n + column] * vector[column];
        vector[k] *= matrix[k * n + k];
    }
}

/* Inverts `matrix` in place, by Gauss-Jordan elimination. `chosen` is n values of scratch. */
EOS_HELPER void eos_invert(int n, eos_real *matrix, eos_real *chosen)
{
    for (int k = 0; k < n; ++k) {
        chosen[k] = eos_pivot(n, matrix, k);
        const eos_real inverse = 1.0 / matrix[k * n + k];
        matrix[k * n + k] = eos_splat(1.0);
        for (int column = 0; column < n; ++column)
            matrix[k * n + column] *= inverse;
        for (int row = 0; row < n; ++row) {
            if (row == k)
                continue;
            const eos_real factor = matrix[row * n + k];
            matrix[row * n + k] = eos_splat(0.0);
            for (int column = 0; column < n; ++column)
                matrix[row * n + column] -= factor * matrix[k * n + column];
        }
    }
    for (int k = n - 1; k >= 0; --k)
        if (eos_any(chosen[k] != (double)k))
            for (int other = k + 1; other < n; ++other)
                for (int row = 0; row < n; ++row)
                    eos_swap_where(chosen[k] == (double)other, &matrix[row * n + k],
                                   &matrix[row * n + other]);
}

#endif
