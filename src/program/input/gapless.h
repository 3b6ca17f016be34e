/* Records without their gap characters, such as '-', which TRF does not count. */
#ifndef ABELRUN_GAPLESS_H
#define ABELRUN_GAPLESS_H

#include "program/input/record_stream.h"

struct gapless {
    struct record_stream stream;
    struct record_stream *source;
};

struct gapless gapless_for(struct record_stream *source);

#endif
