/* The seeds of one kind of reversal. Whether two words are one depends only on the letters between
 * and around them, and is the same on both strands. */
#ifndef ABELRUN_REVERSALS_SEEDS_H
#define ABELRUN_REVERSALS_SEEDS_H

#include "library/loci/model/window.h"
#include "library/loci/propose/islands.h"
#include "library/reversals/words.h"

/* A word, and the same word turned. */
struct word_pair {
    uint64_t later; /* its start */
    uint32_t distance;
    int32_t score; /* of the letters around the two */
};

struct pair_queue {
    ARRAY(struct word_pair) list; /* in order, from `front` on */
    size_t front;
    struct islands islands;
    uint64_t
        arm; /* the letters that the first island's arms may have, once the usual are too few */
};

/* Words that overlap are nearly always in a microsatellite. They are kept apart, so that asking for
 * them changes nothing else. */
enum {
    APART,
    OVERLAPPING,
    PAIR_QUEUES
};

struct reversal_seeds {
    abelrun_kind kind;
    struct turned_words words;
    uint32_t reach; /* the longest distance */
    uint32_t epoch; /* is added to positions in the table, so that a new record need not clear it */
    struct pair_queue queues[PAIR_QUEUES];
};

/* The most that one call takes. */
#define SEED_TILE ((size_t)2048)

/* `seeds` starts zeroed. False if out of memory. */
bool abelrun_reversal_seeds_init(struct reversal_seeds *seeds, const struct model *model,
                                 abelrun_kind kind, uint32_t longest_spacer);
void abelrun_reversal_seeds_free(struct reversal_seeds *seeds);
/* For a new record. The last one had so many positions. */
void abelrun_reversal_seeds_reset(struct reversal_seeds *seeds, uint64_t length);

/* Adds those whose later word starts at one of `count` positions. PADDING letters after those must
 * be known. False if out of memory. */
bool abelrun_find_word_pairs(struct reversal_seeds *seeds, const struct history *history,
                             uint64_t from, size_t count);

#endif
