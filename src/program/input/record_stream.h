/* Records, pulled a piece at a time, so that none is ever held whole. A failure goes to the
 * diagnostics, and ends the record and the stream. */
#ifndef ABELRUN_RECORD_STREAM_H
#define ABELRUN_RECORD_STREAM_H

#include <stddef.h>

#include "abelrun.h"
#include "program/support/diagnostics.h"
#include "program/support/interval.h"

struct record_stream {
    /* NULL after the last. The place has the record's name, and stays current until it ends. */
    const struct place *(*next_record)(struct record_stream *);
    /* False once the record has ended. It may wait for input, and may move `position` on past
     * letters that are left out. */
    bool (*has_letters)(struct record_stream *);
    /* After has_letters(): stores up to `room` > 0 letters, perhaps none, without waiting.
     * `letters` needs the kernels' slack. */
    size_t (*take_letters)(struct record_stream *, uint8_t *letters, size_t room);

    uint64_t position; /* in the record, of the next letter; its length once it has ended */

    /* Set with a false has_letters() if the record has not ended, and goes on when next asked. */
    bool is_waiting;
    /* Of the record, if they have been looked up already. */
    const interval_list *regions;

    /* If the letters last taken have been searched already: the results that they complete, in
     * order. This is all or none of the letters between two that are left out. */
    bool is_known;
    const abelrun_run *known;
    size_t known_count;
    uint64_t known_settled; /* no known result still to come starts before this */
};

struct aligned;

/* A file, and how to read it if it holds alignments. */
struct opening {
    const char *path;        /* "-" is standard input */
    const char *reference;   /* or NULL */
    struct aligned *aligned; /* or NULL, for the reads as they were sequenced */
};

/* Sees every decoded byte of the input, in order, before its letters are taken. In sequence text,
 * each byte above the space is a letter. */
struct tap {
    void (*text)(void *context, const uint8_t *bytes, size_t count, bool is_sequence);
    void *context;
};

#endif
