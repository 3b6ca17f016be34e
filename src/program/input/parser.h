/* What the FASTA and FASTQ parsers share. */
#ifndef ABELRUN_PARSER_H
#define ABELRUN_PARSER_H

#include "program/input/advice.h"
#include "program/input/lexer.h"

enum layout {
    LAYOUT_FASTA,
    LAYOUT_FASTQ,
    LAYOUT_BARE /* sequence with no header */
};

struct reader {
    struct record_stream stream;
    struct record_stream *alignments; /* in its place, or NULL */
    struct lexer lexer;
    struct advice advice;
    enum layout layout; /* of the record at hand */
    uint64_t records;   /* over all files */
    struct place start; /* of the record */
    bool at_line_start; /* kept while reading sequence */
    bool is_unnamed;
    char name[MAX_NAME_LENGTH + 1], repeated_name[MAX_NAME_LENGTH + 1];
};

/* Takes the header line that comes next, unless the layout is bare. NULL on failure. */
const struct place *begin_record(struct reader *reader);

/* What peek_sequence() gives if letters or newlines are next. */
#define ORDINARY 256
/* The next byte of sequence text that could mean something else, or ORDINARY. */
int peek_sequence(struct reader *reader);
/* Does such a byte stand for a position outside every alphabet? If not, it is refused. */
bool accept_odd_byte(struct reader *reader, int byte);

/* The functions of the record stream. */
size_t take_letters(struct record_stream *stream, uint8_t *letters, size_t room);
const struct place *next_fasta_record(struct record_stream *stream);
bool has_fasta_letters(struct record_stream *stream);
const struct place *next_fastq_record(struct record_stream *stream);
bool has_fastq_letters(struct record_stream *stream);

#endif
