/* Short lags are tried before long ones, so that a unit is known before its multiples come up.
 * Within an octave the longest exact matches go first, since they give the best first motifs and
 * leave least for the others to explain. */
#include "library/loci/propose/proposer.h"

#include "library/common/sort_keys.h"
#include "library/loci/propose/rules.h"
#include "library/loci/propose/tracts.h"

/* The matches of one octave. */
struct octave {
    struct match *first, *end;
};

static struct repeat repeat_of(const struct strand *forward, const struct match *match)
{
    return (struct repeat){forward, match_span(match), match->lag};
}

/* The matches of an octave that lie in or near a span, which holds the given match. */
static struct octave near(struct octave octave, struct match *match, struct span span)
{
    struct octave near = {match, match + 1};
    while (near.first > octave.first && near.first[-1].to >= span.from)
        near.first--;
    while (near.end < octave.end && near.end->from <= span.to)
        near.end++;
    return near;
}

/* What the other matches at about its lag say of a match. */
struct support {
    ptrdiff_t covered; /* letters that they hold within a copy of it, unless the next is true */
    bool has_further;  /* one is two copies away, or a few more */
};

static struct support support_of(struct octave octave, const struct match *match)
{
    const ptrdiff_t lag = match->lag, reach = TUNING.support_copies * lag + TUNING.margin;
    const struct span around = span_widened(match_span(match), reach + lag);
    struct support support = {span_length(match_span(match))};
    for (ptrdiff_t step = -1; step <= 1; step += 2) {
        const struct match *last = step < 0 ? octave.first : octave.end - 1;
        for (const struct match *other = match; other != last && !support.has_further;) {
            other += step;
            if (other->to < around.from || other->from > around.to)
                break;
            if (!are_like_lags(match->lag, other->lag))
                continue;
            /* This is between the middles of their two copies, so both strands give the same. */
            ptrdiff_t distance = llabs((ptrdiff_t)other->from + other->to - other->lag -
                                       (match->from + match->to - lag)) /
                                 2;
            support.covered += distance <= lag ? span_length(match_span(other)) : 0;
            support.has_further = distance >= 2 * lag && distance <= reach;
        }
    }
    return support;
}

/* Two copies of a long unit make a locus only if they are much alike, and then exact matches at
 * about that lag cover much of one. More copies may be too diverged for that, but they have matches
 * further away too. Most long matches have neither, and join two transposons. */
static void try_match(struct proposer *proposer, struct octave octave, struct match *match,
                      const struct strand *forward)
{
    struct repeat repeat = repeat_of(forward, match);
    const int32_t lag = (int32_t)match->lag;
    repeat = repeat_on(abelrun_strand_for(forward, both_copies(repeat)), repeat);
    const struct competitor *competitor;
    /* An array without errors has only this one match, so failures before it must not hide it. */
    const bool is_exact_array = span_length(repeat.span) >= GREATER(lag, BIN_LETTERS);
    if (!(is_exact_array || may_try_at(&proposer->all, forward, match->from)) ||
        !abelrun_is_promising(&proposer->all, &repeat, &competitor))
        return;
    bool may_be_diverged = lag > TUNING.long_lag;
    if (lag > TUNING.short_lag && lag <= TUNING.long_lag) {
        struct support support = support_of(octave, match);
        may_be_diverged = support.has_further;
        if (!may_be_diverged && (double)support.covered < TUNING.covered_share * lag)
            return;
    }
    struct span in_vain = span_on(
        repeat.strand, abelrun_try_repeat(&proposer->tandem, &repeat, competitor, may_be_diverged));
    if (span_length(in_vain) <= 0)
        return;
    /* Like matches in the same letters would fail too. Skipping them saves a tenth of the work. */
    octave = near(octave, match, in_vain);
    for (struct match *other = octave.first; other < octave.end; other++)
        if (are_like_lags(match->lag, other->lag) &&
            span_holds(in_vain, both_copies(repeat_of(forward, other))) &&
            span_length(match_span(other)) < 2 * (ptrdiff_t)other->lag)
            other->is_spent = true;
}

static void sort_keys(struct proposer *proposer)
{
    const size_t count = proposer->keys.count;
    if (count > 1 &&
        note_memory(&proposer->all.is_out_of_memory, ARRAY_RESERVE(&proposer->keys, 2 * count)))
        abelrun_sort_keys(proposer->keys.items, count, proposer->keys.items + count);
}

static void try_octave(struct proposer *proposer, const match_list *list,
                       const struct strand *forward)
{
    struct competitors *all = &proposer->all;
    proposer->keys.count = 0;
    for (size_t i = 0; i < list->count; i++) {
        const struct repeat repeat = repeat_of(forward, &list->items[i]);
        if (!abelrun_is_explained(all, &repeat))
            note_memory(&all->is_out_of_memory,
                        ARRAY_PUSH(&proposer->keys, abelrun_match_key(&list->items[i], i, forward,
                                                                      both_copies(repeat))));
    }
    sort_keys(proposer);
    for (size_t i = 0; i < proposer->keys.count && !all->is_out_of_memory; i++) {
        struct match *match = &list->items[(uint32_t)proposer->keys.items[i]];
        if (!match->is_spent)
            try_match(proposer, (struct octave){list->items, list->items + list->count}, match,
                      forward);
    }
}

static void try_given(struct proposer *proposer, const match_list *list,
                      const struct strand *forward)
{
    struct competitors *all = &proposer->all;
    proposer->keys.count = 0;
    for (size_t i = 0; i < list->count; i++)
        note_memory(&all->is_out_of_memory,
                    ARRAY_PUSH(&proposer->keys, abelrun_match_key(&list->items[i], i, forward,
                                                                  match_span(&list->items[i]))));
    sort_keys(proposer);
    for (size_t i = 0; i < proposer->keys.count && !all->is_out_of_memory; i++) {
        const struct match *match = &list->items[(uint32_t)proposer->keys.items[i]];
        const struct strand *strand = abelrun_strand_for(forward, match_span(match));
        abelrun_try_given(
            &proposer->tandem, &proposer->tandem.namer.given->list.items[match->motif], strand,
            span_on(strand, match_span(match)),
            strand->is_reversed ? -(ptrdiff_t)match->lag - strand->length : match->lag);
    }
}

static void try_chains(struct proposer *proposer, const struct seed_queue *queue,
                       const struct strand *forward, uint64_t origin)
{
    for (size_t i = queue->front; i < queue->list.count; i++) {
        struct span ends = seed_span(&queue->list.items[i], origin - 1);
        if (ends.from > forward->length)
            break;
        abelrun_try_chains(&proposer->shuffled, forward,
                           (struct span){ends.from, LESSER(ends.to, forward->length + 1)});
    }
}

static void continue_locus(struct proposer *proposer, struct candidate open,
                           const struct strand *forward)
{
    struct alignment *alignment = &open.alignment;
    alignment->strand = forward;
    alignment->motif = abelrun_motif(&proposer->all.arena, forward->model, alignment->motif.columns,
                                     alignment->motif.period);
    if (!note_memory(&proposer->all.is_out_of_memory, alignment->motif.period))
        return;
    if (open.kind == SHUFFLED)
        abelrun_continue_shuffled(&proposer->shuffled, open);
    else
        abelrun_continue_tandem(&proposer->tandem, open);
}

const candidate_list *abelrun_propose(struct proposer *proposer, const struct seeds *seeds,
                                      const struct window *window, uint64_t origin,
                                      const struct candidate *open)
{
    struct competitors *all = proposer->tandem.all = proposer->shuffled.all = &proposer->all;
    const struct strand *forward = window->strands;
    proposer->tandem.namer.given = seeds->given;
    proposer->tandem.namer.words = &seeds->given_words;
    proposer->tandem.namer.short_words = &seeds->short_words;
    proposer->shuffled.has_long_chains = seeds->has_long_chains;
    if (!abelrun_competitors_begin(all, forward->length))
        return NULL;
    /* Nearly all long chains are chance. If none would be a candidate even without competitors,
     * their finder has nothing to find. */
    if (seeds->has_long_chains && !open) {
        try_chains(proposer, &seeds->queues[LONG_CHAIN], forward, origin);
        if (!all->candidates.count)
            return all->is_out_of_memory ? NULL : &all->candidates;
        abelrun_competitors_begin(all, forward->length);
    }
    if (open)
        continue_locus(proposer, *open, forward);
    if (seeds->given->list.count &&
        note_memory(&all->is_out_of_memory,
                    abelrun_list_matches(&proposer->matches, seeds, GIVEN, forward, origin)))
        try_given(proposer, proposer->matches.lists, forward);
    /* With a few given motifs, others matter only as their competitors, or if they fit an ambiguous
     * one. */
    if ((!seeds->given->list.count || seeds->given_words.is_large || seeds->given->is_ambiguous ||
         all->candidates.count) &&
        note_memory(&all->is_out_of_memory,
                    abelrun_list_matches(&proposer->matches, seeds, REPEATED, forward, origin)))
        for (uint32_t left = proposer->matches.octaves; left; left &= left - 1)
            try_octave(proposer, &proposer->matches.lists[__builtin_ctz(left)], forward);
    abelrun_apply_rules(all);
    if (seeds->given->list.count)
        note_memory(&all->is_out_of_memory,
                    abelrun_name_the_rest(&proposer->tandem.namer, &all->candidates));
    try_chains(proposer, &seeds->queues[CHAIN], forward, origin);
    abelrun_add_tracts(all, &proposer->edits);
    return all->is_out_of_memory ? NULL : &all->candidates;
}

void abelrun_proposer_free(struct proposer *proposer)
{
    abelrun_competitors_free(&proposer->all);
    free(proposer->keys.items);
    free(proposer->edits.items);
    abelrun_matches_free(&proposer->matches);
    abelrun_tandem_search_free(&proposer->tandem);
    abelrun_shuffled_search_free(&proposer->shuffled);
}
