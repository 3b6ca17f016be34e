/* Whether another motif is worth trying, or keeping, where there are candidates already. */
#ifndef ABELRUN_LOCI_SCREEN_H
#define ABELRUN_LOCI_SCREEN_H

#include "library/loci/propose/competitors.h"

/* The letters of `span` equal those `lag` before. */
struct repeat {
    const struct strand *strand;
    struct span span;
    uint32_t lag;
};

static inline struct span both_copies(struct repeat repeat)
{
    return (struct span){repeat.span.from - repeat.lag, repeat.span.to};
}

/* From the forward strand to this one. */
static inline struct repeat repeat_on(const struct strand *strand, struct repeat repeat)
{
    struct span both = span_on(strand, both_copies(repeat));
    return (struct repeat){strand, {both.from + repeat.lag, both.to}, repeat.lag};
}

static inline struct repeat reversed_repeat(struct repeat repeat)
{
    return repeat_on(other_strand(repeat.strand), repeat_on(repeat.strand, repeat));
}

/* Is a repeat worth trying? If so, `*competitor` is the one to beat there, or NULL. */
bool abelrun_is_promising(const struct competitors *all, const struct repeat *asked,
                          const struct competitor **competitor);
/* A quicker test, which dismisses most of the repeats that are not. */
bool abelrun_is_explained(const struct competitors *all, const struct repeat *asked);

/* Could the parse prefer a motif with so many edits in a span to a competitor? */
bool abelrun_beats(const struct competitor *competitor, const struct strand *strand,
                   struct span span, uint32_t period, int64_t edits);

#endif
