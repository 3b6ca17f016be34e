/* The letters that are explained together, and what each costs under the background. */
#ifndef ABELRUN_LOCI_WINDOW_H
#define ABELRUN_LOCI_WINDOW_H

#include "library/common/history.h"
#include "library/kernels/baseline.h"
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

/* What a letter costs under the background, roughly. It steers the search, and enters no score. */
struct estimate {
    int16_t weak, strong;
};

/* One estimate serves this many letters. */
#define TILE_LETTERS 128

struct window {
    const struct model *model;
    const uint8_t *letters; /* PADDING more can be read on each side */
    ptrdiff_t length;
    bool is_reversed; /* the letters are those of the other strand */
    bool is_unbroken; /* it is known to have no outside position, nor have those PADDING more */

    ARRAY(uint8_t) reversed;
    ARRAY(struct span) gaps;
    ARRAY(struct estimate) estimates; /* by tile; all 0 until it is needed */
};

/* Adds the outside positions of one end of a record. False if out of memory. */
bool abelrun_pad(struct history *history);

/* With `may_reverse`, DNA is turned to whichever strand sorts first, so that both strands are
 * searched alike. False if out of memory. */
bool abelrun_window_set(struct window *window, const uint8_t *letters, size_t length,
                        bool may_reverse);
void abelrun_window_free(struct window *window);

/* The stretch between gaps that holds a position. It is empty if a gap does. */
struct span abelrun_window_room(const struct window *window, ptrdiff_t position);

/* For each position of a span, its end too: the price of the letters from its start to there. */
void abelrun_window_price(const struct window *window, struct span span, int64_t *bits);

struct estimate abelrun_window_estimate(const struct window *window, ptrdiff_t position);

static inline struct estimate estimate_at(struct window *window, ptrdiff_t position)
{
    struct estimate *estimate = &window->estimates.items[(size_t)position / TILE_LETTERS];
    if (!estimate->weak)
        *estimate = abelrun_window_estimate(window, position / TILE_LETTERS * TILE_LETTERS +
                                                        TILE_LETTERS / 2);
    return *estimate;
}

static inline int64_t estimate_of(struct estimate estimate, uint8_t letter)
{
    return (letter != OUTSIDE) * estimate.weak +
           ((letter & STRONG) != 0) * (estimate.strong - estimate.weak);
}

/* The estimate for all the letters of a span. */
int64_t abelrun_window_total(struct window *window, struct span span);

/* How many of the letters share a bit with a set. */
static inline ptrdiff_t count_in(const struct window *window, struct span span, uint8_t set)
{
    return (ptrdiff_t)window->model->settings->kernels->count_letters(
        window->letters + span.from, (size_t)span_length(span), set);
}

/* How many are in the alphabet. */
static inline ptrdiff_t count_inside(const struct window *window, struct span span)
{
    return window->is_unbroken ? span_length(span) : count_in(window, span, UINT8_MAX);
}

static inline ptrdiff_t count_outside(const struct window *window, struct span span)
{
    return span_length(span) - count_inside(window, span);
}

/* The bits of the 16 letters from here on that differ from those a lag before, or are outside. */
static inline uint32_t mismatches_at(const uint8_t *letters, ptrdiff_t lag)
{
    sixteen_bytes own = sixteen_at(letters);
    return truths_to_bits((sixteen_bytes)((own != sixteen_at(letters - lag)) | (own == OUTSIDE)));
}

/* How many letters from here on, up to `most`, equal those a period before. */
static inline uint64_t matching_length(const uint8_t *letters, uint32_t period, uint64_t most)
{
    uint64_t length = 0;
    for (int run = BAND; run == BAND && length < most; length += (uint64_t)run)
        run = __builtin_ctz(mismatches_at(letters + length, period) | 1U << BAND);
    return LESSER(length, most);
}

#endif
