/* `show`: each run as its head, blocks and tail, one under another. */
#ifndef ABELRUN_VIEWER_H
#define ABELRUN_VIEWER_H

#include "library/common/alphabet.h"
#include "program/output/consumer.h"
#include "program/output/writer.h"

struct view_options {
    bool in_colour;
    bool in_full; /* shorten nothing */
};

/* NULL if out of memory. */
struct consumer *viewer_new(struct writer *writer, const struct alphabet *alphabet,
                            struct view_options options);

#endif
