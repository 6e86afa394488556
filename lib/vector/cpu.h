/* Kernels are chosen at run time, so that one binary serves every processor of its family. */
#ifndef RSRC_CPU_H
#define RSRC_CPU_H

#include "rsrc.h"

enum { RSRC_MAX_LANES = 8 };

/* The best instruction set that the processor can run, up to `cap`. Never RSRC_CPU_AUTO. */
rsrc_cpu rsrc_usable_cpu(rsrc_cpu cap);

#endif
