#ifndef EOS_MODEL_TABLE_H
#define EOS_MODEL_TABLE_H

typedef struct eos_kernel eos_kernel;
typedef struct eos_own_gas eos_own_gas;

/* All that the solvers know of a model. A pure fluid needs the first two kernels, and a mixture
 * the other two. */
typedef struct eos_model_table {
    const eos_kernel *derivatives, *isotherm, *fugacity, *hessian;
    int components;
    int has_loop;               /* whether isotherms have a van der Waals loop */
    int false_loops;            /* whether they may be stable again inside the two-phase region */
    double critical_beta;       /* the exponent with which the coexisting densities meet */
    const eos_own_gas *own_gas; /* NULL unless the model declares its ideal gas */
} eos_model_table;

#endif
