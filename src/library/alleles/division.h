/* Divides a read's letters among the loci and flanks of a stretch of the reference. */
#ifndef ABELRUN_ALLELES_DIVISION_H
#define ABELRUN_ALLELES_DIVISION_H

#include "library/common/array.h"

/* A base that is not known fits any letter. One that the read lacks is skipped. */
#define UNKNOWN_BASE 'N'
#define ABSENT_BASE '-'

enum segment_kind {
    SEGMENT_FLANK,
    SEGMENT_LOCUS,
    SEGMENT_REPEAT, /* in a flank; the catalogue lacks it */
    SEGMENT_SPACER  /* within a locus, as a catalogue spells it out; an allele may lack it */
};

struct segment {
    enum segment_kind kind;
    const char *bases;
    size_t length;
    const char *motifs; /* joined by commas */
    size_t motifs_length;
    /* Where it starts if the letters cannot tell, or 0 if nothing says. */
    size_t likely_start;
    bool is_steady; /* a change that would fit a neighbour as well is the neighbour's */

    /* The result: its letters, and what they save over unique sequence. */
    size_t start, end;
    int64_t bits;
};

/* If it `is_backward`, then letters, bases and motifs are all read from their ends, and positions
 * count from there. */
struct division {
    const char *letters;
    size_t count;
    struct segment *segments; /* in the order in which they are read */
    size_t segment_count;
    bool is_backward;
    /* The letters end anywhere in any segment, once `least` of them are taken. */
    bool is_open;
    size_t least;

    size_t reached; /* the result: how many segments have letters, or were passed */
};

/* Room to work in. It starts zeroed. */
struct division_room {
    ARRAY(uint8_t) codes;
    ARRAY(uint32_t) word_ends; /* by the clock */
    uint32_t clock;
    ARRAY(int8_t) gains;
    ARRAY(int64_t) cells, exits;
    ARRAY(size_t) periods;
};

/* Is it small enough for abelrun_divide()? */
bool abelrun_can_divide(const struct division *division);
/* False if out of memory, as the next is. */
bool abelrun_divide(struct division_room *room, struct division *division);
/* Sets a locus's `end` to how many of its bases, from the first on, go on with its motifs, and its
 * `bits` to what they save. Less than one copy counts as none. */
bool abelrun_follow_motifs(struct division_room *room, struct segment *locus, bool is_backward);
void abelrun_division_room_free(struct division_room *room);

#endif
