#include "program/reads/flanks.h"

#include <math.h>

#include "library/common/defaults.h"
#include "program/reads/plain_flank.h"

/* Where a flank resembles the repeat, an aligner lays the read's copies on it until it gives up. So
 * the last so many aligned letters are searched for repeats, and only those further in are trusted.
 * The second number holds before a long clip, which is the mark of giving up. */
#define CHECKED_LETTERS 2000
#define CHECKED_BEFORE_CLIP 5000
/* Most flanks need no search, since they are plain from a sample of so many letters. */
#define SAMPLE_LENGTH 128
/* So many of a flank's bases are looked for in a read. */
#define PROBE_LENGTH 64
/* Bits. An edit costs about what it does at the lowest level of loci. */
#define MATCH_BITS 2
#define EDIT_BITS 6
/* A match needs so many, and the logarithm of the letters searched. Chance then gives one in fewer
 * than one read in a million. */
#define LEAST_BITS 28

/* Where a search's results go. */
static int add_repeat(const abelrun_run *locus, void *context)
{
    return !ARRAY_PUSH(&((struct flank_finder *)context)->repeats,
                       ((struct interval){locus->start, locus->end}));
}

static bool make_search(struct flank_finder *finder)
{
    abelrun_options options;
    abelrun_options_init(&options);
    options.letters = finder->options->letters;
    options.engine = finder->options->engine;
    options.min_score = LOCI_MIN_SCORE;
    return abelrun_search_new_loci(&finder->search, &(abelrun_period_range){1, LOCI_LONGEST_PERIOD},
                                   1, &options, add_repeat, finder) == ABELRUN_OK;
}

/* Adds the stretches of an interval of the letters that are in no repeat. Rows of N count as
 * repeats, since they show nothing. */
static bool add_unique(struct flank_finder *finder, const char *letters, struct interval part,
                       interval_list *unique)
{
    const size_t count = interval_length(part);
    interval_list *repeats = &finder->repeats;
    repeats->count = 0;
    letters += part.start;
    if (!finder->search && !make_search(finder))
        return false;
    const abelrun_status fed = abelrun_search_feed(finder->search, letters, count);
    bool has_memory = abelrun_search_finish(finder->search) == ABELRUN_OK && fed == ABELRUN_OK;
    for (size_t i = 1; i < count && finder->options->letters == ABELRUN_DNA; i++)
        if (letters[i] == 'N' && letters[i - 1] == 'N')
            has_memory &= ARRAY_PUSH(repeats, ((struct interval){i - 1, i + 1}));
    intervals_merge(repeats);
    for (size_t i = 0; i <= repeats->count; i++) {
        const struct interval between = {part.start + (i ? repeats->items[i - 1].end : 0),
                                         i < repeats->count ? part.start + repeats->items[i].start
                                                            : part.end};
        has_memory &= between.start == between.end || ARRAY_PUSH(unique, between);
    }
    return has_memory;
}

static uint64_t checked_letters(const struct mapped_read *read, enum side side)
{
    const uint64_t clip = side == LEFT ? read->map.clip_before : read->map.clip_after;
    return clip < LONG_FLANK ? CHECKED_LETTERS : CHECKED_BEFORE_CLIP;
}

/* The letters that need no check count as unique. */
static void list_unique(struct flank_finder *finder)
{
    const struct mapped_read *read = finder->read;
    const char *letters = (const char *)read->letters;
    const struct interval aligned = read->map.unclipped;
    struct interval middle = {read->length, read->length};
    const uint64_t left = checked_letters(read, LEFT), right = checked_letters(read, RIGHT);
    if (interval_length(aligned) > left + right)
        middle = (struct interval){aligned.start + left, aligned.end - right};
    interval_list *unique = &finder->unique;
    unique->count = 0;
    finder->is_out_of_memory |=
        !add_unique(finder, letters, (struct interval){0, middle.start}, unique) ||
        (middle.start < middle.end &&
         !(ARRAY_PUSH(unique, middle) &&
           add_unique(finder, letters, (struct interval){middle.end, read->length}, unique)));
    intervals_merge(unique);
    for (size_t i = 0; i < unique->count; i++)
        unique->items[i] = in_whole_read(read, unique->items[i]);
    finder->has_unique = true;
}

static struct outward first_with(const interval_list *list, enum side side, int64_t from,
                                 int64_t least)
{
    for (size_t i = 0; i < list->count; i++) {
        struct outward stretch = facing(side, list->items[side == RIGHT ? i : list->count - 1 - i]);
        stretch.from = GREATER(stretch.from, from);
        if (stretch.to - stretch.from >= least)
            return stretch;
    }
    return (struct outward){NOWHERE, NOWHERE};
}

struct outward next_unique(struct flank_finder *finder, enum side side, int64_t from, int64_t least)
{
    if (stored_letters(finder->read, side).to - from < least)
        return (struct outward){NOWHERE, NOWHERE};
    if (!finder->has_unique)
        list_unique(finder);
    return first_with(&finder->unique, side, from, least);
}

int64_t count_unique(struct flank_finder *finder, enum side side, struct outward letters)
{
    int64_t count = 0;
    for (struct outward stretch = {0, letters.from};
         (stretch = next_unique(finder, side, stretch.to, 1)).from < letters.to;)
        count += LESSER(stretch.to, letters.to) - stretch.from;
    return count;
}

bool has_placed_flank(struct flank_finder *finder, enum side side, int64_t from, uint64_t period)
{
    const struct outward aligned = aligned_letters(finder->read, side);
    from = GREATER(from, aligned.from);
    if (aligned.to - from < FLANK)
        return false;
    const struct outward sample = {from, LESSER(from + SAMPLE_LENGTH, aligned.to)};
    return aligned.to - from >= (int64_t)checked_letters(finder->read, side) ||
           has_plain_flank(finder->read, side, sample, FLANK, period) ||
           places_flank(aligned, next_unique(finder, side, from, FLANK).from);
}

struct flank_bases fetch_flank(const struct aligned *aligned, size_t sequence, enum side side,
                               struct interval place)
{
    const struct reference_sequence *own = &aligned->sequences.items[sequence];
    const uint64_t inside = LESSER(interval_length(place), FLANK_BASES);
    const struct interval bases =
        side == RIGHT
            ? (struct interval){place.end - inside, LESSER(place.end + FLANK_BASES, own->length)}
            : (struct interval){place.start - LESSER(place.start, FLANK_BASES),
                                place.start + inside};
    if (!own->is_in_reference || bases.start + inside >= bases.end || bases.end > own->length)
        return (struct flank_bases){0};
    return (struct flank_bases){reference_bases(&aligned->reference, own->name, bases),
                                interval_length(bases), inside};
}

/* A local alignment, and where the probe's first base would lie on its first diagonal. */
struct match {
    int64_t bits, start;
};

static struct match better(struct match one, struct match other)
{
    return other.bits > one.bits ? other : one;
}

/* By the method of Smith and Waterman. */
static struct match best_match(const struct mapped_read *read, enum side side,
                               struct outward letters, const char *probe, int64_t length)
{
    struct match row[PROBE_LENGTH + 1] = {{0}}, best = {0};
    for (int64_t at = letters.from; at < letters.to; at++) {
        const char letter = (char)letter_at(read, side, at);
        struct match diagonal = {0};
        for (int64_t i = 1; i <= length; i++) {
            struct match cell = {diagonal.bits, diagonal.bits ? diagonal.start : at - i + 1};
            cell.bits += letter == probe[i - 1] && letter != 'N' ? MATCH_BITS : -EDIT_BITS;
            struct match gapped = better(row[i], row[i - 1]);
            gapped.bits -= EDIT_BITS;
            diagonal = row[i];
            row[i] = better(better((struct match){0}, cell), gapped);
            best = better(best, row[i]);
        }
    }
    return best;
}

/* Only unique letters tell a place. A repeat before them is taken to be as long as the reference's.
 */
int64_t find_flank(struct flank_finder *finder, enum side side, int64_t from,
                   struct flank_bases flank)
{
    if (!flank.bases)
        return NOWHERE;
    const int64_t checked =
        aligned_letters(finder->read, side).to - (int64_t)checked_letters(finder->read, side);
    struct outward letters = next_unique(finder, side, GREATER(from, checked), FLANK);
    if (letters.from == NOWHERE)
        return NOWHERE;
    const struct interval all = {0, flank.count};
    finder->in_reference.count = 0;
    finder->is_out_of_memory |= !add_unique(finder, flank.bases, all, &finder->in_reference);
    struct outward bases = facing(side, all);
    bases.from += (int64_t)flank.inside;
    const struct outward unique = first_with(&finder->in_reference, side, bases.from, FLANK);
    char probe[PROBE_LENGTH];
    const int64_t length = LESSER(bases.to - unique.from, PROBE_LENGTH);
    for (int64_t i = 0; i < length; i++)
        probe[i] = flank.bases[side == RIGHT ? unique.from + i : ~(unique.from + i)];

    for (int64_t searched = 0; length > 0 && letters.from < NOWHERE;
         letters = next_unique(finder, side, letters.to, FLANK)) {
        const struct match match = best_match(finder->read, side, letters, probe, length);
        searched += letters.to - letters.from;
        if ((double)match.bits >= LEAST_BITS + log2((double)searched))
            return GREATER(from, match.start - (unique.from - bases.from));
    }
    return NOWHERE;
}

void flanks_release(struct flank_finder *finder)
{
    abelrun_search_free(finder->search);
    free(finder->unique.items);
    free(finder->repeats.items);
    free(finder->in_reference.items);
}
