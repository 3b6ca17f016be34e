/* The motifs that the caller asked for, and an index of their words. */
#ifndef ABELRUN_LOCI_WANTED_H
#define ABELRUN_LOCI_WANTED_H

#include "library/loci/traceback.h"

struct wanted_motif {
    struct motif motif;
    char strand;
    int64_t letter_bits; /* on average, to say which letter an ambiguous column has */
};

/* A place where a word stands in a motif. */
struct wanted_word {
    uint32_t motif, column;
    uint32_t next; /* with the same hash, counted from 1; or 0 */
};

struct wanted {
    ARRAY(struct wanted_motif) motifs; /* in order of preference */
    uint32_t shortest_period, longest_period;
    bool is_ambiguous; /* in any column */

    unsigned word_length, hash_bits;
    uint64_t word_masks[2];
    uint8_t *has_hash;    /* a bit for each */
    uint32_t *first_word; /* for each eight hashes, counted from 1; or 0 */
    /* Likewise, of the motifs such as GXX that have no word, and are tried everywhere. */
    uint32_t first_vague;
    ARRAY(struct wanted_word) words;
};

/* `wanted` starts zeroed. */
abelrun_status abelrun_wanted_motifs_init(struct wanted *wanted, const struct model *model,
                                          const abelrun_options *options);
void abelrun_wanted_motifs_free(struct wanted *wanted);

/* Of the word that starts here. Sixteen bytes are read. */
static inline uint32_t wanted_hash(const struct wanted *wanted, const uint8_t *letters)
{
    uint64_t halves[2];
    memcpy(halves, letters, sizeof halves);
    uint64_t key = (halves[0] & wanted->word_masks[0]) ^ (halves[1] & wanted->word_masks[1]) << 4;
    return (uint32_t)(key * 0x9e3779b97f4a7c15 >> (64 - wanted->hash_bits));
}

/* A motif of the letters as one of the wanted ones. */
struct kinship {
    const struct wanted_motif *wanted; /* or NULL */
    uint32_t phase;                    /* the column at which that one starts */
};

/* Finds the first wanted motif that this one is a rotation of or, if both are long, is akin to.
 * `letter_bits` is the background's price. False if out of memory. */
bool abelrun_wanted_kin(const struct wanted *wanted, const struct model *model,
                        const struct motif *motif, int64_t letter_bits, struct traceback *traceback,
                        struct kinship *kinship);

/* Is it some copies of a shorter wanted motif, as GCAGCC is of GCN? */
bool abelrun_wanted_includes(const struct wanted *wanted, const struct motif *motif);

#endif
