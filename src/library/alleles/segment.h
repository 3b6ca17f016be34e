/* A stretch of the reference that a read's letters are aligned to, and the room for that. */
#ifndef ABELRUN_ALLELES_SEGMENT_H
#define ABELRUN_ALLELES_SEGMENT_H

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

/* Room to work in. It starts zeroed. */
struct division_room {
    ARRAY(uint8_t) codes;
    ARRAY(uint32_t) word_ends; /* by the clock */
    uint32_t clock;
    ARRAY(int8_t) gains;
    ARRAY(int64_t) cells, exits;
    ARRAY(size_t) periods;
};

#endif
