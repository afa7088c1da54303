/* The flash at any eos_pair: checks it, picks the method, and writes the result. */
#include "mixture/curves.h"
#include "mixture/split.h"

/* Follows two phases from the feed's dew or bubble point to a vapour fraction. Where that is met
 * twice, it therefore gives the state on the ordinary side of the retrograde region. */
static int eos_mix_follow_fraction(eos_mix_solver *solver, eos_mix_split *split,
                                   const eos_mix_specification *specifications, int dew,
                                   eos_scratch scratch)
{
    const double goal = specifications[1].value;
    const eos_mix_request request = {
        specifications[0].value, 0.0, split->z,
        dew * EOS_DEW + (specifications[0].quantity == EOS_MIX_P) * EOS_AT_PRESSURE};
    eos_mix_specification on_the_way[2] = {specifications[0], {EOS_MIX_Q, (double)dew}};
    eos_mix_amounts last = eos_mix_new_amounts(solver, &scratch);
    const int status =
        eos_mix_find_boundary(solver, request, split->phases[1], split->phases[0], scratch);
    if (status)
        return status;
    split->T = split->phases[0]->T, split->p = split->phases[0]->p;
    split->count = 2, split->fractions[0] = dew, split->fractions[1] = !dew;
    if (goal == dew)
        return EOS_OK;
    double reached = dew, stride = 0.25, T = split->T, p = split->p;
    for (int k = 0; k < 2; ++k)
        eos_mix_append(solver, split->phases[k]->ln_x, split->phases[k]->packing,
                       log(eos_larger(split->fractions[k], DBL_MIN)), &last);
    while (reached != goal && stride > EOS_LEAST_STEP) {
        on_the_way[1].value =
            fabs(goal - reached) < stride ? goal : reached + copysign(stride, goal - reached);
        if (eos_mix_constrain(solver, split, on_the_way, 0, scratch)
            && split->phases[0]->packing < split->phases[1]->packing) {
            reached = on_the_way[1].value, stride *= 2.0, T = split->T, p = split->p;
            eos_mix_save(solver, split, &last);
            continue;
        }
        stride *= 0.25, split->T = T, split->p = p;
        if (!eos_mix_realise(solver, &last, 1, split))
            break;
    }
    return reached == goal && eos_mix_conclude(solver, split, specifications, scratch)
               ? EOS_OK
               : EOS_NOT_CONVERGED;
}

static int eos_mix_flash_at_fraction(eos_mix_solver *solver, eos_mix_split *split,
                                     const eos_mix_specification *specifications,
                                     eos_scratch scratch)
{
    const double goal = specifications[1].value;
    int single = 1;
    for (int k = 0; k < 2; ++k) {
        const int dew = (goal >= 0.5) != k;
        const int status = eos_mix_follow_fraction(solver, split, specifications, dew, scratch);
        if (!status || goal == dew)
            return status;
        single &= status == EOS_SINGLE_PHASE;
    }
    return single ? EOS_SINGLE_PHASE : eos_mix_search(solver, split, specifications, scratch);
}

static int eos_mix_check_specification(eos_mix_solver *solver, eos_mix_specification given)
{
    const double value = given.value;
    switch (given.quantity) {
    case EOS_MIX_T: return eos_mix_check_t_p(value, 1.0);
    case EOS_MIX_P: return eos_mix_check_t_p(1.0, value);
    case EOS_MIX_RHO: return eos_mix_positive(value) ? EOS_OK : EOS_BAD_DENSITY;
    case EOS_MIX_Q: return value >= 0.0 && value <= 1.0 ? EOS_OK : EOS_BAD_ARGUMENT;
    default:
        return !isfinite(value)                             ? EOS_BAD_ARGUMENT
               : eos_has_heat_capacities(solver->substance) ? EOS_OK
                                                            : EOS_NO_IDEAL_GAS;
    }
}

static int eos_mix_solve_pair(eos_mix_solver *solver, eos_mix_split *split,
                              const eos_mix_specification *given, eos_scratch scratch)
{
    if (given[1].quantity == EOS_MIX_P)
        return eos_mix_flash(solver, given[0].value, given[1].value, split, scratch);
    if (given[1].quantity == EOS_MIX_Q)
        return eos_mix_flash_at_fraction(solver, split, given, scratch);
    if (given[1].quantity == EOS_MIX_RHO) {
        eos_mix_place(solver, split->phases[0], given[0].value, split->z, 0.0);
        if (given[1].value >= eos_mix_max_density(solver, split->phases[0]))
            return EOS_TOO_DENSE;
    }
    return eos_mix_search(solver, split, given, scratch);
}

/* The two quantities of an eos_pair to an eos_multiphase, as far as the phases that are allowed. */
EOS_INTERNAL int eos_mix_task_flash(eos_mix_solver *solver, eos_mix_request request, double *out,
                                    eos_scratch scratch)
{
    static const int quantities[EOS_P_Q + 1][2] = {
        {EOS_MIX_T, EOS_MIX_P}, {EOS_MIX_T, EOS_MIX_RHO}, {EOS_MIX_P, EOS_MIX_H},
        {EOS_MIX_P, EOS_MIX_S}, {EOS_MIX_RHO, EOS_MIX_U}, {EOS_MIX_T, EOS_MIX_Q},
        {EOS_MIX_P, EOS_MIX_Q}};
    const int most = request.option / EOS_PER_PHASE,
              pair = request.option % EOS_PER_PHASE / EOS_PER_PAIR;
    const eos_mix_specification given[2] = {{quantities[pair][0], request.a},
                                            {quantities[pair][1], request.b}};
    eos_mix_split split = eos_mix_new_split(solver, request.x, &scratch);
    int status = eos_mix_check_specification(solver, given[0]);
    if (status || (status = eos_mix_check_specification(solver, given[1]))
        || (status = eos_mix_solve_pair(solver, &split, given, scratch)))
        return status;
    while (split.count > most) {
        if (!(request.option & EOS_METASTABLE) || !eos_mix_drop_phase(solver, &split, scratch))
            return EOS_UNSTABLE;
        eos_mix_put_vapor_first(&split);
        if (pair != EOS_T_P && !eos_mix_constrain(solver, &split, given, 1, scratch))
            return EOS_UNSTABLE;
    }
    double *const fractions = out + EOS_PLACE(eos_multiphase, fractions);
    double *const states = out + EOS_PLACE(eos_multiphase, phases);
    eos_mix_sort(split.phases, split.fractions, split.count);
    eos_fill(EOS_MAX_PHASES, 0.0, fractions);
    eos_copy(split.count, split.fractions, fractions);
    eos_fill(most * EOS_MIX_STATE_WIDTH(solver), EOS_NAN, states);
    eos_mix_publish(solver, split.phases, split.count, states);
    const eos_mix_phase *const first = split.phases[0];
    const double R = EOS_R(solver), heating = first->Z - first->Ar[EOS_AR11];
    out[EOS_PLACE(eos_multiphase, cv)] = states[EOS_ROW(cv)];
    out[EOS_PLACE(eos_multiphase, w)] = states[EOS_ROW(w)];
    out[EOS_PLACE(eos_multiphase, dp_dt)] = first->rho * R * heating;
    out[EOS_PLACE(eos_multiphase, dp_drho)] = R * first->T * first->stiffness;
    double ideal_cv = 0.0;
    for (int k = 0; k < split.count; ++k) {
        const double *const state = states + k * EOS_MIX_STATE_WIDTH(solver);
        ideal_cv += fractions[k] * (state[EOS_ROW(cv)] - state[EOS_ROW(cv_res)]);
    }
    if (split.count > 1)
        eos_mix_respond(solver, &split, ideal_cv, out, scratch);
    return EOS_OK;
}
