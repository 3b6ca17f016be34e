/* BGZF, one block at a time through htslib. bgzf_write() is not used. Closing its stream writes the
 * end block even after a failure, which makes a cut output look whole, and with threads it waits
 * for ever when memory is short. */
#ifndef ABELRUN_COMPRESSOR_H
#define ABELRUN_COMPRESSOR_H

#include "program/output/target_file.h"

struct hts_tpool;

/* `pool` may be NULL. NULL if out of memory. */
struct compressor *compressor_new(struct target_file *file, struct hts_tpool *pool);
void compressor_add(struct compressor *compressor, const char *text, size_t length);
/* Ends the block at hand, and returns when all are written. */
void compressor_flush(struct compressor *compressor);
/* Also writes the end block. */
void compressor_finish(struct compressor *compressor);
void compressor_free(struct compressor *compressor);

#endif
