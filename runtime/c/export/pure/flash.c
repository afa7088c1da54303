#include "export/pure/flash.h"

#include "export/partial.c"
#include "export/pure/call.c"

/* The states that are solved before their results are copied out. */
#define EOS_FLASH_RUN 16

EOS_INLINE size_t eos_run_length(size_t count, size_t first)
{
    return count - first < EOS_FLASH_RUN ? count - first : EOS_FLASH_RUN;
}

/* Copies one state's rows into its struct. */
static void eos_write_equilibrium(const double *rows, size_t pitch, eos_equilibrium *out)
{
    double numbers[EOS_EQUILIBRIUM_WIDTH];
    for (int k = 0; k < EOS_EQUILIBRIUM_WIDTH; ++k)
        numbers[k] = rows[(size_t)k * pitch];
    memcpy(out, numbers, sizeof *out);
    const double phases = numbers[EOS_OVERALL(n_phases)];
    out->n_phases = isnan(phases) ? 0 : (int)phases;
}

EOS_BODY(EOS_WORKSPACE)
int eos_flash_batch_from_body(const eos_fluid *fluid, int pair, size_t count, const double a[],
                              const double b[], const eos_equilibrium hints[],
                              eos_equilibrium out[], unsigned char status[], eos_scratch scratch)
{
    const int option = pair < 0 || pair >= EOS_HINTED ? -1 : pair + (hints ? EOS_HINTED : 0);
    int failure = EOS_OK;
    for (size_t first = 0; first < count; first += EOS_FLASH_RUN) {
        const size_t run = eos_run_length(count, first);
        double rows[EOS_EQUILIBRIUM_WIDTH][EOS_FLASH_RUN], starts[EOS_FLASH_RUN][3];
        for (size_t n = 0; n < run && hints; ++n) {
            const eos_equilibrium *const hint = &hints[first + n];
            starts[n][0] = hint->T, starts[n][1] = hint->rho_liquid, starts[n][2] = hint->rho_vapor;
        }
        const eos_batch batch = {run,
                                 a + first,
                                 1,
                                 b + first,
                                 1,
                                 hints ? (double *)starts : NULL,
                                 3,
                                 option,
                                 EOS_EQUILIBRIUM_WIDTH,
                                 (double *)rows,
                                 EOS_FLASH_RUN,
                                 status ? status + first : NULL};
        const int result = eos_call(fluid, eos_task_flash, &batch, scratch);
        failure = failure ? failure : result;
        for (size_t n = 0; n < run; ++n)
            eos_write_equilibrium((double *)rows + n, EOS_FLASH_RUN, &out[first + n]);
    }
    return failure;
}

EOS_BODY(EOS_WORKSPACE)
int eos_flash_batch_body(const eos_fluid *fluid, int pair, size_t count, const double a[],
                         const double b[], eos_equilibrium out[], unsigned char status[],
                         eos_scratch scratch)
{
    return eos_flash_batch_from_body(fluid, pair, count, a, b, NULL, out, status, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_flash_body(const eos_fluid *fluid, int pair, double a, double b, eos_equilibrium *out,
                   eos_scratch scratch)
{
    return eos_flash_batch_from_body(fluid, pair, 1, &a, &b, NULL, out, NULL, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_flash_from_body(const eos_fluid *fluid, int pair, double a, double b,
                        const eos_equilibrium *hint, eos_equilibrium *out, eos_scratch scratch)
{
    return eos_flash_batch_from_body(fluid, pair, 1, &a, &b, hint, out, NULL, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_partial_batch_body(const eos_fluid *fluid, size_t count, const eos_equilibrium at[], int of,
                           int by, int held, double slopes[], eos_scratch scratch)
{
    int failure = EOS_OK;
    for (size_t first = 0; first < count; first += EOS_FLASH_RUN) {
        const size_t run = eos_run_length(count, first);
        const size_t step = sizeof *at / sizeof(double);
        double rows[EOS_EQUILIBRIUM_WIDTH][EOS_FLASH_RUN];
        const eos_batch batch = {
            run,       &at[first].T,          step,           &at[first].rho, step, NULL, 0,
            EOS_T_RHO, EOS_EQUILIBRIUM_WIDTH, (double *)rows, EOS_FLASH_RUN,  NULL};
        eos_call(fluid, eos_task_flash, &batch, scratch);
        for (size_t n = 0; n < run; ++n) {
            const eos_equilibrium *const e = &at[first + n];
            eos_response response = {
                e->T, e->rho, e->p, e->cv, rows[EOS_SLOPE(dp_dt)][n], rows[EOS_SLOPE(dp_drho)][n]};
            /* On the edge of the two-phase region, T and rho do not tell which side is meant. */
            if (e->n_phases == 2 && !isnan(e->w)) {
                response.dp_dt = e->w * e->rho * sqrt(e->cv * fluid->ideal_gas.molar_mass / e->T);
                response.dp_drho = 0.0;
            }
            const int status = eos_partial_derivative(&response, of, by, held, &slopes[first + n]);
            failure = failure ? failure : status;
        }
    }
    return failure;
}

EOS_BODY(EOS_WORKSPACE)
int eos_partial_body(const eos_fluid *fluid, const eos_equilibrium *at, int of, int by, int held,
                     double *slope, eos_scratch scratch)
{
    return eos_partial_batch_body(fluid, 1, at, of, by, held, slope, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_flash_t_p_body(const eos_fluid *fluid, double T, double p, eos_equilibrium *out,
                       eos_scratch scratch)
{
    return eos_flash_batch_body(fluid, EOS_T_P, 1, &T, &p, out, NULL, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_flash_t_rho_body(const eos_fluid *fluid, double T, double rho, eos_equilibrium *out,
                         eos_scratch scratch)
{
    return eos_flash_batch_body(fluid, EOS_T_RHO, 1, &T, &rho, out, NULL, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_flash_p_h_body(const eos_fluid *fluid, double p, double h, eos_equilibrium *out,
                       eos_scratch scratch)
{
    return eos_flash_batch_body(fluid, EOS_P_H, 1, &p, &h, out, NULL, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_flash_p_s_body(const eos_fluid *fluid, double p, double s, eos_equilibrium *out,
                       eos_scratch scratch)
{
    return eos_flash_batch_body(fluid, EOS_P_S, 1, &p, &s, out, NULL, scratch);
}

EOS_BODY(EOS_WORKSPACE)
int eos_flash_rho_u_body(const eos_fluid *fluid, double rho, double u, eos_equilibrium *out,
                         eos_scratch scratch)
{
    return eos_flash_batch_body(fluid, EOS_RHO_U, 1, &rho, &u, out, NULL, scratch);
}
