#include "library/loci/model/background.h"

/* The counts of the bases around a position, with the prior. */
struct content {
    ptrdiff_t strong, all;
};

static struct content count_around(const struct strand *strand, ptrdiff_t position)
{
    struct span around = {position - TUNING.gc_radius, position + TUNING.gc_radius + 1};
    return (struct content){count_in(strand, around, STRONG) + TUNING.gc_prior,
                            count_inside(strand, around) + 2 * TUNING.gc_prior};
}

/* Sets sums[i] to the price of the letters before the i-th, modulo 2^16, up to the span's end. */
static void sum_prices(const struct strand *strand, struct span span, uint16_t *restrict sums)
{
    static const ptrdiff_t is_strong[BASE_SETS] = {[0x2] = 1, [0x4] = 1};
    const struct model *model = strand->model;
    const uint8_t *letters = strand->letters + span.from, *coming = letters + TUNING.gc_radius + 1,
                  *going = letters - TUNING.gc_radius;
    const ptrdiff_t length = span_length(span);
    uint16_t total = *sums = 0;
    if (!model->settings->alphabet.is_dna) {
        for (ptrdiff_t i = 0; i < length; i++)
            sums[i + 1] = total += model->background.of[model->code_of[letters[i]]];
        return;
    }
    struct content now = count_around(strand, span.from);
    /* Where all positions have a base, the strong ones around it tell its price. */
    if (strand->is_unbroken) {
#pragma GCC unroll 4
        for (ptrdiff_t i = 0; i < length; i++) {
            sums[i + 1] = total += model->base_bits[letters[i]][now.strong];
            now.strong += is_strong[coming[i]] - is_strong[going[i]];
        }
        return;
    }
    for (ptrdiff_t i = 0; i < length; i++) {
        ptrdiff_t alike = is_strong[letters[i]] ? now.strong : now.all - now.strong;
        sums[i + 1] = total +=
            (uint16_t)((letters[i] != OUTSIDE) * price_of_base(model, alike, now.all));
        now.strong += is_strong[coming[i]] - is_strong[going[i]];
        now.all += (coming[i] != OUTSIDE) - (going[i] != OUTSIDE);
    }
}

bool abelrun_price_sums_set(struct price_sums *sums, const struct strand *strand, struct span span)
{
    const size_t length = (size_t)span_length(span);
    if (!ARRAY_RESERVE(&sums->before_group, length / PRICE_GROUP + 1) ||
        !ARRAY_RESERVE(&sums->wrapped, length + 1))
        return false;
    sums->span = span;
    sum_prices(strand, span, sums->wrapped.items);
    int64_t total = 0;
    for (size_t group = 0; group <= length / PRICE_GROUP; group++)
        sums->before_group.items[group] = total +=
            (uint16_t)(sums->wrapped.items[group * PRICE_GROUP] - total);
    return true;
}

int64_t abelrun_dearest_letter(const struct model *model)
{
    if (model->settings->alphabet.is_dna)
        return price_of_base(model, TUNING.gc_prior + 1,
                             2 * (TUNING.gc_radius + TUNING.gc_prior) + 1);
    int64_t dearest = 1;
    for (size_t code = 0; code < model->settings->alphabet.size; code++)
        dearest = GREATER(dearest, model->background.of[code]);
    return dearest;
}

struct estimate abelrun_estimate(const struct strand *strand, ptrdiff_t position)
{
    const struct model *model = strand->model;
    if (!model->settings->alphabet.is_dna)
        return (struct estimate){STRONG, (int16_t)model->uniform_bits,
                                 (int16_t)model->uniform_bits};
    const struct content content = count_around(strand, position);
    return (struct estimate){
        STRONG, (int16_t)price_of_base(model, content.strong, content.all),
        (int16_t)price_of_base(model, content.all - content.strong, content.all)};
}

struct letter_prices abelrun_background_near(const struct strand *strand, ptrdiff_t position)
{
    if (!strand->model->settings->alphabet.is_dna)
        return strand->model->background;
    const struct estimate estimate = abelrun_estimate(strand, position);
    const uint16_t weak = (uint16_t)estimate.of_others, strong = (uint16_t)estimate.of_set;
    return (struct letter_prices){{weak, strong, strong, weak}};
}
