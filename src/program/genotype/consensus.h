/* The consensus of some reads: a word with as few edits to them all as can be found. */
#ifndef ABELRUN_GENOTYPE_CONSENSUS_H
#define ABELRUN_GENOTYPE_CONSENSUS_H

#include "library/common/arena.h"
#include "program/genotype/edits.h"

/* Reads. More add time, and change no consensus. */
#define MOST_VOTERS 48

/* Room to work in. It starts zeroed. The words that it gives last until its arena is cleared. */
struct polisher {
    struct word_aligner aligner;
    struct arena arena;

    struct voter {
        struct letters letters;
        size_t reads;
    } voters[MOST_VOTERS];
    size_t voter_count, reads;

    change_list changes;
    ARRAY(struct vote) votes;
};

/* There is at least one read, and they are sorted by length and then by their letters. */
struct letters find_consensus(struct polisher *polisher, const struct letters *reads, size_t count);

/* For the reads of the last call, and their consensus. Gives that with its commonest substitution,
 * and with its commonest gap in reads that differ by more than their length. Each is left out
 * unless it has so many votes. Returns how many words there are. */
size_t find_rivals(struct polisher *polisher, struct letters consensus, size_t least_votes,
                   struct letters rivals[2]);

void polisher_release(struct polisher *polisher);

#endif
