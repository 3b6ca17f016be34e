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
    window->is_unbroken = !memchr(letters - PADDING, OUTSIDE, (size_t)window->length + 2 * PADDING);
    for (const uint8_t *at = letters;
         !window->is_unbroken && (at = memchr(at, OUTSIDE, (size_t)(end - at)));) {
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

/* Of the bases around a position, with the prior. */
struct content {
    ptrdiff_t strong, weak;
};

ALWAYS_INLINE struct content count_around(const struct window *window, ptrdiff_t position)
{
    struct span around = {position - TUNING.gc_radius, position + TUNING.gc_radius + 1};
    ptrdiff_t strong = count_in(window, around, STRONG);
    return (struct content){strong + TUNING.gc_prior,
                            count_inside(window, around) - strong + TUNING.gc_prior};
}

/* Where all positions have a base, the strong ones around it tell its price. */
static void price_unbroken(const struct window *window, struct span span, int64_t *bits)
{
    static const ptrdiff_t rows[] = {[0x2] = BASE_SETS, [0x4] = BASE_SETS, [0x8] = 0};
    const uint8_t *letters = window->letters + span.from;
    const uint16_t *prices =
        window->model->base_bits + count_around(window, span.from).strong * BASE_SETS;
    int64_t total = 0;
#pragma GCC unroll 4
    for (ptrdiff_t i = 0; i < span_length(span); i++) {
        bits[i + 1] = total += prices[letters[i]];
        prices += rows[letters[i + TUNING.gc_radius + 1]] - rows[letters[i - TUNING.gc_radius]];
    }
}

void abelrun_window_price(const struct window *window, struct span span, int64_t *bits)
{
    const struct model *model = window->model;
    const uint8_t *letter = window->letters + span.from, *end = window->letters + span.to;
    int64_t total = *bits = 0;
    if (!model->settings->alphabet.is_dna) {
        for (; letter < end; letter++)
            *++bits = total += model->letter_bits[model->code_of[*letter]];
        return;
    }
    if (window->is_unbroken) {
        price_unbroken(window, span, bits);
        return;
    }
    /* One word holds the counts of the weak bases, of the strong ones and of both, from the right.
     */
    static const uint64_t counted[] = {
        [0x1] = 0x100000001, [0x2] = 0x100010000, [0x4] = 0x100010000, [0x8] = 0x100000001};
    struct content first = count_around(window, span.from);
    uint64_t counts = (uint64_t)first.strong * counted[0x2] + (uint64_t)first.weak * counted[0x1];
    for (; letter < end; letter++) {
        uint16_t alike = (uint16_t)(counts >> (counted[*letter] >> 12 & 16));
        total +=
            price_of_base(model, alike, (ptrdiff_t)(counts >> 32)) & -(int64_t)(*letter != OUTSIDE);
        *++bits = total;
        counts += counted[letter[TUNING.gc_radius + 1]] - counted[letter[-TUNING.gc_radius]];
    }
}

struct estimate abelrun_window_estimate(const struct window *window, ptrdiff_t position)
{
    const struct model *model = window->model;
    if (!model->settings->alphabet.is_dna)
        return (struct estimate){(int16_t)model->uniform_bits, (int16_t)model->uniform_bits};
    struct content counts = count_around(window, LESSER(position, window->length - 1));
    ptrdiff_t all = counts.strong + counts.weak;
    return (struct estimate){(int16_t)price_of_base(model, counts.weak, all),
                             (int16_t)price_of_base(model, counts.strong, all)};
}

int64_t abelrun_window_total(struct window *window, struct span span)
{
    int64_t total = 0;
    for (ptrdiff_t from = span.from, count; from < span.to; from += count) {
        count = LESSER(span.to - from, 2 * TILE_LETTERS);
        struct estimate estimate = estimate_at(window, from + count / 2);
        struct span part = {from, from + count};
        total += count_inside(window, part) * estimate.weak +
                 count_in(window, part, STRONG) * (estimate.strong - estimate.weak);
    }
    return total;
}
