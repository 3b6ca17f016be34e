/* Reads FASTA and FASTQ files into a sink. docs/input.md states the rules. */
#ifndef ABELRUN_READER_H
#define ABELRUN_READER_H

#include "library/common/settings.h"
#include "program/input/bytes/source.h"
#include "program/input/sink.h"

struct reader;

/* `read_size` is the most to read at once; 0 is the default. NULL if out of memory. */
struct reader *reader_new(struct input *input, const struct settings *settings, struct sink *sink,
                          struct tap tap, size_t read_size);
/* "-" is standard input. */
void reader_read(struct reader *reader, const char *path);
/* Reads a source made from the reader's input, and closes it. */
void reader_read_source(struct reader *reader, struct source *source);
void reader_free(struct reader *reader);

#endif
