/* Tells from a file's first bytes what it is. */
#ifndef ABELRUN_OPENING_H
#define ABELRUN_OPENING_H

#include "input/lexer.h"

/* Fills the lexer's empty buffer, refuses other formats, and skips what is above the first header.
 * True if that header is FASTQ's. */
bool read_opening(struct lexer *lexer);

#endif
