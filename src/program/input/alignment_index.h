/* The reads of some regions, by way of a .bai, .csi or .crai. */
#ifndef ABELRUN_ALIGNMENT_INDEX_H
#define ABELRUN_ALIGNMENT_INDEX_H

#include "program/input/aligned.h"
#include "program/input/alignment_file.h"

struct alignment_index;

/* Opens the file again, as the one that is being streamed was opened. NULL if it has to be streamed
 * after all, with a warning if that is because its index does not fit. */
struct alignment_index *alignment_index_open(const char *path,
                                             const struct alignment_file *streamed,
                                             const struct aligned *aligned);
struct alignment_file *alignment_index_file(struct alignment_index *index);
/* Makes the next read current: at least those that reach a region, each once, in the file's
 * order. False at the end, and on failure. */
bool alignment_index_next(struct alignment_index *index);
void alignment_index_close(struct alignment_index *index);

#endif
