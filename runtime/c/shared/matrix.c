/* Dense problems, one at a time, on row-major matrices. */
#include "shared/substance.h"

EOS_INLINE void eos_swap(int count, int stride, double *a, double *b)
{
    for (int k = 0; k < count * stride; k += stride) {
        const double first = a[k];
        a[k] = b[k], b[k] = first;
    }
}

/* Replaces each of the right-hand `sides`, which lie one after another, by its solution. The matrix
 * is destroyed. */
EOS_INTERNAL void eos_solve_dense(int n, double *matrix, int sides, double *vectors)
{
    for (int k = 0; k < n; ++k) {
        double *const top = matrix + k * n;
        int pivot = k;
        for (int row = k + 1; row < n; ++row)
            if (fabs(matrix[row * n + k]) > fabs(matrix[pivot * n + k]))
                pivot = row;
        if (pivot != k) {
            eos_swap(n - k, 1, top + k, matrix + pivot * n + k);
            eos_swap(sides, n, vectors + k, vectors + pivot);
        }
        const double inverse = top[k] = 1.0 / top[k];
        for (int row = k + 1; row < n; ++row) {
            double *const below = matrix + row * n;
            const double factor = below[k] * inverse;
            if (factor == 0.0)
                continue;
            for (int column = k + 1; column < n; ++column)
                below[column] -= factor * top[column];
            for (double *side = vectors; side < vectors + sides * n; side += n)
                side[row] -= factor * side[k];
        }
    }
    for (double *side = vectors; side < vectors + sides * n; side += n)
        for (int k = n - 1; k >= 0; --k) {
            const double *const row = matrix + k * n;
            side[k] = (side[k] - eos_dot(n - k - 1, row + k + 1, side + k + 1)) * row[k];
        }
}

/* Solves (diagonal I + S M S) u = u, with S = diag(s), if that matrix is positive definite. */
static int eos_solve_definite(int n, const double *M, const double *s, double diagonal, double *u,
                              eos_scratch scratch)
{
    /* L D L', with the inverse of D on the diagonal. */
    double *const L = eos_take_doubles(&scratch, n * n), *const LD = eos_take_doubles(&scratch, n);
    for (int i = 0; i < n; ++i) {
        double pivot = diagonal + s[i] * s[i] * M[i * n + i];
        for (int j = 0; j < i; ++j) {
            LD[j] = s[i] * s[j] * M[i * n + j] - eos_dot(j, LD, L + j * n);
            L[i * n + j] = LD[j] * L[j * n + j];
            pivot -= LD[j] * L[i * n + j];
        }
        if (!(pivot > 0.0))
            return 0;
        L[i * n + i] = 1.0 / pivot;
    }
    for (int i = 0; i < n; ++i)
        u[i] -= eos_dot(i, L + i * n, u);
    for (int i = n - 1; i >= 0; --i) {
        u[i] *= L[i * n + i];
        for (int j = i + 1; j < n; ++j)
            u[i] -= L[j * n + i] * u[j];
    }
    return 1;
}

/* Newton's step for minimising in variables n_i with the given gradient and the Hessian
 * delta_ij / s_i^2 + M_ij, which is shifted if the step would not lead downhill. It is given as
 * dn_i / s_i^2, which stays exact however small s_i is. */
EOS_INTERNAL void eos_descend(int n, const double *M, const double *s, const double *gradient,
                              double *step, eos_scratch scratch)
{
    double *const u = eos_take_doubles(&scratch, n), shift = 0.0;
    for (int i = 0; i < n; ++i)
        u[i] = -s[i] * gradient[i];
    while (!eos_solve_definite(n, M, s, 1.0 + shift, u, scratch) && shift < 1e30)
        shift = shift > 0.0 ? 10.0 * shift : 1e-13;
    for (int i = 0; i < n; ++i)
        u[i] *= s[i];
    for (int i = 0; i < n; ++i)
        step[i] = -(gradient[i] + eos_dot(n, M + i * n, u)) / (1.0 + shift);
}

static void eos_rotate(int n, double *a, double *b, int stride, double cosine, double sine)
{
    for (int k = 0; k < n * stride; k += stride) {
        const double first = a[k];
        a[k] = cosine * first - sine * b[k];
        b[k] = sine * first + cosine * b[k];
    }
}

/* The least eigenvalue of a symmetric matrix, which is destroyed, and its unit eigenvector.
 * Jacobi's method. */
EOS_INTERNAL double eos_least_eigenvalue(int n, double *A, double *vector, eos_scratch scratch)
{
    double *const vectors = eos_take_doubles(&scratch, n * n);
    for (int k = 0; k < n * n; ++k)
        vectors[k] = k % (n + 1) == 0;
    for (int sweep = 0, rotated = 1; rotated && sweep < 50; ++sweep) {
        rotated = 0;
        for (int i = 0; i < n; ++i)
            for (int j = 0; j < i; ++j) {
                const double off = A[i * n + j], gap = A[j * n + j] - A[i * n + i];
                if (!(fabs(off) > EOS_LAST_DIGIT))
                    continue;
                const double tangent = 2.0 * off / (gap + copysign(hypot(gap, 2.0 * off), gap));
                const double cosine = 1.0 / sqrt(1.0 + tangent * tangent), sine = tangent * cosine;
                eos_rotate(n, A + i * n, A + j * n, 1, cosine, sine);
                eos_rotate(n, A + i, A + j, n, cosine, sine);
                eos_rotate(n, vectors + i * n, vectors + j * n, 1, cosine, sine);
                A[i * n + j] = A[j * n + i] = 0.0;
                rotated = 1;
            }
    }
    int least = 0;
    for (int i = 1; i < n; ++i)
        if (A[i * n + i] < A[least * n + least])
            least = i;
    eos_copy(n, vectors + least * n, vector);
    return A[least * n + least];
}
