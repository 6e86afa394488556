#include "elementary/kernels/loops.h"

const rsrc_loops *rsrc_choose_loops(rsrc_cpu cap)
{
    static const rsrc_loops *const tables[] = {
        [RSRC_CPU_SCALAR] = &rsrc_loops_scalar,
        [RSRC_CPU_PORTABLE] = &rsrc_loops_portable,
#ifdef __x86_64__
        [RSRC_CPU_AVX2] = &rsrc_loops_avx2,
        [RSRC_CPU_AVX512] = &rsrc_loops_avx512,
#endif
    };
    return tables[rsrc_usable_cpu(cap)];
}
