#include "irregular/kernels/kernels.h"

#include "vector/cpu.h"

const rsrc_irregular_kernels *rsrc_choose_irregular_kernels(rsrc_cpu cap)
{
    static const rsrc_irregular_kernels *const tables[] = {
        [RSRC_CPU_SCALAR] = &rsrc_irregular_scalar,
        [RSRC_CPU_PORTABLE] = &rsrc_irregular_portable,
#ifdef __x86_64__
        [RSRC_CPU_AVX2] = &rsrc_irregular_avx2,
        [RSRC_CPU_AVX512] = &rsrc_irregular_avx512,
#endif
    };
    return tables[rsrc_usable_cpu(cap)];
}
