/* AVX-512: eight lanes, and 32 registers. */
#include "recursive/kernels/kernels.h"

#ifdef __x86_64__
#include "vector/avx512.h"

enum { SWEEP_SECTIONS = 8, SEGMENTS_ABREAST = 4, STRIPS = 8 };
#include "recursive/kernels/vector_table.h"

const rsrc_kernels rsrc_kernels_avx512 = {VECTOR_KERNELS};
#endif
