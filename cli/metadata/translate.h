/* Makes metadata fit a type of file. Blocks of its own family stay as they are. From the others,
 * tags and pictures are carried over, and the rest is named in all->lost. */
#ifndef CLI_METADATA_TRANSLATE_H
#define CLI_METADATA_TRANSLATE_H

#include "metadata/metadata.h"

void translate_metadata(metadata *all, block_family target);

#endif
