#include "library/loci/model/window.h"

bool abelrun_window_set(struct window *window, const struct model *model, const uint8_t *letters,
                        size_t length)
{
    size_t padded = whole_lines(length + 2 * PADDING);
    if (!ARRAY_RESERVE(&window->reversed, padded + KERNEL_SLACK))
        return false;
    model->settings->kernels->reverse(letters - PADDING, padded, model->settings->alphabet.is_dna,
                                      window->reversed.items);
    struct strand *strands = window->strands;
    strands[0] = strands[1] =
        (struct strand){model, letters, (ptrdiff_t)length, false,
                        !memchr(letters - PADDING, OUTSIDE, length + 2 * PADDING)};
    strands[1].letters = window->reversed.items + padded - length - PADDING;
    strands[1].is_reversed = true;
    return true;
}

const uint8_t *abelrun_padded_sets(const struct model *model, const char *letters, size_t count,
                                   uint8_t *room)
{
    const struct settings *settings = model->settings;
    uint8_t *sets = (uint8_t *)memset(room, OUTSIDE, padded_size(count)) + PADDING;
    settings->kernels->translate((const uint8_t *)letters, count, &settings->alphabet.set, sets);
    return sets;
}

bool abelrun_pad(struct history *history)
{
    static const char outside[PADDING];
    for (size_t done = 0, taken; done < PADDING; done += taken)
        if (!(taken = abelrun_history_append(history, outside, PADDING - done)))
            return false;
    return true;
}

size_t abelrun_take_letters(struct history *history, uint64_t needed, const char *letters,
                            size_t count)
{
    const uint64_t spare = GREATER(needed, history->origin) - history->origin;
    if (spare >= GREATER(HISTORY_STEP, history->length / 2))
        abelrun_history_drop(history, spare / CACHE_LINE * CACHE_LINE);
    return history_end(history) || abelrun_pad(history)
               ? abelrun_history_append(history, letters, LESSER(count, HISTORY_STEP))
               : 0;
}

struct span abelrun_until_gap(const uint8_t *letters, ptrdiff_t length)
{
    static const uint8_t gap[GAP_LENGTH] = {OUTSIDE};
    const uint8_t *first = letters, *end = letters + length;
    while (first < end && *first == OUTSIDE)
        first++;
    const uint8_t *at = first;
    while ((at = memchr(at, OUTSIDE, (size_t)(end - at))) && memcmp(at, gap, sizeof gap) != 0)
        at++;
    return (struct span){first - letters, at ? at - letters : length};
}
