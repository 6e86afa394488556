#include "recursive/kernels/kernels.h"

const rsrc_kernels *rsrc_choose_kernels(rsrc_cpu cap)
{
    static const rsrc_kernels *const tables[] = {
        [RSRC_CPU_SCALAR] = &rsrc_kernels_scalar,
        [RSRC_CPU_PORTABLE] = &rsrc_kernels_portable,
#ifdef __x86_64__
        [RSRC_CPU_AVX2] = &rsrc_kernels_avx2,
        [RSRC_CPU_AVX512] = &rsrc_kernels_avx512,
#endif
    };
    return tables[rsrc_usable_cpu(cap)];
}
