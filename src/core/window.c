#include "core/window.h"

static void count_plane(struct window *window, unsigned plane)
{
    const struct alphabet *alphabet = &window->history.settings->alphabet;
    unsigned fields = 64 / window->field_bits;
    struct weights weights = {{0}};
    for (unsigned byte = 'A'; byte <= 'z'; byte++) {
        unsigned field = alphabet->code[byte] - plane * fields;
        if (alphabet->code[byte] < alphabet->size && field < fields)
            weights.of[byte] = (uint8_t)(64 - field * window->field_bits);
    }
    const struct history *history = &window->history;
    uint64_t *words = window->words.items + plane * window->stride;
    words[0] = 0;
    history->settings->kernels->prefix_counts(history->letters + window->counted,
                                              history->length - window->counted, &weights,
                                              words + window->counted);
}

bool abelrun_window_count(struct window *window)
{
    const struct history *history = &window->history;
    size_t stride = history->capacity + 1 + KERNEL_SLACK;
    if (window->stride != stride) {
        window->field_bits = history->capacity <= UINT16_MAX ? 16 : 32;
        window->planes = (history->settings->alphabet.size * window->field_bits + 63) / 64;
        if (!ARRAY_RESERVE(&window->words, window->planes * stride) ||
            !ARRAY_RESERVE(&window->places, history->capacity))
            return false;
        window->stride = stride;
        window->counted = 0;
    }
    if (window->counted_origin != history->origin)
        window->counted = 0;
    for (unsigned plane = 0; plane < window->planes; plane++)
        count_plane(window, plane);
    window->counted = history->length;
    window->counted_origin = history->origin;
    window->has_places = false;
    window->letters_walked = 0;
    return true;
}

void abelrun_window_restart(struct window *window, uint64_t position)
{
    history_restart(&window->history, position);
    window->counted = 0;
}

void abelrun_window_free(struct window *window)
{
    abelrun_history_free(&window->history);
    free(window->words.items);
    free(window->places.items);
}

void abelrun_window_counts(const struct window *window, size_t from, size_t to, uint32_t *counts)
{
    unsigned size = window->history.settings->alphabet.size, bits = window->field_bits, code = 0;
    uint32_t outside = (uint32_t)(to - from), mask = UINT32_MAX >> (32 - bits);
    for (const uint64_t *words = window->words.items; code < size; words += window->stride) {
        uint64_t word = words[to] - words[from];
        for (unsigned shift = 0; shift < 64 && code < size; shift += bits, code++) {
            counts[code] = (uint32_t)(word >> shift) & mask;
            outside -= counts[code];
        }
    }
    counts[size] = outside;
}

static void list_places(struct window *window)
{
    const struct history *history = &window->history;
    const struct alphabet *alphabet = &history->settings->alphabet;
    uint32_t totals[ABELRUN_LETTERS + 1], next[ABELRUN_LETTERS + 1];
    abelrun_window_counts(window, 0, history->length, totals);
    for (unsigned code = 0; code <= alphabet->size; code++) {
        next[code] = window->first_place[code];
        window->first_place[code + 1] = next[code] + totals[code];
    }
    for (uint32_t place = 0; place < history->length; place++)
        window->places.items[next[alphabet->code[history->letters[place]]]++] = place;
    window->has_places = true;
}

/* For each letter, the index in `places` of its first occurrence at or after `place`. */
static unsigned rank(struct window *window, size_t place, uint32_t *ranks)
{
    if (!window->has_places)
        list_places(window);
    unsigned size = window->history.settings->alphabet.size;
    abelrun_window_counts(window, 0, place, ranks);
    for (unsigned code = 0; code <= size; code++)
        ranks[code] += window->first_place[code];
    return size;
}

/* How many of the `most` letters from `first` on, in the direction of `step`, fit in the counts. */
static size_t walk(struct window *window, ptrdiff_t first, ptrdiff_t step, size_t most,
                   const uint32_t *counts)
{
    const struct alphabet *alphabet = &window->history.settings->alphabet;
    const uint8_t *letters = window->history.letters;
    uint32_t used[ABELRUN_LETTERS + 1] = {0};
    size_t taken = 0;
    for (ptrdiff_t place = first; taken < most; place += step, taken++) {
        unsigned code = alphabet->code[letters[place]];
        if (used[code]++ == counts[code])
            break;
    }
    window->letters_walked += taken;
    return taken;
}

/* Each letter bounds the stretch at its first occurrence too many. */
size_t abelrun_window_reach_left(struct window *window, size_t place, const uint32_t *counts)
{
    if (window->letters_walked < window->history.length)
        return place - walk(window, (ptrdiff_t)place - 1, -1, place, counts);
    uint32_t ranks[ABELRUN_LETTERS + 1], reach = 0;
    for (unsigned code = 0, size = rank(window, place, ranks); code <= size; code++)
        if (ranks[code] - window->first_place[code] > counts[code])
            reach = GREATER(reach, window->places.items[ranks[code] - counts[code] - 1] + 1);
    return reach;
}

size_t abelrun_window_reach_right(struct window *window, size_t place, const uint32_t *counts)
{
    if (window->letters_walked < window->history.length)
        return place + walk(window, (ptrdiff_t)place, 1, window->history.length - place, counts);
    uint32_t ranks[ABELRUN_LETTERS + 1], reach = (uint32_t)window->history.length;
    for (unsigned code = 0, size = rank(window, place, ranks); code <= size; code++)
        if (ranks[code] + counts[code] < window->first_place[code + 1])
            reach = LESSER(reach, window->places.items[ranks[code] + counts[code]]);
    return reach;
}
