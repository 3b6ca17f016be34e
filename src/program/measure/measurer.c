/* A read's row at a locus comes in three stages:
 *
 *   1. Its records become a chain, and each path of that is searched for an anchor on each side.
 *   2. Between two anchors, the letters are divided among the loci there. With fewer, the copies
 * that the read surely has give a lower bound.
 *   3. The locus's letters are parsed into copies of its motifs. */
#include "program/measure/measurer.h"

#include "program/measure/whole.h"

static struct interval target_place(const struct measurer *measurer)
{
    return measurer->near.sites[measurer->near.target].place;
}

static bool is_usable(const struct measurer *measurer, const struct read_map *path)
{
    return path->stretches.count && !read_map_skips(path, target_place(measurer));
}

/* Adds the anchors of the paths from one on. False if out of memory. */
static bool list_anchors(struct measurer *measurer, size_t first_path)
{
    struct surroundings *near = &measurer->near;
    for (size_t i = first_path; i < near->chain.paths.count; i++) {
        const struct read_map *path = &near->chain.paths.items[i];
        FOR_EACH_SIDE (side) {
            const struct anchor_question question = {
                side, at_base(facing(side, target_place(measurer)).to), near->longest_motif,
                &near->places};
            const struct read_anchor anchor = is_usable(measurer, path)
                                                  ? find_anchor(&near->chain, path, &question)
                                                  : (struct read_anchor){0};
            if (anchor.path && !ARRAY_PUSH(&measurer->anchors[side], anchor))
                return false;
        }
    }
    return true;
}

/* The two anchors that lie closest together in the read, in the order of the reference. False if
 * there are none, as when a read goes round a circle. */
static bool pair_anchors(const struct measurer *measurer, struct read_anchor pair[2])
{
    int64_t fewest = NOWHERE;
    for (size_t i = 0; i < measurer->anchors[LEFT].count; i++) {
        for (size_t j = 0; j < measurer->anchors[RIGHT].count; j++) {
            const struct read_anchor *left = &measurer->anchors[LEFT].items[i],
                                     *right = &measurer->anchors[RIGHT].items[j];
            const int64_t letters = left->inner.letter + right->inner.letter;
            if (letters > -FLANK && letters < fewest) {
                fewest = letters;
                pair[LEFT] = *left;
                pair[RIGHT] = *right;
            }
        }
    }
    return fewest < NOWHERE;
}

static int count_flanks(const struct repeat *repeat)
{
    return repeat->has_flank[LEFT] + repeat->has_flank[RIGHT];
}

static bool shows_more(const struct repeat *one, const struct repeat *other)
{
    const int more = count_flanks(one) - count_flanks(other);
    return one->is_seen && (!other->is_seen || more > 0 ||
                            (more == 0 && repeat_length(one) > repeat_length(other)));
}

/* Of the anchors on a side, that nearest to the locus; or NULL. */
static const struct read_anchor *nearest_anchor(const struct measurer *measurer, enum side side)
{
    const struct read_anchor *nearest = NULL;
    for (size_t i = 0; i < measurer->anchors[side].count; i++)
        if (!nearest || measurer->anchors[side].items[i].inner.base < nearest->inner.base)
            nearest = &measurer->anchors[side].items[i];
    return nearest;
}

static bool find_best_bound(struct measurer *measurer, struct repeat *best)
{
    struct surroundings *near = &measurer->near;
    struct repeat repeat;
    FOR_EACH_SIDE (side) {
        const struct read_anchor *anchor = nearest_anchor(measurer, side);
        if (anchor && !find_bound(&measurer->follower, near, anchor, side, &repeat))
            return false;
        *best = anchor && shows_more(&repeat, best) ? repeat : *best;
    }
    const struct interval place = target_place(measurer);
    /* An aligner places pieces of an expansion on any repeat of its motif. So an alignment with no
     * anchor counts only if it is the primary one, and no other shows where the read lies. */
    for (size_t i = 0; i < near->chain.records.count && !measurer->anchors[LEFT].count &&
                       !measurer->anchors[RIGHT].count;
         i++) {
        const struct read_map *path = &near->chain.paths.items[i];
        if (path->alignment->is_supplementary || !is_usable(measurer, path) ||
            path->span.start >= place.end || path->span.end <= place.start)
            continue;
        if (!find_unanchored(&measurer->follower, near, path, &repeat))
            return false;
        *best = shows_more(&repeat, best) ? repeat : *best;
    }
    return true;
}

/* The bases between the nearest anchors, or the locus's own on a side that has none. */
static struct interval gap_between_anchors(const struct measurer *measurer)
{
    const struct read_anchor *left = nearest_anchor(measurer, LEFT),
                             *right = nearest_anchor(measurer, RIGHT);
    const struct interval place = target_place(measurer);
    return (struct interval){left ? (uint64_t)-left->inner.base : place.start,
                             right ? (uint64_t)right->inner.base : place.end};
}

/* Of the chain at hand. */
static bool find_repeat(struct measurer *measurer, struct repeat *repeat)
{
    struct chain *chain = &measurer->near.chain;
    struct read_anchor pair[2];
    *repeat = (struct repeat){0};
    measurer->anchors[LEFT].count = measurer->anchors[RIGHT].count = 0;
    chain->paths.count = chain->records.count;
    measurer->near.has_divided = false;
    if (!list_anchors(measurer, 0))
        return false;
    if (!pair_anchors(measurer, pair) || pair[LEFT].path != pair[RIGHT].path) {
        chain_search_clips(chain, target_place(measurer), gap_between_anchors(measurer));
        if (!list_anchors(measurer, chain->records.count))
            return false;
    }
    if (pair_anchors(measurer, pair) && !find_whole(&measurer->near, pair, repeat))
        return false;
    if (repeat->is_seen)
        return true;
    *repeat = (struct repeat){0};
    return find_best_bound(measurer, repeat);
}

static void set_target(struct surroundings *near, size_t target)
{
    near->target = target;
    near->longest_motif = 0;
    for (const char *motifs = near->sites[target].motifs; *motifs;) {
        const size_t period = take_motif_length(&motifs);
        near->longest_motif = GREATER(near->longest_motif, period);
    }
}

/* Each locus finds its own edges, so two close ones can disagree about letters that fit both. A row
 * that needed no division keeps them, or else the one with more flanks, or else the left one. */
static bool yield_to_neighbour(struct measurer *measurer, enum side side, struct repeat *repeat)
{
    struct surroundings *near = &measurer->near;
    const size_t own = near->target;
    struct repeat other = {0};
    bool has_worked = true;
    while (has_worked && !other.is_seen &&
           next_site(near, side) < facing(side, target_place(measurer)).to + GROUP_SPACING) {
        set_target(near, side == RIGHT ? near->target + 1 : near->target - 1);
        has_worked = find_repeat(measurer, &other);
        other.is_seen &= repeat_length(&other) > 0;
    }
    set_target(near, own);
    if (other.is_seen &&
        (!near->has_divided || count_flanks(&other) >= count_flanks(repeat) + (side == RIGHT)))
        repeat->ends[side] = LESSER(repeat->ends[side], -other.ends[other_side(side)]);
    return has_worked;
}

/* NULL if out of memory. */
static const struct measured_allele *parse_letters(struct measurer *measurer,
                                                   const struct repeat *repeat)
{
    const struct chain *chain = &measurer->near.chain;
    const struct interval letters =
        forward(RIGHT, (struct outward){-repeat->ends[LEFT], repeat->ends[RIGHT]});
    struct measured_allele parsed = {"", repeat_length(repeat) > 0 ? interval_length(letters) : 0};
    if (parsed.length && chain_hides(chain, letters))
        return arena_copy(&measurer->arena, &(struct measured_allele){NULL, parsed.length},
                          sizeof parsed);
    parsed.letters = parsed.length ? letters_at(chain->letters, letters.start) : "";
    for (size_t i = 0; i < LESSER(measurer->parsed_count, REMEMBERED); i++) {
        const struct measured_allele *earlier = measurer->recent[i];
        if (earlier->length == parsed.length &&
            memcmp(earlier->letters, parsed.letters, parsed.length) == 0)
            return earlier;
    }
    if (!measurer->request->skips_motifs_of_reads &&
        !abelrun_parse_allele(measurer->parser, parsed.letters, parsed.length,
                              measurer->request->needs_details, &parsed.allele))
        return NULL;
    return measurer->recent[measurer->parsed_count++ % REMEMBERED] =
               copy_allele(&measurer->arena, parsed);
}

static bool measure_read(struct measurer *measurer, const struct aligned *source,
                         const read_pointer *records, size_t count)
{
    const struct alignment *first = (*records)->alignment;
    struct measured_read row = {first->sample,         first->name,         ".",
                                .group = first->group, .mate = first->mate, .file = source};
    row.origin = (int64_t)(*records)->map.span.start - (int64_t)(*records)->map.unclipped.start;
    for (size_t i = 0; i < count && strcmp(row.haplotype, ".") == 0; i++) {
        row.haplotype = records[i]->alignment->haplotype;
        row.phase_set = records[i]->alignment->phase_set;
    }
    struct repeat best = {0}, repeat;
    bool has_anchor = false;
    for (int is_reverse = 0; is_reverse <= 1; is_reverse++) {
        if (!chain_set(&measurer->near.chain, source, records, count, is_reverse))
            continue;
        if (!find_repeat(measurer, &repeat))
            return false;
        has_anchor |= measurer->anchors[LEFT].count || measurer->anchors[RIGHT].count;
        if (!shows_more(&repeat, &best))
            continue;
        best = repeat;
        if (measurer->near.has_divided && (!yield_to_neighbour(measurer, LEFT, &best) ||
                                           !yield_to_neighbour(measurer, RIGHT, &best)))
            return false;
        row.strand = is_reverse ? '-' : '+';
        row.has_left = best.has_flank[LEFT];
        row.has_right = best.has_flank[RIGHT];
        if (!(row.parsed = parse_letters(measurer, &best)))
            return false;
    }
    best.is_seen &= row.has_left || row.has_right || !has_anchor;
    return !chain_has_failed(&measurer->near.chain) &&
           (!best.is_seen || ARRAY_PUSH(&measurer->rows, row));
}

/* Two mates are one molecule, so the one that shows less is left out of the totals. Their names
 * differ in the last letter, so few rows lie between them. */
static void mark_mates(struct measured_read *rows, size_t count)
{
    for (struct measured_read *first = rows; first < rows + count; first++) {
        const size_t stem = first->mate == 1 ? strlen(first->name) - 1 : 0;
        for (struct measured_read *second = first + 1;
             stem && *first->name != '*' && second < rows + count &&
             strncmp(first->name, second->name, stem) == 0;
             second++) {
            if (second->mate != 2 || second->group != first->group || second->name[stem + 1])
                continue;
            const int more =
                first->has_left + first->has_right - second->has_left - second->has_right;
            (more > 0 || (more == 0 && first->parsed->length >= second->parsed->length) ? second
                                                                                        : first)
                ->is_spare_mate = true;
            break;
        }
    }
}

bool measure_reads(struct measurer *measurer, const struct aligned *source,
                   const read_pointer *reads, size_t count)
{
    const size_t first_row = measurer->rows.count;
    for (size_t done = 0, records; done < count; done += records) {
        records = count_records(reads + done, count - done);
        if (!measure_read(measurer, source, reads + done, records))
            return false;
    }
    if (measurer->rows.count > first_row)
        mark_mates(measurer->rows.items + first_row, measurer->rows.count - first_row);
    return true;
}

void measurer_init(struct measurer *measurer, const struct request *request)
{
    measurer->request = request;
    measurer->near.chain.unique.options = measurer->motif_finder.options = &request->options;
}

bool measurer_begin_locus(struct measurer *measurer, const struct known_locus *locus,
                          struct site *sites, size_t site_count, size_t target,
                          const read_pointer *reads, size_t read_count)
{
    struct surroundings *near = &measurer->near;
    near->sites = sites;
    near->site_count = site_count;
    near->places.count = measurer->parsed_count = 0;
    for (size_t i = 0; i < site_count; i++)
        if (interval_length(sites[i].place) && !ARRAY_PUSH(&near->places, sites[i].place))
            return false;
    if (!*locus->motifs &&
        !(sites[target].motifs = find_main_motif(&measurer->motif_finder, reads, read_count,
                                                 locus->place, &measurer->arena)))
        return false;
    set_target(near, target);
    return (measurer->parser ||
            (measurer->parser = abelrun_allele_parser_new(&measurer->request->options))) &&
           abelrun_allele_set_locus(measurer->parser,
                                    (struct locus_model){sites[target].motifs, structure_of(locus),
                                                         interval_length(locus->place)});
}

void measurer_clear(struct measurer *measurer)
{
    measurer->rows.count = 0;
    follower_forget(&measurer->follower);
    abelrun_arena_clear(&measurer->arena);
}

void measurer_release(struct measurer *measurer)
{
    free(measurer->rows.items);
    abelrun_arena_free(&measurer->arena);
    surroundings_release(&measurer->near);
    abelrun_allele_parser_free(measurer->parser);
    follower_release(&measurer->follower);
    motif_finder_release(&measurer->motif_finder);
    FOR_EACH_SIDE (side)
        free(measurer->anchors[side].items);
}
