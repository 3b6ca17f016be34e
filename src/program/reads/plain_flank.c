#include "program/reads/plain_flank.h"

#include "library/common/defaults.h"

/* Letters. Chance repeats few words of this length, and errors leave most of a repeat's whole. */
#define WORD_LENGTH 6
#define WORD_COUNT (1 << 2 * WORD_LENGTH)

/* Two bits of ASCII tell the four bases apart. */
static unsigned next_word(unsigned word, uint8_t letter)
{
    return (word << 2 | (letter >> 1 & 3U)) % WORD_COUNT;
}

bool has_plain_flank(const struct mapped_read *read, enum side side, struct outward sample,
                     uint64_t least, uint64_t period)
{
    const int64_t first = GREATER(sample.from - 2 * (int64_t)LESSER(period, LOCI_LONGEST_PERIOD),
                                  stored_letters(read, side).from);
    const struct interval part = as_stored(read, side, (struct outward){first, sample.to}),
                          own = as_stored(read, side, sample);
    uint8_t counts[WORD_COUNT] = {0};
    unsigned word = 0;
    for (uint64_t at = part.start; at < part.end; at++) {
        word = next_word(word, read->letters[at]);
        if (at + 1 >= part.start + WORD_LENGTH && counts[word] < 2)
            counts[word]++;
    }
    uint64_t row = own.start; /* where the row at hand starts */
    for (uint64_t at = part.start; at < part.end; at++) {
        word = next_word(word, read->letters[at]);
        if (read->letters[at] == 'N' || (at + 1 >= part.start + WORD_LENGTH && counts[word] > 1))
            row = GREATER(row, at + 1);
        else if (at + 2 >= row + least + WORD_LENGTH && row + least <= own.end)
            return true;
    }
    return row + least <= own.end;
}
