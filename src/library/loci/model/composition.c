#include "library/loci/model/composition.h"

struct composition abelrun_composition(const struct model *model, const uint8_t *letters,
                                       ptrdiff_t count)
{
    struct composition composition = {model->settings->alphabet.size};
    for (ptrdiff_t i = 0; i < count; i++)
        composition.counts[model->code_of[letters[i]]]++;
    return composition;
}

/* The price is rounded up, so that no stretch is cheaper than its exact frequencies allow. */
static uint16_t price_of_share(double share)
{
    const float price = -log2f((float)share) * (float)BIT;
    const int whole = (int)price;
    return (uint16_t)(whole + ((float)whole < price));
}

struct letter_prices abelrun_letter_prices(const struct composition *composition, double most_share)
{
    const ptrdiff_t *counts = composition->counts;
    struct letter_prices prices = {{0}};
    ptrdiff_t total = 0;
    size_t commonest = 0;
    for (size_t code = 0; code < composition->size; code++) {
        total += counts[code];
        commonest = counts[code] > counts[commonest] ? code : commonest;
    }
    if (!total)
        return prices;
    const double share = LESSER((double)counts[commonest] / (double)total, most_share),
                 others =
                     GREATER((double)(total - counts[commonest]),
                             0.5 * (double)(composition->size - 1) * (total == counts[commonest])),
                 each = GREATER((1 - share) / GREATER(others, 0.5), 1 / (double)total);
    for (size_t code = 0; code < composition->size; code++)
        prices.of[code] = code == commonest ? price_of_share(share)
                          : counts[code]    ? price_of_share((double)counts[code] * each)
                                            : price_of_share(0.5 * each);
    return prices;
}

int64_t abelrun_pairs_cost(const struct model *model, const uint8_t *letters, ptrdiff_t count,
                           double prior)
{
    const size_t size = model->settings->alphabet.size, codes = size + 1;
    uint32_t pairs[(ABELRUN_LETTERS + 1) * (ABELRUN_LETTERS + 1)],
        firsts[ABELRUN_LETTERS + 1] = {0};
    memset(pairs, 0, codes * codes * sizeof *pairs);
    for (ptrdiff_t at = 0, before = count - 1; at < count; before = at++) {
        const uint8_t first = model->code_of[letters[before]];
        firsts[first]++;
        pairs[first * codes + model->code_of[letters[at]]]++;
    }
    double bits = 0;
    for (size_t first = 0; first < codes; first++)
        for (const uint32_t *pair = pairs + first * codes; pair < pairs + (first + 1) * codes;
             pair++)
            if (*pair)
                bits += *pair * log2((firsts[first] + prior * (double)size) / (*pair + prior));
    return in_units(bits);
}
