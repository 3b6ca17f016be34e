/* The read is followed away from its anchor, from locus to locus. At each, its copies are followed
 * until unique letters end them, and are divided among the loci that lie close together there.
 * Where nothing places the letters before a locus, they are presumed to be its flank, and a repeat
 * must start at about its distance.
 *
 * Positions are as the side without a flank sees them. */
#include "program/measure/bound.h"

#include "library/common/defaults.h"
#include "program/measure/passage.h"

/* Bases. A row of copies may bridge a spacer of nearly so many, so such loci are taken together. */
#define GROUP_SPACING 64
/* Bases. No more of the reference is laid out before a locus, or past what its letters could fill. */
#define MOST_MARGIN 1000
/* Letters. A repeat of another motif counts only if it is so long. A shorter one may be a neighbour
 * that the catalogue lacks, or a tail of the sequencer's. */
#define LEAST_OTHER_REPEAT 200
/* A presumed distance may be off by FLANK letters, and by one part in so many, for a read's errors. */
#define DISTANCE_SLACK 8
/* Letters. Copies are followed in windows that grow from the first size to the second. */
#define FIRST_WINDOW 256
#define LAST_WINDOW 16384

/* Copies that follow each other, with fewer than FLANK letters between them. */
struct copy_row {
    struct outward letters; /* empty if there are none */
    struct outward longest; /* part */
    uint64_t bits;
    int64_t reached, other_letters; /* with the other repeats that do not count yet */
    int64_t first;                  /* where the first part starts, even if it is not firm */
};

/* What is sought: a row that starts between `from` and `latest`. Letters before `placed` lie in the
 * loci by a CIGAR, so none of them ends it. */
struct row_question {
    int64_t from, latest, placed;
};

struct walk {
    struct bound_finder *finder;
    struct surroundings *near;
    enum side side;
    const struct read_map *path;
    struct outward stored;
    size_t target;
};

static struct outward extent_of(const struct walk *walk, size_t index)
{
    return facing(walk->side, site_at(walk->near, walk->side, index)->extent);
}

/* The end of the group that starts with a site. Bases up to `placed` have no anchor. */
static size_t group_end(const struct walk *walk, size_t first, int64_t placed)
{
    const int64_t limit = extent_of(walk, GREATER(first, walk->target)).to + MOST_MARGIN;
    size_t end = first + 1;
    while (end < walk->near->site_count && extent_of(walk, end).from < limit &&
           extent_of(walk, end).from < GREATER(placed, extent_of(walk, end - 1).to + GROUP_SPACING))
        end++;
    return end;
}

/* Returns the longest period, or -1 if out of memory. */
static int64_t set_motifs(const struct walk *walk, size_t first, size_t end)
{
    struct bound_finder *finder = walk->finder;
    size_t count = 0, longest = 0;
    for (size_t i = first; i < end; i++) {
        const char *motifs = site_at(walk->near, walk->side, i)->motifs;
        const size_t length = strlen(motifs);
        if (!ARRAY_RESERVE(&finder->next_motifs, count + length + 2))
            return -1;
        if (count && length)
            finder->next_motifs.items[count++] = ',';
        memcpy(finder->next_motifs.items + count, motifs, length + 1);
        for (count += length; *motifs;) {
            const size_t period = take_motif_length(&motifs);
            longest = GREATER(longest, period);
        }
    }
    if (finder->motifs.count && strcmp(finder->motifs.items, finder->next_motifs.items) == 0)
        return (int64_t)longest;
    finder->motifs.count = 0;
    if (!ARRAY_RESERVE(&finder->motifs, count + 1) ||
        !(finder->parser || (finder->parser = abelrun_allele_parser_new(walk->near->chain.unique.options))) ||
        !abelrun_allele_set_locus(finder->parser, (struct locus_model){finder->next_motifs.items, ""}))
        return -1;
    memcpy(finder->motifs.items, finder->next_motifs.items, finder->motifs.count = count + 1);
    return (int64_t)longest;
}

/* False if the part lies too far on to join. */
static bool add_part(struct copy_row *row, const struct row_question *question, struct outward part,
                     struct outward firm, uint64_t bits, bool is_known)
{
    if (part.to <= row->reached)
        return true;
    const bool is_apart = part.from >= GREATER(row->reached, question->placed) + FLANK || row->reached == -NOWHERE;
    if (is_apart && (outward_length(row->letters) || part.from > question->latest))
        return false;
    if (is_apart || (!outward_length(row->letters) && is_known && part.from <= question->latest))
        *row = (struct copy_row){{firm.from, firm.from}, .reached = part.from, .first = part.from};
    row->other_letters = is_known ? 0 : row->other_letters + part.to - GREATER(part.from, row->reached);
    row->reached = part.to;
    row->bits += bits;
    if (is_known || row->other_letters >= LEAST_OTHER_REPEAT)
        row->letters.to = GREATER(row->letters.to, firm.to);
    row->longest = outward_length(part) > outward_length(row->longest) ? part : row->longest;
    return true;
}

/* False if out of memory. */
static bool follow_row(const struct walk *walk, int64_t period, const struct row_question *question,
                       struct copy_row *row)
{
    const enum side side = walk->side;
    /* A window must show a few copies of any motif past the row's end, to tell that it has ended. */
    const int64_t overlap = GROUP_SPACING + 2 * period;
    *row = (struct copy_row){.reached = -NOWHERE};
    for (int64_t from = GREATER(question->from, walk->stored.from), size = FIRST_WINDOW;
         from < walk->stored.to; size = LESSER(8 * size, LAST_WINDOW)) {
        const int64_t sought = GREATER(GREATER(question->latest, question->placed), row->reached);
        const struct outward window = {from, LESSER(GREATER(from, sought) + size + 2 * overlap, walk->stored.to)};
        const struct interval letters = forward(side, window);
        struct allele allele;
        if (!abelrun_find_parts(walk->finder->parser, letters_at(walk->near->chain.letters, letters.start),
                                interval_length(letters), &allele))
            return false;
        for (size_t i = 0; i < allele.part_count; i++) {
            const struct allele_part *part = &allele.parts[side == RIGHT ? i : allele.part_count - 1 - i];
            if (!add_part(row, question,
                          facing(side, (struct interval){letters.start + part->start, letters.start + part->end}),
                          facing(side, (struct interval){letters.start + part->firm_start, letters.start + part->firm_end}),
                          part->bits, part->motif < allele.known_count))
                break;
        }
        if (window.to == walk->stored.to || row->reached < window.to - overlap)
            break;
        from = GREATER(from, row->reached - overlap - size);
    }
    return true;
}

/* Divides a row among the sites from a point on. */
static bool divide_row(const struct walk *walk, struct point from, size_t last_site, int64_t placed_base,
                       const struct copy_row *row, int64_t period, struct passage_result *result)
{
    const int64_t least = GREATER(row->letters.to, from.letter);
    const int64_t bases_end = LESSER(GREATER(extent_of(walk, last_site).to, placed_base) + PIN_DISTANCE,
                                     GREATER(from.base + least - from.letter, extent_of(walk, walk->target).from) + MOST_MARGIN);
    struct passage passage = {walk->side, from, {LESSER(least + FLANK, walk->stored.to), bases_end}, true, least,
                              .hint = walk->path};
    const int64_t kept = LESSER(bases_end - from.base, MOST_MARGIN / 2) + 2 * period;
    const struct outward middle = {GREATER(row->longest.from, from.letter) + kept, LESSER(row->longest.to, least) - kept};
    passage.skipped = outward_length(middle) > 0 ? middle : (struct outward){0, 0};
    return divide_passage(walk->near, &passage, result);
}

/* The last point at which a path lies on the target, or just past it. Hard clips may hide the
 * letters between two paths. */
static struct point last_placed(const struct walk *walk, struct point from)
{
    const struct outward target = extent_of(walk, walk->target);
    struct point last = turned(point_from(walk->path, other_side(walk->side), -target.to - MOST_MARGIN));
    for (size_t i = 0; i < walk->near->chain.paths.count; i++) {
        const struct read_map *path = &walk->near->chain.paths.items[i];
        const struct outward span = facing(walk->side, path->span), letters = facing(walk->side, path->unclipped);
        if (path->stretches.count && letters.from >= from.letter && letters.from > last.letter &&
            outward_length(outward_shared(span, target)) > 0 && span.from >= target.from - FLANK &&
            last.base >= target.from - FLANK)
            last = turned(point_from(path, other_side(walk->side), -target.to));
    }
    return last;
}

/* The letters of the target's extent, as far as they are sure. */
struct reach {
    bool is_seen;
    struct outward letters;
};

/* One step of the walk, at the group that starts with a site. The point `known` is the last that a
 * path places or that the walk has passed, and `from` is a sure one before that; or NULL if the
 * letters from `known` on are only presumed. Sets the last site that got letters, or SIZE_MAX. */
static bool take_group(const struct walk *walk, const struct point *from, struct point *known,
                       size_t *site, struct reach *reach)
{
    const size_t end = group_end(walk, *site, known->base);
    const int64_t period = set_motifs(walk, *site, end), start = extent_of(walk, *site).from,
                  distance = GREATER(0, start - known->base), slack = from ? 0 : FLANK + distance / DISTANCE_SLACK;
    const int64_t expected = start >= known->base ? known->letter + distance
                             : from ? GREATER(from->letter, LESSER(known->letter, point_from(walk->path, walk->side, start).letter))
                                    : known->letter;
    const struct row_question question = {from ? from->letter : expected - slack - FLANK,
                                          GREATER(expected, known->letter) + GREATER(slack, FLANK),
                                          from ? GREATER(expected, known->letter) : -NOWHERE};
    struct copy_row row;
    struct passage_result result = {SIZE_MAX};
    const size_t first = *site;
    *site = SIZE_MAX;
    if (expected - slack >= walk->stored.to)
        return true;
    if ((walk->near->chain.is_out_of_memory |= period < 0 || !follow_row(walk, period, &question, &row)))
        return false;
    /* The wider the slack, the more chance repeats start within it. */
    const bool is_significant = outward_length(row.letters) && (int64_t)row.bits >= LOCI_MIN_SCORE + slack / 2,
               is_placed = from && known->base > extent_of(walk, walk->target).from;
    if (!is_placed && (!is_significant || row.letters.to <= expected || (!from && row.first < expected - slack)))
        return true;
    if (!outward_length(row.letters))
        row.letters = (struct outward){expected, expected};
    const struct point presumed = {LESSER(GREATER(row.letters.from, expected), row.letters.to), start};
    if (!divide_row(walk, from ? *from : presumed, end - 1, known->base, &row, period, &result))
        return false;
    const bool is_reached = result.last_site != SIZE_MAX && result.last_site >= walk->target && result.matches_before;
    if (is_reached)
        *reach = (struct reach){true, {result.letters.from, GREATER(result.letters.from, LESSER(result.letters.to, row.letters.to))}};
    reach->is_seen = is_placed || (is_reached && outward_length(reach->letters) > 0);
    if (result.last_site != SIZE_MAX && result.last_site >= first && (result.matches_before || !from)) {
        *site = result.last_site;
        *known = (struct point){row.letters.to, extent_of(walk, *site).to};
    }
    return true;
}

static bool walk_to_target(const struct walk *walk, struct point from, struct reach *reach)
{
    struct point known = last_placed(walk, from);
    const struct point aligned = known;
    size_t site = 0;
    while (site < walk->target && extent_of(walk, site).to <= GREATER(from.base, LESSER(known.base, extent_of(walk, walk->target).from) - GROUP_SPACING))
        site++;
    *reach = (struct reach){false, {from.letter, from.letter}};
    size_t last = site;
    const int64_t most_unplaced = walk->near->has_reference ? MOST_MARGIN : FLANK;
    if (extent_of(walk, site).from - known.base <= most_unplaced) {
        if (!take_group(walk, &from, &known, &last, reach))
            return false;
        site = last == SIZE_MAX ? site : last + 1;
    }
    for (; site <= walk->target && !reach->is_seen; site = last == SIZE_MAX ? site + 1 : last + 1) {
        last = SIZE_MAX;
        if (extent_of(walk, site).from < aligned.base)
            continue;
        last = site;
        if (!take_group(walk, NULL, &known, &last, reach))
            return false;
    }
    return true;
}

/* A flank may start with part of a copy, so only whole copies count. So does only the locus's own
 * share of its repeat. Sets the far end of the repeat, whose near end is set. */
static void set_far_end(const struct walk *walk, int64_t end, struct repeat *repeat)
{
    const enum side side = walk->side;
    const struct site *target = &walk->near->sites[walk->near->target];
    const char *motifs = target->motifs;
    const int64_t first_period = (int64_t)take_motif_length(&motifs), period = GREATER(first_period, 1);
    int64_t length = end - (facing(side, target->extent).to - facing(side, target->place).to) + repeat->ends[other_side(side)];
    length -= ((length - (int64_t)interval_length(target->place)) % period + period) % period;
    repeat->ends[side] = GREATER(length, 0) - repeat->ends[other_side(side)];
}

static bool lay_out_from(const struct walk *walk, int64_t base, int64_t letters)
{
    struct surroundings *near = walk->near;
    const struct outward target = facing(walk->side, near->sites[near->target].place);
    const struct outward bases = {GREATER(base, target.from - CLIP_REACH),
                                  LESSER(target.to, GREATER(base, target.from) + letters) + LESSER(letters + GROUP_SPACING, CLIP_REACH)};
    return lay_out(near, forward(walk->side, bases), (const struct read_map *[]){walk->path, walk->path});
}

bool find_bound(struct bound_finder *finder, struct surroundings *near,
                const struct read_anchor *anchor, enum side side, struct repeat *repeat)
{
    const enum side far = other_side(side);
    const struct walk walk = {finder, near, far, anchor->path, facing(far, near->chain.letters.stored),
                                  target_index(near, far)};
    const struct site *target = &near->sites[near->target];
    struct point from = turned(anchor->outer);
    struct reach reach;
    if (!lay_out_from(&walk, from.base, walk.stored.to - from.letter))
        return false;
    const struct pin pin = find_pin(near, anchor->path, side, facing(side, target->extent).to, anchor->outer.base);
    if (!walk_to_target(&walk, pin.is_found ? turned(pin.point) : from, &reach))
        return false;
    *repeat = (struct repeat){reach.is_seen};
    repeat->has_flank[side] = true;
    repeat->ends[side] = -reach.letters.from - (facing(side, target->extent).to - facing(side, target->place).to);
    set_far_end(&walk, reach.letters.to, repeat);
    return true;
}

bool find_unanchored(struct bound_finder *finder, struct surroundings *near,
                     const struct read_map *path, struct repeat *repeat)
{
    const struct site *target = &near->sites[near->target];
    const struct outward overlap = outward_shared(facing(RIGHT, path->span), facing(RIGHT, target->place));
    const struct point middle = point_from(path, RIGHT, (overlap.from + overlap.to) / 2);
    *repeat = (struct repeat){true};
    FOR_EACH_SIDE (side) {
        const struct walk walk = {finder, near, side, path, facing(side, near->chain.letters.stored),
                                      target_index(near, side)};
        const struct point from = side == RIGHT ? middle : turned(middle);
        struct reach reach;
        if (!lay_out_from(&walk, from.base, walk.stored.to - from.letter) || !walk_to_target(&walk, from, &reach))
            return false;
        repeat->ends[side] = reach.letters.to - (facing(side, target->extent).to - facing(side, target->place).to);
        if (side == RIGHT)
            set_far_end(&walk, reach.letters.to, repeat);
    }
    return true;
}

void bound_finder_release(struct bound_finder *finder)
{
    abelrun_allele_parser_free(finder->parser);
    free(finder->motifs.items);
    free(finder->next_motifs.items);
}
