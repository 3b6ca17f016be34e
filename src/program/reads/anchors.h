/* An anchor is FLANK letters in no repeat, which a path places on bases that are in no known locus.
 * It shows that the read has a flank there. Between two anchors, a CIGAR is only a hint. */
#ifndef ABELRUN_ANCHORS_H
#define ABELRUN_ANCHORS_H

#include "program/reads/chain.h"

/* Letters. Errors give indels of up to so many, and a longer one is a change of the sequence. */
#define SMALL_INDEL 3

/* Its points are as its own side sees them. */
struct read_anchor {
    const struct read_map *path; /* NULL if there is no anchor */
    struct point inner, outer;
};

struct anchor_question {
    enum side side;
    struct point from; /* the anchor lies past both this letter and this base */
    uint64_t period;   /* of the repeat whose flank is sought */
    const interval_list *loci;
};

/* The first on a path, within CLIP_REACH aligned letters. Where no large indel comes before it, a
 * slightly later one may be given. */
struct read_anchor find_anchor(struct chain *chain, const struct read_map *path,
                               const struct anchor_question *question);

#endif
