/* Good runs that hide the chains inside them.
 *
 * An array of a short unit holds ten or more chains for each letter, and a few in a thousand of
 * them matter: a run that lies inside a better one is redundant, and drops nothing that the outer
 * one does not. So the best runs of a tile are kept by place, and a chain is set against them
 * before anything dear is done with it. Its head and tail need not be found for that. It is enough
 * to know that they cannot take the letters just outside the cover, which is one subtraction on
 * each side.
 *
 * A cover that is forgotten or comes late only costs time: the redundancy rule does the rest. */
#ifndef ABELRUN_COVERS_H
#define ABELRUN_COVERS_H

#include "library/kernels/baseline.h"
#include "library/scan/prefix_counts.h"

#define BUCKET_LETTERS 128
#define BUCKET_COVERS 16 /* one lane of a vector each */
#define MOST_COVER_SCORE (INT32_MAX / BUCKET_COVERS)

/* In places of the history. The run has at least this extent and score. */
struct cover {
    uint32_t start, end;
    uint32_t score_tenths;
    bool has_wall_before, has_wall_after; /* which no run passes */
};

/* The covers that touch BUCKET_LETTERS places, in no order. A free slot has a score of 0. */
struct bucket {
    int32_t scores[BUCKET_COVERS], starts[BUCKET_COVERS], ends[BUCKET_COVERS];
    bool has_wall_before[BUCKET_COVERS], has_wall_after[BUCKET_COVERS];
};

struct covers {
    ARRAY(struct bucket) buckets;
    uint32_t best_score, best_period;
};

/* Forgets all. False if out of memory. */
bool abelrun_covers_begin_tile(struct covers *covers, size_t length);
void abelrun_covers_add(struct covers *covers, struct cover cover, uint32_t period);
void abelrun_covers_free(struct covers *covers);

/* A chain's blocks. */
struct blocks {
    size_t first, last; /* where they start and end */
    size_t period;
    uint64_t score_tenths; /* or more */
};

/* For a chain whose first block starts at `first`, and which has a block that ends at `end`. */
ALWAYS_INLINE bool holds_head(const struct cover *cover, const struct prefix_counts *prefix,
                              size_t first, size_t end, size_t period)
{
    return first >= cover->start + period ||
           (first >= cover->start &&
            (cover->has_wall_before ||
             !fits_in_block(prefix, cover->start - 1, first, end, period)));
}

/* For a chain whose last block ends at `last`, inside the cover. */
ALWAYS_INLINE bool holds_tail(const struct cover *cover, const struct prefix_counts *prefix,
                              size_t last, size_t period)
{
    return last + period <= cover->end || cover->has_wall_after ||
           (cover->end < prefix->history.length &&
            !fits_in_block(prefix, last, cover->end + 1, last, period));
}

ALWAYS_INLINE bool cover_hides(const struct cover *cover, const struct prefix_counts *prefix,
                               const struct blocks *blocks)
{
    return cover->start <= blocks->first && blocks->last <= cover->end &&
           blocks->score_tenths < cover->score_tenths &&
           holds_head(cover, prefix, blocks->first, blocks->last, blocks->period) &&
           holds_tail(cover, prefix, blocks->last, blocks->period);
}

static inline const struct bucket *bucket_of(const struct covers *covers, size_t start, size_t end)
{
    return &covers->buckets.items[(start + end) / 2 / BUCKET_LETTERS];
}

/* A bit for each slot with a better run around these places. */
ALWAYS_INLINE uint32_t slots_around(const struct bucket *bucket, size_t start, size_t end,
                                    uint64_t score_tenths)
{
    const int32_t score = (int32_t)LESSER(score_tenths, MOST_COVER_SCORE);
    uint8_t truths[BUCKET_COVERS];
    for (size_t i = 0; i < BUCKET_COVERS; i++)
        truths[i] =
            (uint8_t) - ((bucket->scores[i] > score) & (bucket->starts[i] < (int32_t)start + 1) &
                         (bucket->ends[i] > (int32_t)end - 1));
    return truths_to_bits(sixteen_at(truths));
}

/* Is there any? */
static inline bool covers_hold(const struct covers *covers, size_t start, size_t end,
                               uint64_t score_tenths)
{
    return slots_around(bucket_of(covers, start, end), start, end, score_tenths) != 0;
}

/* The same for a chain, with whatever head and tail it has. `last` starts zeroed, and is kept as
 * the cover that did it: that nearly always hides the next chain too. */
ALWAYS_INLINE bool covers_hide(const struct covers *covers, struct cover *last,
                               const struct prefix_counts *prefix, const struct blocks *blocks)
{
    if (cover_hides(last, prefix, blocks))
        return true;
    const struct bucket *bucket = bucket_of(covers, blocks->first, blocks->last);
    for (uint32_t slots = slots_around(bucket, blocks->first, blocks->last, blocks->score_tenths);
         slots; slots &= slots - 1) {
        int i = __builtin_ctz(slots);
        struct cover cover = {(uint32_t)bucket->starts[i], (uint32_t)bucket->ends[i],
                              (uint32_t)bucket->scores[i], bucket->has_wall_before[i],
                              bucket->has_wall_after[i]};
        if (cover_hides(&cover, prefix, blocks)) {
            *last = cover;
            return true;
        }
    }
    return false;
}

#endif
