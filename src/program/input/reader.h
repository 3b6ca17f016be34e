/* Reads files of any format as streams of records. docs/input.md states the rules. */
#ifndef ABELRUN_READER_H
#define ABELRUN_READER_H

#include "library/common/settings.h"
#include "program/input/bytes/source.h"
#include "program/input/record_stream.h"

struct reader;

/* `read_size` is the most to read at once; 0 is the default. NULL if out of memory. */
struct reader *reader_new(struct input *input, const struct settings *settings, struct tap tap,
                          size_t read_size);
/* NULL on failure. */
struct record_stream *reader_open(struct reader *reader, const struct opening *opening);
/* Is the open file SAM, BAM or CRAM? */
bool reader_has_alignments(const struct reader *reader);
/* After the last record of a stream, or a failure in it. */
void reader_close(struct reader *reader);
void reader_free(struct reader *reader);

#endif
