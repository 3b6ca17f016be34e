/* The search among the seeds of one island. */
#ifndef ABELRUN_REVERSALS_ISLAND_H
#define ABELRUN_REVERSALS_ISLAND_H

#include "library/reversals/arrays.h"
#include "library/reversals/pairs.h"
#include "library/reversals/results.h"
#include "library/reversals/rivals.h"
#include "library/reversals/seeds.h"

struct island_search {
    struct scene scene;
    struct array_search arrays[2]; /* for the mirror kind, and the inverted one */
    struct rivals rivals;

    /* Room to work in. */
    struct window window, mirrored;
    ARRAY(uint8_t) backwards;
    struct arm_search arms;
    span_list stretches; /* of the scene, between its gaps */
    ARRAY(uint64_t) keys;
    ARRAY(bool) far_arms; /* for each stretch of the scene, if one holds it */
    ARRAY(uint8_t) tries; /* that have passed over each seed */
};

/* Some seeds in order, and the positions [from, to) of the history that their reversals may take.
 */
struct seeded {
    const struct reversal_seeds *seeds;
    const struct word_pair *pairs;
    size_t count;
    bool do_overlap; /* their words */
    uint64_t from, to;
    ptrdiff_t arm; /* the letters beyond a seed that those are sure to hold; or PTRDIFF_MAX if no
                      arm may be longer */
};

/* Adds what it finds to the results. It stops, and sets `*is_too_short`, at arms that need more
 * letters. False if out of memory. */
bool abelrun_search_island(struct island_search *search, const struct history *history,
                           const struct seeded *seeded, struct results *results,
                           bool *is_too_short);
void abelrun_island_search_free(struct island_search *search);

#endif
