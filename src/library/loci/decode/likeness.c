#include "library/loci/decode/likeness.h"

/* The copy is aligned from where the two agree best. */
bool abelrun_likeness(const struct model *model, struct motif motif, struct motif other,
                      int64_t letter_bits, struct aligner *aligner, struct likeness *likeness)
{
    uint32_t period = motif.period, from = 0;
    struct best_shift best = {0};
    *likeness = (struct likeness){0};
    for (uint32_t sample = 0; sample < period; sample += GREATER(BAND, period / BAND)) {
        struct best_shift shift = model->settings->kernels->find_best_shift(
            motif.columns + sample, other.columns, other.period, MOTIF_REACH / 2 + 1);
        from = shift.matches > best.matches ? sample : from;
        best = shift.matches > best.matches ? shift : best;
    }
    if (!best.matches)
        return true;

    uint8_t *copy = calloc(period + PADDING, 1);
    if (!copy)
        return false;
    for (size_t i = 0; i < period; i++)
        copy[i] = motif.columns[(from + i) % period];
    const struct strand strand = {model, copy, period};
    aligner_start(aligner, &strand, other, (struct anchor){0, (ptrdiff_t)best.shift});
    bool has_memory = abelrun_aligner_finish(aligner, period);
    free(copy);
    if (!has_memory)
        return false;
    likeness->saved =
        period * letter_bits - least_cost(model, period, abelrun_count_edits(&aligner->traced));
    likeness->phase =
        column_of(from + abelrun_skip_to(&aligner->traced, best.shift ? other.period : 0), period);
    return true;
}
