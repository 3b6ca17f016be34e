/* What letters cost if only their own frequencies foretell them. Loci, reversals, families and
 * alleles all ask here, so that composition earns nothing in any of them. */
#ifndef ABELRUN_LOCI_COMPOSITION_H
#define ABELRUN_LOCI_COMPOSITION_H

#include "library/loci/model/model.h"

/* How often each of `size` codes occurs. */
struct composition {
    size_t size;
    ptrdiff_t counts[ABELRUN_LETTERS + 1];
};

struct composition abelrun_composition(const struct model *model, const uint8_t *letters,
                                       ptrdiff_t count);

/* Each letter is as likely as it is common, but none likelier than `most_share`. What the commonest
 * loses by that goes to the others in proportion. An absent letter counts as half of one. */
struct letter_prices abelrun_letter_prices(const struct composition *composition,
                                           double most_share);

static inline int64_t cost_at(const struct letter_prices *prices,
                              const struct composition *composition)
{
    int64_t cost = 0;
    for (size_t code = 0; code < composition->size; code++)
        cost += composition->counts[code] * prices->of[code];
    return cost;
}

/* What the letters cost at their own prices. */
static inline int64_t composition_cost(const struct composition *composition, double most_share)
{
    const struct letter_prices prices = abelrun_letter_prices(composition, most_share);
    return cost_at(&prices, composition);
}

/* What letters cost if each is foretold from the one before, by their own pairs, and the first from
 * the last. Each possible pair counts `prior` times more. */
int64_t abelrun_pairs_cost(const struct model *model, const uint8_t *letters, ptrdiff_t count,
                           double prior);

#endif
