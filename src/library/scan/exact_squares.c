#include "library/scan/exact_squares.h"

#include "library/scan/score_ceilings.h"

#define SUMS_LEAD (ROW_LEAD + 2 * (size_t)SHORT_PERIODS)

static bool make_sums(struct exact_squares *exact, const struct prefix_counts *prefix)
{
    const struct history *history = &prefix->history;
    const struct alphabet *alphabet = &history->settings->alphabet;
    /* Where no byte is outside the alphabet, the other counts settle the last. */
    size_t letters = alphabet->size - (!prefix->has_outside && alphabet->size > 1);
    size_t stride = SUMS_LEAD + history->length + 2 * (size_t)KERNEL_SLACK;
    if (!ARRAY_RESERVE(&exact->storage, letters * stride))
        return false;
    memset(exact->storage.items, 0, letters * stride);
    uint8_t *sums = exact->storage.items + SUMS_LEAD;
    for (unsigned code = 0; code < letters; code++) {
        struct weights weights = {0};
        for (size_t byte = 0; byte <= UINT8_MAX; byte++)
            weights.of[byte] = alphabet->code[byte] == code;
        history->settings->kernels->prefix_sums(history->letters, history->length, &weights,
                                                sums + code * stride);
    }
    exact->sums = (struct letter_sums){sums, letters, stride};
    return exact->has_sums = true;
}

bool abelrun_mark_exact_squares(struct exact_squares *exact, const struct prefix_counts *prefix,
                                size_t period, size_t first, size_t count)
{
    if (!exact->has_sums && !make_sums(exact, prefix))
        return false;
    uint64_t *squares = exact->squares.words;
    size_t end = ROW_LEAD + count;
    prefix->history.settings->kernels->mark_exact_squares(
        &exact->sums, (ptrdiff_t)first - (ptrdiff_t)ROW_LEAD, end, period, squares);
    squares[end / 64] |= UINT64_MAX << end % 64;
    squares[end / 64 + 1] = squares[end / 64 + 2] = UINT64_MAX;
    /* None begins before the history does. */
    for (size_t bit = 0; first + bit < ROW_LEAD + 2 * period; bit += 64) {
        size_t early = ROW_LEAD + 2 * period - first - bit;
        squares[bit / 64] &= early < 64 ? UINT64_MAX << early : 0;
    }
    return true;
}
