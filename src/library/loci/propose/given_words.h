/* An index of the words of the given motifs, which seed their loci. */
#ifndef ABELRUN_LOCI_GIVEN_WORDS_H
#define ABELRUN_LOCI_GIVEN_WORDS_H

#include "library/loci/model/given.h"

/* A place where a word stands in a motif. */
struct given_word {
    uint32_t motif, column;
    uint64_t key;
    uint32_t next; /* with the same hash, counted from 1; or 0 */
};

struct given_words {
    unsigned length, hash_bits;
    uint64_t masks[2];
    uint8_t *has_hash;    /* a bit for each */
    uint32_t *first_word; /* for each eight hashes, counted from 1; or 0 */
    /* Likewise, of the motifs such as GXX that have no word, and are tried everywhere. */
    uint32_t first_vague;
    ARRAY(struct given_word) words;
};

/* `index` starts zeroed. False if out of memory. */
bool abelrun_index_words(struct given_words *index, const struct model *model,
                         const struct given_motifs *given);
void abelrun_given_words_free(struct given_words *index);

/* Of the word that starts here. Sixteen bytes are read. */
static inline uint64_t word_key(const struct given_words *index, const uint8_t *letters)
{
    uint64_t halves[2];
    memcpy(halves, letters, sizeof halves);
    return (halves[0] & index->masks[0]) ^ (halves[1] & index->masks[1]) << 4;
}

static inline uint32_t word_hash(const struct given_words *index, uint64_t key)
{
    return (uint32_t)(key * 0x9e3779b97f4a7c15 >> (64 - index->hash_bits));
}

/* The start of the list that holds the words with this key, among others. Counted from 1; or 0. */
static inline uint32_t first_word_for(const struct given_words *index, uint64_t key)
{
    return index->first_word[word_hash(index, key) / 8];
}

/* Does the word fit the motif from this column on, and could the letters around it be a locus? */
bool abelrun_is_given_seed(const struct given_words *index, const struct model *model,
                           const struct given_motif *given, const uint8_t *word, uint32_t column);

#endif
