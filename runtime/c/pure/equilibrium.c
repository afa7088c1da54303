/* The overall properties of one phase or two, and equilibrium at a given T and rho. */
#include "pure/solver.h"

EOS_INTERNAL void eos_one_phase(const eos_solver *solver, const eos_bulk *bulk, eos_real *out)
{
    const eos_real *const state = bulk->rows, rho = state[EOS_ROW(rho)];
    out[EOS_OVERALL(T)] = state[EOS_ROW(T)];
    out[EOS_OVERALL(p)] = state[EOS_ROW(p)];
    out[EOS_OVERALL(u)] = state[EOS_ROW(u)];
    out[EOS_OVERALL(h)] = state[EOS_ROW(h)];
    out[EOS_OVERALL(s)] = state[EOS_ROW(s)];
    out[EOS_OVERALL(cv)] = state[EOS_ROW(cv)];
    out[EOS_OVERALL(w)] = state[EOS_ROW(w)];
    out[EOS_OVERALL(n_phases)] = eos_splat(1.0);
    out[EOS_SLOPE(dp_dt)] = rho * EOS_R(solver) * eos_thermal_pressure(bulk->Ar);
    out[EOS_SLOPE(dp_drho)] = state[EOS_ROW(T)] * EOS_R(solver) * eos_stiffness(bulk->Ar);
    out[EOS_OVERALL(vapor_fraction)] = eos_dome_is_unknown(solver)
                                           ? eos_splat(EOS_NAN)
                                           : eos_as_real(eos_not(rho > solver->curve->rhoc));
    out[EOS_OVERALL(rho)] = out[EOS_OVERALL(rho_vapor)] = out[EOS_OVERALL(rho_liquid)] = rho;
}

/* What a phase adds to the overall cv, given the slope dp/dT of the vapour pressure: its own, and
 * the heat that goes into keeping it saturated. */
EOS_INLINE eos_real eos_saturated_cv(double R, const eos_bulk *phase, eos_real slope)
{
    const eos_real *Ar = phase->Ar, D = 1.0 + 2.0 * Ar[EOS_AR01] + Ar[EOS_AR02];
    const eos_real lag = slope / (R * phase->rows[EOS_ROW(rho)]) - eos_thermal_pressure(Ar);
    return phase->rows[EOS_ROW(cv)] + R * lag * lag / D;
}

/* Overwrites the marked lanes of `out` with two phases, of which `fraction` is vapour. */
EOS_INTERNAL void eos_two_phases(double R, const eos_bulk *liquid, const eos_bulk *vapor,
                                 eos_real fraction, eos_mask where, eos_real *out)
{
    const eos_real *l = liquid->rows, *v = vapor->rows, T = l[EOS_ROW(T)], rest = 1.0 - fraction;
    const eos_real v_l = 1.0 / l[EOS_ROW(rho)], v_v = 1.0 / v[EOS_ROW(rho)];
    const eos_real volume = rest * v_l + fraction * v_v;
    const eos_real slope = (v[EOS_ROW(h_res)] - l[EOS_ROW(h_res)]) / (T * (v_v - v_l));
    const eos_real cv =
        rest * eos_saturated_cv(R, liquid, slope) + fraction * eos_saturated_cv(R, vapor, slope);
    eos_real both[EOS_EQUILIBRIUM_WIDTH];
    both[EOS_OVERALL(T)] = T;
    both[EOS_OVERALL(rho)] = 1.0 / volume;
    both[EOS_OVERALL(p)] = l[EOS_ROW(p)];
    both[EOS_OVERALL(u)] = rest * l[EOS_ROW(u)] + fraction * v[EOS_ROW(u)];
    both[EOS_OVERALL(h)] = rest * l[EOS_ROW(h)] + fraction * v[EOS_ROW(h)];
    both[EOS_OVERALL(s)] = rest * l[EOS_ROW(s)] + fraction * v[EOS_ROW(s)];
    both[EOS_OVERALL(cv)] = cv;
    both[EOS_OVERALL(w)] = slope * volume * eos_sqrt(T / (cv * l[EOS_ROW(molar_mass)]));
    both[EOS_OVERALL(n_phases)] = eos_splat(2.0);
    both[EOS_SLOPE(dp_dt)] = slope, both[EOS_SLOPE(dp_drho)] = eos_splat(0.0);
    both[EOS_OVERALL(vapor_fraction)] = fraction;
    both[EOS_OVERALL(rho_vapor)] = v[EOS_ROW(rho)];
    both[EOS_OVERALL(rho_liquid)] = l[EOS_ROW(rho)];
    for (int k = 0; k < EOS_EQUILIBRIUM_WIDTH; ++k)
        out[k] = eos_select(where, both[k], out[k]);
}

/* Fills the rows of eos_equilibrium at T and rho. */
EOS_INTERNAL eos_real eos_equilibrate(eos_solver *solver, eos_real T, eos_real rho, eos_mask wanted,
                                      eos_real *out)
{
    const eos_coexistence_curve *curve = solver->curve;
    const eos_real unknown = eos_splat(EOS_NAN);
    eos_real status = eos_splat(0.0);
    eos_mask inside = wanted & (T > 0.0) & (T < curve->Tc) & (rho > 0.0);
    eos_dome dome = {T, unknown, rho, rho, unknown, status};
    if (eos_any(inside)) {
        const eos_estimate estimate = eos_estimate_dome(solver, T);
        const eos_real level = eos_log(rho / curve->rhoc), slack = 1.0 + 4.0 * estimate.error;
        const eos_mask clear = (level > slack * estimate.ln_liquid)
                               | (level < slack * (estimate.ln_liquid - estimate.dome.gap));
        inside = inside & eos_not(clear & (estimate.error < EOS_TRUSTED_ESTIMATE));
    }
    if (eos_any(inside)) {
        dome = eos_coexist(solver, T, inside);
        status = eos_select(inside, dome.status, status);
        inside = inside & (status == 0.0) & (rho > dome.vapor) & (rho < dome.liquid);
        status = eos_fail(status, inside & (dome.vapor < DBL_MIN), EOS_OUT_OF_RANGE);
    }
    eos_bulk first, vapor;
    eos_set_bulk(solver, T, eos_select(inside, dome.liquid, rho),
                 eos_select(inside, dome.p, unknown), &first);
    eos_one_phase(solver, &first, out);
    if (eos_any(inside)) {
        const eos_real fraction =
            dome.vapor * (dome.liquid - rho) / (rho * (dome.liquid - dome.vapor));
        eos_set_bulk(solver, T, eos_select(inside, dome.vapor, rho), dome.p, &vapor);
        eos_two_phases(EOS_R(solver), &first, &vapor, fraction, inside, out);
        out[EOS_OVERALL(rho)] = rho;
        status = eos_first_failure(status, vapor.status);
    }
    status = eos_first_failure(status, eos_confirm_one_phase(solver, first.rows, wanted));
    /* Outside the dome, only a false loop at high density is unstable. */
    status = eos_fail(status, eos_not(inside) & (eos_stiffness(first.Ar) < -EOS_UNSTABLE_SLOPE),
                      EOS_UNSTABLE);
    return eos_select(eos_has_values(first.status), eos_first_failure(status, first.status),
                      first.status);
}
