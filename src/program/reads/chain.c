#include "program/reads/chain.h"

#include <errno.h>

/* Letters. Records that hard clips keep further apart than any repeat is long are not joined. */
#define MOST_HIDDEN 10000000
/* Bases. The search of a clip takes in so many more on each side, to see which words repeat. A
 * fetch takes the same, since the next read wants about the same bases. */
#define CONTEXT_BASES 500
/* Letters. A read from elsewhere can match so many by an Alu, or a like short transposon. */
#define SHORT_TRANSPOSON 500

int compare_reads(const struct alignment *one, const struct alignment *other)
{
    const int by_name = strcmp(one->name, other->name);
    return by_name                      ? by_name
           : one->group != other->group ? COMPARE(one->group, other->group)
                                        : COMPARE(one->read_length, other->read_length);
}

size_t count_records(const read_pointer *records, size_t count)
{
    const struct alignment *first = (*records)->alignment;
    bool is_split = first->is_supplementary;
    size_t same = 1;
    for (; same < count && has_name(first) && compare_reads(first, records[same]->alignment) == 0;
         same++)
        is_split |= records[same]->alignment->is_supplementary;
    return is_split ? same : 1;
}

static void join_letters(struct chain *chain, struct interval all)
{
    const read_pointer *records = chain->records.items;
    for (size_t i = 0; i < chain->records.count; i++) {
        chain->letters = (struct read_letters){records[i]->letters, records[i]->stored};
        if (interval_length(records[i]->stored) == interval_length(all))
            return;
    }
    if ((chain->is_out_of_memory = !ARRAY_RESERVE(&chain->joined_letters, interval_length(all))))
        return;
    char *letters = memset(chain->joined_letters.items, 'N', interval_length(all));
    for (size_t i = 0; i < chain->records.count; i++)
        memcpy(letters + (records[i]->stored.start - all.start), records[i]->letters,
               interval_length(records[i]->stored));
    chain->letters = (struct read_letters){letters, all};
}

bool chain_set(struct chain *chain, const struct aligned *source, const read_pointer *records,
               size_t count, bool is_reverse)
{
    chain->source = source;
    chain->records.count = chain->paths.count = 0;
    /* Each record has a path, and may get two more. Anchors point to them, so they may not move. */
    chain->is_out_of_memory |=
        !ARRAY_RESERVE(&chain->records, count) || !ARRAY_RESERVE(&chain->paths, 3 * count);
    struct interval all = {0};
    for (size_t i = 0; i < count && !chain_has_failed(chain); i++) {
        const struct interval stored = records[i]->stored;
        all = chain->records.count ? all : stored;
        if (records[i]->alignment->is_reverse != is_reverse ||
            stored.start > all.end + MOST_HIDDEN || all.start > stored.end + MOST_HIDDEN)
            continue;
        all = (struct interval){LESSER(all.start, stored.start), GREATER(all.end, stored.end)};
        chain->records.items[chain->records.count++] = records[i];
        chain->paths.items[chain->paths.count++] = records[i]->map;
    }
    if (!chain->records.count)
        return false;
    join_letters(chain, all);
    unique_set_read(&chain->unique, chain->letters);
    return !chain_has_failed(chain);
}

bool chain_hides(const struct chain *chain, struct interval letters)
{
    for (bool has_moved = true; has_moved && letters.start < letters.end;) {
        has_moved = false;
        for (size_t i = 0; i < chain->records.count; i++) {
            const struct interval stored = chain->records.items[i]->stored;
            if (stored.start <= letters.start && letters.start < stored.end) {
                letters.start = stored.end;
                has_moved = true;
            }
        }
    }
    return letters.start < letters.end;
}

bool chain_stores_any(const struct chain *chain, struct interval letters)
{
    for (size_t i = 0; i < chain->records.count; i++)
        if (outward_length(outward_shared(facing(RIGHT, chain->records.items[i]->stored),
                                          facing(RIGHT, letters))) > 0)
            return true;
    return false;
}

struct read_letters chain_bases(struct chain *chain, struct interval place)
{
    const struct reference_sequence *sequence =
        &chain->source->sequences.items[(*chain->records.items)->alignment->sequence];
    place.end = LESSER(place.end, sequence->length);
    if (!sequence->is_in_reference || place.start >= place.end || chain_has_failed(chain))
        return (struct read_letters){0};
    struct read_letters *fetched = &chain->fetched;
    if (sequence != chain->fetched_sequence || place.start < fetched->stored.start ||
        place.end > fetched->stored.end) {
        free((char *)fetched->first);
        fetched->stored = (struct interval){place.start - LESSER(place.start, CONTEXT_BASES),
                                            LESSER(place.end + CONTEXT_BASES, sequence->length)};
        fetched->first =
            reference_fetch(&chain->source->reference, sequence->name, fetched->stored);
        chain->fetched_sequence = sequence;
        if (!fetched->first) {
            *(errno == ENOMEM ? &chain->is_out_of_memory : &chain->lacks_bases) = true;
            return (struct read_letters){0};
        }
    }
    return (struct read_letters){letters_at(*fetched, place.start), place};
}

void chain_report(const struct chain *chain, struct diagnostics *diagnostics)
{
    if (chain->lacks_bases)
        fail_reference(diagnostics, chain->source->reference.path);
    require_memory(diagnostics, !chain_has_failed(chain));
}

/* A true flank goes on matching for as long as the read and the sought bases last. */
static bool is_passing_likeness(struct chain *chain, const struct clip_question *question,
                                const struct read_map *map)
{
    const enum side side = question->side;
    uint64_t matched = 0;
    for (size_t i = 0; i < map->stretches.count; i++)
        matched += map->stretches.items[i].length;
    const int64_t last_base =
        LESSER(question->sought.to, facing(side, question->reference.stored).to);
    /* Plain letters that are too far on for an adapter are the genome's, and should have matched.
     */
    const int64_t end = facing(side, map->unclipped).to;
    const struct outward further =
        outward_shared((struct outward){end + LONG_FLANK, end + SHORT_TRANSPOSON},
                       facing(side, question->letters.stored));
    return matched < SHORT_TRANSPOSON && facing(side, map->span).to + LONG_FLANK < last_base &&
           first_plain(&chain->unique, side, further, FLANK, 0, further.from) < NOWHERE;
}

static void search_clip_of(struct chain *chain, const struct mapped_read *read, enum side side,
                           struct interval repeat, struct interval gap)
{
    const struct point origin = {facing(side, read->map.unclipped).to,
                                 facing(side, read->map.span).to};
    const int64_t clip = facing(side, read->stored).to - origin.letter;
    if (clip < FLANK)
        return;
    struct clip_question question = {side, {read->letters, read->stored}, origin};
    question.repeat =
        repeat.end ? facing(side, repeat) : (struct outward){origin.base, origin.base};
    if (question.repeat.from > origin.base + clip_reach((uint64_t)clip) ||
        question.repeat.to < origin.base - CLIP_REACH)
        return;
    /* The aligner may have laid copies on the flank, so that starts before the origin. */
    question.sought.from =
        repeat.end ? GREATER(origin.base - CLIP_REACH, LESSER(origin.base, facing(side, gap).from))
                   : origin.base - CONTEXT_BASES;
    question.sought.to =
        LESSER(GREATER(origin.base, question.repeat.to), origin.base + CLIP_REACH) +
        LESSER(clip, CLIP_REACH);
    question.reference =
        chain_bases(chain, forward(side, (struct outward){question.sought.from - CONTEXT_BASES,
                                                          question.sought.to + CONTEXT_BASES}));
    const size_t index = chain->paths.count - chain->records.count;
    if (!question.reference.first ||
        (chain->is_out_of_memory |=
         index == chain->found.count && !ARRAY_PUSH(&chain->found, (struct read_map){{0}})))
        return;
    struct read_map *map = &chain->found.items[index];
    map->alignment = read->alignment;
    chain->is_out_of_memory |= !search_clip(&chain->searcher, &question, map);
    if (map->stretches.count && !chain->is_out_of_memory &&
        !is_passing_likeness(chain, &question, map))
        chain->paths.items[chain->paths.count++] = *map;
}

void chain_search_clips(struct chain *chain, struct interval repeat, struct interval gap)
{
    for (size_t i = 0; i < chain->records.count; i++)
        FOR_EACH_SIDE (side)
            search_clip_of(chain, chain->records.items[i], side, repeat, gap);
}

void chain_release(struct chain *chain)
{
    unique_release(&chain->unique);
    free(chain->records.items);
    free(chain->paths.items);
    free((char *)chain->fetched.first);
    free(chain->joined_letters.items);
    for (size_t i = 0; i < chain->found.count; i++)
        free(chain->found.items[i].stretches.items);
    free(chain->found.items);
    clip_searcher_release(&chain->searcher);
}
