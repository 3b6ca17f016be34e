/* Does a read show a flank beyond a repeat? --aligned and measure ask this in the same way. */
#ifndef ABELRUN_FLANKS_H
#define ABELRUN_FLANKS_H

#include "abelrun.h"
#include "program/reads/mapped_read.h"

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

/* The reference's bases outwards from a repeat, in the direction of the reference. They come with
 * some from inside it, which show if the flank starts with one more copy or part of one. */
struct flank_bases {
    char *bases;          /* or NULL */
    size_t count, inside; /* all of them, and those of the repeat */
};

/* Those beyond a place on a sequence; none without a --reference, or on failure. */
struct flank_bases fetch_flank(const struct aligned *aligned, size_t sequence, enum side side,
                               struct interval place);
/* Where the read's letters from a position on have the first of those bases; or NOWHERE. */
int64_t find_flank(struct flank_finder *finder, enum side side, int64_t from,
                   struct flank_bases flank);

#endif
