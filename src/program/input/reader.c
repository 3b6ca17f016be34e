#include "program/input/reader.h"

#include "program/input/file_type.h"
#include "program/input/records.h"

struct reader *reader_new(struct input *input, const struct settings *settings, struct sink *sink,
                          struct tap tap, size_t read_size)
{
    struct reader *reader = calloc(1, sizeof *reader);
    if (!allocated(input->diagnostics, reader != NULL))
        return NULL;
    reader->sink = sink;
    lexer_init(&reader->lexer, input, settings->kernels, read_size);
    reader->lexer.tap = tap;
    advice_init(&reader->advice, &settings->alphabet);
    return reader;
}

void reader_read_source(struct reader *reader, struct source *source)
{
    lexer_begin(&reader->lexer, source);
    if (detect_file_type(&reader->lexer))
        read_fastq(reader);
    else
        read_fasta(reader);
    advise_at_end_of_file(&reader->advice, reader->lexer.input);
    source_close(source);
}

void reader_read(struct reader *reader, const char *path)
{
    struct source *source = source_open(path, reader->lexer.input);
    if (source)
        reader_read_source(reader, source);
}

void reader_free(struct reader *reader)
{
    if (reader)
        advice_free(&reader->advice);
    free(reader);
}
