/* A locus: the part of a candidate that an explanation takes, with the error level of each letter.
 */
#ifndef ABELRUN_LOCI_LOCUS_H
#define ABELRUN_LOCI_LOCUS_H

#include "library/loci/model/candidate.h"

/* It has the places, as edits count them, from its own up to the next section's. */
struct section {
    int32_t place;
    uint8_t level;
};

struct locus {
    struct candidate part;
    uint32_t candidate; /* the index of the whole */
    struct section *sections;
    size_t section_count;
    int64_t score, end_price; /* the first is without the second, which is half of the motif */
};

typedef ARRAY(struct locus) locus_list;

static inline struct span locus_span(const struct locus *locus)
{
    return locus->part.alignment.span;
}

/* The first and the last section reach to the locus's ends, wherever those are. */
static inline struct span section_span(const struct locus *locus, size_t index)
{
    const struct section *section = &locus->sections[index];
    return (struct span){index > 0 ? section->place / 2 : locus_span(locus).from,
                         index + 1 < locus->section_count ? section[1].place / 2
                                                          : locus_span(locus).to};
}

/* Its letters, edits and fees, but not its motif. */
int64_t abelrun_locus_cost(const struct locus *locus);

/* In loci that are in order: the index of the first that ends after a position. */
size_t abelrun_first_locus_after(const struct locus *loci, size_t count, ptrdiff_t position);

#endif
