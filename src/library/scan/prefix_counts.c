#include "library/scan/prefix_counts.h"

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
        if (!ARRAY_RESERVE(&prefix->words, prefix->planes * stride) ||
            !ARRAY_RESERVE(&prefix->places, history->capacity))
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
    prefix->has_places = false;
    prefix->letters_walked = 0;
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
    free(prefix->places.items);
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

static bool is_inside(const struct prefix_counts *prefix, size_t from, size_t to)
{
    uint32_t counts[ABELRUN_LETTERS + 1];
    abelrun_counts_between(prefix, from, to, counts);
    return counts[prefix->history.settings->alphabet.size] == 0;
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

static void list_places(struct prefix_counts *prefix)
{
    const struct history *history = &prefix->history;
    const struct alphabet *alphabet = &history->settings->alphabet;
    uint32_t totals[ABELRUN_LETTERS + 1], next[ABELRUN_LETTERS + 1];
    abelrun_counts_between(prefix, 0, history->length, totals);
    for (unsigned code = 0; code <= alphabet->size; code++) {
        next[code] = prefix->first_place[code];
        prefix->first_place[code + 1] = next[code] + totals[code];
    }
    for (uint32_t place = 0; place < history->length; place++)
        prefix->places.items[next[alphabet->code[history->letters[place]]]++] = place;
    prefix->has_places = true;
}

/* For each letter, the index in `places` of its first occurrence at or after `place`. */
static unsigned rank(struct prefix_counts *prefix, size_t place, uint32_t *ranks)
{
    if (!prefix->has_places)
        list_places(prefix);
    unsigned size = prefix->history.settings->alphabet.size;
    abelrun_counts_between(prefix, 0, place, ranks);
    for (unsigned code = 0; code <= size; code++)
        ranks[code] += prefix->first_place[code];
    return size;
}

/* How many of the `most` letters from `first` on, in the direction of `step`, fit in the counts. */
static size_t walk(struct prefix_counts *prefix, ptrdiff_t first, ptrdiff_t step, size_t most,
                   const uint32_t *counts)
{
    const struct alphabet *alphabet = &prefix->history.settings->alphabet;
    const uint8_t *letters = prefix->history.letters;
    uint32_t used[ABELRUN_LETTERS + 1] = {0};
    size_t taken = 0;
    for (ptrdiff_t place = first; taken < most; place += step, taken++) {
        unsigned code = alphabet->code[letters[place]];
        if (used[code]++ == counts[code])
            break;
    }
    prefix->letters_walked += taken;
    return taken;
}

/* Each letter bounds the stretch at its first occurrence too many. */
size_t abelrun_reach_left(struct prefix_counts *prefix, size_t place, const uint32_t *counts)
{
    if (prefix->letters_walked < prefix->history.length)
        return place - walk(prefix, (ptrdiff_t)place - 1, -1, place, counts);
    uint32_t ranks[ABELRUN_LETTERS + 1], reach = 0;
    for (unsigned code = 0, size = rank(prefix, place, ranks); code <= size; code++)
        if (ranks[code] - prefix->first_place[code] > counts[code])
            reach = GREATER(reach, prefix->places.items[ranks[code] - counts[code] - 1] + 1);
    return reach;
}

size_t abelrun_reach_right(struct prefix_counts *prefix, size_t place, const uint32_t *counts)
{
    if (prefix->letters_walked < prefix->history.length)
        return place + walk(prefix, (ptrdiff_t)place, 1, prefix->history.length - place, counts);
    uint32_t ranks[ABELRUN_LETTERS + 1], reach = (uint32_t)prefix->history.length;
    for (unsigned code = 0, size = rank(prefix, place, ranks); code <= size; code++)
        if (ranks[code] + counts[code] < prefix->first_place[code + 1])
            reach = LESSER(reach, prefix->places.items[ranks[code] + counts[code]]);
    return reach;
}
