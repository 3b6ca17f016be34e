/* The letters near both ends of a record, in bounded memory. Each tip reads inwards from its end,
 * on the strand that starts there, so the two ends are searched alike. */
#ifndef ABELRUN_TIPS_H
#define ABELRUN_TIPS_H

#include "library/common/settings.h"
#include "program/support/interval.h"

/* Positions outside the alphabet. */
struct gap {
    size_t before; /* the letter that follows them */
    uint64_t length;
};

/* Starts zeroed but for its first two fields. Indexes count only letters. */
struct tips {
    const struct settings *settings;
    size_t depth; /* the letters of each tip */

    ARRAY(uint8_t) sets;
    ARRAY(struct gap) gaps; /* the middle of a long record becomes one */
    ARRAY(uint8_t) turned;
};

/* Takes the record's next letters. False if out of memory. */
bool tips_add(struct tips *tips, const uint8_t *letters, size_t count);
void tips_clear(struct tips *tips);
void tips_release(struct tips *tips);

/* Where the stretch from an index on ends: at a gap that no array crosses, or at the tip's depth.
 * `*gaps` counts the gaps that are behind it, and starts at 0. */
size_t tips_stretch_end(const struct tips *tips, enum side side, size_t from, size_t *gaps);
/* These last until the next call. NULL if out of memory. */
const uint8_t *tips_read(struct tips *tips, enum side side, struct interval indexes);
/* The tip whose letters come first in the alphabet, which is the same on the other strand. */
enum side tips_lesser(const struct tips *tips);
/* The positions of some letters, counted from that end. */
struct interval tips_place(const struct tips *tips, enum side side, struct interval indexes);

#endif
