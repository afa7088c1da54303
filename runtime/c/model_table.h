#ifndef EOS_MODEL_TABLE_H
#define EOS_MODEL_TABLE_H

typedef struct eos_kernel eos_kernel;

/* All that the solvers know of a model. A pure fluid needs the first two kernels, and a mixture
 * the other two. */
typedef struct eos_model_table {
    const eos_kernel *derivatives, *isotherm, *fugacity, *hessian;
    int components;
    int has_loop;         /* whether isotherms have a van der Waals loop */
    double critical_beta; /* the exponent with which the coexisting densities meet */
    double gas_constant;  /* J/(mol K) */
} eos_model_table;

#endif
