/* Where Newton's method starts a flash, from a coarse table of the saturated phases.
 *
 * A position counts the table's entries from the critical end, and may lie between two. */
#include "pure/solver.h"

/* Each from the third on is the liquid's, and is followed by the vapour's. */
enum eos_guess_column {
    EOS_GUESS_T,
    EOS_GUESS_LN_P,
    EOS_GUESS_LN_RHO,
    EOS_GUESS_VOLUME = 4,
    EOS_GUESS_U = 6,
    EOS_GUESS_H = 8,
    EOS_GUESS_S = 10,
    EOS_GUESS_CV = 12
};

/* Nearer to the critical point than this entry, cv is too large to say much of other states. */
#define EOS_GUESS_CALM 17

EOS_INTERNAL void eos_tabulate_guesses(eos_solver *solver, eos_coexistence_curve *curve)
{
    const int skipped = EOS_CURVE_NODES - EOS_GUESS_NODES, count = curve->nodes - skipped;
    for (int first = 0; first < count; first += EOS_LANES) {
        const int lanes = count - first < EOS_LANES ? count - first : EOS_LANES;
        eos_real T = eos_splat(eos_node_temperature(curve, skipped + first));
        eos_real columns[EOS_GUESS_COLUMNS], rows[EOS_STATE_WIDTH], sum = eos_splat(0.0);
        for (int lane = 1; lane < lanes; ++lane)
            eos_set_lane(&T, lane, eos_node_temperature(curve, skipped + first + lane));
        const eos_dome dome = eos_estimate_dome(solver, T).dome;
        columns[EOS_GUESS_T] = T, columns[EOS_GUESS_LN_P] = eos_log(dome.p);
        for (int side = 0; side < 2; ++side) {
            const eos_real rho = side ? dome.vapor : dome.liquid;
            eos_state_rows(solver, T, rho, dome.p, rows);
            columns[EOS_GUESS_LN_RHO + side] = eos_log(rho);
            columns[EOS_GUESS_VOLUME + side] = 1.0 / rho;
            columns[EOS_GUESS_U + side] = rows[EOS_ROW(u)];
            columns[EOS_GUESS_H + side] = rows[EOS_ROW(h)];
            columns[EOS_GUESS_S + side] = rows[EOS_ROW(s)];
            columns[EOS_GUESS_CV + side] = rows[EOS_ROW(cv)];
        }
        for (int k = 0; k < EOS_GUESS_COLUMNS; ++k) {
            eos_store(curve->saturated[k] + first, columns[k], lanes);
            sum += columns[k];
        }
        /* It ends with the first entry below the model's range. */
        for (int lane = 0; lane < lanes; ++lane) {
            const int node = first + lane;
            if (!isfinite(eos_lane(sum, lane)))
                return;
            curve->guesses = node ? node + 1 : 0;
            if (eos_lane(T, lane) < solver->substance->model->min_temperature)
                return;
        }
    }
}

/* A column at some positions, held constant beyond its ends. */
EOS_HELPER eos_real eos_read_guess(const eos_coexistence_curve *curve, int column,
                                   eos_real position)
{
    const double *const values = curve->saturated[column];
    int nodes[EOS_LANES];
    position = eos_min(eos_max(eos_splat(0.0), position), eos_splat(curve->guesses - 1.000001));
    const eos_real part = position - eos_whole_part(position, nodes);
    const eos_real from = eos_gather(values, nodes);
    return from + (eos_gather(values + 1, nodes) - from) * part;
}

/* Where a column that falls, or rises if `sign` is -1, meets `value`. It stays within the ends. */
static eos_real eos_find_position(const eos_coexistence_curve *curve, int column, double sign,
                                  eos_real value)
{
    const double *const values = curve->saturated[column];
    eos_real position = eos_splat(0.0);
    int nodes[EOS_LANES];
    for (int node = 1; node + 1 < curve->guesses; ++node)
        position = eos_max(position, eos_select(sign * values[node] > sign * value, eos_splat(node),
                                                eos_splat(0.0)));
    eos_whole_part(position, nodes);
    const eos_real from = eos_gather(values, nodes), to = eos_gather(values + 1, nodes);
    return position
           + eos_min(eos_max(eos_splat(0.0), (value - from) / (to - from)), eos_splat(1.0));
}

/* The temperature at which one phase has `gained` of an energy or of the entropy since T. */
EOS_INLINE eos_real eos_heated(int column, eos_real T, eos_real gained, eos_real capacity)
{
    if (column == EOS_GUESS_S)
        return T * eos_exp(eos_min(gained / capacity, eos_splat(2.0)));
    return T + gained / capacity;
}

EOS_INLINE eos_real eos_guess_cv(const eos_coexistence_curve *curve, int side, eos_real position)
{
    return eos_read_guess(curve, EOS_GUESS_CV + side, eos_max(position, eos_splat(EOS_GUESS_CALM)));
}

/* Gives the lanes with two phases. On heating, an isochore leaves the dome at one position. */
static eos_mask eos_guess_on_isochore(const eos_solver *solver, eos_real rho, int column,
                                      eos_real value, eos_guess *guess)
{
    const eos_coexistence_curve *curve = solver->curve;
    const eos_real ln_rho = eos_log(rho), volume = 1.0 / rho;
    const eos_mask dense = rho > curve->rhoc;
    const eos_real as_liquid = eos_find_position(curve, EOS_GUESS_LN_RHO, -1.0, ln_rho);
    const eos_real as_vapor = eos_find_position(curve, EOS_GUESS_LN_RHO + 1, 1.0, ln_rho);
    const eos_real edge = eos_select(dense, as_liquid, as_vapor);
    const eos_real T = eos_read_guess(curve, EOS_GUESS_T, edge);
    const eos_real saturated = eos_select(dense, eos_read_guess(curve, column, edge),
                                          eos_read_guess(curve, column + 1, edge));
    eos_real capacity =
        eos_select(dense, eos_guess_cv(curve, 0, edge), eos_guess_cv(curve, 1, edge));
    if (column == EOS_GUESS_H)
        capacity += EOS_R(solver) * (1.0 + rho * rho / (curve->rhoc * curve->rhoc));
    const eos_mask two = (value < saturated) & (edge < curve->guesses - 1.0);
    guess->T = eos_heated(column, T, value - saturated, capacity);
    guess->liquid = guess->vapor = rho;
    if (!eos_any(two))
        return two;

    eos_real warm_T = T, warm = saturated, cold_T = T, cold = saturated;
    eos_mask open = two;
    for (int node = 0; node < curve->guesses; ++node) {
        const double *const v = curve->saturated[EOS_GUESS_VOLUME] + node;
        const double *const own = curve->saturated[column] + node;
        const double per_volume = (own[EOS_GUESS_NODES] - own[0]) / (v[EOS_GUESS_NODES] - v[0]);
        const eos_mask next = open & (edge < (double)node);
        warm_T = eos_select(next, cold_T, warm_T), warm = eos_select(next, cold, warm);
        cold_T = eos_select(next, eos_splat(curve->saturated[EOS_GUESS_T][node]), cold_T);
        cold = eos_select(next, own[0] + (volume - v[0]) * per_volume, cold);
        open = open & (cold > value);
    }
    guess->T =
        eos_select(two, cold_T + (warm_T - cold_T) * (value - cold) / (warm - cold), guess->T);
    return two;
}

/* Likewise. A liquid is taken to be the saturated one of the same enthalpy or entropy. */
static eos_mask eos_guess_on_isobar(const eos_solver *solver, eos_real p, int column,
                                    eos_real value, eos_guess *guess)
{
    const eos_coexistence_curve *curve = solver->curve;
    const double R = EOS_R(solver);
    const eos_real ln_p = eos_log(p), boiling = eos_find_position(curve, EOS_GUESS_LN_P, 1.0, ln_p);
    const eos_real T = eos_read_guess(curve, EOS_GUESS_T, boiling);
    const eos_mask liquid = value < eos_read_guess(curve, column, boiling);
    const eos_real overpressure = ln_p - eos_read_guess(curve, EOS_GUESS_LN_P, boiling);
    const eos_real gained = value - eos_read_guess(curve, column + 1, boiling);
    const eos_mask two = eos_not(liquid) & (gained < 0.0) & (eos_abs(overpressure) < 1e-9);

    const eos_real vapor = eos_exp(eos_read_guess(curve, EOS_GUESS_LN_RHO + 1, boiling));
    const eos_real cp = eos_guess_cv(curve, 1, boiling) + R * (1.0 + 6.0 * vapor / curve->rhoc);
    const eos_real hot = eos_heated(
        column, T, eos_max(eos_splat(0.0), gained + (column == EOS_GUESS_S) * R * overpressure),
        cp);
    const eos_real cold = T / hot, saturated_Z = p * eos_exp(-overpressure) / (vapor * R * T);
    const eos_real Z = 1.0 - (1.0 - saturated_Z) * (cold * cold) * (cold * cold);
    const eos_real gas = eos_min(p / (Z * R * hot), vapor * (1.0 + 0.5 * eos_abs(overpressure)));

    const eos_real alike = eos_find_position(curve, column, 1.0, value);
    guess->T =
        eos_select(liquid, eos_read_guess(curve, EOS_GUESS_T, alike), eos_select(two, T, hot));
    guess->liquid = guess->vapor =
        eos_select(liquid, eos_exp(eos_read_guess(curve, EOS_GUESS_LN_RHO, alike)), gas);
    return two;
}

/* NaN where there is none. */
EOS_INTERNAL eos_guess eos_guess_state(const eos_solver *solver, const eos_goal *goal)
{
    const int first = goal->variables[0], second = goal->variables[1];
    const eos_ideal_gas *const gas = solver->substance->gases;
    eos_guess guess = {eos_splat(EOS_NAN), eos_splat(EOS_NAN), eos_splat(EOS_NAN)};
    if (first == EOS_ENTHALPY || second == EOS_PRESSURE)
        return guess;
    const int column = EOS_GUESS_U + 2 * (second - EOS_ENERGY);
    /* The table is older than any reference state. */
    const eos_real value = goal->values[1] - (second == EOS_ENTROPY ? gas->entropy : gas->enthalpy);
    const eos_mask two = (first == EOS_DENSITY ? eos_guess_on_isochore : eos_guess_on_isobar)(
        solver, goal->values[0], column, value, &guess);
    if (eos_any(two)) {
        const eos_dome dome = eos_estimate_dome(solver, guess.T).dome;
        guess.liquid = eos_select(two, dome.liquid, guess.liquid);
        guess.vapor = eos_select(two, dome.vapor, guess.vapor);
    }
    return guess;
}
