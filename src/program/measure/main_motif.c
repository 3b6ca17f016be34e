#include "program/measure/main_motif.h"

#include "library/common/defaults.h"

/* So many alignments vote, each with at most so many letters. A few outvote any errors. */
#define VOTERS 9
#define VOTER_LETTERS 5000
/* A short locus has no seed for the search for loci, so perfect repeats of these periods count too.
 */
#define LONGEST_PERFECT_PERIOD 12
/* Bits. Half of a short locus may be a repeat by chance, and a catalogue's repeats have more. */
#define LEAST_BITS 10

struct motif_vote {
    const char *motif;
    uint64_t score; /* in tenths of a bit */
};

/* The last vote is that of the read at hand, and becomes its best repeat. */
static int take_repeat(const abelrun_run *repeat, void *context)
{
    struct motif_finder *finder = context;
    struct motif_vote *vote = &finder->votes.items[finder->votes.count - 1];
    if (repeat->score_tenths <= vote->score)
        return 0;
    char *motif = arena_take(finder->arena, repeat->period + 1);
    const size_t shift = repeat->period - (repeat->start + repeat->head) % repeat->period;
    for (size_t i = 0; motif && i <= repeat->period; i++)
        motif[i] = repeat->motif[i < repeat->period ? (i + shift) % repeat->period : i];
    *vote = (struct motif_vote){motif, repeat->score_tenths};
    return !motif;
}

static bool make_searches(struct motif_finder *finder)
{
    abelrun_options options;
    abelrun_options_init(&options);
    options.engine = finder->options->engine;
    options.kind = ABELRUN_KIND_TANDEM;
    options.min_score = LEAST_BITS;
    return abelrun_search_new_loci(&finder->searches[0],
                                   &(abelrun_period_range){1, LOCI_LONGEST_PERIOD}, 1, &options,
                                   take_repeat, finder) == ABELRUN_OK &&
           abelrun_search_new_exact_repeats(&finder->searches[1],
                                            &(abelrun_period_range){1, LONGEST_PERFECT_PERIOD}, 1,
                                            &options, take_repeat, finder) == ABELRUN_OK;
}

static bool add_vote(struct motif_finder *finder, const struct mapped_read *read,
                     struct interval place)
{
    const int64_t start = -point_from(&read->map, LEFT, -(int64_t)place.start).letter,
                  end = point_from(&read->map, RIGHT, (int64_t)place.end).letter;
    if (!ARRAY_PUSH(&finder->votes, ((struct motif_vote){"", 0})))
        return false;
    for (size_t i = 0; i < COUNT_OF(finder->searches) && start < end; i++) {
        const abelrun_status fed = abelrun_search_feed(
            finder->searches[i], read->letters + ((uint64_t)start - read->stored.start),
            (size_t)LESSER(end - start, VOTER_LETTERS));
        if (abelrun_search_finish(finder->searches[i]) != ABELRUN_OK || fed != ABELRUN_OK)
            return false;
    }
    return true;
}

static int64_t bases_covered(const struct mapped_read *read, struct interval place)
{
    return read && read->map.stretches.count
               ? outward_length(outward_shared(facing(RIGHT, read->map.span), facing(RIGHT, place)))
               : -1;
}

const char *find_main_motif(struct motif_finder *finder, const read_pointer *reads, size_t count,
                            struct interval place, struct arena *arena)
{
    if (!finder->searches[1] && !make_searches(finder))
        return NULL;
    finder->arena = arena;
    finder->votes.count = 0;
    int64_t most_covered = 0;
    for (size_t i = 0; i < count; i++)
        most_covered = GREATER(most_covered, bases_covered(reads[i], place));
    for (size_t i = 0; i < count && finder->votes.count < VOTERS; i++)
        if (bases_covered(reads[i], place) == most_covered && !add_vote(finder, reads[i], place))
            return NULL;
    struct motif_vote best = {"", 0};
    for (const struct motif_vote *vote = finder->votes.items;
         vote < finder->votes.items + finder->votes.count; vote++) {
        uint64_t score = 0;
        for (size_t i = 0; i < finder->votes.count; i++)
            score += strcmp(finder->votes.items[i].motif, vote->motif) == 0
                         ? finder->votes.items[i].score
                         : 0;
        best = score > best.score ? (struct motif_vote){vote->motif, score} : best;
    }
    return best.motif;
}

void motif_finder_release(struct motif_finder *finder)
{
    for (size_t i = 0; i < COUNT_OF(finder->searches); i++)
        abelrun_search_free(finder->searches[i]);
    free(finder->votes.items);
}
