#include "vector/cpu.h"

rsrc_cpu rsrc_usable_cpu(rsrc_cpu cap)
{
    if (cap == RSRC_CPU_SCALAR) {
        return RSRC_CPU_SCALAR;
    }
#ifdef __x86_64__
    const rsrc_cpu highest = cap == RSRC_CPU_AUTO ? RSRC_CPU_AVX512 : cap;
    __builtin_cpu_init(); /* in case a constructor calls us before the runtime's own has run */
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (highest >= RSRC_CPU_AVX512 && avx2 && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
        return RSRC_CPU_AVX512;
    }
    if (highest >= RSRC_CPU_AVX2 && avx2) {
        return RSRC_CPU_AVX2;
    }
#endif
    return RSRC_CPU_PORTABLE;
}

const char *rsrc_cpu_name(rsrc_cpu cap)
{
    static const char *const names[] = {
        [RSRC_CPU_SCALAR] = "scalar",
#if defined(__aarch64__)
        [RSRC_CPU_PORTABLE] = "neon",
#elif defined(__SSE2__)
        [RSRC_CPU_PORTABLE] = "sse2",
#else
        [RSRC_CPU_PORTABLE] = "portable",
#endif
        [RSRC_CPU_AVX2] = "avx2",
        [RSRC_CPU_AVX512] = "avx512",
    };
    return names[rsrc_usable_cpu(cap)];
}
