#include "program/input/reader.h"

#include "program/input/file_type.h"
#include "program/input/parser.h"

struct reader *reader_new(struct input *input, const struct settings *settings, struct tap tap,
                          size_t read_size)
{
    struct reader *reader = calloc(1, sizeof *reader);
    if (!allocated(input->diagnostics, reader != NULL))
        return NULL;
    lexer_init(&reader->lexer, input, settings->kernels, read_size);
    reader->lexer.tap = tap;
    advice_init(&reader->advice, &settings->alphabet);
    return reader;
}

struct record_stream *reader_open(struct reader *reader, const char *path)
{
    static const struct record_stream fasta = {next_fasta_record, has_fasta_letters, take_letters,
                                               0};
    static const struct record_stream fastq = {next_fastq_record, has_fastq_letters, take_letters,
                                               0};
    struct source *source = source_open(path, reader->lexer.input);
    if (!source)
        return NULL;
    lexer_begin(&reader->lexer, source);
    reader->stream = detect_file_type(&reader->lexer) == FILE_FASTQ ? fastq : fasta;
    return &reader->stream;
}

void reader_close(struct reader *reader)
{
    advise_at_end_of_file(&reader->advice, reader->lexer.input);
    source_close(reader->lexer.stream.f);
}

void reader_free(struct reader *reader)
{
    if (reader)
        advice_free(&reader->advice);
    free(reader);
}
