/* AVX-512: eight lanes, and registers for the states of eight sections. */
#include "recursive/kernels/kernels.h"

#ifdef __x86_64__
#include "vector/avx512.h"

enum { SWEEP_SECTIONS = 8 };
#include "recursive/kernels/vector_table.h"

const rsrc_kernels rsrc_kernels_avx512 = {VECTOR_KERNELS};
#endif
