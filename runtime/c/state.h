#ifndef EOS_STATE_STRUCT_H
#define EOS_STATE_STRUCT_H

/* Which root is meant. A liquid or a vapour may be metastable. Above Tc all three are the same. */
enum eos_phase { EOS_STABLE, EOS_LIQUID, EOS_VAPOR };

/* What a flash is given. Q is the vapour fraction, by moles. Those after it are for pure fluids. */
enum eos_pair {
    EOS_T_P,
    EOS_T_RHO,
    EOS_P_H,
    EOS_P_S,
    EOS_RHO_U,
    EOS_T_Q,
    EOS_P_Q,
    EOS_P_RHO,
    EOS_H_S,
    EOS_RHO_S,
    EOS_RHO_H,
    EOS_T_S
};

/* What a partial derivative may be of, be taken in, or hold constant. */
enum eos_variable {
    EOS_TEMPERATURE,
    EOS_PRESSURE,
    EOS_DENSITY,
    EOS_ENERGY,
    EOS_ENTHALPY,
    EOS_ENTROPY
};

/* One homogeneous phase. What needs a heat capacity or a molar mass that was not given is NaN, and
 * so is what does not exist: w in an unstable state, or ln_phi unless the pressure is positive. */
typedef struct eos_state {
    double T;               /* K */
    double rho;             /* mol/m3 */
    double p;               /* Pa */
    double Z;               /* p/(rho R T) */
    double u;               /* internal energy, J/mol */
    double h;               /* enthalpy, J/mol */
    double s;               /* entropy, J/(mol K) */
    double a;               /* Helmholtz energy, J/mol */
    double g;               /* Gibbs energy, J/mol */
    double cv;              /* J/(mol K) */
    double cp;              /* J/(mol K) */
    double w;               /* speed of sound, m/s */
    double joule_thomson;   /* dT/dp at constant h, K/Pa */
    double compressibility; /* d(ln rho)/dp at constant T, 1/Pa */
    double expansivity;     /* -d(ln rho)/dT at constant p, 1/K */
    double molar_mass;      /* kg/mol */
    /* Each less its value for the ideal gas at the same T, rho and x. */
    double p_res, u_res, h_res, s_res, a_res, g_res, cv_res, cp_res;
    double x[EOS_COMPONENTS];      /* mole fractions */
    double ln_phi[EOS_COMPONENTS]; /* logarithms of the fugacity coefficients */
} eos_state;

#endif
