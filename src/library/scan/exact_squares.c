#include "library/scan/exact_squares.h"

#include "library/scan/score_ceilings.h"

#define ROW_LEAD ((size_t)ROW_START * 64)
#define SUMS_LEAD (ROW_LEAD + 2 * (size_t)SHORT_PERIODS)

static size_t stride_for(const struct history *history)
{
    return SUMS_LEAD + history->length + 2 * (size_t)KERNEL_SLACK;
}

static bool make_sums(struct exact_squares *exact, const struct history *history)
{
    const struct alphabet *alphabet = &history->settings->alphabet;
    size_t stride = stride_for(history);
    if (!ARRAY_RESERVE(&exact->sums, alphabet->size * stride))
        return false;
    memset(exact->sums.items, 0, alphabet->size * stride);
    for (unsigned code = 0; code < alphabet->size; code++) {
        struct weights weights = {0};
        for (size_t byte = 0; byte <= UINT8_MAX; byte++)
            weights.of[byte] = alphabet->code[byte] == code;
        history->settings->kernels->prefix_sums(history->letters, history->length, &weights,
                                                exact->sums.items + code * stride + SUMS_LEAD);
    }
    return exact->has_sums = true;
}

bool abelrun_mark_exact_squares(struct exact_squares *exact, const struct history *history,
                                size_t period, size_t first, size_t count)
{
    if (!exact->has_sums && !make_sums(exact, history))
        return false;
    uint64_t *squares = exact->squares.words;
    memset(squares, 0xff, sizeof exact->squares);
    for (unsigned code = 0; code < history->settings->alphabet.size; code++) {
        const uint8_t *sums = exact->sums.items + code * stride_for(history) + SUMS_LEAD;
        history->settings->kernels->mark_squares(sums + first - ROW_LEAD, ROW_LEAD + count, period,
                                                 exact->scratch.words);
        for (size_t i = 0; i < COUNT_OF(exact->squares.words); i++)
            squares[i] &= exact->scratch.words[i];
    }
    size_t end = ROW_LEAD + count;
    squares[end / 64] |= UINT64_MAX << end % 64;
    squares[end / 64 + 1] = squares[end / 64 + 2] = UINT64_MAX;
    /* None begins before the history does. */
    for (size_t bit = 0; first + bit < ROW_LEAD + 2 * period; bit++)
        squares[bit / 64] &= ~((uint64_t)1 << bit % 64);
    return true;
}
