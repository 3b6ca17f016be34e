/* Whether a .bai, .csi or .crai fits its file. */
#ifndef ABELRUN_INDEX_CHECK_H
#define ABELRUN_INDEX_CHECK_H

#include "program/input/aligned.h"
#include "program/input/alignment_file.h"

/* The file is seekable, and its current read is its first, which has a place. NULL if the index
 * does not fit. */
hts_idx_t *load_fitting_index(const char *path, struct alignment_file *file,
                              const struct aligned *aligned);

#endif
