/* The candidates of a window: each is a motif, a vector or a pair of letters, with the profile of
 * its alignment over a stretch. The parse chooses among them, and may take any part of one. */
#ifndef ABELRUN_LOCI_CANDIDATES_H
#define ABELRUN_LOCI_CANDIDATES_H

#include "library/loci/consensus.h"
#include "library/loci/wanted.h"

enum candidate_kind {
    TANDEM = ABELRUN_KIND_TANDEM,
    SHUFFLED = ABELRUN_KIND_SHUFFLED,
    TRACT,  /* mostly two letters; it belongs to the background, and is never reported */
    ATTEMPT /* a lag, or as period 0 a chain, that led to nothing and is not tried there again */
};

struct candidate {
    enum candidate_kind kind;
    uint32_t period;
    struct span span;
    ptrdiff_t anchor;    /* the profile is exact for the stretches that hold this position */
    int64_t letter_bits; /* what each letter costs on top of its level */
    int64_t fixed_bits;
    uint32_t paid_columns;
    bool is_faint; /* alone, it cannot reach the least score that is reported */
    struct kinship kinship;
    bool is_carried;         /* it goes on with the locus that the last window left open */
    bool is_realigned;       /* it is another one again, from a better anchor */
    abelrun_verdict verdict; /* from the start, if it may not enter the parse */

    size_t columns, points; /* where its motif or sorted block, and its profile, lie in the pools */
};

struct bin_entry {
    uint32_t candidate, next; /* the next is counted from 1, and 0 is the end */
};

struct candidates {
    struct window window;
    const struct wanted *wanted;
    ARRAY(struct candidate) list;
    ARRAY(uint8_t) columns;
    ARRAY(int64_t) bits; /* of the points, as are the next two */
    ARRAY(int32_t) edits, diagonals;
    bool is_out_of_memory;
    uint64_t steps; /* letters aligned in this window */

    /* For each BIN_LETTERS of the window, the candidates that reach into them. */
    ARRAY(uint32_t) bins;
    ARRAY(struct bin_entry) entries;

    /* Room to work in. */
    struct profile profile; /* of the candidate that is being made */
    struct motif motif;
    struct consensus consensus;
};

#define BIN_LETTERS 256

// NOLINTBEGIN(bugprone-macro-parentheses): `each` is a name to declare.
/* The variable points to each candidate that may hold the position. Adding one spoils it. */
#define FOR_EACH_CANDIDATE_NEAR(each, all, position)                            \
    for (uint32_t entry = (all)->bins.items[(position) / BIN_LETTERS]; entry;   \
         entry = (all)->entries.items[entry - 1].next)                          \
        for (struct candidate *each =                                           \
                 &(all)->list.items[(all)->entries.items[entry - 1].candidate]; \
             (each); (each) = NULL)
// NOLINTEND(bugprone-macro-parentheses)

/* Empties the list, for the window that has just been set. */
bool abelrun_candidates_begin(struct candidates *all);
void abelrun_candidates_free(struct candidates *all);

/* Adds one with a copy of its columns, and of the edits and diagonals in `all->profile` over its
 * span. An attempt has neither. NULL if out of memory. */
struct candidate *abelrun_candidates_add(struct candidates *all, const struct candidate *candidate,
                                         const uint8_t *columns);

/* Notes a failed allocation, and passes the argument on. */
static inline bool has_room(struct candidates *all, bool is_allocated)
{
    all->is_out_of_memory |= !is_allocated;
    return is_allocated;
}

/* The work and the memory for a window are bounded, whatever it holds. */
static inline bool may_try_more(const struct candidates *all)
{
    uint64_t length = (uint64_t)all->window.length;
    return !all->is_out_of_memory && all->steps < (uint64_t)TUNING.work * length &&
           all->bits.count < (uint64_t)TUNING.depth * length;
}

/* Of the candidate that is being made. */
static inline int64_t new_edits(const struct candidates *all, struct span span)
{
    return all->profile.edits[span.to] - all->profile.edits[span.from];
}

static inline const uint8_t *columns_of(const struct candidates *all,
                                        const struct candidate *candidate)
{
    return all->columns.items + candidate->columns;
}

static inline struct points points_from(const struct candidates *all,
                                        const struct candidate *candidate, ptrdiff_t position)
{
    INVARIANT(position >= candidate->span.from && position <= candidate->span.to);
    size_t index = candidate->points + (size_t)(position - candidate->span.from);
    return (struct points){all->bits.items + index, all->edits.items + index,
                           all->diagonals.items + index};
}

static inline int64_t edits_in(const struct candidates *all, const struct candidate *candidate,
                               struct span span)
{
    return *points_from(all, candidate, span.to).edits -
           *points_from(all, candidate, span.from).edits;
}

static inline int64_t bits_in(const struct candidates *all, const struct candidate *candidate,
                              struct span span)
{
    return *points_from(all, candidate, span.to).bits -
           *points_from(all, candidate, span.from).bits;
}

/* What a stretch costs as one section of this candidate. */
static inline int64_t cost_in(const struct candidates *all, const struct candidate *candidate,
                              struct span span)
{
    return span_length(span) * candidate->letter_bits +
           least_cost(all->window.model, span_length(span), edits_in(all, candidate, span));
}

/* The cheapest tract for these letters: its pair, and what they cost in it. */
struct tract {
    uint8_t pair;
    int64_t cost;
};

struct tract abelrun_best_tract(const struct window *window, struct span span);

#endif
