/* Random access to a FASTA file that `samtools faidx` has indexed. */
#ifndef ABELRUN_INDEXED_H
#define ABELRUN_INDEXED_H

#include "library/kernels/kernels.h"
#include "program/support/diagnostics.h"

struct indexed;

/* NULL if the file has no usable index, with a warning if it has another kind. Writes nothing. */
struct indexed *indexed_open(const char *path, const struct kernels *kernels,
                             struct diagnostics *diagnostics);
/* The same with no check and no warning, for a file that htslib reads. */
struct indexed *indexed_load(const char *path, const struct kernels *kernels,
                             struct diagnostics *diagnostics);
/* Do a record's letters lie where the index says? */
bool indexed_describes(struct indexed *indexed, const char *name);
void indexed_close(struct indexed *indexed);

size_t indexed_count(const struct indexed *indexed);
const char *indexed_name(const struct indexed *indexed, size_t record);
uint64_t indexed_length(const struct indexed *indexed, size_t record);

/* Stores `count` letters, all within the record. `letters` needs the kernels' slack; if it is NULL,
 * they are only checked. False if the file is not as the index says. */
bool indexed_fetch(struct indexed *indexed, size_t record, uint64_t start, uint64_t count,
                   uint8_t *letters);
/* Warns that the file will be streamed after all. */
void indexed_give_up(const struct indexed *indexed);

#endif
