#ifndef ABELRUN_WORDS_H
#define ABELRUN_WORDS_H

#include "abelrun.h"

/* The length of the shortest word whose repetition gives these letters. */
size_t abelrun_primitive_length(const uint8_t *letters, size_t count);

#endif
