/* `mask`: holds the input's text until its runs are known, then copies it with those masked. */
#ifndef ABELRUN_MASKER_H
#define ABELRUN_MASKER_H

#include "program/output/consumer.h"
#include "program/output/writer.h"

/* `hard_mask` replaces masked letters; 0 puts them in lower case. NULL if out of memory. */
struct consumer *masker_new(struct writer *writer, uint8_t hard_mask, bool unmasks);

#endif
