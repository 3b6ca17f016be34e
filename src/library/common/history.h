/* The latest letters of a record and the prefix sums of their hash weights. */
#ifndef ABELRUN_HISTORY_H
#define ABELRUN_HISTORY_H

#include "library/common/invariant.h"
#include "library/common/settings.h"

#define CACHE_LINE ((size_t)64)
/* This many bytes before the sums can be read. */
#define HISTORY_LEAD (3 * KERNEL_LEAD)

static inline size_t whole_lines(size_t size)
{
    return (size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

struct history {
    const struct settings *settings;
    uint8_t *letters;
    uint8_t *sums;   /* sums[i] covers the letters before letters[i] */
    uint64_t origin; /* the position of letters[0] in the record */
    bool holds_sets; /* of the alphabet, in place of the letters */
    size_t length, capacity;
    size_t keep, limit; /* at `limit` letters, all but the last `keep` are dropped */
};

/* Allocates nothing, so that a huge period costs little on a short record. */
void abelrun_history_init(struct history *history, const struct settings *settings, size_t keep,
                          size_t least_step);
void abelrun_history_free(struct history *history);

/* Takes some of `count` > 0 letters, with `keep` older ones still before them if the record has
 * that many. Returns how many it took: 0 means out of memory. */
size_t abelrun_history_append(struct history *history, const char *letters, size_t count);

/* Forgets so many of the oldest letters. */
void abelrun_history_drop(struct history *history, size_t count);

/* Forgets everything; the next letter has this position. */
static inline void history_restart(struct history *history, uint64_t position)
{
    history->origin = position;
    history->length = 0;
}

static inline uint64_t history_end(const struct history *history)
{
    return history->origin + history->length;
}

static inline const uint8_t *history_at(const struct history *history, uint64_t position)
{
    INVARIANT(position >= history->origin && position <= history_end(history));
    return history->letters + (position - history->origin);
}

#endif
