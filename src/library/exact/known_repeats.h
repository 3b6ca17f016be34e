/* The long perfect repeats that have been found so far, by place. Inside one, every multiple of its
 * period matches too, and following each letter by letter would take quadratic time. */
#ifndef ABELRUN_LOCI_KNOWN_REPEATS_H
#define ABELRUN_LOCI_KNOWN_REPEATS_H

#include "library/loci/model/window.h"

struct known_repeat {
    uint64_t start, end;
    uint32_t period; /* the shortest */
};

struct known_entry {
    uint32_t repeat;
    uint32_t next; /* in the same bin, counted from 1; or 0 */
};

/* Starts zeroed but for the history. */
struct known_repeats {
    const struct history *history;
    ARRAY(struct known_repeat) list;
    uint64_t origin;      /* of the first bin */
    ARRAY(uint32_t) bins; /* the first entry of each, counted from 1; or 0 */
    ARRAY(struct known_entry) entries;
    uint64_t steps; /* letters compared */
};

/* From now on it is asked about the positions [from, to]. False if out of memory. */
bool abelrun_known_move_to(struct known_repeats *known, uint64_t from, uint64_t to);
void abelrun_known_free(struct known_repeats *known);

/* Ignores one that is short, or known already. False if out of memory. */
bool abelrun_known_add(struct known_repeats *known, struct known_repeat repeat);

/* The shortest period of the block at a position. */
uint32_t abelrun_shortest_period(const struct known_repeats *known, uint64_t start,
                                 uint32_t period);

/* How many letters from a position on, or before it, equal those a lag before; up to `most`. */
uint64_t abelrun_matches_after(struct known_repeats *known, uint64_t position, uint32_t lag,
                               uint64_t most);
uint64_t abelrun_matches_before(struct known_repeats *known, uint64_t position, uint32_t lag,
                                uint64_t most);

#endif
