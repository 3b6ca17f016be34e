#include "library/loci/likeness.h"

/* The copy is aligned from where the two agree best. */
bool abelrun_likeness(const struct model *model, const struct motif *motif,
                      const struct motif *other, int64_t letter_bits, struct traceback *traceback,
                      struct likeness *likeness)
{
    const struct kernels *kernels = model->settings->kernels;
    uint32_t period = motif->period, from = 0;
    struct best_shift best = {0};
    *likeness = (struct likeness){0};
    for (uint32_t sample = 0; sample < period; sample += GREATER(BAND, period / BAND)) {
        struct best_shift shift = kernels->find_best_shift(
            motif->forwards + sample, other->forwards, other->period, MOTIF_REACH / 2 + 1);
        from = shift.matches > best.matches ? sample : from;
        best = shift.matches > best.matches ? shift : best;
    }
    if (!best.matches)
        return true;

    uint8_t *room = calloc(period + 2 * PADDING, 1), *copy = room + PADDING;
    for (size_t i = 0; room && i < period; i++)
        copy[i] = motif->forwards[(from + i) % period];
    bool has_memory =
        room && abelrun_traceback(traceback, kernels, other, copy, period, (uint32_t)best.shift);
    free(room);
    if (!has_memory)
        return false;

    ptrdiff_t start = 0;
    const struct profile *profile = &traceback->profile;
    while (best.shift && start < period && start + profile->diagonals[start] < other->period)
        start++;
    likeness->saved = period * letter_bits - least_cost(model, period, profile->edits[period]);
    likeness->phase = (uint32_t)(from + start - (from + start < period ? 0 : period));
    return true;
}
