/* What an instruction set with two lanes or more supplies besides vector.h. */
#ifndef RSRC_SHUFFLES_H
#define RSRC_SHUFFLES_H

#include "vector/vector.h"

INLINE vec positive_part(vec value);
INLINE vec load_floats(const float *from);
INLINE void store_floats(float *to, vec value);
INLINE void unzip(vec pair[2]); /* to the even elements and the odd */
INLINE void zip(vec pair[2]);
INLINE void transpose(vec square[LANES]);
INLINE vec sum_each(const vec square[LANES]); /* lane i is the sum of square[i] */

#endif
