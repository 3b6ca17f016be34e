/* The hot loops, once per instruction set, behind a table chosen at run time. */
#ifndef ABELRUN_KERNELS_H
#define ABELRUN_KERNELS_H

#include "abelrun.h"
#include "library/kernels/band.h"

/* A kernel may touch this many elements past the end of any array it is given. */
#define KERNEL_SLACK 64
/* The most positions that one call to a find_ kernel may test. */
#define KERNEL_MAX_POSITIONS 16384
/* How many positions before the first a row of squares holds. */
#define KERNEL_LEAD 256

/* A weight for each byte. Only bytes 64 to 127, which hold the letters, may weigh anything. */
struct weights {
    uint8_t of[256];

    /* Optional: if case does not matter and the letters differ in their low four bits, as DNA's
     * do, two small tables say the same. */
    bool goes_by_nibble;
    uint8_t by_nibble[16], letter_by_nibble[16]; /* in lower case */
};

/* Fills in the optional part. */
void abelrun_weights_complete(struct weights *weights);

struct copied {
    size_t consumed;
    size_t letters; /* the other bytes consumed were newlines */
};

/* Prefix sums, and the weights from `low` to `low + range` modulo 256. */
#define MEASURES 3
struct measure {
    const uint8_t *sums;
    uint8_t low, range;
};

/* Prefix sums of each letter on its own, `stride` bytes after those of the letter before. */
struct letter_sums {
    const uint8_t *of_first;
    size_t letters, stride;
};

/* The most neighbouring periods that an engine tests together. */
#define KERNEL_PERIODS 8

/* A mark for position i is bit i % 64 of word i / 64. In a row, position 0 is word ROW_START. */
#define ROW_START 8
#define ROW_LEAD ((size_t)ROW_START * 64)
struct row {
    _Alignas(64) uint64_t words[ROW_START + KERNEL_MAX_POSITIONS / 64 + 16];
};

/* The 64 marks from a bit on, counted from the row's very first. */
static inline uint64_t marks_from(const struct row *row, size_t bit)
{
    return row->words[bit / 64] >> bit % 64 | row->words[bit / 64 + 1] << 1 << (63 - bit % 64);
}

static inline void unmark_from(struct row *row, size_t bit, uint64_t marks)
{
    row->words[bit / 64] &= ~(marks << bit % 64);
    row->words[bit / 64 + 1] &= ~(marks >> 1 >> (63 - bit % 64));
}

#define TOO_MANY SIZE_MAX

/* A chain, for mark_chains, is this many equal blocks of one of these periods: too many for chance
 * to give them often. Blocks of a shorter period make such a chain when taken a few at a time. */
#define CHAIN_BLOCKS 4
#define SHORTEST_CHAIN_PERIOD 10
#define LONGEST_CHAIN_PERIOD 24
/* A long chain has a period past those. Chance seldom gives it even three blocks. */
#define LONG_CHAIN_BLOCKS 3
#define CHAIN_POSITIONS ((size_t)4096) /* the most in one call */

/* Of DNA's sets, in each byte of 64-bit words. */
#define EACH_BYTE 0x0101010101010101
#define COMPLEMENTS(sets)                                                                    \
    (((sets)&EACH_BYTE) << 3 | ((sets)&2 * EACH_BYTE) << 1 | ((sets) >> 1 & 2 * EACH_BYTE) | \
     ((sets) >> 3 & EACH_BYTE))

#define TURNED_WORD 7

#define WORD_HASH 0x9e3779b1U /* odd, with well-mixed bits */

/* Where each word of one length was seen last. */
struct word_table {
    unsigned length, bits; /* of a word in letters, and of an index */
    bool is_dna;           /* then a word is its own index, and otherwise it is hashed */
    uint32_t *last;
    uint32_t last_lag;
};

/* How well the letters around a repeated word must agree, in half letters. A match counts two. Each
 * pair of a strong and a weak match counts one more, since a mix of the two is rarer by chance. */
struct agreement {
    uint32_t short_lag; /* up to this, 16 letters are compared; beyond it, 31 */
    uint32_t least_short, least_long;
    uint8_t strong; /* the bits that mark a strong letter, or 0 */
};

struct repeated_word {
    uint32_t lag;
    uint16_t offset, agreement;
};

/* A word, and the last one before it that is the same in either direction. */
struct recurrence {
    uint32_t offset; /* of the later one's start */
    uint32_t distance;
};

struct best_shift {
    size_t shift;
    unsigned matches;
};

struct kernels {
    /* Copies A-Z, a-z, '*', '-' and '.', drops '\n', and stops at any other byte. */
    struct copied (*copy_letters)(const uint8_t *text, size_t length, uint8_t *letters);

    /* How many leading bytes lie in [low, high]. */
    size_t (*span_between)(const uint8_t *text, size_t length, uint8_t low, uint8_t high);

    uint64_t (*total_weight)(const uint8_t *letters, size_t count, const struct weights *weights);

    /* sums[i + 1] = sums[i] + the weight of letters[i], modulo 256, going on from sums[0]. */
    void (*prefix_sums)(const uint8_t *letters, size_t count, const struct weights *weights,
                        uint8_t *sums);

    /* The same in 64 bits, for several counts to a word: a letter of weight w > 0 adds
     * 2^(64 - w), and w is at most 64. */
    void (*prefix_counts)(const uint8_t *letters, size_t count, const struct weights *weights,
                          uint64_t *counts);

    /* The rest look back from each position i < count, count > 0, at the block of `period` letters
     * that ends at sums[i]. */

    /* Marks those where the block's weight is out of range under any of the measures. */
    void (*mark_outliers)(const struct measure measures[MEASURES], size_t count, size_t period,
                          uint64_t *marks);

    /* Marks those where the last two blocks weigh the same. */
    void (*mark_squares)(const uint8_t *sums, size_t count, size_t period, uint64_t *marks);
    /* The same for `periods_together` periods, a power of two, with no multiple of 64 after the
     * first, and from KERNEL_LEAD positions before the first. It reads up to 64 bytes before the
     * earliest block. */
    size_t periods_together;
    void (*mark_squares_together)(const uint8_t *sums, size_t count, size_t period,
                                  struct row *rows);

    /* Both list positions in order, and return how many there are: those where the last two blocks
     * each weigh `weight`... */
    size_t (*find_squares)(const uint8_t *sums, size_t count, size_t period, uint8_t weight,
                           uint32_t *offsets);
    /* ...or where the squares show `blocks` >= 2 equal blocks, and one more unless the position is
     * marked. NULL marks all. The blocks before the last two must lie within the row's lead.
     * If there are over `most`, it may list none and return TOO_MANY. */
    size_t (*find_chains)(const struct row *squares, size_t count, size_t period, unsigned blocks,
                          const uint64_t *marks, size_t most, uint32_t *offsets);
    /* Marks those where just `blocks` end, if the position is marked or another block follows.
     * `squares` points into a row, which must go on for two more words. */
    void (*mark_chain_starts)(const uint64_t *squares, size_t count, size_t period, unsigned blocks,
                              const uint64_t *marks, uint64_t *starts);

    /* These compare the count of each letter, modulo 256, at positions from `first` on. One marks
     * squares; the other gives the marks of 64 positions whose block is like the first one's. */
    void (*mark_exact_squares)(const struct letter_sums *sums, ptrdiff_t first, size_t count,
                               size_t period, uint64_t *marks);
    uint64_t (*anagrams_of_first)(const struct letter_sums *sums, size_t first, size_t period);

    /* Marks those where a chain ends, going by weights. It reads as far back as
     * mark_squares_together. */
    void (*mark_chains)(const uint8_t *letters, const uint8_t *sums, size_t count, uint64_t *marks);
    /* The same for long chains, up to a period of at most 127. */
    void (*mark_long_chains)(const uint8_t *letters, const uint8_t *sums, size_t count,
                             size_t longest, uint64_t *marks);

    /* Replaces each letter by its weight, and touches nothing past either array. The rest take
     * letters as the sets of `struct alphabet`. */
    void (*translate)(const uint8_t *letters, size_t count, const struct weights *weights,
                      uint8_t *sets);

    /* Enters the word that ends before each letter in the table, and lists those that stand where
     * the table last had them and agree well enough there. Beyond the short lag, the word before
     * must have the same lag. No lag may be over `longest`, or lead more than `before` letters
     * before the first. */
    size_t (*find_repeated_words)(const uint8_t *letters, size_t count, uint64_t before,
                                  uint32_t longest, struct word_table *table,
                                  const struct agreement *agreement, struct repeated_word *found);

    /* Enters the TURNED_WORD bases from each of `count` letters on in a table of last positions,
     * under the lesser of their number and that of their reverse, whose digits are first changed by
     * an exclusive or. Lists those that recur within `reach`, and returns how many. It reads twice
     * the slack. */
    size_t (*find_turned_words)(const uint8_t *letters, size_t count, uint8_t complement,
                                uint32_t position, uint32_t reach, uint32_t *last,
                                struct recurrence *found);

    /* How many of the letters share a bit with a set. */
    size_t (*count_letters)(const uint8_t *letters, size_t count, uint8_t set);
    /* The same for each base. */
    void (*count_bases)(const uint8_t *letters, size_t count, ptrdiff_t counts[4]);
    /* DNA is complemented too. The arrays may not overlap, and hold a multiple of 64 letters. */
    void (*reverse)(const uint8_t *letters, size_t count, bool is_dna, uint8_t *other);

    /* The first i < count at which most of the letters j < 32 fit columns[i + j]. All 0 if
     * those are fewer than `least`. */
    struct best_shift (*find_best_shift)(const uint8_t *letters, const uint8_t *columns,
                                         size_t count, unsigned least);

    /* Aligns the next BAND letters. In the row after letter i, cell j has just passed
     * columns[i + j]. Returns what the first `priced` of them gain, unless that is 0. */
    struct gains (*align_letters)(struct band *band, const uint8_t *letters, const uint8_t *columns,
                                  struct band_block *block, const struct block_prices *prices,
                                  size_t priced);
};

/* NULL if this CPU or build lacks the engine. The paper's engine gets the portable kernels. */
const struct kernels *abelrun_kernels(abelrun_engine engine);

extern const struct kernels abelrun_portable_kernels;
extern const struct kernels abelrun_avx2_kernels;
extern const struct kernels abelrun_avx512_kernels;
extern const struct kernels abelrun_neon_kernels;

#endif
