#ifndef EOS_MODEL_HEAD_H
#define EOS_MODEL_HEAD_H

/* How every prepared model begins, so that solvers can read it without knowing the rest. */
typedef struct eos_model_head {
    double critical_temperature; /* K; NaN unless the model has a closed form */
    double critical_density;     /* mol/m3; likewise */
    double gas_constant;         /* J/(mol K) */
    double min_temperature;      /* K; with the next two, the range in which the model holds */
    double max_temperature;      /* K */
    double max_pressure;         /* Pa */
    double violated;             /* the first requirement to fail, from 1; or 0 */
} eos_model_head;

#endif
