/* An index of the words of motifs, which names the few that are worth aligning to another. */
#ifndef ABELRUN_WORD_INDEX_H
#define ABELRUN_WORD_INDEX_H

#include "library/loci/model/motif.h"

/* A motif that has a word. */
struct owner {
    uint32_t motif;
    uint32_t earlier, count; /* of the same word; the first is counted from 1 */
};

/* Starts zeroed but for its model. */
struct word_index {
    const struct model *model;
    uint32_t word_length, word_count;
    uint32_t *last_owner; /* by word, counted from 1 */
    ARRAY(struct owner) owners;
    ARRAY(uint32_t) words; /* of the motif at hand */
};

typedef ARRAY(uint32_t) number_list;

static inline uint32_t word_base(const struct word_index *index)
{
    return GREATER(2, index->model->settings->alphabet.size);
}

/* The next three are false if out of memory. This empties it, for the longest words of which there
 * are at most so many. */
bool abelrun_word_index_reset(struct word_index *index, uint64_t most_words);
bool abelrun_word_index_add(struct word_index *index, struct motif motif, uint32_t number);
/* Adds a motif's number to the list for each word that it shares with this one. */
bool abelrun_word_index_find(struct word_index *index, struct motif motif, number_list *found);
void abelrun_word_index_free(struct word_index *index);

#endif
