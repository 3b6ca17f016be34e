/* Lets htslib read from a lexer, so that it gets its bytes through the same layers, and the same
 * checks for damage, as any other input. */
#ifndef ABELRUN_HTS_STREAM_H
#define ABELRUN_HTS_STREAM_H

#include <htslib/hfile.h>

#include "program/input/lexer.h"

/* NULL if out of memory. */
hFILE *hts_stream_open(struct lexer *lexer);

#endif
