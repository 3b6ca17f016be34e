#include "library/loci/background.h"

#define NEAR_FLANK 32
#define WIDE_FLANK 192
/* Lets an array keep a score next to another of the same letters. */
#define LARGEST_SHARE 0.5

/* Letter by letter of the alphabet, so that the compiler can use vectors. */
static inline void count_letters(uint16_t *counts, const struct history *history, uint64_t from,
                                 size_t count)
{
    const uint8_t *letters = history_at(history, from);
    for (uint8_t letter = 0; letter <= history->settings->alphabet.size; letter++) {
        uint8_t found = 0;
        for (size_t i = 0; i < count; i++)
            found = (uint8_t)(found + (letters[i] == letter));
        counts[letter] += found;
    }
}

void abelrun_count_left_flank(struct flanks *flanks, const struct history *history, uint64_t start)
{
    *flanks = (struct flanks){{0}, {0}};
    count_letters(flanks->near, history, start - NEAR_FLANK, NEAR_FLANK);
    count_letters(flanks->wide, history, start - WIDE_FLANK, WIDE_FLANK);
}

void abelrun_count_right_flank(struct flanks *flanks, const struct history *history, uint64_t end)
{
    count_letters(flanks->near, history, end, NEAR_FLANK);
    count_letters(flanks->wide, history, end, WIDE_FLANK);
}

/* With one more of every letter, so that a flank of N says nothing. */
static double share_of(const uint16_t *counts, unsigned flank, const struct alphabet *alphabet,
                       unsigned code)
{
    return (counts[code + 1] + 1.0) / (2 * flank - counts[OUTSIDE] + alphabet->size);
}

int64_t abelrun_match_gain_among(const struct flanks *flanks, const struct alphabet *alphabet,
                                 const abelrun_vector *vector)
{
    double near = 0, wide = 0;
    for (unsigned code = 0; code < alphabet->size; code++) {
        uint32_t count = vector->counts[alphabet->place[code]];
        near += count * share_of(flanks->near, NEAR_FLANK, alphabet, code);
        wide += count * share_of(flanks->wide, WIDE_FLANK, alphabet, code);
    }
    double chance = fmin(LARGEST_SHARE, fmax(near, wide) / (double)abelrun_vector_period(vector));
    return in_units(-log2(chance) - MATCH_DISCOUNT);
}

int64_t abelrun_block_gain_among(const struct flanks *flanks, const struct alphabet *alphabet,
                                 const uint32_t *counts, uint32_t period)
{
    double chance = 1;
    for (unsigned code = 0, length = 0; code < alphabet->size; code++) {
        double share = flanks
                           ? fmin(LARGEST_SHARE, share_of(flanks->wide, WIDE_FLANK, alphabet, code))
                           : (double)counts[code] / period;
        for (uint32_t i = 1; i <= counts[code]; i++)
            chance *= share * ++length / i;
    }
    return in_units(-log2(chance));
}
