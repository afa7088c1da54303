#ifndef EOS_MIXTURE_ESTIMATES_H
#define EOS_MIXTURE_ESTIMATES_H

/* Rough figures for one pure component, found from the model. They are private to the solvers. */
typedef struct eos_component_scales {
    double temperature;      /* critical; 0 if it never condenses */
    double pressure;         /* critical */
    double slope;            /* of ln(vapour pressure) against -(critical temperature) / T */
    double critical_packing; /* density over the model's maximum */
    double liquid_packing;
    double volume; /* at the maximum density, over that of the smallest component */
    /* The volume if the mixture holds a polymer, whose mole fraction says little; or else 1. */
    double size;
} eos_component_scales;

#endif
