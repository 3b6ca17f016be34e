#include "library/loci/window.h"

#include "library/kernels/baseline.h"

void abelrun_reverse_letters(const uint8_t *from, size_t count, bool complements_them, uint8_t *to)
{
    uint64_t eight;
    size_t done = 0;
    for (; done + sizeof eight <= count; done += sizeof eight) {
        memcpy(&eight, from + count - done - sizeof eight, sizeof eight);
        eight = __builtin_bswap64(complements_them ? complements(eight) : eight);
        memcpy(to + done, &eight, sizeof eight);
    }
    for (; done < count; done++)
        to[done] = complements_them ? (uint8_t)complements(from[count - 1 - done])
                                    : from[count - 1 - done];
}

/* The first `count` lanes are all ones. */
static sixteen_bytes first_lanes(ptrdiff_t count)
{
    const sixteen_bytes lanes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return (sixteen_bytes)(lanes < (uint8_t)count);
}

struct counts {
    ptrdiff_t in_one, in_other;
};

/* How many letters share a bit with each of two sets. It reads up to 16 letters past them. */
ALWAYS_INLINE struct counts count_in_two(const uint8_t *letters, ptrdiff_t count, uint8_t one, uint8_t other)
{
    const ptrdiff_t step = sizeof(sixteen_bytes);
    struct counts counts = {0};
    for (ptrdiff_t done = 0; done < count;) {
        ptrdiff_t part = LESSER(count - done, (UINT8_MAX - 1) * step), whole = part / step;
        sixteen_bytes last = sixteen_at(letters + done + whole * step) & first_lanes(part % step);
        sixteen_bytes lacks_one = -(sixteen_bytes)((last & one) == 0), lacks_other = -(sixteen_bytes)((last & other) == 0);
        for (ptrdiff_t i = 0; i < whole; i++) {
            sixteen_bytes some = sixteen_at(letters + done + i * step);
            lacks_one -= (sixteen_bytes)((some & one) == 0);
            lacks_other -= (sixteen_bytes)((some & other) == 0);
        }
        counts.in_one += (whole + 1) * step - byte_total(lacks_one);
        counts.in_other += (whole + 1) * step - byte_total(lacks_other);
        done += part;
    }
    return counts;
}

ptrdiff_t abelrun_count_in(const uint8_t *letters, ptrdiff_t count, uint8_t set)
{
    return count_in_two(letters, count, set, set).in_one;
}

/* The letters nearest to the middle decide. */
static bool is_other_strand_first(const uint8_t *letters, ptrdiff_t length)
{
    int order = 0;
    for (ptrdiff_t i = length / 2; order == 0 && i < length; i++)
        order = letters[i] - (uint8_t)complements(letters[length - 1 - i]);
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
    size_t tiles = length / TILE_LETTERS + 1, padded = length + 2 * PADDING;
    window->letters = letters;
    window->length = (ptrdiff_t)length;
    window->is_reversed = may_reverse && window->model->settings->alphabet.is_dna &&
                          is_other_strand_first(letters, window->length);
    if (window->is_reversed) {
        if (!ARRAY_RESERVE(&window->reversed, padded))
            return false;
        abelrun_reverse_letters(letters - PADDING, padded, true, window->reversed.items);
        window->letters = window->reversed.items + PADDING;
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
    struct counts counts = count_in_two(window->letters + position - TUNING.gc_radius, 2 * TUNING.gc_radius + 1, STRONG, WEAK);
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
    /* One word holds the counts of the weak bases, of the strong ones and of both, from the right. */
    static const uint64_t counted[] = {[0x1] = 0x100000001, [0x2] = 0x100010000, [0x4] = 0x100010000, [0x8] = 0x100000001};
    struct counts first = count_around(window, span.from);
    uint64_t counts = (uint64_t)first.in_one * counted[0x2] + (uint64_t)first.in_other * counted[0x1];
    for (; letter < end; letter++) {
        uint16_t alike = (uint16_t)(counts >> (counted[*letter] >> 12 & 16));
        total += price_of_base(model->logs, alike, (ptrdiff_t)(counts >> 32)) & -(int64_t)(*letter != OUTSIDE);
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
        struct counts counts = count_in_two(window->letters + from, count, STRONG, UINT8_MAX);
        total += counts.in_one * estimate.strong + (counts.in_other - counts.in_one) * estimate.weak;
    }
    return total;
}
