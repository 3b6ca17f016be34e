/* SAM, BAM and CRAM, as the reads that `samtools fasta` would write, or as they are aligned. */
#ifndef ABELRUN_ALIGNMENTS_H
#define ABELRUN_ALIGNMENTS_H

#include "program/input/advice.h"
#include "program/input/file_type.h"

/* NULL on failure. */
struct record_stream *alignments_open(struct lexer *lexer, struct advice *advice,
                                      enum file_type type, const struct opening *opening);
/* Accepts NULL. */
void alignments_close(struct record_stream *stream);

#endif
