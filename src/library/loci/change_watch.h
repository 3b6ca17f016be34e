/* Watches the edits of an alignment for signs that the motif has changed for good. */
#ifndef ABELRUN_CHANGE_WATCH_H
#define ABELRUN_CHANGE_WATCH_H

#include "library/loci/model.h"

/* Columns this far apart share a place in the watch. */
#define WATCHED_COLUMNS 16

enum edit_kind {
    SUBSTITUTION,
    INSERTION,
    DELETION
};

struct edit {
    uint64_t offset; /* in the endless motif */
    uint32_t column;
    uint8_t kind;
    uint8_t letter; /* the first that disagreed */
    uint8_t length;
};

/* An alignment up to some letter. */
struct alignment {
    int64_t score;
    uint64_t length; /* letters taken */
    uint64_t offset; /* reached in the endless motif */
    uint64_t errors; /* letters changed, inserted or deleted */
    uint64_t matches;
};

struct last_edit {
    uint64_t offset, distance;        /* from the one before, if that was alike; or 0 */
    struct alignment best, best_then; /* before this edit, and before that one */
};

struct change_watch {
    bool has_changed;
    struct alignment before_change;

    uint32_t signatures[WATCHED_COLUMNS]; /* 0 for none */
    struct last_edit last[WATCHED_COLUMNS];
    int64_t suspicion;
    uint64_t suspected_since, last_recurrence;

    struct alignment before_lap;
    uint64_t lap_start, indels;
    int64_t net_insertions;
};

void abelrun_watch_start(struct change_watch *watch, const struct alignment *start);
void abelrun_watch_recurrence(struct change_watch *watch, struct last_edit *last, uint64_t offset,
                              uint64_t length, uint32_t period);
/* `insertions` is negative for a deletion. */
void abelrun_watch_indel(struct change_watch *watch, int64_t insertions, uint64_t length,
                         const struct alignment *best, uint32_t period);

static inline bool watch_is_suspicious(const struct change_watch *watch, uint64_t length)
{
    return watch->suspicion > (int64_t)(length - watch->last_recurrence);
}

/* For an edit made after `length` letters. */
static inline void watch_edit(struct change_watch *watch, const struct edit *edit, uint64_t length,
                              const struct alignment *best, uint32_t period)
{
    size_t place = edit->column % WATCHED_COLUMNS;
    uint32_t signature =
        edit->column << 10 | (uint32_t)(edit->letter << 5 | edit->length << 2 | edit->kind);
    struct last_edit *last = &watch->last[place];
    if (watch->signatures[place] == signature)
        abelrun_watch_recurrence(watch, last, edit->offset, length, period);
    else
        last->distance = 0;
    watch->signatures[place] = signature;
    last->offset = edit->offset;
    last->best = *best;
}

#endif
