/* From the six derivatives of alphar and the ideal gas to the properties of a phase. */
#include "shared/substance.h"

/* Fills EOS_PROPERTIES rows, and gives the mean of ln phi. Give p if it is known, and NaN if not:
 * in a liquid at low pressure 1 + Ar01 has few digits. */
EOS_INTERNAL eos_real eos_fill_properties(const eos_substance *substance, eos_real T, eos_real rho,
                                          eos_real p, const eos_real *x, const eos_real *Ar,
                                          eos_real *rows)
{
    const double R = substance->model->gas_constant;
    const eos_ideal_values ideal = eos_ideal_gas_at(substance, T, rho, x);
    const eos_real RT = R * T, Ar00 = Ar[EOS_AR00], Ar01 = Ar[EOS_AR01], Ar10 = Ar[EOS_AR10];
    const eos_real D = eos_stiffness(Ar), N = eos_thermal_pressure(Ar);
    const eos_real per_D = 1.0 / D, per_ideal_p = 1.0 / (rho * RT), cv = ideal.cv - Ar[EOS_AR20];
    /* N - D, without the ones that would cancel in a dilute gas. */
    const eos_real excess = -(Ar01 + Ar[EOS_AR02] + Ar[EOS_AR11]);
    const eos_mask given = eos_is_finite(p);
    const eos_real Z = eos_select(given, p * per_ideal_p, 1.0 + Ar01);
    const eos_mask dense = Z < 0.5;
    const eos_real ln_Z = eos_select(dense, eos_log(eos_select(dense, Z, eos_splat(1.0))),
                                     eos_log1p(eos_select(dense, eos_splat(0.0), Ar01)));

    rows[EOS_ROW(T)] = T;
    rows[EOS_ROW(rho)] = rho;
    rows[EOS_ROW(p)] = eos_select(given, p, rho * RT * Z);
    rows[EOS_ROW(Z)] = Z;
    rows[EOS_ROW(u)] = RT * (ideal.u + Ar10);
    rows[EOS_ROW(h)] = RT * (ideal.u + Ar10 + Z);
    rows[EOS_ROW(s)] = R * (ideal.u + Ar10 - ideal.a - Ar00);
    rows[EOS_ROW(a)] = RT * (ideal.a + Ar00);
    rows[EOS_ROW(g)] = RT * (ideal.a + Ar00 + Z);
    rows[EOS_ROW(cv)] = R * cv;
    rows[EOS_ROW(cp)] = R * (cv + N * N * per_D);
    rows[EOS_ROW(w)] = eos_sqrt(RT * (D * cv + N * N) / (cv * ideal.molar_mass));
    rows[EOS_ROW(joule_thomson)] = T * per_ideal_p * excess / (D * cv + N * N);
    rows[EOS_ROW(compressibility)] = per_ideal_p * per_D;
    rows[EOS_ROW(expansivity)] = N * per_D / T;
    rows[EOS_ROW(molar_mass)] = ideal.molar_mass;
    rows[EOS_ROW(p_res)] = rho * RT * Ar01;
    rows[EOS_ROW(u_res)] = RT * Ar10;
    rows[EOS_ROW(h_res)] = RT * (Ar10 + Ar01);
    rows[EOS_ROW(s_res)] = R * (Ar10 - Ar00);
    rows[EOS_ROW(a_res)] = RT * Ar00;
    rows[EOS_ROW(g_res)] = RT * (Ar00 + Ar01);
    rows[EOS_ROW(cv_res)] = -R * Ar[EOS_AR20];
    rows[EOS_ROW(cp_res)] = R * (Ar01 - Ar[EOS_AR11] - Ar[EOS_AR20] + N * excess * per_D);
    return Ar00 + Ar01 - ln_Z;
}
