#include "irregular/kernels/kernels.h"
#include "recursive/kernels/kernels.h"

const rsrc_irregular_kernels *rsrc_choose_irregular_kernels(rsrc_cpu cap)
{
    const rsrc_kernels *chosen = rsrc_choose_kernels(cap);
#ifdef __x86_64__
    if (chosen == &rsrc_kernels_avx512) {
        return &rsrc_irregular_avx512;
    }
    if (chosen == &rsrc_kernels_avx2) {
        return &rsrc_irregular_avx2;
    }
#endif
    return chosen == &rsrc_kernels_scalar ? &rsrc_irregular_scalar : &rsrc_irregular_portable;
}
