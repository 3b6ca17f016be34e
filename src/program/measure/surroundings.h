/* The reference around a locus, as one read's letters are divided among it. */
#ifndef ABELRUN_SURROUNDINGS_H
#define ABELRUN_SURROUNDINGS_H

#include "program/measure/divisions.h"
#include "program/reads/anchors.h"

/* Bases. Fewer between two repeats may be bridged by chance: by a row of copies, or by an aligner.
 */
#define GROUP_SPACING 64

/* A locus, or the part of a neighbour that lies outside it. */
struct site {
    struct interval place;
    const char *motifs;
    struct interval extent; /* with as much of its repeat as the catalogue left out */
};

/* The bases of its repeat on one side that the catalogue left out. They keep their length, so their
 * change is the locus's. */
static inline int64_t uncovered(const struct site *site, enum side side)
{
    return facing(side, site->extent).to - facing(side, site->place).to;
}

/* Could a site lose so many bases as copies of one of its motifs? */
bool could_be_copies(const struct site *site, uint64_t size);

typedef ARRAY(struct site) site_list;

/* The locus at hand and the read at hand, with room to work in. */
struct surroundings {
    struct chain chain;
    struct site *sites; /* in order, and apart */
    size_t site_count, target;
    interval_list places;   /* of the sites */
    uint64_t longest_motif; /* of the target */

    /* The bases that are laid out: the reference's, or else those that the read shows. */
    struct read_letters bases;
    bool has_reference;
    ARRAY(char) shown_bases;

    ARRAY(struct segment) segments;
    ARRAY(char) letters, motifs;
    struct divisions divisions;
    bool has_divided; /* since the search for the row at hand began */
};

/* The index counts as a side sees the sites. */
static inline struct site *site_at(const struct surroundings *near, enum side side, size_t index)
{
    return &near->sites[side == RIGHT ? index : near->site_count - 1 - index];
}

static inline size_t target_index(const struct surroundings *near, enum side side)
{
    return side == RIGHT ? near->target : near->site_count - 1 - near->target;
}

/* Where the next site on a side starts, or NOWHERE. */
static inline int64_t next_site(const struct surroundings *near, enum side side)
{
    const size_t next = target_index(near, side) + 1;
    return next < near->site_count ? facing(side, site_at(near, side, next)->place).from : NOWHERE;
}

/* Sets the bases of an interval, and the extents of the sites in it. Without a reference, the paths
 * show the bases; each may be NULL. False on failure. */
bool lay_out(struct surroundings *near, struct interval bases,
             const struct read_map *const paths[2]);

/* An aligner may lay an expansion over kilobases of like sequence, and so on other loci. Did it,
 * between an anchor and the target? Those bases must be laid out. */
bool is_mislaid(const struct surroundings *near, const struct read_anchor *anchor, enum side side);

void surroundings_release(struct surroundings *near);

#endif
