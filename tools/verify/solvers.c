/* Follows probe.c, and gives Python a way into an export's solvers through their public functions.
 *
 * Each solve_* function takes the two quantities in its name and a composition. It writes a row for
 * each phase: T, p, rho, the phase's share of the moles if there is a feed, and its composition. */
#define SOLVE(name)                                                                               \
    PROBE(int solve_##name(double first, double second, const double *z, double *rows))

static void solve_row(const eos_state *state, double share, int phase, double *rows)
{
    double *row = rows + phase * (4 + EOS_COMPONENTS);
    row[0] = state->T, row[1] = state->p, row[2] = state->rho, row[3] = share;
    for (int k = 0; k < EOS_COMPONENTS; ++k)
        row[4 + k] = state->x[k];
}

/* A solver that takes one quantity, and gives a liquid and a vapour. */
#define SOLVE_PAIR(name, type, call)                                                              \
    SOLVE(name)                                                                                   \
    {                                                                                             \
        type pair;                                                                                \
        const int status = call;                                                                  \
        (void)second, (void)z;                                                                    \
        solve_row(&pair.liquid, 0.0, 0, rows);                                                    \
        solve_row(&pair.vapor, 0.0, 1, rows);                                                     \
        return status;                                                                            \
    }

#if EOS_COMPONENTS == 1
static eos_fluid solve_fluid;

PROBE(int solve_prepare(const double *parameters))
{
    return eos_fluid_prepare(&solve_fluid, parameters, NULL);
}

#ifdef SOLVE_STATE
SOLVE(state_t_p)
{
    eos_state state;
    const int status = eos_state_t_p(&solve_fluid, first, second, EOS_STABLE, &state);
    (void)z;
    solve_row(&state, 1.0, 0, rows);
    return status;
}
#endif

#ifdef SOLVE_SATURATION
SOLVE_PAIR(saturation_t, eos_saturation, eos_saturation_t(&solve_fluid, first, &pair))
SOLVE_PAIR(saturation_p, eos_saturation, eos_saturation_p(&solve_fluid, first, &pair))
#endif

#ifdef SOLVE_FLASH
SOLVE(flash_t_rho)
{
    eos_equilibrium found;
    eos_state phase;
    const int status = eos_flash_t_rho(&solve_fluid, first, second, &found);
    phase.T = found.T, phase.p = found.p, phase.x[0] = z[0];
    phase.rho = found.rho_liquid;
    solve_row(&phase, found.n_phases == 2 ? 1.0 - found.vapor_fraction : 1.0, 0, rows);
    phase.rho = found.rho_vapor;
    if (found.n_phases == 2)
        solve_row(&phase, found.vapor_fraction, 1, rows);
    return status;
}
#endif

#else
static eos_mixture solve_mixture;

PROBE(int solve_prepare(const double *parameters))
{
    return eos_mixture_prepare(&solve_mixture, parameters, NULL);
}

#ifdef SOLVE_STATE
SOLVE(state_t_p)
{
    eos_state state;
    const int status = eos_mixture_state_t_p(&solve_mixture, first, second, z, EOS_STABLE, &state);
    solve_row(&state, 1.0, 0, rows);
    return status;
}
#endif

#ifdef SOLVE_SATURATION
SOLVE_PAIR(bubble_t, eos_tie_line, eos_mixture_bubble_t(&solve_mixture, first, z, 0, &pair))
SOLVE_PAIR(bubble_p, eos_tie_line, eos_mixture_bubble_p(&solve_mixture, first, z, 0, &pair))
SOLVE_PAIR(dew_t, eos_tie_line, eos_mixture_dew_t(&solve_mixture, first, z, 0, &pair))
SOLVE_PAIR(dew_p, eos_tie_line, eos_mixture_dew_p(&solve_mixture, first, z, 0, &pair))
#endif

#ifdef SOLVE_FLASH
SOLVE(flash_t_p)
{
    eos_split split;
    const int status = eos_mixture_flash_t_p(&solve_mixture, first, second, z, 0, &split);
    for (int k = 0; k < 2; ++k)
        solve_row(&split.phases[k], split.fractions[k], k, rows);
    return status;
}
#endif
#endif
