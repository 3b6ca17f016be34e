#include "library/scan/exact_squares.h"

#include "library/scan/score_ceilings.h"

#define SUMS_LEAD (ROW_LEAD + 2 * (size_t)SHORT_PERIODS)

static bool make_sums(struct exact_squares *exact, const struct history *history)
{
    const struct alphabet *alphabet = &history->settings->alphabet;
    size_t stride = SUMS_LEAD + history->length + 2 * (size_t)KERNEL_SLACK;
    if (!ARRAY_RESERVE(&exact->storage, alphabet->size * stride))
        return false;
    memset(exact->storage.items, 0, alphabet->size * stride);
    uint8_t *sums = exact->storage.items + SUMS_LEAD;
    for (unsigned code = 0; code < alphabet->size; code++) {
        struct weights weights = {0};
        for (size_t byte = 0; byte <= UINT8_MAX; byte++)
            weights.of[byte] = alphabet->code[byte] == code;
        history->settings->kernels->prefix_sums(history->letters, history->length, &weights,
                                                sums + code * stride);
    }
    exact->sums = (struct letter_sums){sums, alphabet->size, stride};
    return exact->has_sums = true;
}

bool abelrun_mark_exact_squares(struct exact_squares *exact, const struct history *history,
                                size_t period, size_t first, size_t count)
{
    if (!exact->has_sums && !make_sums(exact, history))
        return false;
    uint64_t *squares = exact->squares.words;
    size_t end = ROW_LEAD + count;
    history->settings->kernels->mark_exact_squares(
        &exact->sums, (ptrdiff_t)first - (ptrdiff_t)ROW_LEAD, end, period, squares);
    squares[end / 64] |= UINT64_MAX << end % 64;
    squares[end / 64 + 1] = squares[end / 64 + 2] = UINT64_MAX;
    /* None begins before the history does. */
    for (size_t bit = 0; first + bit < ROW_LEAD + 2 * period; bit++)
        squares[bit / 64] &= ~((uint64_t)1 << bit % 64);
    return true;
}
