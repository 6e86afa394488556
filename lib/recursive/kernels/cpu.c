/* Chooses the kernels at run time, so that one binary serves every processor of its family. */
#include "recursive/kernels/kernels.h"

const rsrc_kernels *rsrc_choose_kernels(rsrc_cpu cap)
{
    if (cap == RSRC_CPU_SCALAR) {
        return &rsrc_kernels_scalar;
    }
#ifdef __x86_64__
    const rsrc_cpu highest = cap == RSRC_CPU_AUTO ? RSRC_CPU_AVX512 : cap;
    __builtin_cpu_init(); /* in case a constructor calls us before the runtime's own has run */
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (highest >= RSRC_CPU_AVX512 && avx2 && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
        return &rsrc_kernels_avx512;
    }
    if (highest >= RSRC_CPU_AVX2 && avx2) {
        return &rsrc_kernels_avx2;
    }
#endif
    return &rsrc_kernels_portable;
}

const char *rsrc_cpu_name(rsrc_cpu cap)
{
    return rsrc_choose_kernels(cap)->name;
}
