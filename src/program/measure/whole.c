/* Each edge of the locus is where its CIGAR says, unless an indel or the end of a path lies near
 * it. The letters there are then divided anew, from a point outside the locus to one deep inside
 * it, or to one on its other side. */
#include "program/measure/whole.h"

#include "program/measure/passage.h"
#include "program/measure/uncovered.h"

/* Bases. Fewer between a locus and its anchor can hold no other repeat. */
#define LEAST_REPEAT 8
/* Bases. In a repeat of repeats, a large indel fits many places equally well. So each locus between
 * two anchors divides all their letters, and comes to the same result, unless they are further
 * apart. */
#define MOST_SHARED_GAP 2000

/* The stretch in which one edge is sought, as that edge's side sees it. */
struct edge_search {
    struct point inner, outer;
    bool has_inner; /* a pin inside the locus */
    bool has_doubt;
};

/* Could the locus's repeat go on to an indel between its edge and its anchor? */
static bool has_indel_in_margin(const struct read_anchor *anchor, enum side side, int64_t edge)
{
    return anchor->inner.base > edge + LEAST_REPEAT &&
           block_past(anchor->path, side, at_base(edge)) !=
               block_past(anchor->path, side, at_base(anchor->inner.base));
}

/* An indel inside the locus stays there, unless another repeat lies before the anchor. */
static struct edge_search plan_search(const struct surroundings *near,
                                      const struct read_anchor *anchor, enum side side,
                                      struct interval locus)
{
    const struct outward bases = facing(side, locus);
    struct edge_search search = {.outer = anchor->outer, .has_doubt = true};
    if (facing(side, anchor->path->span).from > bases.to)
        return search;
    const struct pin outer = find_pin(near, anchor->path, side, bases.to, anchor->outer.base),
                     inner = find_pin(near, anchor->path, other_side(side), -bases.to, -bases.from);
    search.outer = outer.is_found ? outer.point : anchor->outer;
    search.inner = turned(inner.point);
    search.has_inner = inner.is_found && search.inner.base > bases.from;
    search.has_doubt = outer.has_large_indel || outer.has_loose_indel || !inner.is_found ||
                       inner.has_repeat_across ||
                       (inner.has_large_indel && anchor->inner.base > bases.to + LEAST_REPEAT) ||
                       (inner.has_loose_indel && next_site(near, side) < bases.to + LEAST_REPEAT);
    return search;
}

static bool is_shared_gap(const struct surroundings *near, const struct read_anchor anchors[2])
{
    const struct read_map *path = anchors[LEFT].path;
    if ((next_site(near, LEFT) >= anchors[LEFT].outer.base &&
         next_site(near, RIGHT) >= anchors[RIGHT].outer.base) ||
        anchors[LEFT].outer.base + anchors[RIGHT].outer.base > MOST_SHARED_GAP)
        return false;
    if (path != anchors[RIGHT].path)
        return true;
    for (size_t i = block_past(path, RIGHT, turned(anchors[LEFT].outer)) + 1;
         i < path->stretches.count &&
         block_at(path, RIGHT, i).bases.from < anchors[RIGHT].outer.base;
         i++)
        if (indel_size(block_at(path, RIGHT, i - 1), block_at(path, RIGHT, i)) > SMALL_INDEL)
            return true;
    return false;
}

/* With no reference, an edge lies where a base beyond it does, less the bases between. Those must
 * be few, and hold no repeat that could have changed. */
static bool is_edge_shown(const struct surroundings *near, const struct read_anchor *anchor,
                          enum side side)
{
    const int64_t edge = facing(side, near->sites[near->target].extent).to;
    int64_t shown = edge;
    while (shown < anchor->inner.base && shown <= edge + FLANK &&
           letter_at(near->bases, side, shown) == UNKNOWN_BASE)
        shown++;
    return shown <= edge + FLANK && (shown == edge || shown <= next_site(near, side));
}

/* Hidden letters at an edge could be a neighbour's. */
static bool is_edge_hidden(const struct surroundings *near, const struct read_anchor *anchor,
                           enum side side, int64_t letter)
{
    return next_site(near, side) < anchor->inner.base &&
           chain_hides(&near->chain, forward(side, (struct outward){letter - 1, letter + 1}));
}

/* Divides the letters between two points that the left and the right side see, and takes the edges
 * of the sides that are wanted. */
static bool divide_between(struct surroundings *near, struct point left, struct point right,
                           const bool is_wanted[2], struct repeat *repeat)
{
    const struct passage passage = {RIGHT, turned(left), right};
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

static bool find_edges(struct surroundings *near, const struct edge_search searches[2],
                       struct repeat *repeat)
{
    const struct edge_search *left = &searches[LEFT], *right = &searches[RIGHT];
    if (!left->has_inner || !right->has_inner || left->inner.letter + right->inner.letter < 0 ||
        left->inner.base + right->inner.base < 0)
        return divide_between(near, left->outer, right->outer, (bool[]){true, true}, repeat);
    return (!left->has_doubt || divide_between(near, left->outer, turned(left->inner),
                                               (bool[]){true, false}, repeat)) &&
           (!right->has_doubt || divide_between(near, turned(right->inner), right->outer,
                                                (bool[]){false, true}, repeat));
}

/* Takes both edges from the CIGAR. False if one is in doubt. */
static bool read_edges(const struct surroundings *near, const struct read_anchor anchors[2],
                       struct interval locus, bool is_sound, struct edge_search searches[2],
                       struct repeat *repeat)
{
    const bool takes_whole_gap = !is_sound || is_shared_gap(near, anchors);
    FOR_EACH_SIDE (side) {
        searches[side] = takes_whole_gap
                             ? (struct edge_search){.outer = anchors[side].outer, .has_doubt = true}
                             : plan_search(near, &anchors[side], side, locus);
        searches[side].has_doubt |= anchors[LEFT].path != anchors[RIGHT].path;
        repeat->ends[side] = point_from(anchors[side].path, side, facing(side, locus).to).letter;
        repeat->has_flank[side] = true;
    }
    return !searches[LEFT].has_doubt && !searches[RIGHT].has_doubt;
}

bool find_whole(struct surroundings *near, const struct read_anchor anchors[2],
                struct repeat *repeat)
{
    const struct site *target = &near->sites[near->target];
    struct edge_search searches[2];
    repeat->is_seen = true;
    if (read_edges(near, anchors, target->place, true, searches, repeat) &&
        !has_indel_in_margin(&anchors[LEFT], LEFT, facing(LEFT, target->place).to) &&
        !has_indel_in_margin(&anchors[RIGHT], RIGHT, facing(RIGHT, target->place).to))
        return true;

    const struct interval bases = {(uint64_t)-anchors[LEFT].outer.base,
                                   (uint64_t)anchors[RIGHT].outer.base};
    if (!lay_out(near, bases, (const struct read_map *[]){anchors[LEFT].path, anchors[RIGHT].path}))
        return false;
    const bool is_sound =
        !is_mislaid(near, &anchors[LEFT], LEFT) && !is_mislaid(near, &anchors[RIGHT], RIGHT);
    if (!near->has_reference && !(is_sound && is_edge_shown(near, &anchors[LEFT], LEFT) &&
                                  is_edge_shown(near, &anchors[RIGHT], RIGHT))) {
        *repeat = (struct repeat){0};
        return true;
    }
    if (!read_edges(near, anchors, target->extent, is_sound, searches, repeat) &&
        !find_edges(near, searches, repeat))
        return false;
    FOR_EACH_SIDE (side) {
        repeat->has_flank[side] &= !is_edge_hidden(near, &anchors[side], side, repeat->ends[side]);
        repeat->is_seen &= repeat->has_flank[side];
    }
    if (repeat->is_seen)
        leave_uncovered_out(near, repeat);
    return true;
}
