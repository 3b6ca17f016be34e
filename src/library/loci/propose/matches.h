/* The seeds of a window, each grown as far as its letters match exactly, in the order in which they
 * are tried. That order, and the strand that a match is tried on, depend only on the letters next
 * to it. So neither depends on where the record starts, or on which strand it is. */
#ifndef ABELRUN_LOCI_MATCHES_H
#define ABELRUN_LOCI_MATCHES_H

#include "library/loci/propose/screen.h"
#include "library/loci/propose/seeds.h"

struct match {
    int32_t from, to; /* on the forward strand */
    uint32_t lag;     /* or the diagonal of a given motif */
    unsigned motif : 31, is_spent : 1;
};

typedef ARRAY(struct match) match_list;

/* Of lags, up to the longest period and a little more. */
#define OCTAVES 21

struct matches {
    match_list lists[OCTAVES]; /* each about in the order of their places */
    uint32_t octaves;          /* a bit for each list that has any */
};

static inline struct span match_span(const struct match *match)
{
    return (struct span){match->from, match->to};
}

/* `origin` is the window's position among the seeds'. False if out of memory. */
bool abelrun_list_matches(struct matches *matches, const struct seeds *seeds, enum seed_kind kind,
                          const struct strand *forward, uint64_t origin);

/* The strand on which to try these letters of the forward one. */
const struct strand *abelrun_strand_for(const struct strand *forward, struct span span);

/* Of a match whose copies have these letters. Keys sort the longest first, and their low half is
 * the index. */
uint64_t abelrun_match_key(const struct match *match, size_t index, const struct strand *forward,
                           struct span span);

void abelrun_matches_free(struct matches *matches);

#endif
