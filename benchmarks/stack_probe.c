/* Prints how many bytes of stack a self-test touches. Its main is compiled as `selftest`. */
#define _POSIX_C_SOURCE 200809L
#undef main
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIZE (64 << 20)
#define PAINT 0xa5

int selftest(void);

static char *top;
static int failed;

static void *work(void *unused)
{
    char here;
    top = &here;
    failed = selftest();
    return unused;
}

int main(void)
{
    void *stack;
    pthread_t thread;
    pthread_attr_t attributes;
    if (posix_memalign(&stack, 1 << 16, SIZE) || pthread_attr_init(&attributes))
        return 1;
    memset(stack, PAINT, SIZE);
    if (pthread_attr_setstack(&attributes, stack, SIZE)
        || pthread_create(&thread, &attributes, work, NULL) || pthread_join(thread, NULL))
        return 1;
    const unsigned char *deepest = stack;
    while (*deepest == PAINT)
        ++deepest;
    printf("%td\n", top - (const char *)deepest);
    return failed;
}
