/* What the FASTA and FASTQ parsers share. */
#ifndef ABELRUN_RECORDS_H
#define ABELRUN_RECORDS_H

#include "program/input/advice.h"
#include "program/input/lexer.h"

enum layout {
    LAYOUT_FASTA,
    LAYOUT_FASTQ,
    LAYOUT_BARE /* sequence with no header */
};

struct reader {
    struct lexer lexer;
    struct sink *sink;
    struct advice advice;
    enum layout layout; /* of the record at hand */
    uint64_t records;   /* over all files */
    uint64_t length;    /* of the record, so far */
    bool at_line_start; /* kept while reading sequence */
    bool is_unnamed;
    char name[MAX_NAME_LENGTH + 1], repeated_name[MAX_NAME_LENGTH + 1];
};

/* Takes the header line that comes next, unless the layout is bare. */
void begin_record(struct reader *reader);
void end_record(struct reader *reader);

/* Passes letters to the sink, across lines, and returns the first byte that could mean something
 * else, without taking it. */
int read_letters(struct reader *reader);
/* Takes that byte as a position outside every alphabet, or refuses it. */
void read_odd_byte(struct reader *reader, int byte);

void read_fasta(struct reader *reader);
void read_fastq(struct reader *reader);

#endif
