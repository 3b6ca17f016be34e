/* Divides some of a read's letters among the loci and flanks that lie between two points. */
#ifndef ABELRUN_PASSAGE_H
#define ABELRUN_PASSAGE_H

#include "program/measure/surroundings.h"

/* Letters that lie between two points, as one side sees them. */
struct passage {
    enum side side;
    struct point from, to;
    /* If it is open, the letters may end at any base. Those past `least` need not be taken, and
     * reach no site. */
    bool is_open;
    int64_t least;
    struct outward skipped; /* letters deep in one repeat, which hold no edge; may be empty */
};

struct passage_result {
    size_t last_site;       /* the last that the letters reach, as the side counts; or SIZE_MAX */
    struct outward letters; /* of the target's extent, if they reach it */
    /* Do the letters match the flanks that lie before the target, and those after it? */
    bool matches_before, matches_after;
};

/* Divides the letters among the sites and flanks of bases that are laid out. False on failure. If
 * they are too many, the result reaches no site and matches nothing. */
bool divide_passage(struct surroundings *near, const struct passage *passage,
                    struct passage_result *result);

/* Bases. A CIGAR is trusted so far from an edge, and from any large indel near that. */
#define PIN_DISTANCE 24

/* A point at which a path is trusted. */
struct pin {
    struct point point;
    bool is_found; /* the path goes that far */
    bool has_large_indel;
    bool has_loose_indel;   /* a small one that could as well lie on the other side of the edge */
    bool has_repeat_across; /* one that could even slide some way past it */
};

/* Walks along a path from the base of an edge, as a side sees it, but not past a limit. */
struct pin find_pin(const struct surroundings *near, const struct read_map *path, enum side side,
                    int64_t edge, int64_t limit);

#endif
