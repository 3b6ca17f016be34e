/* Divides a read's letters among the loci and flanks of a stretch of the reference. */
#ifndef ABELRUN_ALLELES_DIVISION_H
#define ABELRUN_ALLELES_DIVISION_H

#include "library/alleles/segment.h"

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

/* Is it small enough for abelrun_divide()? */
bool abelrun_can_divide(const struct division *division);
/* False if out of memory, as the next is. */
bool abelrun_divide(struct division_room *room, struct division *division);
/* Sets a locus's `end` to how many of its bases, from the first on, go on with its motifs, and its
 * `bits` to what they save. Less than one copy counts as none. */
bool abelrun_follow_motifs(struct division_room *room, struct segment *locus, bool is_backward);
void abelrun_division_room_free(struct division_room *room);

#endif
