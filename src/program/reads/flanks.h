/* Does a read show a flank beyond a repeat? --aligned and measure ask this in the same way.
 *
 * All is written for the right side. For the left, positions are negated, so that outwards is
 * upwards on both. Positions in a read count its hard clip, so its alignments agree on them. */
#ifndef ABELRUN_FLANKS_H
#define ABELRUN_FLANKS_H

#include "abelrun.h"
#include "program/reads/read_map.h"

/* The letters of a flank that is placed, or that matches the reference. */
#define FLANK 20
/* The letters of any other flank. They are more than an adapter and a barcode have. */
#define LONG_FLANK 200
/* An aligner may stop so many letters short of a repeat. */
#define CLIP_REACH 100
/* The bases of the reference in which a flank is looked for. */
#define FLANK_BASES 1000
/* Past any position. */
#define NOWHERE (INT64_MAX / 2)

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

/* Starts zeroed but for its options, of which only the alphabet and the engine count. */
struct flank_finder {
    const abelrun_options *options;
    bool is_out_of_memory;

    /* The read at hand, and once they are needed its stretches that are in no repeat. */
    const struct mapped_read *read;
    bool has_unique;
    interval_list unique;

    /* Room to work in. */
    abelrun_search *search;
    interval_list repeats, in_reference;
};

static inline void flanks_set_read(struct flank_finder *finder, const struct mapped_read *read)
{
    finder->read = read;
    finder->has_unique = false;
}

void flanks_release(struct flank_finder *finder);

/* The first stretch from a position on that has so many letters in no repeat. It starts NOWHERE if
 * there is none. */
struct outward next_unique(struct flank_finder *finder, enum side side, int64_t from,
                           int64_t least);
/* How many of these letters are in no repeat. */
int64_t count_unique(struct flank_finder *finder, enum side side, struct outward letters);

/* Do these aligned letters place the flank that starts at a position? */
static inline bool places_flank(struct outward aligned, int64_t flank)
{
    return aligned.from <= flank + CLIP_REACH && aligned.to >= GREATER(flank, aligned.from) + FLANK;
}

/* Does the read's own alignment place a flank beyond the end of a repeat of this period? */
bool has_placed_flank(struct flank_finder *finder, enum side side, int64_t from, uint64_t period);

/* The reference's bases outwards from a repeat, in the direction of the reference. */
struct flank_bases {
    char *bases; /* or NULL */
    size_t count;
};

/* Those beyond a place on a sequence; none without a --reference, or on failure. */
struct flank_bases fetch_flank(const struct aligned *aligned, size_t sequence, enum side side,
                               struct interval place);
/* Where the read's letters from a position on have the first of those bases; or NOWHERE. */
int64_t find_flank(struct flank_finder *finder, enum side side, int64_t from,
                   struct flank_bases flank);

#endif
