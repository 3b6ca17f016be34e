#include "program/input/reader.h"

#include "program/input/aligned.h"
#include "program/input/alignments.h"
#include "program/input/file_type.h"
#include "program/input/parser.h"

struct reader *reader_new(struct input *input, const struct settings *settings, struct tap tap,
                          size_t read_size)
{
    struct reader *reader = calloc(1, sizeof *reader);
    if (!require_memory(input->diagnostics, reader != NULL))
        return NULL;
    lexer_init(&reader->lexer, input, settings->kernels, read_size);
    reader->lexer.tap = tap;
    advice_init(&reader->advice, &settings->alphabet);
    return reader;
}

struct record_stream *reader_open(struct reader *reader, const struct opening *opening)
{
    static const struct record_stream fasta = {next_fasta_record, has_fasta_letters, take_letters};
    static const struct record_stream fastq = {next_fastq_record, has_fastq_letters, take_letters};
    struct lexer *lexer = &reader->lexer;
    struct source *source = source_open(opening->path, lexer->input);
    if (!source)
        return NULL;
    lexer_begin(lexer, source);
    enum file_type type = detect_file_type(lexer);
    const char *format = alignment_format_name(type);
    if (!format && !opening->aligned) {
        reader->stream = type == FILE_FASTQ ? fastq : fasta;
        return &reader->stream;
    }
    if (!format)
        fail_at(lexer->input->diagnostics, &(struct place){.file = lexer->input->place.file},
                opening->aligned->request->is_measure
                    ? "measure needs SAM, BAM or CRAM; align the reads and sort them. For reads "
                      "that are not aligned, use loci -m"
                    : "--aligned needs SAM, BAM or CRAM; align the reads and sort them, or leave "
                      "--aligned out");
    else if (lexer->tap.text)
        fail_at(lexer->input->diagnostics, &(struct place){.file = lexer->input->place.file},
                "this is %s, and only FASTA or FASTQ can be masked; convert it: samtools fasta "
                "FILE | abelrun ...",
                format);
    else
        reader->alignments = alignments_open(lexer, &reader->advice, type, opening);
    if (!reader->alignments)
        reader_close(reader);
    return reader->alignments;
}

bool reader_has_alignments(const struct reader *reader)
{
    return reader->alignments != NULL;
}

void reader_close(struct reader *reader)
{
    alignments_close(reader->alignments);
    reader->alignments = NULL;
    advise_at_end_of_file(&reader->advice, reader->lexer.input);
    source_close(reader->lexer.stream.f);
}

void reader_free(struct reader *reader)
{
    if (reader)
        advice_free(&reader->advice);
    free(reader);
}
