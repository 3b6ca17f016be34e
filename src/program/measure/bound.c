/* The read is followed away from its anchor, from locus to locus. At each, its copies are followed
 * until unique letters end them, and are divided among the loci that lie close together there.
 * Where nothing places the letters before a locus, they are presumed to be its flank, and a repeat
 * must start at about its distance.
 *
 * Positions are as the side without a flank sees them. */
#include "program/measure/bound.h"

#include "library/common/defaults.h"
#include "program/measure/passage.h"

/* Bases. No more before a group of loci, or past the target, take part in a division. */
#define MOST_MARGIN 1000
/* A presumed distance may be off by FLANK letters, and by one part in so many, for a read's errors.
 */
#define DISTANCE_SLACK 8

#define NO_SITE SIZE_MAX

struct walk {
    struct row_follower *follower;
    struct surroundings *near;
    enum side side;
    const struct read_map *path;
    struct outward stored;
    size_t target;

    struct point start; /* a sure one, on the path */
    struct point known; /* the last that a path places, or that the walk has passed */

    /* The result: the letters of the target's extent, as far as they are sure. */
    bool is_seen;
    struct outward letters;
};

static struct walk start_walk(struct row_follower *follower, struct surroundings *near,
                              enum side side, const struct read_map *path, struct point start)
{
    return (struct walk){follower,
                         near,
                         side,
                         path,
                         facing(side, near->chain.letters.stored),
                         target_index(near, side),
                         start,
                         .letters = {start.letter, start.letter}};
}

static struct outward extent_of(const struct walk *walk, size_t index)
{
    return facing(walk->side, site_at(walk->near, walk->side, index)->extent);
}

static int64_t slack_for(int64_t distance)
{
    return FLANK + distance / DISTANCE_SLACK;
}

/* The end of the group that starts with a site. All that start before a base belong to it. */
static size_t group_end(const struct walk *walk, size_t first, int64_t base)
{
    const int64_t limit = extent_of(walk, walk->target).to + MOST_MARGIN;
    size_t end = first + 1;
    while (end < walk->near->site_count && extent_of(walk, end).from < limit &&
           extent_of(walk, end).from < GREATER(base, extent_of(walk, end - 1).to + GROUP_SPACING))
        end++;
    return end;
}

/* Most reads need no division, since a CIGAR with no doubtful indel says where the target lies.
 * False if it does not. */
static bool read_from_cigar(const struct walk *walk, struct passage_result *result)
{
    const struct outward extent = extent_of(walk, walk->target);
    const enum side back = other_side(walk->side);
    const int64_t last_base = facing(walk->side, walk->path->span).to;
    if (last_base < extent.from)
        return false;
    const struct pin before =
                         find_pin(walk->near, walk->path, back, -extent.from, -walk->start.base),
                     after = find_pin(walk->near, walk->path, walk->side, extent.to, NOWHERE);
    const int64_t first = -point_from(walk->path, back, -extent.from).letter;
    *result = (struct passage_result){
        walk->target,
        {GREATER(first, walk->start.letter),
         last_base > extent.to ? point_from(walk->path, walk->side, extent.to).letter : NOWHERE},
        true};
    return !before.has_large_indel && !before.has_loose_indel && !after.has_large_indel;
}

/* A walk can stop at a row that leaves too few letters for the way to the target. */
static bool leaves_target_out(const struct walk *walk, const struct row_question *group,
                              const struct copy_row *row)
{
    const int64_t distance =
        extent_of(walk, walk->target).from - extent_of(walk, group->sites_end - 1).to;
    return group->sites_end <= walk->target &&
           row->letters.to + distance - slack_for(distance) >= walk->stored.to;
}

/* What follows a row's longest stretch may be another repeat that the reference has past the sites.
 * So as many of those bases may take the letters. */
static int64_t doubtful_letters(const struct walk *walk, const struct copy_row *row)
{
    const int64_t sure = outward_length(row->longest) ? row->longest.to : row->letters.from;
    return walk->near->has_reference ? GREATER(0, LESSER(row->letters.to - sure, MOST_MARGIN)) : 0;
}

/* Divides a row among a group of sites, from a point on. */
static bool divide_row(const struct walk *walk, const struct row_question *group, struct point from,
                       const struct copy_row *row, struct passage_result *result)
{
    const int64_t least = GREATER(row->letters.to, from.letter),
                  filled = GREATER(from.base + least - from.letter,
                                   extent_of(walk, group->first_site).from),
                  last_base = GREATER(extent_of(walk, group->sites_end - 1).to +
                                          doubtful_letters(walk, row),
                                      walk->known.base);
    struct passage passage = {walk->side,
                              from,
                              {LESSER(least + FLANK, walk->stored.to),
                               LESSER(last_base + PIN_DISTANCE, filled + MOST_MARGIN)},
                              true,
                              least};
    /* A long stretch of one site's motif holds no edge, but near its ends. Where the path lays it
     * on bases past the sites, it may be a flank that resembles the motif. */
    const int64_t kept = PIN_DISTANCE + row->period;
    const int64_t laid = walk->known.base > extent_of(walk, group->sites_end - 1).to + PIN_DISTANCE
                             ? walk->known.letter
                             : from.letter;
    const struct outward middle = {GREATER(row->longest.from, GREATER(from.letter, laid)) + kept,
                                   LESSER(row->longest.to, least) - kept};
    passage.skipped = outward_length(middle) > 0 ? middle : (struct outward){0, 0};
    return divide_passage(walk->near, &passage, result);
}

/* Takes the result of a step. Returns the last site that got letters. */
static size_t take_result(struct walk *walk, const struct row_question *group,
                          const struct copy_row *row, const struct passage_result *result)
{
    if (result->last_site == NO_SITE || result->last_site < group->first_site ||
        !result->matches_before)
        return NO_SITE;
    if (result->last_site >= walk->target) {
        const int64_t end = LESSER(result->letters.to, row->letters.to);
        walk->letters = (struct outward){result->letters.from, GREATER(result->letters.from, end)};
        walk->is_seen |= outward_length(walk->letters) > 0;
    }
    walk->known = (struct point){row->letters.to, extent_of(walk, result->last_site).to};
    return result->last_site;
}

/* The first step goes from the start to a group of sites that the path reaches, or nearly so. Sets
 * the last site that got letters. False on failure, as the next is. */
static bool step_to_placed(struct walk *walk, size_t site, size_t *last)
{
    const struct point known = walk->known;
    struct passage_result result;
    const bool is_plain = read_from_cigar(walk, &result),
               is_clipped = walk->stored.to > facing(walk->side, walk->path->unclipped).to;
    site = is_plain && !is_clipped ? walk->target : site;
    const int64_t first_base = extent_of(walk, site).from,
                  expected = first_base >= known.base
                                 ? known.letter + first_base - known.base
                                 : GREATER(walk->start.letter,
                                           point_from(walk->path, walk->side, first_base).letter),
                  placed = GREATER(expected, known.letter);
    const struct row_question group = {
        walk->side,
        LESSER(expected, known.letter) - FLANK,
        placed + FLANK,
        placed,
        site,
        is_plain && !is_clipped ? site + 1 : group_end(walk, site, known.base + PIN_DISTANCE)};
    struct copy_row row;
    walk->is_seen = known.base > extent_of(walk, walk->target).from;
    *last = NO_SITE;
    if (!follow_row(walk->follower, walk->near, &group, &row))
        return false;
    if (!walk->is_seen &&
        (row.bits < LOCI_MIN_SCORE || !outward_length(row.letters) || row.letters.to <= expected))
        return true;
    if (!outward_length(row.letters))
        row.letters = (struct outward){expected, expected};
    /* Copies in a clip may be a neighbour's, or those of a flank that only the reference shows. */
    const bool is_sure =
        is_plain && group.sites_end == site + 1 &&
        (!is_clipped || (!walk->near->has_reference && known.base <= extent_of(walk, site).to));
    if (leaves_target_out(walk, &group, &row)) {
        *last = walk->target;
        return true;
    }
    if (!is_sure && !divide_row(walk, &group, walk->start, &row, &result))
        return false;
    *last = take_result(walk, &group, &row, &result);
    return true;
}

static bool step_to_presumed(struct walk *walk, size_t site, size_t *last)
{
    const int64_t first_base = extent_of(walk, site).from,
                  distance = GREATER(0, first_base - walk->known.base),
                  expected = walk->known.letter + distance, slack = slack_for(distance);
    /* Many catalogues give only the pure core of a repeat, which starts some way before that. */
    const int64_t earliest = expected - slack - GROUP_SPACING;
    struct row_question group = {walk->side,
                                 earliest - FLANK,
                                 expected + slack,
                                 -NOWHERE,
                                 site,
                                 group_end(walk, site, first_base + slack)};
    struct copy_row row;
    *last = NO_SITE;
    if (expected - slack >= walk->stored.to)
        return true;
    /* A row that ends before the site's place is that of an earlier repeat. */
    do {
        if (!follow_row(walk->follower, walk->near, &group, &row))
            return false;
        group.from = row.letters.to;
    } while (outward_length(row.letters) && row.letters.to <= expected);
    /* The wider the slack, the more chance repeats start within it. */
    const struct point from = {GREATER(row.first, expected), first_base};
    if (!outward_length(row.letters) || (int64_t)row.bits < LOCI_MIN_SCORE + slack / 2 ||
        row.first < earliest || row.letters.to <= from.letter)
        return true;
    struct passage_result result = {site, {GREATER(from.letter, row.letters.from), NOWHERE}, true};
    if ((group.sites_end > site + 1 || walk->near->has_reference) &&
        !divide_row(walk, &group, (struct point){result.letters.from, first_base}, &row, &result))
        return false;
    *last = take_result(walk, &group, &row, &result);
    return true;
}

/* The last point at which a path lies on the target, or just past it. Hard clips may hide the
 * letters between two paths. */
static struct point last_placed(const struct walk *walk)
{
    const enum side back = other_side(walk->side);
    const struct outward target = extent_of(walk, walk->target);
    struct point last = turned(point_from(walk->path, back, -target.to - MOST_MARGIN));
    for (size_t i = 0; i < walk->near->chain.records.count; i++) {
        const struct read_map *path = &walk->near->chain.paths.items[i];
        const struct outward span = facing(walk->side, path->span);
        if (path->stretches.count && facing(walk->side, path->unclipped).from > last.letter &&
            outward_length(outward_shared(span, target)) > 0 &&
            LESSER(span.from, last.base) >= target.from - FLANK)
            last = turned(point_from(path, back, -target.to));
    }
    return last;
}

static bool walk_to_target(struct walk *walk)
{
    const struct point placed = walk->known = last_placed(walk);
    size_t site = 0, last = NO_SITE;
    while (site < walk->target && extent_of(walk, site).to <= walk->start.base)
        site++;
    bool has_worked = extent_of(walk, site).from - placed.base >
                          (walk->near->has_reference ? MOST_MARGIN : FLANK) ||
                      step_to_placed(walk, site, &last);
    for (site = last == NO_SITE ? site : last + 1;
         has_worked && site <= walk->target && !walk->is_seen;
         site = last == NO_SITE ? site + 1 : last + 1) {
        last = NO_SITE;
        has_worked =
            extent_of(walk, site).from < placed.base || step_to_presumed(walk, site, &last);
    }
    walk->near->chain.is_out_of_memory |= !has_worked;
    return has_worked;
}

/* A flank may start with part of a copy, so a bound differs from the reference by whole copies. It
 * moves one end inwards. */
static void round_down(const struct site *target, enum side side, struct repeat *repeat)
{
    const int64_t period = (int64_t)GREATER(strcspn(target->motifs, ","), 1),
                  change = repeat_length(repeat) - (int64_t)interval_length(target->place);
    repeat->ends[side] -= (change % period + period) % period;
    repeat->ends[side] -= LESSER(repeat_length(repeat), 0);
}

/* The bases past the target show how far its repeat goes on, which matters up to the read's length.
 */
static bool lay_out_walk(const struct walk *walk)
{
    const struct outward target = facing(walk->side, walk->near->sites[walk->near->target].place);
    const int64_t letters = walk->stored.to - walk->start.letter, base = walk->start.base;
    const struct outward bases = {GREATER(base, target.from - CLIP_REACH - FLANK),
                                  LESSER(target.to, GREATER(base, target.from) + letters) +
                                      LESSER(letters + GROUP_SPACING, CLIP_REACH)};
    return lay_out(walk->near, forward(walk->side, bases),
                   (const struct read_map *[]){walk->path, walk->path});
}

bool find_bound(struct row_follower *follower, struct surroundings *near,
                const struct read_anchor *anchor, enum side side, struct repeat *repeat)
{
    const enum side far = other_side(side);
    const struct site *target = &near->sites[near->target];
    struct walk walk = start_walk(follower, near, far, anchor->path, turned(anchor->outer));
    if (!lay_out_walk(&walk))
        return false;
    *repeat = (struct repeat){0};
    if (is_mislaid(near, anchor, side))
        return true;
    /* All the loci of a gap start from its anchor, and so agree, unless that is far away. */
    const int64_t edge = facing(side, target->extent).to;
    const struct pin pin = find_pin(near, anchor->path, side, edge, anchor->outer.base);
    walk.start =
        pin.is_found && anchor->outer.base > edge + MOST_MARGIN ? turned(pin.point) : walk.start;
    if (!walk_to_target(&walk))
        return false;
    *repeat = (struct repeat){walk.is_seen};
    repeat->has_flank[side] = true;
    repeat->ends[side] = -walk.letters.from - uncovered(target, side);
    repeat->ends[far] = walk.letters.to - uncovered(target, far);
    round_down(target, far, repeat);
    return true;
}

bool find_unanchored(struct row_follower *follower, struct surroundings *near,
                     const struct read_map *path, struct repeat *repeat)
{
    const struct site *target = &near->sites[near->target];
    const struct outward overlap =
        outward_shared(facing(RIGHT, path->span), facing(RIGHT, target->place));
    struct point middle = point_from(path, RIGHT, (overlap.from + overlap.to) / 2);
    middle.base = GREATER(overlap.from, LESSER(middle.base, overlap.to));
    *repeat = (struct repeat){true};
    FOR_EACH_SIDE (side) {
        struct walk walk =
            start_walk(follower, near, side, path, side == RIGHT ? middle : turned(middle));
        if (!lay_out_walk(&walk) || !walk_to_target(&walk))
            return false;
        /* Letters that the path lays past the locus may be counted at the next one. */
        const int64_t edge = facing(side, target->extent).to;
        const int64_t last = facing(side, path->span).to > edge + PIN_DISTANCE
                                 ? point_from(path, side, edge).letter
                                 : NOWHERE;
        repeat->ends[side] = LESSER(walk.letters.to, last) - uncovered(target, side);
    }
    round_down(target, RIGHT, repeat);
    return true;
}
