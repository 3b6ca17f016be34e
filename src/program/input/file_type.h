/* Tells from a file's first bytes what it is. */
#ifndef ABELRUN_FILE_TYPE_H
#define ABELRUN_FILE_TYPE_H

#include "program/input/lexer.h"

/* Fills the lexer's empty buffer, refuses other formats, and skips what is above the first header.
 * True if that header is FASTQ's. */
bool detect_file_type(struct lexer *lexer);

#endif
