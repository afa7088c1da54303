/* Small dense problems, one at a time, on row-major matrices. */
#include "mixture/phase.c"

/* Replaces `vector` by the solution of matrix * solution = vector, and destroys `matrix`.
 * `other` is a second right-hand side. */
EOS_INLINE void eos_mix_solve_pair(int n, double *matrix, double *vector, double *other)
{
    for (int k = 0; k < n; ++k) {
        int pivot = k;
        for (int row = k + 1; row < n; ++row)
            if (fabs(matrix[row * n + k]) > fabs(matrix[pivot * n + k]))
                pivot = row;
        for (int column = k; pivot != k && column < n + 2; ++column) {
            double *const side = column == n ? vector : other;
            double *const a = column < n ? &matrix[k * n + column] : &side[k];
            double *const b = column < n ? &matrix[pivot * n + column] : &side[pivot];
            const double first = *a;
            *a = *b, *b = first;
        }
        matrix[k * n + k] = 1.0 / matrix[k * n + k];
        for (int row = k + 1; row < n; ++row) {
            const double factor = matrix[row * n + k] * matrix[k * n + k];
            for (int column = k + 1; column < n; ++column)
                matrix[row * n + column] -= factor * matrix[k * n + column];
            vector[row] -= factor * vector[k];
            other[row] -= factor * other[k];
        }
    }
    for (int k = n - 1; k >= 0; --k) {
        for (int column = k + 1; column < n; ++column) {
            vector[k] -= matrix[k * n + column] * vector[column];
            other[k] -= matrix[k * n + column] * other[column];
        }
        vector[k] *= matrix[k * n + k];
        other[k] *= matrix[k * n + k];
    }
}

/* Solves (diagonal I + S M S) u = u, with S = diag(s), if that matrix is positive definite. */
static int eos_mix_solve_definite(const double *M, const double *s, double diagonal, double *u)
{
    double L[EOS_N][EOS_N], scaled[EOS_N], inverse[EOS_N];
    for (int i = 0; i < EOS_N; ++i) {
        double pivot = diagonal + s[i] * s[i] * M[i * EOS_N + i];
        for (int j = 0; j < i; ++j) {
            scaled[j] = s[i] * s[j] * M[i * EOS_N + j];
            for (int k = 0; k < j; ++k)
                scaled[j] -= scaled[k] * L[j][k];
            L[i][j] = scaled[j] * inverse[j];
            pivot -= scaled[j] * L[i][j];
        }
        if (!(pivot > 0.0))
            return 0;
        inverse[i] = 1.0 / pivot;
    }
    for (int i = 0; i < EOS_N; ++i)
        for (int j = 0; j < i; ++j)
            u[i] -= L[i][j] * u[j];
    for (int i = EOS_N - 1; i >= 0; --i) {
        u[i] *= inverse[i];
        for (int j = i + 1; j < EOS_N; ++j)
            u[i] -= L[j][i] * u[j];
    }
    return 1;
}

/* Newton's step for minimising in variables n_i with the given gradient and the Hessian
 * delta_ij / s_i^2 + M_ij, which is shifted if the step would not lead downhill. It is given as
 * dn_i / s_i^2, which stays exact however small s_i is. */
static void eos_mix_descend(const double *M, const double *s, const double *gradient, double *step)
{
    double u[EOS_N], shift = 0.0;
    for (int i = 0; i < EOS_N; ++i)
        u[i] = -s[i] * gradient[i];
    while (!eos_mix_solve_definite(M, s, 1.0 + shift, u) && shift < 1e30)
        shift = shift > 0.0 ? 10.0 * shift : 1e-13;
    for (int i = 0; i < EOS_N; ++i)
        u[i] *= s[i];
    for (int i = 0; i < EOS_N; ++i)
        step[i] = -(gradient[i] + eos_mix_dot(M + i * EOS_N, u)) / (1.0 + shift);
}

static void eos_mix_rotate(double *a, double *b, int stride, double cosine, double sine)
{
    for (int k = 0; k < EOS_N * stride; k += stride) {
        const double first = a[k];
        a[k] = cosine * first - sine * b[k];
        b[k] = sine * first + cosine * b[k];
    }
}

/* The least eigenvalue of a symmetric matrix, which is destroyed, and its unit eigenvector.
 * Jacobi's method. */
static double eos_mix_least_eigenvalue(double *A, double *vector)
{
    double vectors[EOS_N][EOS_N];
    for (int i = 0; i < EOS_N; ++i)
        eos_mix_set_pure(vectors[i], i);
    for (int sweep = 0, rotated = 1; rotated && sweep < 50; ++sweep) {
        rotated = 0;
        for (int i = 0; i < EOS_N; ++i)
            for (int j = 0; j < i; ++j) {
                const double off = A[i * EOS_N + j], gap = A[j * EOS_N + j] - A[i * EOS_N + i];
                if (!(fabs(off) > 1e-16))
                    continue;
                const double tangent = 2.0 * off / (gap + copysign(hypot(gap, 2.0 * off), gap));
                const double cosine = 1.0 / sqrt(1.0 + tangent * tangent), sine = tangent * cosine;
                eos_mix_rotate(A + i * EOS_N, A + j * EOS_N, 1, cosine, sine);
                eos_mix_rotate(A + i, A + j, EOS_N, cosine, sine);
                eos_mix_rotate(vectors[i], vectors[j], 1, cosine, sine);
                A[i * EOS_N + j] = A[j * EOS_N + i] = 0.0;
                rotated = 1;
            }
    }
    int least = 0;
    for (int i = 1; i < EOS_N; ++i)
        if (A[i * EOS_N + i] < A[least * EOS_N + least])
            least = i;
    memcpy(vector, vectors[least], sizeof vectors[least]);
    return A[least * EOS_N + least];
}
