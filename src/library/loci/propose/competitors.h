/* The candidates so far, and what they say of another motif for the same letters. Spans here are on
 * whichever strand comes with them. */
#ifndef ABELRUN_LOCI_COMPETITORS_H
#define ABELRUN_LOCI_COMPETITORS_H

#include "library/loci/model/background.h"
#include "library/loci/model/candidate.h"

/* Of 64 letters: a bit for each that has an edit or follows one, and how many earlier ones do. */
struct edit_marks {
    uint64_t bits;
    int64_t before;
};

/* A candidate, in the form that is quick to ask. */
struct competitor {
    struct span span; /* on the forward strand */
    const struct edit_marks *edited;
    uint32_t candidate, period;
    enum candidate_kind kind;
    bool is_barred, is_given;
    bool is_settled;   /* no shorter motif is needed as its unit, or as an inner repeat */
    bool is_satellite; /* it is best at that level, so whatever interrupts it pays that fee */
    int64_t letter_bits;
    uint32_t
        least_multiple; /* the period from which it is sure to be the unit of any motif in it */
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
    return &all->bins.items[(size_t)position_on(strand, position) / BIN_LETTERS];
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

/* Empties the list, for a window of this length. False if out of memory. */
bool abelrun_competitors_begin(struct competitors *all, ptrdiff_t length);
void abelrun_competitors_free(struct competitors *all);

/* Adds a candidate with copies of its motif and edits. False if out of memory. */
bool abelrun_add_candidate(struct competitors *all, struct candidate candidate);

/* The part of a span that a competitor has. */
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

/* The competitor must cover the letter. */
static inline bool is_edited(const struct competitor *competitor, const struct strand *strand,
                             ptrdiff_t position)
{
    size_t index = (size_t)(position_on(strand, position) - competitor->span.from);
    return competitor->edited[index / 64].bits >> index % 64 & 1;
}

/* The position is on the forward strand. */
static inline int64_t edits_before(const struct competitor *competitor, ptrdiff_t position)
{
    const size_t index = (size_t)(position - competitor->span.from);
    const struct edit_marks *marks = &competitor->edited[index / 64];
    return marks->before + count_bits(marks->bits & ~(UINT64_MAX << index % 64));
}

/* The competitor must cover the span. A gap counts once, however long it is. */
static inline int64_t edits_in(const struct competitor *competitor, const struct strand *strand,
                               struct span span)
{
    span = span_on(strand, span);
    INVARIANT(span_holds(competitor->span, span) && span_length(span) >= 0);
    return edits_before(competitor, span.to) - edits_before(competitor, span.from);
}

/* The competitor of a motif of this period that holds a span, and has the fewest edits within a
 * margin of it. NULL if there is none. */
const struct competitor *abelrun_best_competitor(const struct competitors *all,
                                                 const struct strand *strand, struct span span,
                                                 uint32_t period, ptrdiff_t margin);

/* A much shorter motif may be the unit of a longer one, and must be aligned all along to show it.
 */
static inline bool competes(const struct competitor *competitor, const struct strand *strand,
                            struct span span, uint32_t period)
{
    return covers(competitor, strand, span) && competitor->kind == TANDEM &&
           !competitor->is_barred &&
           (competitor->is_settled || !is_much_shorter(period, competitor->period));
}

/* What a span that a competitor covers costs as one section of that. */
static inline int64_t cost_in(const struct competitor *competitor, const struct strand *strand,
                              struct span span)
{
    return span_length(span) * competitor->letter_bits +
           least_cost(strand->model, span_length(span), edits_in(competitor, strand, span));
}

#endif
