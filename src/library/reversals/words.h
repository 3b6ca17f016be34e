/* Words, known by one number for both of their directions. */
#ifndef ABELRUN_REVERSALS_WORDS_H
#define ABELRUN_REVERSALS_WORDS_H

#include "library/loci/model/model.h"

/* Where each was seen last. It is never cleared: positions only grow, and the letters are checked.
 */
struct turned_words {
    const struct model *model;
    uint32_t length, letter_bits;
    uint32_t complement; /* turns a letter's code into its partner's, by exclusive or */
    uint32_t *last;
};

/* With words that are rare enough among so many letters. False if out of memory. */
bool abelrun_turned_words_init(struct turned_words *words, const struct model *model,
                               abelrun_kind kind, ptrdiff_t reach);

/* Enters the `count` words that start from here on, the first at `position`. Lists those that recur
 * within `reach`, and returns how many. */
size_t abelrun_find_recurrences(const struct turned_words *words, const uint8_t *letters,
                                size_t count, uint32_t position, uint32_t reach,
                                struct recurrence *found);

#endif
