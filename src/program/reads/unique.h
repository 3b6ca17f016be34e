/* Which letters of a read are in no repeat. */
#ifndef ABELRUN_UNIQUE_H
#define ABELRUN_UNIQUE_H

#include "abelrun.h"
#include "program/reads/sides.h"

/* The letters of a read that are known, by their places in the whole read. */
struct read_letters {
    const char *first;
    struct interval stored;
};

static inline const char *letters_at(struct read_letters letters, uint64_t position)
{
    return letters.first + (position - letters.stored.start);
}

static inline char letter_at(struct read_letters letters, enum side side, int64_t position)
{
    return *letters_at(letters, (uint64_t)(side == RIGHT ? position : ~position));
}

/* Letters. Chance repeats few words of this length, and errors leave most of a repeat's whole. */
#define PLAIN_WORD_LENGTH 6

/* Starts zeroed but for its options, of which only the alphabet and the engine count. */
struct unique_finder {
    const abelrun_options *options;
    bool is_out_of_memory;

    /* The read at hand, with the repeats in those of its chunks that have been searched. */
    struct read_letters letters;
    ARRAY(struct chunk_repeats) chunks;
    interval_list repeats;

    /* For the quick test: when each word came last, by a clock that runs on from read to read. */
    uint32_t clock, last_seen[1 << 2 * PLAIN_WORD_LENGTH];

    abelrun_search *search;
    interval_list found;
};

void unique_set_read(struct unique_finder *finder, struct read_letters letters);
void unique_release(struct unique_finder *finder);

/* Both give the start of the first row of so many letters that are in no repeat, or NOWHERE. The
 * first asks the search for loci. The second is a quick test, which misses some rows, and sees only
 * repeats of about this period or less; its row has from 6 to 32 letters. A burst of errors in a
 * long repeat can pass for a short row, so from a position on it wants the next letters plain too.
 */
int64_t first_unique(struct unique_finder *finder, enum side side, struct outward letters,
                     int64_t least);
int64_t first_plain(struct unique_finder *finder, enum side side, struct outward sought,
                    int64_t least, uint64_t period, int64_t wary_from);

/* How many of these letters are in no repeat. It stops counting once they are more than `most`. */
int64_t count_unique(struct unique_finder *finder, enum side side, struct outward letters,
                     int64_t most);

#endif
