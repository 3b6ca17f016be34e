/* Seeds: the places at which candidates are tried. Whether a place is one depends only on the
 * letters near it. */
#ifndef ABELRUN_LOCI_SEEDS_H
#define ABELRUN_LOCI_SEEDS_H

#include "library/loci/model/window.h"
#include "library/loci/propose/given_words.h"
#include "library/loci/propose/islands.h"

/* A seed depends on this many letters after it. */
#define SEED_LOOKAHEAD 32

enum seed_kind {
    REPEATED,   /* the letters equal those `lag` before */
    GIVEN,      /* they spell a given motif, on the diagonal `lag` of the record */
    CHAIN,      /* after each of them, a chain of blocks with equal counts may end */
    LONG_CHAIN, /* in these letters, one of a long period does end, which is no tandem repeat */
    SEED_KINDS
};

struct seed {
    uint64_t from, to;
    uint32_t lag, motif;
};

static inline struct span seed_span(const struct seed *seed, uint64_t origin)
{
    return (struct span){(ptrdiff_t)(seed->from - origin), (ptrdiff_t)(seed->to - origin)};
}

/* In order of their starts, from `front` on. */
struct seed_queue {
    ARRAY(struct seed) list;
    size_t front;
};

/* The latest repeated words at one lag, or in one range of lags. */
struct hits {
    uint64_t from, to;
    bool is_seed;
};

struct seeds {
    struct seed_queue queues[SEED_KINDS];
    struct islands islands;
    uint64_t cursor; /* the words that end before this position have been looked at */

    bool has_long_chains; /* set before `init` */
    const struct model *model;
    const struct history *history;
    const struct given_motifs *given;
    struct given_words given_words;
    struct given_words short_words; /* of a large library, for naming only */
    uint32_t longest_lag;
    unsigned table_count;
    struct word_table tables[2];
    struct agreement agreement;
    uint32_t strong_agreement;

    /* Their positions are offset by `epoch`, so that a new record need not clear them. */
    uint64_t epoch;
    struct hits *by_lag, *by_range;
};

/* `seeds` starts zeroed. False if out of memory. */
bool abelrun_locus_seeds_init(struct seeds *seeds, const struct model *model,
                              const struct history *history, const struct given_motifs *given);
void abelrun_locus_seeds_free(struct seeds *seeds);
/* Call when the history is restarted. */
void abelrun_locus_seeds_reset(struct seeds *seeds);

/* Moves the cursor some way towards `to`, adding seeds and islands. False if out of memory. */
bool abelrun_locus_seeds_advance(struct seeds *seeds, uint64_t to);
/* Forgets those that end by this position. */
void abelrun_locus_seeds_drop(struct seeds *seeds, uint64_t position);

/* The last position up to this one that lies in no microsatellite, if one is near; or else this. */
uint64_t abelrun_locus_seeds_lull(const struct seeds *seeds, uint64_t position);

/* How far before the cursor a new seed, or its island, can begin. */
uint64_t abelrun_locus_seeds_horizon(const struct seeds *seeds);

#endif
