#include "library/loci/window.h"

bool abelrun_pad(struct history *history)
{
    static const char outside[PADDING];
    for (size_t done = 0, taken; done < PADDING; done += taken)
        if (!(taken = abelrun_history_append(history, outside, PADDING - done)))
            return false;
    return true;
}

/* The letters nearest to the middle decide. */
static bool is_other_strand_first(const uint8_t *letters, ptrdiff_t length)
{
    int order = 0;
    for (ptrdiff_t i = length / 2; order == 0 && i < length; i++)
        order = letters[i] - complement_of(letters[length - 1 - i]);
    return order > 0;
}

static bool find_gaps(struct window *window)
{
    const uint8_t *letters = window->letters, *end = letters + window->length;
    window->gaps.count = 0;
    for (const uint8_t *at = letters; (at = memchr(at, OUTSIDE, (size_t)(end - at)));) {
        struct span gap = {at - letters};
        while (at < end && *at == OUTSIDE)
            at++;
        gap.to = at - letters;
        if (span_length(gap) >= GAP_LENGTH && !ARRAY_PUSH(&window->gaps, gap))
            return false;
    }
    return true;
}

bool abelrun_window_set(struct window *window, const uint8_t *letters, size_t length,
                        bool may_reverse)
{
    size_t tiles = length / TILE_LETTERS + 1, padded = whole_lines(length + 2 * PADDING);
    window->letters = letters;
    window->length = (ptrdiff_t)length;
    window->is_reversed = may_reverse && window->model->settings->alphabet.is_dna &&
                          is_other_strand_first(letters, window->length);
    if (window->is_reversed) {
        if (!ARRAY_RESERVE(&window->reversed, padded + KERNEL_SLACK))
            return false;
        window->model->settings->kernels->reverse_complement(letters - PADDING, padded,
                                                             window->reversed.items);
        window->letters = window->reversed.items + padded - length - PADDING;
    }
    if (!ARRAY_RESERVE(&window->estimates, tiles))
        return false;
    memset(window->estimates.items, 0, tiles * sizeof(struct estimate));
    return find_gaps(window);
}

void abelrun_window_free(struct window *window)
{
    free(window->reversed.items);
    free(window->gaps.items);
    free(window->estimates.items);
}

struct span abelrun_window_room(const struct window *window, ptrdiff_t position)
{
    const struct span *gaps = window->gaps.items;
    size_t low = 0, high = window->gaps.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (gaps[middle].to <= position)
            low = middle + 1;
        else
            high = middle;
    }
    struct span room = {low ? gaps[low - 1].to : 0,
                        low < window->gaps.count ? gaps[low].from : window->length};
    return position < room.to ? room : (struct span){position, position};
}

/* The strong and the weak bases around a position, with the prior. */
static struct counts count_around(const struct window *window, ptrdiff_t position)
{
    struct counts counts = count_in(
        window, (struct span){position - TUNING.gc_radius, position + TUNING.gc_radius + 1}, STRONG,
        WEAK);
    return (struct counts){counts.in_one + TUNING.gc_prior, counts.in_other + TUNING.gc_prior};
}

/* A base costs one bit for its strand, and the rest for being strong or weak here. */
static int64_t price_of_base(const int16_t *logs, ptrdiff_t alike, ptrdiff_t all)
{
    return BIT + logs[all] - logs[alike];
}

void abelrun_window_price(const struct window *window, struct span span, struct point *points)
{
    const struct model *model = window->model;
    const uint8_t *letter = window->letters + span.from, *end = window->letters + span.to;
    int64_t total = points++->bits = 0;
    if (!model->settings->alphabet.is_dna) {
        for (; letter < end; letter++)
            points++->bits = total += model->letter_bits[model->code_of[*letter]];
        return;
    }
    /* One word holds the counts of the weak bases, of the strong ones and of both, from the right.
     */
    static const uint64_t counted[] = {
        [0x1] = 0x100000001, [0x2] = 0x100010000, [0x4] = 0x100010000, [0x8] = 0x100000001};
    struct counts first = count_around(window, span.from);
    uint64_t counts =
        (uint64_t)first.in_one * counted[0x2] + (uint64_t)first.in_other * counted[0x1];
    for (; letter < end; letter++) {
        uint16_t alike = (uint16_t)(counts >> (counted[*letter] >> 12 & 16));
        total += price_of_base(model->logs, alike, (ptrdiff_t)(counts >> 32)) &
                 -(int64_t)(*letter != OUTSIDE);
        points++->bits = total;
        counts += counted[letter[TUNING.gc_radius + 1]] - counted[letter[-TUNING.gc_radius]];
    }
}

struct estimate abelrun_window_estimate(const struct window *window, ptrdiff_t position)
{
    const struct model *model = window->model;
    if (!model->settings->alphabet.is_dna)
        return (struct estimate){(int16_t)model->uniform_bits, (int16_t)model->uniform_bits};
    struct counts counts = count_around(window, LESSER(position, window->length - 1));
    ptrdiff_t all = counts.in_one + counts.in_other;
    return (struct estimate){(int16_t)price_of_base(model->logs, counts.in_other, all),
                             (int16_t)price_of_base(model->logs, counts.in_one, all)};
}

int64_t abelrun_window_total(struct window *window, struct span span)
{
    int64_t total = 0;
    for (ptrdiff_t from = span.from, count; from < span.to; from += count) {
        count = LESSER(span.to - from, 2 * TILE_LETTERS);
        struct estimate estimate = estimate_at(window, from + count / 2);
        struct counts counts =
            count_in(window, (struct span){from, from + count}, STRONG, UINT8_MAX);
        total +=
            counts.in_one * estimate.strong + (counts.in_other - counts.in_one) * estimate.weak;
    }
    return total;
}
