/* Tells from a file's first bytes what it is. */
#ifndef ABELRUN_FILE_TYPE_H
#define ABELRUN_FILE_TYPE_H

#include "program/input/lexer.h"

enum file_type {
    FILE_FASTA, /* or bare sequence */
    FILE_FASTQ,
    FILE_SAM,
    FILE_BAM,
    FILE_CRAM
};

/* "SAM", "BAM" or "CRAM"; NULL for any other. */
const char *alignment_format_name(enum file_type type);

/* Fills the lexer's empty buffer, refuses other formats, and skips what is above the first header.
 */
enum file_type detect_file_type(struct lexer *lexer);

#endif
