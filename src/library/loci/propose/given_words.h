/* An index of the words of the given motifs, which seed their loci. */
#ifndef ABELRUN_LOCI_GIVEN_WORDS_H
#define ABELRUN_LOCI_GIVEN_WORDS_H

#include "library/loci/model/given.h"

#define HASHES_IN_LIST 16

/* A place where a word stands in a motif. */
struct given_word {
    uint32_t motif, column;
    uint32_t key;  /* 0 if the motif has no word */
    uint32_t next; /* with the same hash, counted from 1; or 0 */
};

struct given_words {
    unsigned length, hash_bits;
    uint64_t masks[2];
    /* A large library has nearly every word, so a short locus has none that is rare enough to be a
     * seed. Such loci are found as if no motif were given, and then named. */
    bool is_large;
    struct estimate prices; /* of the letters around a word */
    int64_t seed_bits;      /* that those must save */
    uint8_t *has_hash;      /* a bit for each */
    uint32_t *first_word;   /* for each HASHES_IN_LIST hashes, counted from 1; or 0 */
    /* Likewise, of the motifs such as GXX that have no word, and are tried everywhere. */
    uint32_t first_vague;
    ARRAY(struct given_word) words; /* of one key, that of the shortest motif comes first */
    uint64_t *shapes; /* sorted; each has a motif's shape above its place in the list */
};

/* `index` starts zeroed. False if out of memory. */
bool abelrun_index_words(struct given_words *index, const struct model *model,
                         const struct given_motifs *given);
/* The same for the motifs that have relatives, with words that a relative of any length shares. */
bool abelrun_index_short_words(struct given_words *index, const struct model *model,
                               const struct given_motifs *given);
void abelrun_given_words_free(struct given_words *index);

/* A hash of the word that starts here, which is never 0. Sixteen bytes are read. */
static inline uint32_t word_key(const struct given_words *index, const uint8_t *letters)
{
    uint64_t halves[2];
    memcpy(halves, letters, sizeof halves);
    return (uint32_t)(((halves[0] & index->masks[0]) ^ (halves[1] & index->masks[1]) << 4) *
                          0x9e3779b97f4a7c15 >>
                      32) |
           1;
}

static inline uint32_t word_hash(const struct given_words *index, uint32_t key)
{
    return key >> (32 - index->hash_bits);
}

/* The start of the list that holds the words with this key, among others. Counted from 1; or 0. */
static inline uint32_t first_word_for(const struct given_words *index, uint32_t key)
{
    return index->first_word[word_hash(index, key) / HASHES_IN_LIST];
}

/* As abelrun_given_fit, in a time that does not grow with the motifs, unless they are ambiguous. */
struct given_as abelrun_indexed_fit(const struct given_words *index,
                                    const struct given_motifs *given, struct motif motif);

/* Does the word fit the motif from this column on, and could the letters around it be a locus? */
bool abelrun_is_given_seed(const struct given_words *index, const struct model *model,
                           const struct given_motif *given, const uint8_t *word, uint32_t column);

#endif
