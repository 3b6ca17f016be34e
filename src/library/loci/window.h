/* The letters that are explained together, and what each costs under the background. */
#ifndef ABELRUN_LOCI_WINDOW_H
#define ABELRUN_LOCI_WINDOW_H

#include "library/loci/model.h"

/* Positions in a window. */
struct span {
    ptrdiff_t from, to;
};

static inline ptrdiff_t span_length(struct span span)
{
    return span.to - span.from;
}

/* Its length is negative or 0 if they share nothing. */
static inline struct span span_shared(struct span one, struct span other)
{
    return (struct span){GREATER(one.from, other.from), LESSER(one.to, other.to)};
}

static inline struct span span_widened(struct span span, ptrdiff_t margin)
{
    return (struct span){span.from - margin, span.to + margin};
}

static inline bool span_holds(struct span outer, struct span inner)
{
    return outer.from <= inner.from && inner.to <= outer.to;
}

#define TILE_LETTERS 64

struct window {
    const struct model *model;
    const uint8_t *letters; /* PADDING more can be read on each side */
    ptrdiff_t length;
    bool is_reversed; /* the letters are those of the other strand */

    ARRAY(uint8_t) reversed;
    ARRAY(struct span) gaps;
    /* The background is worked out a tile at a time, where it is needed. */
    ARRAY(uint16_t) bits;
    ARRAY(bool) is_tile_ready;
};

/* With `may_reverse`, DNA is turned to whichever strand sorts first, so that both strands are
 * searched alike. False if out of memory. */
bool abelrun_window_set(struct window *window, const uint8_t *letters, size_t length,
                        bool may_reverse);
void abelrun_window_free(struct window *window);

/* The stretch between gaps that holds a position. It is empty if a gap does. */
struct span abelrun_window_room(const struct window *window, ptrdiff_t position);

/* The background's price of each letter, by position. It is valid within `span`. */
void abelrun_window_price_tile(struct window *window, size_t tile);

static inline const uint16_t *window_bits(struct window *window, struct span span)
{
    INVARIANT(span.from >= 0 && span.to <= window->length);
    for (size_t tile = (size_t)span.from / TILE_LETTERS; tile * TILE_LETTERS < (size_t)span.to;
         tile++)
        if (!window->is_tile_ready.items[tile])
            abelrun_window_price_tile(window, tile);
    return window->bits.items + TILE_LETTERS;
}

static inline int64_t window_total(struct window *window, struct span span)
{
    const uint16_t *bits = window_bits(window, span);
    int64_t total = 0;
    ptrdiff_t at = span.from;
    for (; at + BAND <= span.to; at += BAND) {
        uint16_t part = 0;
        for (ptrdiff_t i = 0; i < BAND; i++)
            part = (uint16_t)(part + bits[at + i]);
        total += part;
    }
    for (; at < span.to; at++)
        total += bits[at];
    return total;
}

/* How many of the letters share a bit with a set. */
ptrdiff_t abelrun_count_in(const uint8_t *letters, ptrdiff_t count, uint8_t set);

/* `to` may not overlap `from`. */
void abelrun_reverse_letters(const uint8_t *from, size_t count, bool complements_them, uint8_t *to);

#endif
