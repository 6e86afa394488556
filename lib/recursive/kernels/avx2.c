/* AVX2 with FMA: four lanes, and 16 registers. */
#include "recursive/kernels/kernels.h"

#ifdef __x86_64__
#include "vector/avx2.h"

enum { SWEEP_SECTIONS = 4, SEGMENTS_ABREAST = 3, STRIPS = 6 };
#include "recursive/kernels/vector_table.h"

const rsrc_kernels rsrc_kernels_avx2 = {VECTOR_KERNELS};
#endif
