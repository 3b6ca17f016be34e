#include "program/measure/surroundings.h"

#include "library/alleles/makeup.h"
#include "program/reads/comparison.h"

/* Errors may put a deletion this far, as one part in so many, from a number of copies. */
#define DELETION_SLACK 16
/* An alignment is trusted as far as it has so many matches for each error. */
#define MATCHES_PER_ERROR 4

bool could_be_copies(const struct site *site, uint64_t size)
{
    for (const char *motifs = site->motifs; *motifs;) {
        const uint64_t period = take_motif_length(&motifs);
        if (2 * size > period && size <= interval_length(site->place) + size / DELETION_SLACK &&
            LESSER(size % period, period - size % period) <= size / DELETION_SLACK)
            return true;
    }
    return false;
}

/* The site that overlaps a deletion most, or lies nearest; or NULL if that could not have lost it.
 */
static const struct site *likely_owner(const struct surroundings *near, struct interval deleted)
{
    const struct site *owner = NULL;
    int64_t most = INT64_MIN;
    for (const struct site *site = near->sites; site < near->sites + near->site_count; site++) {
        const int64_t overlap =
            outward_length(outward_shared(facing(RIGHT, site->place), facing(RIGHT, deleted)));
        if (overlap > most) {
            owner = site;
            most = overlap;
        }
    }
    return owner && could_be_copies(owner, interval_length(deleted)) ? owner : NULL;
}

/* An aligner slides a deletion of copies as far as the letters let it, so the bases that it takes
 * outside their locus equal the letters that it slid over. It prefers the left, so one that is
 * wholly past the locus came from the right. Any other deletion is where it is written. */
static void show_deletion(struct surroundings *near, struct stretch before, struct stretch after,
                          struct interval wanted)
{
    const struct interval deleted = {before.in_reference + before.length, after.in_reference};
    const struct site *owner = likely_owner(near, deleted);
    const struct read_letters letters = near->chain.letters;
    for (uint64_t base = GREATER(deleted.start, wanted.start);
         base < LESSER(deleted.end, wanted.end); base++) {
        const uint64_t letter = !owner ? UINT64_MAX
                                : base < owner->place.start || deleted.start >= owner->place.end
                                    ? before.in_read + (base - before.in_reference)
                                : base >= owner->place.end
                                    ? after.in_read - (after.in_reference - base)
                                    : UINT64_MAX;
        near->shown_bases.items[base - near->bases.stored.start] =
            (char)(letters.stored.start <= letter && letter < letters.stored.end
                       ? *letters_at(letters, letter)
                       : ABSENT_BASE);
    }
}

static void show_path(struct surroundings *near, const struct read_map *path,
                      struct interval wanted)
{
    const struct stretch *stretches = path ? path->stretches.items : NULL;
    for (size_t i = path ? block_past(path, RIGHT, at_base((int64_t)wanted.start)) : 0;
         path && i < path->stretches.count; i++) {
        const struct stretch own = stretches[i];
        if (i && stretches[i - 1].in_reference + stretches[i - 1].length < own.in_reference)
            show_deletion(near, stretches[i - 1], own, wanted);
        const uint64_t start = GREATER(own.in_reference, wanted.start),
                       end = LESSER(own.in_reference + own.length, wanted.end);
        if (start >= end)
            return;
        memcpy(near->shown_bases.items + (start - near->bases.stored.start),
               letters_at(near->chain.letters, own.in_read + (start - own.in_reference)),
               end - start);
    }
}

/* Where two paths show one base, that of the base's own side is believed. */
static bool show_bases(struct surroundings *near, struct interval bases,
                       const struct read_map *const paths[2])
{
    if (!ARRAY_RESERVE(&near->shown_bases, interval_length(bases) + 1))
        return false;
    near->bases = (struct read_letters){
        memset(near->shown_bases.items, UNKNOWN_BASE, interval_length(bases)), bases};
    show_path(near, paths[LEFT], bases);
    if (paths[RIGHT] != paths[LEFT]) {
        show_path(near, paths[RIGHT], bases);
        bases.end = LESSER(bases.end, near->sites[near->target].place.start);
        show_path(near, paths[LEFT], bases);
    }
    return true;
}

/* How far a site's repeat goes on into the bases on one side of it, and what that saves. */
static bool follow_site(struct surroundings *near, const struct site *site, enum side side,
                        struct interval bases, struct segment *followed)
{
    *followed = (struct segment){SEGMENT_LOCUS, letters_at(near->bases, bases.start),
                                 interval_length(bases)};
    if (!site)
        return true;
    followed->motifs = site->motifs;
    followed->motifs_length = strlen(site->motifs);
    return abelrun_follow_motifs(&near->divisions.room, followed, side == LEFT);
}

/* Shares the bases between two sites, of which one may be NULL. The repeat that saves more has the
 * first choice. */
static bool extend_sites(struct surroundings *near, struct site *left, struct site *right)
{
    const struct interval all = near->bases.stored;
    left = left && left->place.end >= all.start ? left : NULL;
    right = right && right->place.start <= all.end ? right : NULL;
    const struct interval between = {left ? left->place.end : all.start,
                                     right ? right->place.start : all.end};
    struct segment from_left, from_right;
    if (between.start >= between.end)
        return true;
    if (!follow_site(near, left, RIGHT, between, &from_left) ||
        !follow_site(near, right, LEFT, between, &from_right))
        return false;
    struct segment *second = from_right.bits > from_left.bits ? &from_left : &from_right;
    const size_t both = from_left.end + from_right.end;
    second->end -= both - LESSER(both, interval_length(between));
    if (left)
        left->extent.end += from_left.end;
    if (right)
        right->extent.start -= from_right.end;
    return true;
}

bool lay_out(struct surroundings *near, struct interval bases,
             const struct read_map *const paths[2])
{
    near->bases = chain_bases(&near->chain, bases);
    near->has_reference = near->bases.first != NULL;
    bool has_memory = near->has_reference || show_bases(near, bases, paths);
    for (size_t i = 0; i < near->site_count; i++)
        near->sites[i].extent = near->sites[i].place;
    for (size_t i = 0; i <= near->site_count && has_memory; i++)
        has_memory = extend_sites(near, i ? &near->sites[i - 1] : NULL,
                                  i < near->site_count ? &near->sites[i] : NULL);
    near->chain.is_out_of_memory |= !has_memory;
    return !chain_has_failed(&near->chain);
}

/* The reference shows it by its mismatches. Without one, the sign is a repeat that runs far past
 * the edge of another locus. */
bool is_mislaid(const struct surroundings *near, const struct read_anchor *anchor, enum side side)
{
    const enum side inwards = other_side(side);
    const struct outward margin = {-anchor->outer.base,
                                   facing(inwards, near->sites[near->target].extent).from},
                         laid = outward_shared(
                             outward_shared(margin, facing(inwards, anchor->path->span)),
                             facing(inwards, near->bases.stored));
    if (outward_length(laid) <= GROUP_SPACING)
        return false;
    if (!near->has_reference) {
        for (size_t i = 0; i < target_index(near, inwards); i++) {
            const struct site *site = site_at(near, inwards, i);
            if (uncovered(site, inwards) >= GROUP_SPACING &&
                facing(inwards, site->extent).to > laid.from)
                return true;
        }
        return false;
    }
    const struct interval place = forward(inwards, laid);
    const struct read_letters bases = {letters_at(near->bases, place.start), place};
    int64_t score = 0, most = 0, trusted = laid.from;
    for (struct comparison each = compare_path(anchor->path, inwards, near->chain.letters, bases);
         next_compared(&each);) {
        score += each.errors ? -MATCHES_PER_ERROR * each.errors : 1;
        trusted = score > most ? each.base : trusted;
        most = GREATER(most, score);
    }
    return trusted + GROUP_SPACING < turned(point_from(anchor->path, side, -laid.to)).base;
}

void surroundings_release(struct surroundings *near)
{
    chain_release(&near->chain);
    free(near->places.items);
    free(near->shown_bases.items);
    free(near->segments.items);
    free(near->letters.items);
    free(near->motifs.items);
    divisions_release(&near->divisions);
}
