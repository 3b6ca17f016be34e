/* What the libFuzzer targets share. */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdio.h>

#include "library/common/array.h"

#define REQUIRE(condition) \
    ((condition) ? (void)0 \
                 : ((void)fprintf(stderr, "line %d: %s\n", __LINE__, #condition), abort()))

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void mix(uint64_t *digest, uint64_t value)
{
    *digest = *digest * 1000003 + value + 1;
}

#endif
