/* A phase and its derivatives in mole numbers. All calls of the kernels are made here, with one
 * phase in each lane. */
#include "mixture/mixture.h"

#include "batch.h"
#include "prepare.c"
#include "properties.c"

#define EOS_N EOS_COMPONENTS

/* With c_i = rho x_i, and energies over RT. */
typedef struct eos_mix_phase {
    double T, rho, x[EOS_N];
    double packing;   /* rho over the maximum density */
    double Z;         /* 1 + Ar01 */
    double stiffness; /* dp/drho over RT */
    double mu[EOS_N]; /* residual chemical potentials, d(rho alphar)/dc_i */
    double p, ln_phi[EOS_N];
    /* The rest is set by eos_mix_differentiate alone. */
    double Ar[EOS_AR_COUNT];
    double P[EOS_N];        /* dp/dc_i over RT */
    double U[EOS_N];        /* -T dmu_i/dT */
    double F[EOS_N][EOS_N]; /* rho dmu_i/dc_j */
} eos_mix_phase;

/* Keeps the kernels' stages, so that only those whose arguments have changed are run again. */
typedef struct eos_mix_solver {
    const eos_mixture *mixture;
    eos_fugacity_work first;
    eos_hessian_work second;
    int failure; /* the status for a solver that gives up */
} eos_mix_solver;

static void eos_mix_start(eos_mix_solver *solver, const eos_mixture *mixture)
{
    solver->mixture = mixture;
    solver->failure = EOS_NOT_CONVERGED;
    solver->first.T = solver->second.T = eos_splat(EOS_NAN);
    for (int i = 0; i < EOS_N; ++i)
        solver->first.x[i] = solver->second.x[i] = eos_splat(EOS_NAN);
}

EOS_INLINE int eos_mix_positive(double value) { return value > 0.0 && value < EOS_INFINITY; }

/* Unlike fmax, this is not a call into libm, and it keeps a NaN. */
EOS_INLINE double eos_mix_larger(double a, double b) { return a > b || isnan(a) ? a : b; }

/* exp, short of overflow and of underflow. */
EOS_INLINE double eos_mix_exp(double a) { return exp(a > 600.0 ? 600.0 : a < -600.0 ? -600.0 : a); }

static double eos_mix_dot(const double *a, const double *b)
{
    double sum = 0.0;
    for (int i = 0; i < EOS_N; ++i)
        sum += a[i] * b[i];
    return sum;
}

/* Scales the amounts to mole fractions, and returns their sum. */
static double eos_mix_normalise(double *amounts)
{
    double total = 0.0;
    for (int i = 0; i < EOS_N; ++i)
        total += amounts[i];
    for (int i = 0; i < EOS_N; ++i)
        amounts[i] /= total;
    return total;
}

static void eos_mix_set_pure(double *x, int component)
{
    for (int i = 0; i < EOS_N; ++i)
        x[i] = i == component;
}

/* Returns `status`, having made a result that holds only doubles NaN if that is a failure. */
static int eos_mix_conclude(int status, void *result, size_t size)
{
    const double nan = EOS_NAN;
    for (size_t offset = 0; status && offset < size; offset += sizeof nan)
        memcpy((char *)result + offset, &nan, sizeof nan);
    return status;
}

static int eos_mix_check_t_p(double T, double p, const double *given, double *x)
{
    if (!eos_mix_positive(T))
        return EOS_BAD_TEMPERATURE;
    if (!eos_mix_positive(p))
        return EOS_BAD_PRESSURE;
    return eos_read_composition(given, x) ? EOS_OK : EOS_BAD_COMPOSITION;
}

/* Up to EOS_LANES phases, side by side. Spare lanes repeat the last. */
typedef struct eos_mix_lanes {
    eos_real T, rho, x[EOS_N];
} eos_mix_lanes;

static void eos_mix_gather(eos_mix_phase *const *phases, int count, eos_mix_lanes *lanes)
{
    double T[EOS_LANES], rho[EOS_LANES], x[EOS_N][EOS_LANES];
    for (int lane = 0; lane < EOS_LANES; ++lane) {
        const eos_mix_phase *phase = phases[lane < count ? lane : count - 1];
        T[lane] = phase->T, rho[lane] = phase->rho;
        for (int i = 0; i < EOS_N; ++i)
            x[i][lane] = phase->x[i];
    }
    memcpy(&lanes->T, T, sizeof T);
    memcpy(&lanes->rho, rho, sizeof rho);
    memcpy(lanes->x, x, sizeof x);
}

/* Defines a function that brings one kernel's stages up to date. */
#define EOS_MIX_DEFINE_STAGING(name, kernel)                                                  \
    static void name(const eos_model *model, kernel##_work *work, const eos_mix_lanes *lanes) \
    {                                                                                         \
        const int new_T = eos_any(work->T != lanes->T);                                       \
        const int new_x = memcmp(work->x, lanes->x, sizeof work->x) != 0;                     \
        if (new_T)                                                                            \
            kernel##_at_temperature(model, work, lanes->T);                                   \
        if (new_x)                                                                            \
            kernel##_at_composition(model, work, lanes->x);                                   \
        if (new_T || new_x)                                                                   \
            kernel##_combine(model, work);                                                    \
    }

EOS_MIX_DEFINE_STAGING(eos_mix_stage_first, eos_fugacity)
EOS_MIX_DEFINE_STAGING(eos_mix_stage_second, eos_hessian)

/* Stages the first-order kernel for the T and x of up to EOS_LANES phases. Returns their maximum
 * densities, which are NaN where a requirement of the model does not hold. */
static eos_real eos_mix_stage(eos_mix_solver *solver, eos_mix_phase *const *phases, int count)
{
    eos_mix_lanes lanes;
    eos_mix_gather(phases, count, &lanes);
    eos_mix_stage_first(&solver->mixture->model, &solver->first, &lanes);
    const eos_real violated = solver->first.violated;
    for (int lane = 0; lane < count; ++lane)
        if (eos_lane(violated, lane) > 0.0)
            solver->failure = eos_requirement_status(eos_lane(violated, lane));
    return eos_select(violated > 0.0, eos_splat(EOS_NAN), solver->first.max_density);
}

static double eos_mix_max_density(eos_mix_solver *solver, eos_mix_phase *phase)
{
    phase->rho = 0.0;
    return eos_first(eos_mix_stage(solver, &phase, 1));
}

/* Turns derivatives in independent mole fractions into n d/dn_i at constant T and rho. */
static void eos_mix_project(const eos_real *x, eos_real *gradient, int stride)
{
    eos_real mean = eos_splat(0.0);
    for (int i = 0; i < EOS_N; ++i)
        mean += x[i] * gradient[i * stride];
    for (int i = 0; i < EOS_N; ++i)
        gradient[i * stride] -= mean;
}

static int eos_mix_differentiate_lanes(eos_mix_solver *solver, eos_mix_phase *const *phases,
                                       int count)
{
    eos_mix_lanes lanes;
    eos_real Ar[EOS_HESSIAN_OUTPUTS];
    eos_real *const Ar00_n = Ar + EOS_AR_COUNT, *const Ar01_n = Ar00_n + EOS_N;
    eos_real *const Ar10_n = Ar01_n + EOS_N, *const Ar00_nn = Ar10_n + EOS_N;
    eos_mix_gather(phases, count, &lanes);
    eos_mix_stage_second(&solver->mixture->model, &solver->second, &lanes);
    eos_hessian_at_density(&solver->mixture->model, &solver->second, lanes.rho, Ar);
    for (int row = 0; row < 3 + EOS_N; ++row)
        eos_mix_project(lanes.x, Ar00_n + row * EOS_N, 1);
    for (int column = 0; column < EOS_N; ++column)
        eos_mix_project(lanes.x, Ar00_nn + column, EOS_N);

    const eos_real packing = lanes.rho / solver->second.max_density;
    const eos_real bulk = 2.0 * Ar[EOS_AR01] + Ar[EOS_AR02];
    eos_real total = Ar[EOS_AR00] + Ar[EOS_AR11] + bulk;
    for (int i = 0; i < EOS_N; ++i) {
        Ar00_n[i] += Ar[EOS_AR00] + Ar[EOS_AR01];
        Ar10_n[i] += Ar[EOS_AR10] + Ar[EOS_AR11];
        for (int j = 0; j < EOS_N; ++j)
            Ar00_nn[i * EOS_N + j] += bulk + Ar01_n[i] + Ar01_n[j];
        total += Ar00_n[i] + Ar10_n[i] + Ar00_nn[i * EOS_N + i];
    }
    const eos_mask valid =
        eos_is_finite(total) & (packing < 1.0) & (solver->second.violated == 0.0);

    for (int lane = 0; lane < count; ++lane) {
        eos_mix_phase *phase = phases[lane];
        for (int k = 0; k < EOS_AR_COUNT; ++k)
            phase->Ar[k] = eos_lane(Ar[k], lane);
        phase->packing = eos_lane(packing, lane);
        phase->Z = 1.0 + phase->Ar[EOS_AR01];
        phase->stiffness = 1.0 + eos_lane(bulk, lane);
        for (int i = 0; i < EOS_N; ++i) {
            phase->mu[i] = eos_lane(Ar00_n[i], lane);
            phase->U[i] = eos_lane(Ar10_n[i], lane);
            phase->P[i] = phase->stiffness + eos_lane(Ar01_n[i], lane);
            for (int j = 0; j < EOS_N; ++j)
                phase->F[i][j] = eos_lane(Ar00_nn[i * EOS_N + j], lane);
        }
    }
    return eos_all(valid);
}

/* Sets all derivatives of each phase from its T, rho and x. Returns whether all exist. */
static int eos_mix_differentiate(eos_mix_solver *solver, eos_mix_phase *const *phases, int count)
{
    int valid = 1;
    for (int first = 0; first < count; first += EOS_LANES)
        valid &= eos_mix_differentiate_lanes(solver, phases + first,
                                             count - first < EOS_LANES ? count - first : EOS_LANES);
    return valid;
}

/* Sets p, and ln phi at p, for a differentiated phase whose own pressure is close to p. A liquid's
 * own pressure is a small difference of large terms, so the correction counts even at rounding. */
static void eos_mix_refer_to(eos_mix_phase *phase, double p)
{
    const double Z = p / (phase->rho * EOS_GAS_CONSTANT * phase->T), ln_Z = log(Z);
    const double step = (Z - phase->Z) / phase->stiffness;
    const int close = fabs(step) < 1e-6;
    phase->p = p;
    for (int i = 0; i < EOS_N; ++i)
        phase->ln_phi[i] = phase->mu[i] - ln_Z + (close ? phase->P[i] * step : Z - phase->Z);
}

/* What rounding may do to a Gibbs energy over RT. In some models terms that grow as 1/rho cancel.
 */
static double eos_mix_rounding(const eos_mix_phase *phase)
{
    return phase->packing > 1e-6 ? 1e-13 + 1e-15 / phase->packing : 1e-9;
}

/* n d(ln phi_i)/dn_j at constant T and p. */
EOS_INLINE double eos_mix_ln_phi_n(const eos_mix_phase *phase, int i, int j)
{
    return phase->F[i][j] + 1.0 - phase->P[i] * phase->P[j] * (1.0 / phase->stiffness);
}

static double eos_mix_partial_volume(const eos_mix_phase *phase, int i)
{
    return phase->P[i] / (phase->rho * phase->stiffness);
}

/* The partial molar residual enthalpy over RT. */
static double eos_mix_partial_enthalpy(const eos_mix_phase *phase, int i)
{
    const double heating = phase->Z - phase->Ar[EOS_AR11];
    return phase->U[i] - 1.0 + phase->P[i] * heating / phase->stiffness;
}

/* The properties of one or two differentiated phases that have their p and ln phi. */
static void eos_mix_publish(const eos_mixture *mixture, eos_mix_phase *const *phases, int count,
                            eos_state *const *states)
{
    for (int first = 0; first < count; first += EOS_LANES) {
        const int used = count - first < EOS_LANES ? count - first : EOS_LANES;
        eos_mix_lanes lanes;
        eos_real p = eos_splat(phases[first]->p), Ar[EOS_AR_COUNT], rows[EOS_STATE_WIDTH];
        eos_mix_gather(phases + first, used, &lanes);
        for (int k = 0; k < EOS_AR_COUNT; ++k)
            Ar[k] = eos_splat(phases[first + used - 1]->Ar[k]);
        for (int k = 0; k < EOS_AR_COUNT; ++k)
            eos_set_lane(&Ar[k], 0, phases[first]->Ar[k]);
        eos_fill_state(&mixture->ideal_gas, lanes.T, lanes.rho, p, lanes.x, Ar, rows);
        for (int lane = 0; lane < used; ++lane) {
            double values[EOS_STATE_WIDTH];
            for (int k = 0; k < EOS_STATE_WIDTH; ++k)
                values[k] = eos_lane(rows[k], lane);
            memcpy(states[first + lane], values, sizeof values);
            memcpy(states[first + lane]->ln_phi, phases[first + lane]->ln_phi,
                   sizeof phases[0]->ln_phi);
        }
    }
}
