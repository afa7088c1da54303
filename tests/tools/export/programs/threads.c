/* Many threads share one prepared fluid, and must get the serial results bit for bit. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "co2.h"

#define THREADS 16
#define STATES 50

static co2_fluid fluid;
static co2_equilibrium results[THREADS + 1][STATES];

static void *work(void *out)
{
    for (int n = 0; n < STATES; ++n)
        if (co2_flash_rho_u(&fluid, 4000.0 + 200.0 * n, -9000.0 + 100.0 * n, (co2_equilibrium *)out + n))
            return NULL;
    return out;
}

int main(void)
{
    pthread_t threads[THREADS];
    int agreeing = 0;
    co2_fluid_prepare(&fluid, co2_parameters_of_carbon_dioxide, co2_ideal_gas_of_carbon_dioxide);
    work(results[THREADS]);
    for (int k = 0; k < THREADS; ++k)
        if (pthread_create(&threads[k], NULL, work, results[k]))
            return 1;
    for (int k = 0; k < THREADS; ++k) {
        void *out;
        pthread_join(threads[k], &out);
        agreeing += out && memcmp(out, results[THREADS], sizeof results[0]) == 0;
    }
    printf("%d agree\n", agreeing);
    return 0;
}
