/* What a reader hands its records to. No record is ever held whole. A sink reports its failures in
 * the diagnostics that it shares with the reader. */
#ifndef ABELRUN_SINK_H
#define ABELRUN_SINK_H

#include <stddef.h>

#include "program/support/diagnostics.h"

struct sink {
    /* The place has the record's name, and stays current until the record ends. */
    void (*begin_record)(struct sink *sink, const struct place *place);
    /* Room for *count > 0 letters and the kernels' slack, valid until the next call; or NULL. */
    uint8_t *(*reserve)(struct sink *sink, size_t *count);
    /* That many letters were written there. */
    void (*commit)(struct sink *sink, size_t count);
    /* Leaves out the record's letters up to this position. */
    void (*skip_to)(struct sink *sink, uint64_t position);
    void (*end_record)(struct sink *sink);
};

/* Sees every decoded byte of the input, in order, before the sink sees its letters. In sequence
 * text, each byte above the space is a letter. */
struct tap {
    void (*text)(void *context, const uint8_t *bytes, size_t count, bool is_sequence);
    void *context;
};

#endif
