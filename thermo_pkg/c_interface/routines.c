/* Finds a routine by its symbol, in the code that suits this processor. */
#include "handle.h"

static const char *const symbols[] = {SYMBOLS};
extern void *const routines_0[], *const routines_1[];

static void *const *for_this_processor(void) {
#ifdef __x86_64__
    __builtin_cpu_init();
    if (!(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2")))
        return NULL;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd")
        && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
        return routines_1;
#endif
    return routines_0;
}

void *thermo_routine(const char *symbol) {
    void *const *routines = for_this_processor();
    for (size_t i = 0; routines && i < sizeof symbols / sizeof *symbols; i++)
        if (strcmp(symbol, symbols[i]) == 0) return routines[i];
    return NULL;
}

const char *thermo_stamp(void) { return STAMP; }
