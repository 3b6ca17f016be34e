/* An alignment with its letters, as each side of a repeat sees them.
 *
 * Code is written for the right side. For the left, positions are negated, so that outwards is
 * upwards on both. Positions in a read count its hard clip, so its alignments agree on them. */
#ifndef ABELRUN_MAPPED_READ_H
#define ABELRUN_MAPPED_READ_H

#include "program/reads/read_map.h"

enum side {
    LEFT,
    RIGHT
};

#define FOR_EACH_SIDE(side) for (enum side side = LEFT; (side) <= RIGHT; (side)++)

/* An interval as one side sees it. */
struct outward {
    int64_t from, to;
};

static inline struct outward facing(enum side side, struct interval interval)
{
    const int64_t start = (int64_t)interval.start, end = (int64_t)interval.end;
    return side == RIGHT ? (struct outward){start, end} : (struct outward){-end, -start};
}

/* One alignment, with the letters that it stores. */
struct mapped_read {
    struct alignment *alignment;
    struct read_map map;
    uint8_t *letters;
    uint64_t length;
};

static inline struct interval in_whole_read(const struct mapped_read *read, struct interval stored)
{
    return (struct interval){read->map.hard_clip + stored.start, read->map.hard_clip + stored.end};
}

static inline struct outward aligned_letters(const struct mapped_read *read, enum side side)
{
    return facing(side, in_whole_read(read, read->map.unclipped));
}

static inline struct outward stored_letters(const struct mapped_read *read, enum side side)
{
    return facing(side, in_whole_read(read, (struct interval){0, read->length}));
}

/* The way back: where these letters lie among those that are stored. */
static inline struct interval as_stored(const struct mapped_read *read, enum side side,
                                        struct outward letters)
{
    const uint64_t start =
        (uint64_t)(side == RIGHT ? letters.from : -letters.to) - read->map.hard_clip;
    return (struct interval){start, start + (uint64_t)(letters.to - letters.from)};
}

/* Of a letter that is stored. */
static inline uint8_t letter_at(const struct mapped_read *read, enum side side, int64_t position)
{
    return read->letters[(uint64_t)(side == RIGHT ? position : ~position) - read->map.hard_clip];
}

#endif
