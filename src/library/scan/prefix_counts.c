#include "library/scan/prefix_counts.h"

static bool is_inside(const struct prefix_counts *prefix, size_t from, size_t to)
{
    uint32_t counts[ABELRUN_LETTERS + 1];
    abelrun_counts_between(prefix, from, to, counts);
    return counts[prefix->history.settings->alphabet.size] == 0;
}

static void count_plane(struct prefix_counts *prefix, unsigned plane)
{
    const struct alphabet *alphabet = &prefix->history.settings->alphabet;
    unsigned fields = 64 / prefix->field_bits;
    struct weights weights = {{0}};
    for (unsigned byte = 'A'; byte <= 'z'; byte++) {
        unsigned field = alphabet->code[byte] - plane * fields;
        if (alphabet->code[byte] < alphabet->size && field < fields)
            weights.of[byte] = (uint8_t)(64 - field * prefix->field_bits);
    }
    const struct history *history = &prefix->history;
    uint64_t *words = prefix->words.items + plane * prefix->stride;
    words[0] = 0;
    history->settings->kernels->prefix_counts(history->letters + prefix->counted,
                                              history->length - prefix->counted, &weights,
                                              words + prefix->counted);
}

bool abelrun_prefix_counts_update(struct prefix_counts *prefix)
{
    const struct history *history = &prefix->history;
    size_t stride = history->capacity + 1 + KERNEL_SLACK;
    if (prefix->stride != stride) {
        prefix->field_bits = history->capacity <= UINT16_MAX ? 16 : 32;
        prefix->top_bits = prefix->field_bits == 16 ? 0x8000800080008000 : 0x8000000080000000;
        prefix->planes = (history->settings->alphabet.size * prefix->field_bits + 63) / 64;
        if (!ARRAY_RESERVE(&prefix->words, prefix->planes * stride))
            return false;
        prefix->stride = stride;
        prefix->counted = 0;
    }
    if (prefix->counted_origin != history->origin)
        prefix->counted = 0;
    for (unsigned plane = 0; plane < prefix->planes; plane++)
        count_plane(prefix, plane);
    prefix->counted = history->length;
    prefix->counted_origin = history->origin;
    prefix->has_outside = !is_inside(prefix, 0, history->length);
    return true;
}

void abelrun_prefix_counts_restart(struct prefix_counts *prefix, uint64_t position)
{
    history_restart(&prefix->history, position);
    prefix->counted = 0;
}

void abelrun_prefix_counts_free(struct prefix_counts *prefix)
{
    abelrun_history_free(&prefix->history);
    free(prefix->words.items);
}

void abelrun_counts_between(const struct prefix_counts *prefix, size_t from, size_t to,
                            uint32_t *counts)
{
    unsigned size = prefix->history.settings->alphabet.size, bits = prefix->field_bits, code = 0;
    uint32_t outside = (uint32_t)(to - from), mask = UINT32_MAX >> (32 - bits);
    if (size == 4 && bits == 16) { /* DNA, unrolled */
        uint64_t word = prefix->words.items[to] - prefix->words.items[from];
#pragma GCC unroll 4
        for (; code < 4; code++)
            outside -= counts[code] = (uint16_t)(word >> 16 * code);
    }
    for (const uint64_t *words = prefix->words.items; code < size; words += prefix->stride) {
        uint64_t word = words[to] - words[from];
        for (unsigned shift = 0; shift < 64 && code < size; shift += bits, code++) {
            counts[code] = (uint32_t)(word >> shift) & mask;
            outside -= counts[code];
        }
    }
    counts[size] = outside;
}

/* Where the stretch that ends at `end` starts, or `least` if that is later. */
static size_t stretch_start(const struct prefix_counts *prefix, size_t least, size_t end)
{
    const uint8_t *is_letter = prefix->history.settings->alphabet.membership.of;
    if (is_inside(prefix, least, end))
        return least;
    for (size_t step = (end - least) / 2; step >= 8; step /= 2)
        end -= is_inside(prefix, end - step, end) ? step : 0;
    while (is_letter[prefix->history.letters[end - 1]])
        end--;
    return end;
}

/* Where the one that starts at `start` ends, or `most` if that is sooner. */
static size_t stretch_end(const struct prefix_counts *prefix, size_t start, size_t most)
{
    if (is_inside(prefix, start, most))
        return most;
    while (most - start > 1) {
        size_t middle = start + (most - start) / 2;
        if (is_inside(prefix, start, middle))
            start = middle;
        else
            most = middle;
    }
    return start;
}

/* Only a window longer than the longest stretch so far is worth a look, and its last outside byte
 * says where the next may start. */
struct stretches abelrun_stretches(const struct prefix_counts *prefix)
{
    size_t length = prefix->history.length, last = stretch_start(prefix, 0, length);
    size_t longest = length - last;
    for (size_t from = 0; from + longest < last;) {
        size_t start = stretch_start(prefix, from, from + longest + 1);
        for (size_t step = 1; start == from && from + longest + step <= last &&
                              is_inside(prefix, from, from + longest + step);
             step *= 2)
            longest += step;
        from = start;
    }
    return (struct stretches){longest, last};
}

/* How many of the `most` letters on one side of `place` fit, as in fits_in_block(). */
ALWAYS_INLINE size_t letters_that_fit(const struct prefix_counts *prefix, size_t place,
                                      bool go_left, size_t most, size_t end, size_t period)
{
    const uint64_t *words = prefix->words.items, tops = prefix->top_bits;
    for (unsigned left = prefix->planes; left > 0; left--, words += prefix->stride) {
        uint64_t room =
            words[end] - words[end - period] + tops + (go_left ? -words[place] : words[place]);
        size_t taken = 0;
        for (size_t choices = most + 1; choices > 1; choices -= choices / 2) {
            size_t tried = taken + choices / 2;
            uint64_t rest = go_left ? room + words[place - tried] : room - words[place + tried];
            taken = tops & ~rest ? taken : tried;
        }
        most = taken;
    }
    return most;
}

size_t abelrun_reach_left(const struct prefix_counts *prefix, size_t place, size_t end,
                          size_t period)
{
    size_t reach =
        place - letters_that_fit(prefix, place, true, LESSER(place, period), end, period);
    return prefix->has_outside ? stretch_start(prefix, reach, place) : reach;
}

size_t abelrun_reach_right(const struct prefix_counts *prefix, size_t place, size_t end,
                           size_t period)
{
    size_t most = LESSER(prefix->history.length - place, period);
    size_t reach = place + letters_that_fit(prefix, place, false, most, end, period);
    return prefix->has_outside ? stretch_end(prefix, place, reach) : reach;
}
