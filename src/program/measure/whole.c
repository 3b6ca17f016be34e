/* Each edge of the locus is where its CIGAR says, unless an indel or the end of a path lies near it.
 * The letters there are then divided anew, from a point outside the locus to one deep inside it, or
 * to one on its other side. */
#include "program/measure/whole.h"

#include "program/measure/passage.h"

/* Bases. Fewer between a locus and its anchor can hold no other repeat. */
#define LEAST_REPEAT 8

/* The stretch in which one edge is sought, as that edge's side sees it. */
struct edge_search {
    struct point inner, outer;
    bool has_inner; /* a pin inside the locus */
    bool is_placed; /* the anchor's path goes on across the edge */
    bool has_doubt;
};

static bool crosses(const struct read_map *path, enum side side, int64_t edge)
{
    return facing(side, path->span).from <= edge;
}

/* Could the locus's repeat go on to an indel between its edge and its anchor? */
static bool has_indel_in_margin(const struct read_anchor *anchor, enum side side, int64_t edge)
{
    return anchor->inner.base > edge + LEAST_REPEAT &&
           block_past(anchor->path, side, at_base(edge)) !=
               block_past(anchor->path, side, at_base(anchor->inner.base));
}

static struct edge_search plan_search(const struct surroundings *near, const struct read_anchor *anchor,
                                      enum side side, struct interval locus)
{
    const struct outward bases = facing(side, locus);
    struct edge_search search = {.outer = anchor->outer, .has_doubt = true};
    if (!(search.is_placed = crosses(anchor->path, side, bases.to)))
        return search;
    const struct pin outer = find_pin(near, anchor->path, side, bases.to, anchor->outer.base),
                     inner = find_pin(near, anchor->path, other_side(side), -bases.to, -bases.from);
    search.outer = outer.is_found ? outer.point : anchor->outer;
    search.inner = turned(inner.point);
    search.has_inner = inner.is_found && search.inner.base > bases.from;
    search.has_doubt = outer.has_doubt || !inner.is_found ||
                       (inner.has_doubt && anchor->inner.base > bases.to + LEAST_REPEAT);
    return search;
}

/* Hidden letters could be those of a neighbour. */
static bool is_hidden_edge(const struct surroundings *near, const struct read_anchor *anchor,
                           enum side side, int64_t letter)
{
    const size_t next = target_index(near, side) + 1;
    return next < near->site_count &&
           facing(side, site_at(near, side, next)->place).from < anchor->inner.base &&
           chain_hides(&near->chain, forward(side, (struct outward){letter - 1, letter + 1}));
}

/* Divides the letters between two points that the left and the right side see, and takes the edges
 * of the sides that are wanted. */
static bool divide_between(struct surroundings *near, struct point left, struct point right,
                           const struct read_map *hint, const bool is_wanted[2], struct repeat *repeat)
{
    const struct passage passage = {RIGHT, turned(left), right, .hint = hint};
    struct passage_result result = {0};
    if (passage.from.letter <= passage.to.letter && !divide_passage(near, &passage, &result))
        return false;
    FOR_EACH_SIDE (side) {
        if (is_wanted[side]) {
            repeat->ends[side] = side == LEFT ? -result.letters.from : result.letters.to;
            repeat->has_flank[side] = side == LEFT ? result.matches_before : result.matches_after;
        }
    }
    return true;
}

static bool find_edges(struct surroundings *near, const struct read_anchor anchors[2],
                       const struct edge_search searches[2], struct repeat *repeat)
{
    const struct edge_search *left = &searches[LEFT], *right = &searches[RIGHT];
    if (!left->has_inner || !right->has_inner || left->inner.letter + right->inner.letter < 0 ||
        left->inner.base + right->inner.base < 0)
        return divide_between(near, left->outer, right->outer, anchors[LEFT].path,
                              (bool[]){true, true}, repeat);
    return (!left->has_doubt || divide_between(near, left->outer, turned(left->inner),
                                               anchors[LEFT].path, (bool[]){true, false}, repeat)) &&
           (!right->has_doubt || divide_between(near, turned(right->inner), right->outer,
                                                anchors[RIGHT].path, (bool[]){false, true}, repeat));
}

/* Takes both edges from the CIGAR. False if one is in doubt. */
static bool read_edges(const struct surroundings *near, const struct read_anchor anchors[2],
                       struct interval locus, struct edge_search searches[2], struct repeat *repeat)
{
    FOR_EACH_SIDE (side) {
        searches[side] = plan_search(near, &anchors[side], side, locus);
        searches[side].has_doubt |= anchors[LEFT].path != anchors[RIGHT].path;
        repeat->ends[side] = point_from(anchors[side].path, side, facing(side, locus).to).letter;
        repeat->has_flank[side] = true;
    }
    return !searches[LEFT].has_doubt && !searches[RIGHT].has_doubt;
}

bool find_whole(struct surroundings *near, const struct read_anchor anchors[2], struct repeat *repeat)
{
    const struct site *target = &near->sites[near->target];
    struct edge_search searches[2];
    repeat->is_seen = true;
    if (read_edges(near, anchors, target->place, searches, repeat) &&
        !has_indel_in_margin(&anchors[LEFT], LEFT, facing(LEFT, target->place).to) &&
        !has_indel_in_margin(&anchors[RIGHT], RIGHT, facing(RIGHT, target->place).to))
        return true;

    const struct interval bases = {(uint64_t)-anchors[LEFT].outer.base, (uint64_t)anchors[RIGHT].outer.base};
    if (!lay_out(near, bases, (const struct read_map *[]){anchors[LEFT].path, anchors[RIGHT].path}) ||
        (!read_edges(near, anchors, target->extent, searches, repeat) &&
         !find_edges(near, anchors, searches, repeat)))
        return false;
    FOR_EACH_SIDE (side) {
        repeat->has_flank[side] &= !is_hidden_edge(near, &anchors[side], side, repeat->ends[side]);
        repeat->is_seen &= repeat->has_flank[side];
        /* The rest of the repeat keeps its length, so its change is the locus's. */
        repeat->ends[side] -= facing(side, target->extent).to - facing(side, target->place).to;
    }
    return true;
}
