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

ptrdiff_t abelrun_count_in(const uint8_t *letters, ptrdiff_t count, uint8_t set)
{
    const ptrdiff_t step = sizeof(sixteen_bytes);
    ptrdiff_t others = 0, done = 0;
    while (done + step <= count) {
        sixteen_bytes tallies = {0};
        for (int i = 0; i < UINT8_MAX && done + step <= count; i++, done += step)
            tallies -= (sixteen_bytes)((sixteen_at(letters + done) & set) == 0);
        others += byte_total(tallies);
    }
    for (; done < count; done++)
        others += !(letters[done] & set);
    return count - others;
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
    if (!ARRAY_RESERVE(&window->bits, (tiles + 2) * TILE_LETTERS) ||
        !ARRAY_RESERVE(&window->is_tile_ready, tiles))
        return false;
    memset(window->is_tile_ready.items, false, tiles * sizeof(bool));
    return find_gaps(window);
}

void abelrun_window_free(struct window *window)
{
    free(window->reversed.items);
    free(window->gaps.items);
    free(window->bits.items);
    free(window->is_tile_ready.items);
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

/* For each of a tile's letters: how many within the radius lie in the set, with the prior. */
static void count_around(const struct window *window, ptrdiff_t from, uint8_t set,
                         int16_t counts[TILE_LETTERS])
{
    const uint8_t *letters = window->letters + from;
    const ptrdiff_t radius = TUNING.gc_radius;
    int16_t count =
        (int16_t)(TUNING.gc_prior + abelrun_count_in(letters - radius - 1, 2 * radius + 1, set));
    for (ptrdiff_t i = 0; i < TILE_LETTERS && from + i < window->length; i += BAND) {
        int8_t changes[BAND];
        sixteen_bytes change = (sixteen_bytes)((sixteen_at(letters + i + radius) & set) == 0) -
                               (sixteen_bytes)((sixteen_at(letters + i - radius - 1) & set) == 0);
        change += BYTES_UP(change, 1);
        change += BYTES_UP(change, 2);
        change += BYTES_UP(change, 4);
        change += BYTES_UP(change, 8);
        memcpy(changes, &change, sizeof changes);
        for (ptrdiff_t j = 0; j < BAND; j++)
            counts[i + j] = (int16_t)(count + changes[j]);
        count = counts[i + BAND - 1];
    }
}

/* A base costs one bit for its strand, and the rest for being strong or weak here. */
static void price_bases(const struct window *window, ptrdiff_t from, uint16_t *restrict bits)
{
    const uint8_t *restrict letters = window->letters + from;
    const int16_t *logs = window->model->logs;
    int16_t alike[TILE_LETTERS] = {0}, all[TILE_LETTERS] = {0}, prices[TILE_LETTERS];
    count_around(window, from, STRONG, alike);
    count_around(window, from, (uint8_t)~STRONG, all);
    for (size_t i = 0; i < TILE_LETTERS; i++) {
        int16_t strong = alike[i], weak = all[i];
        alike[i] = letters[i] & STRONG ? strong : weak;
        all[i] = (int16_t)(strong + weak);
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < TILE_LETTERS; i++)
        prices[i] = (int16_t)(logs[all[i]] - logs[alike[i]]);
    for (size_t i = 0; i < TILE_LETTERS; i++)
        bits[i] = (uint16_t)(letters[i] == OUTSIDE ? 0 : prices[i] + BIT);
}

void abelrun_window_price_tile(struct window *window, size_t tile)
{
    const struct model *model = window->model;
    uint16_t *bits = window->bits.items + (tile + 1) * TILE_LETTERS;
    const uint8_t *letters = window->letters + tile * TILE_LETTERS;
    window->is_tile_ready.items[tile] = true;
    if (model->settings->alphabet.is_dna)
        price_bases(window, (ptrdiff_t)tile * TILE_LETTERS, bits);
    else
        for (size_t i = 0; i < TILE_LETTERS; i++)
            bits[i] = model->letter_bits[model->code_of[letters[i]]];
}
