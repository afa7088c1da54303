#include "export/pure/flash.h"

#include "export/pure/call.c"

/* The states that are solved before their results are copied out. */
#define EOS_FLASH_RUN 16

int eos_flash_batch(const eos_fluid *fluid, int pair, size_t count, const double a[],
                    const double b[], eos_equilibrium out[], unsigned char status[])
{
    int failure = EOS_OK;
    for (size_t first = 0; first < count; first += EOS_FLASH_RUN) {
        const size_t run = count - first < EOS_FLASH_RUN ? count - first : EOS_FLASH_RUN;
        double rows[EOS_EQUILIBRIUM_WIDTH][EOS_FLASH_RUN], numbers[EOS_EQUILIBRIUM_WIDTH];
        const eos_batch batch = {run,
                                 a + first,
                                 1,
                                 b + first,
                                 1,
                                 NULL,
                                 0,
                                 pair,
                                 EOS_EQUILIBRIUM_WIDTH,
                                 (double *)rows,
                                 EOS_FLASH_RUN,
                                 status ? status + first : NULL};
        const int result = eos_call(fluid, eos_task_flash, &batch);
        failure = failure ? failure : result;
        for (size_t n = 0; n < run; ++n) {
            for (int k = 0; k < EOS_EQUILIBRIUM_WIDTH; ++k)
                numbers[k] = rows[k][n];
            const double phases = numbers[EOS_OVERALL(n_phases)];
            memcpy(&out[first + n], numbers, offsetof(eos_equilibrium, n_phases));
            out[first + n].n_phases = isnan(phases) ? 0 : (int)phases;
        }
    }
    return failure;
}

int eos_flash_t_p(const eos_fluid *fluid, double T, double p, eos_equilibrium *out)
{
    return eos_flash_batch(fluid, EOS_T_P, 1, &T, &p, out, NULL);
}

int eos_flash_t_rho(const eos_fluid *fluid, double T, double rho, eos_equilibrium *out)
{
    return eos_flash_batch(fluid, EOS_T_RHO, 1, &T, &rho, out, NULL);
}

int eos_flash_p_h(const eos_fluid *fluid, double p, double h, eos_equilibrium *out)
{
    return eos_flash_batch(fluid, EOS_P_H, 1, &p, &h, out, NULL);
}

int eos_flash_p_s(const eos_fluid *fluid, double p, double s, eos_equilibrium *out)
{
    return eos_flash_batch(fluid, EOS_P_S, 1, &p, &s, out, NULL);
}

int eos_flash_rho_u(const eos_fluid *fluid, double rho, double u, eos_equilibrium *out)
{
    return eos_flash_batch(fluid, EOS_RHO_U, 1, &rho, &u, out, NULL);
}
