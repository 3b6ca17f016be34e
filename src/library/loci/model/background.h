/* What letters cost outside any locus. */
#ifndef ABELRUN_LOCI_BACKGROUND_H
#define ABELRUN_LOCI_BACKGROUND_H

#include "library/loci/model/composition.h"
#include "library/loci/model/window.h"

/* So many letters cost less than 16 bits can hold. */
#define PRICE_GROUP 32

/* These sums give the price of any part of one span, in constant time. */
struct price_sums {
    struct span span;
    ARRAY(int64_t) before_group;
    ARRAY(uint16_t) wrapped; /* before each letter, modulo 2^16 */
};

/* False if out of memory. */
bool abelrun_price_sums_set(struct price_sums *sums, const struct strand *strand, struct span span);

/* The price of the span's letters before a position. */
static inline int64_t price_before(const struct price_sums *sums, ptrdiff_t position)
{
    INVARIANT(position >= sums->span.from && position <= sums->span.to);
    size_t index = (size_t)(position - sums->span.from);
    int64_t before = sums->before_group.items[index / PRICE_GROUP];
    return before + (uint16_t)(sums->wrapped.items[index] - before);
}

/* The motif is paid for by the background's price of a copy: half of the first, and half of the
 * last. So both strands pay alike. The copy lies after a position, or before it if negative. */
static inline int64_t half_motif_at(const struct price_sums *sums, ptrdiff_t position,
                                    ptrdiff_t letters)
{
    ptrdiff_t other = GREATER(sums->span.from, LESSER(position + letters, sums->span.to));
    return llabs(price_before(sums, other) - price_before(sums, position)) / 2;
}

static inline int64_t price_of_span(const struct price_sums *sums, struct span span)
{
    return price_before(sums, span.to) - price_before(sums, span.from);
}

static inline void price_sums_free(struct price_sums *sums)
{
    free(sums->before_group.items);
    free(sums->wrapped.items);
}

/* The most that a letter can cost, and at least 1. */
int64_t abelrun_dearest_letter(const struct model *model);

/* What letters cost near a position, under the background. It steers the search, and enters no
 * score. */
struct estimate abelrun_estimate(const struct strand *strand, ptrdiff_t position);

static inline int64_t estimated_price(const struct strand *strand, struct estimate estimate,
                                      struct span span)
{
    return count_inside(strand, span) * estimate.of_others +
           count_in(strand, span, (uint8_t)estimate.set) * (estimate.of_set - estimate.of_others);
}

static inline struct composition composition_of(const struct strand *strand, struct span span)
{
    const struct settings *settings = strand->model->settings;
    if (!settings->alphabet.is_dna)
        return abelrun_composition(strand->model, strand->letters + span.from, span_length(span));
    /* To clear the counts past the bases' would take longer than counting. */
    struct composition bases;
    bases.size = settings->alphabet.size;
    settings->kernels->count_bases(strand->letters + span.from, (size_t)span_length(span),
                                   bases.counts);
    return bases;
}

/* What each letter costs near a position. Like an estimate, it enters no score. */
struct letter_prices abelrun_background_near(const struct strand *strand, ptrdiff_t position);

#endif
