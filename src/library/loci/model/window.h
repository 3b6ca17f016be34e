/* The letters that are explained together, as both strands read them. Whatever must go leftwards
 * goes rightwards on the other strand. */
#ifndef ABELRUN_LOCI_WINDOW_H
#define ABELRUN_LOCI_WINDOW_H

#include "library/common/history.h"
#include "library/kernels/baseline.h"
#include "library/loci/model/model.h"

/* Positions on a strand. */
struct span {
    ptrdiff_t from, to;
};

typedef ARRAY(struct span) span_list;

static inline ptrdiff_t span_length(struct span span)
{
    return span.to - span.from;
}

static inline ptrdiff_t span_middle(struct span span)
{
    return (span.from + span.to) / 2;
}

/* Its length is negative or 0 if they share nothing. */
static inline struct span span_shared(struct span one, struct span other)
{
    return (struct span){GREATER(one.from, other.from), LESSER(one.to, other.to)};
}

/* The least span that holds both. */
static inline struct span span_hull(struct span one, struct span other)
{
    return (struct span){LESSER(one.from, other.from), GREATER(one.to, other.to)};
}

static inline struct span span_widened(struct span span, ptrdiff_t margin)
{
    return (struct span){span.from - margin, span.to + margin};
}

static inline struct span span_around(ptrdiff_t position, ptrdiff_t margin)
{
    return (struct span){position - margin, position + margin};
}

static inline bool span_holds(struct span outer, struct span inner)
{
    return outer.from <= inner.from && inner.to <= outer.to;
}

/* Where the alphabet is not DNA's, the other strand is the letters backwards. */
struct strand {
    const struct model *model;
    const uint8_t *letters; /* PADDING more can be read on each side */
    ptrdiff_t length;
    bool is_reversed;
    bool is_unbroken; /* it is known to have no outside position, nor have those PADDING more */
};

/* It holds no gap. */
struct window {
    struct strand strands[2]; /* the forward one first */
    ARRAY(uint8_t) reversed;
};

/* False if out of memory. */
bool abelrun_window_set(struct window *window, const struct model *model, const uint8_t *letters,
                        size_t length);

static inline size_t padded_size(size_t count)
{
    return count + 2 * PADDING + 2 * (size_t)KERNEL_SLACK;
}

/* Puts a whole record, as sets, into room of that size. Returns its first. */
const uint8_t *abelrun_padded_sets(const struct model *model, const char *letters, size_t count,
                                   uint8_t *room);

/* Adds the outside positions of one end of a record. False if out of memory. */
bool abelrun_pad(struct history *history);
/* Letters are taken, and forgotten, about so many at a time. */
#define HISTORY_STEP ((size_t)1 << 16)
/* Takes some of a record's next letters, and forgets those before `needed` once they are enough to
 * pay for moving the others. Returns how many it took, or 0 if out of memory. */
size_t abelrun_take_letters(struct history *history, uint64_t needed, const char *letters,
                            size_t count);
/* The first stretch of these letters that holds no gap, and starts inside the alphabet. */
struct span abelrun_until_gap(const uint8_t *letters, ptrdiff_t length);

/* Either strand is as likely, so this and `span_on` are worked out without a branch. */
static inline const struct strand *other_strand(const struct strand *strand)
{
    return strand + 1 - 2 * (ptrdiff_t)strand->is_reversed;
}

static inline struct span mirrored(const struct strand *strand, struct span span)
{
    return (struct span){strand->length - span.to, strand->length - span.from};
}

/* From the forward strand to this one, or back. */
static inline struct span span_on(const struct strand *strand, struct span span)
{
    const ptrdiff_t shift =
        (strand->length - span.from - span.to) & -(ptrdiff_t)strand->is_reversed;
    return (struct span){span.from + shift, span.to + shift};
}

/* The same for the position of a letter. */
static inline ptrdiff_t position_on(const struct strand *strand, ptrdiff_t position)
{
    return span_on(strand, (struct span){position, position + 1}).from;
}

static inline struct span clipped(const struct strand *strand, struct span span)
{
    return span_shared(span, (struct span){0, strand->length});
}

/* How many of the letters share a bit with a set. */
static inline ptrdiff_t count_in(const struct strand *strand, struct span span, uint8_t set)
{
    return (ptrdiff_t)strand->model->settings->kernels->count_letters(
        strand->letters + span.from, (size_t)span_length(span), set);
}

/* How many are in the alphabet. */
static inline ptrdiff_t count_inside(const struct strand *strand, struct span span)
{
    return strand->is_unbroken ? span_length(span) : count_in(strand, span, UINT8_MAX);
}

static inline bool has_outside(const struct strand *strand, struct span span)
{
    return count_inside(strand, span) < span_length(span);
}

/* With the option `partial`: does the record's end, or a gap, cut these letters short? */
static inline bool is_cut_short(const struct strand *strand, struct span span)
{
    return strand->model->settings->partial &&
           ((span.from <= TUNING.end_reach && strand->letters[-1] == OUTSIDE) ||
            (span.to >= strand->length - TUNING.end_reach &&
             strand->letters[strand->length] == OUTSIDE));
}

/* The bits of the 16 letters from here on that differ from those a lag before, or are outside. */
static inline uint32_t mismatches_at(const uint8_t *letters, ptrdiff_t lag)
{
    sixteen_bytes own = sixteen_at(letters);
    return truths_to_bits((sixteen_bytes)((own != sixteen_at(letters - lag)) | (own == OUTSIDE)));
}

/* How many letters from here on, up to `most`, equal those a lag before. */
static inline ptrdiff_t matching_length(const uint8_t *letters, ptrdiff_t lag, ptrdiff_t most)
{
    ptrdiff_t length = 0;
    for (int run = BAND; run == BAND && length < most; length += run)
        run = __builtin_ctz(mismatches_at(letters + length, lag) | 1U << BAND);
    return LESSER(length, most);
}

#endif
