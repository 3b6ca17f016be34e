/* SAM, BAM and CRAM, as the reads that `samtools fasta` would write. */
#ifndef ABELRUN_ALIGNMENTS_H
#define ABELRUN_ALIGNMENTS_H

#include "program/input/advice.h"
#include "program/input/file_type.h"

/* `reference` is a FASTA file, or NULL. NULL on failure. */
struct record_stream *alignments_open(struct lexer *lexer, struct advice *advice,
                                      enum file_type type, const char *reference);
/* Accepts NULL. */
void alignments_close(struct record_stream *stream);

#endif
