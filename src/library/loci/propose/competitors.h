/* The candidates so far, and what they say of another motif for the same letters. Spans here are on
 * whichever strand comes with them. */
#ifndef ABELRUN_LOCI_COMPETITORS_H
#define ABELRUN_LOCI_COMPETITORS_H

#include "library/loci/model/background.h"
#include "library/loci/model/candidate.h"

/* A candidate, in the form that is quick to ask. */
struct competitor {
    struct span span;       /* on the forward strand */
    const uint64_t *edited; /* a bit for each of those letters that has an edit, or follows one */
    uint32_t candidate, period;
    enum candidate_kind kind;
    bool is_barred, is_given;
    bool is_satellite; /* it is best at that level, so whatever interrupts it pays that fee */
    int64_t letter_bits;
};

struct bin_entry {
    const struct competitor *competitor;
    const struct bin_entry *next;
};

/* So many letters of the window. */
#define BIN_LETTERS 256
struct bin {
    const struct bin_entry *first; /* of those that reach into them */
    ptrdiff_t work;                /* how many letters of them have been aligned, in all */
};

struct competitors {
    candidate_list candidates;
    ARRAY(struct bin) bins;
    struct arena arena; /* for all that either points to */
    bool is_out_of_memory;
};

static inline const struct bin *bin_at(const struct competitors *all, const struct strand *strand,
                                       ptrdiff_t position)
{
    return &all->bins
                .items[(size_t)(strand->is_reversed ? strand->length - 1 - position : position) /
                       BIN_LETTERS];
}

/* The work at each place is bounded, whatever its letters are. */
static inline bool may_try_at(const struct competitors *all, const struct strand *strand,
                              ptrdiff_t position)
{
    return bin_at(all, strand, position)->work < TUNING.work * BIN_LETTERS;
}

/* Notes that these letters have been aligned so many times. */
void abelrun_charge(struct competitors *all, const struct strand *strand, struct span span,
                    ptrdiff_t times);

// NOLINTBEGIN(bugprone-macro-parentheses): `each` is a name to declare.
/* The variable points to each one that may hold the letter at a position. */
#define FOR_EACH_COMPETITOR(each, all, strand, position)                              \
    for (const struct bin_entry *entry = bin_at(all, strand, position)->first; entry; \
         entry = entry->next)                                                         \
        for (const struct competitor *each = entry->competitor; (each); (each) = NULL)
// NOLINTEND(bugprone-macro-parentheses)

/* Notes a failed allocation, and passes the argument on. */
static inline bool has_room(struct competitors *all, bool is_allocated)
{
    all->is_out_of_memory |= !is_allocated;
    return is_allocated;
}

/* Empties it, for a window of this length. False if out of memory. */
bool abelrun_competitors_begin(struct competitors *all, ptrdiff_t length);
void abelrun_competitors_free(struct competitors *all);

/* Adds one with copies of its motif and edits. False if out of memory. */
bool abelrun_add_candidate(struct competitors *all, struct candidate candidate);

/* The part of a span that one has. */
static inline struct span shared_with(const struct competitor *competitor,
                                      const struct strand *strand, struct span span)
{
    return span_shared(span, span_on(strand, competitor->span));
}

static inline bool covers(const struct competitor *competitor, const struct strand *strand,
                          struct span span)
{
    return span_holds(competitor->span, span_on(strand, span));
}

/* Of a letter that it covers. */
static inline bool is_edited(const struct competitor *competitor, const struct strand *strand,
                             ptrdiff_t position)
{
    size_t index = (size_t)(span_on(strand, (struct span){position, position + 1}).from -
                            competitor->span.from);
    return competitor->edited[index / 64] >> index % 64 & 1;
}

/* Of a span that it covers. A gap counts once, however long it is. */
int64_t abelrun_edits_in(const struct competitor *competitor, const struct strand *strand,
                         struct span span);

/* What such a span costs as one section of it. */
static inline int64_t cost_in(const struct competitor *competitor, const struct strand *strand,
                              struct span span)
{
    return span_length(span) * competitor->letter_bits +
           least_cost(strand->model, span_length(span), abelrun_edits_in(competitor, strand, span));
}

#endif
