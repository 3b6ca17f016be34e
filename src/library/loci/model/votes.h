/* What the copies of an alignment have in each column of its motif. Most letters match, so only the
 * edits are counted, and a column's own letter gets the rest of its copies. */
#ifndef ABELRUN_LOCI_VOTES_H
#define ABELRUN_LOCI_VOTES_H

#include "library/loci/model/alignment.h"

/* The votes of one column lie together: these, then substitutions and insertions by letter. */
enum {
    COPIES,
    EDITS,
    DELETIONS,
    GAPS, /* the deletions that start here */
    BY_LETTER
};

/* Starts zeroed. */
struct votes {
    ARRAY(int32_t) counts;
    size_t letters, width;
    uint32_t period;
    int32_t whole_copies;
};

/* False if out of memory. */
bool abelrun_count_votes(struct votes *votes, const struct alignment *alignment);

static inline int32_t *votes_in(const struct votes *votes, size_t column)
{
    return votes->counts.items + column * votes->width;
}

static inline int32_t *votes_at(const struct votes *votes, ptrdiff_t offset)
{
    return votes_in(votes, column_of(offset, votes->period));
}

struct tally {
    size_t code; /* the first with most votes */
    int32_t most, total;
};

static inline struct tally tally_of(const int32_t *counts, size_t letters)
{
    struct tally tally = {0};
    for (size_t code = 0; code < letters; code++) {
        tally.total += counts[code];
        tally.code = counts[code] > tally.most ? code : tally.code;
        tally.most = GREATER(tally.most, counts[code]);
    }
    return tally;
}

/* How many copies have a column's own letter. */
static inline int32_t matches_in(const int32_t *column, struct tally substituted)
{
    return column[COPIES] - substituted.total - column[DELETIONS];
}

#endif
