/* What the kernel for the parse works on. loci/parse.c explains it. */
#ifndef ABELRUN_PASS_H
#define ABELRUN_PASS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LEVELS 4

/* A candidate's profile from some position on. The totals mean something only as differences. */
struct points {
    const int64_t *bits; /* of the letters before, under the background */
    const int32_t *edits, *diagonals;
};

/* The edits of a point inside a block of a shuffled candidate, where no locus starts or ends. */
#define INSIDE_BLOCK (INT32_MIN / 2)

/* The low bits of a section's score. */
#define TAG_BITS 28
#define TAG_UNIT ((int64_t)1 << TAG_BITS)
enum {
    LEVEL_MASK = LEVELS - 1,
    STARTS_LOCUS = 4,
    IS_CARRIED = 8,
    STOP_UNIT = 16 /* times the number of stops from its start on, so that the earlier wins a tie */
};
#define UNREACHED (INT64_MIN / 2)

#define RANK_BITS 24
#define RANK_UNIT ((int64_t)1 << RANK_BITS)
#define NO_TRACK (RANK_UNIT - 1)

struct stop {
    int32_t position;
    uint32_t rank; /* of the track whose locus ends here in the best explanation up to here */
    bool bars_end, bars_start; /* of a locus, since an outside position lies on that side */
};

/* Both are tagged scores. */
struct track_stop {
    int64_t starts[LEVELS]; /* the best up to here, less the running total where it is */
    int64_t ending;         /* the best section that ends here */
};

/* A candidate in the pass. */
struct track {
    int32_t from, to, lowest; /* its positions in the pass, and the first that it has a point for */
    int32_t shortest, paid_columns, least_edits;
    uint32_t rank;
    struct points points; /* from `from` on */
    ptrdiff_t first_stop;
    struct track_stop *stops; /* from that on; the one before has the starts that are carried in */

    int64_t locus_price;
    int64_t letter_prices[LEVELS], edit_prices[LEVELS];
    int64_t tagged_fees[LEVELS]; /* less the level, so that taking one off adds that to the tag */

    /* The pass's own: the stop at hand, and what it costs to start a locus there. */
    struct track_stop *own;
    int64_t start_price;
};

struct pass {
    struct track *tracks; /* in the order of their starts */
    size_t track_count;
    struct track **active; /* room for as many */
    struct stop *stops;
    size_t stop_count;
    const int32_t
        *stop_at; /* by position: the last stop up to there, or -1 just before the first */
    int64_t saved_before, change_price;
};

#endif
