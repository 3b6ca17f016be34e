/* One Viterbi pass from left to right. The candidates bring their alignments along, so a state is
 * only a candidate and an error level. What a section saves is the difference of a running total
 * between its ends, so each state need only remember its best start so far. A start waits in a
 * queue until a section from there is long enough.
 *
 * In a run of matches every letter gains. So the pass stops only at the ends of some candidate's
 * runs, and next to outside positions. Stops are places, as edits count them. */
#include "library/loci/explain/parse.h"

/* A score carries in its low bits the start and the level of its section, so that one comparison
 * chooses both. They are subtracted, so the earlier start wins a tie. */
#define TAG_UNIT ((int64_t)1 << 28)
#define UNREACHED (INT64_MIN / 2)

/* The start of a section. */
struct start {
    int32_t place;
    int32_t before; /* the last section's tag; or if it starts a locus, ~ the ends before that */
};

/* The end of a locus that some start follows. */
struct end {
    int32_t place;
    uint32_t candidate, tag;
};

/* The best starts up to some position, each less the running total where it is. */
struct best_starts {
    int64_t by_level[LEVELS];
    ptrdiff_t position; /* that a section from there must reach */
};

/* A candidate that the pass is in. Its prices and totals are in units of tags. */
struct track {
    const struct candidate *candidate;
    int64_t letter_prices[LEVELS], edit_prices[LEVELS], fees[LEVELS];

    /* The run that the pass is in, or that comes next, and the alignment's state there. */
    ptrdiff_t stop, last_place; /* the next of its two ends, and the second */
    size_t levels;              /* that it may need */
    bool is_in_run, has_outside;
    const uint8_t *outside; /* that ends the run, or NULL */
    ptrdiff_t least_run, diagonal;
    const struct edit *next_edit, *last_edit;
    int64_t edits;
    /* What a tract's letters cost, up to a position. */
    int64_t tract_cost;
    ptrdiff_t priced;

    ARRAY(struct best_starts) starts;
    size_t ready; /* the last of those from which a section is long enough */
};

// NOLINTBEGIN(bugprone-macro-parentheses): `level` is a name to declare.
#define FOR_EACH_LEVEL(level, track)                               \
    _Pragma("GCC unroll 4") for (size_t level = 0; level < LEVELS; \
                                 level++) if (level == 0 || level < (track)->levels)
// NOLINTEND(bugprone-macro-parentheses)

struct pass {
    struct parse *parse;
    const struct price_sums *prices;
    ptrdiff_t place, position;
    int64_t price; /* of the letters before, under the background */
    int64_t saved; /* by the best explanation of those */
    /* Its last locus, if that is not yet among the ends. */
    ptrdiff_t end_place;
    int64_t ending;
    const struct candidate *ended, *candidates;
    bool has_memory;
};

static int64_t score_of(int64_t tagged)
{
    return (tagged + TAG_UNIT - 1) >> __builtin_ctzll(TAG_UNIT);
}

static uint32_t tag_of(int64_t tagged)
{
    return (uint32_t)(-tagged & (TAG_UNIT - 1));
}

ALWAYS_INLINE void take_edit(struct track *track)
{
    track->edits += edit_weight(*track->next_edit);
    track->diagonal += track->next_edit++->shift;
}

/* A shuffled locus has whole blocks, so its runs are the places between them. */
static void find_boundary(struct track *track, ptrdiff_t offset)
{
    ptrdiff_t place = 0;
    while (track->next_edit < track->last_edit &&
           track->next_edit->place < 2 * (offset - track->diagonal)) {
        place = track->next_edit->place + 1;
        take_edit(track);
    }
    track->stop = track->last_place = GREATER(place, 2 * (offset - track->diagonal));
}

/* A run also ends at an outside position. */
ALWAYS_INLINE void end_run(struct track *track)
{
    const struct alignment *alignment = &track->candidate->alignment;
    track->last_place = track->next_edit < track->last_edit
                            ? GREATER(track->stop, track->next_edit->place & ~1)
                            : 2 * alignment->span.to;
    const uint8_t *first = alignment->strand->letters + track->stop / 2;
    track->outside = track->has_outside
                         ? memchr(first, OUTSIDE, (size_t)(track->last_place / 2 - track->stop / 2))
                         : NULL;
    if (track->outside)
        track->last_place = track->stop + 2 * (track->outside - first);
}

/* Moves a track to its next run. False if there is none. */
ALWAYS_INLINE bool next_run(struct track *track)
{
    if (track->candidate->kind == SHUFFLED) {
        find_boundary(track, track->last_place / 2 + track->diagonal + period_of(track->candidate));
        return track->last_place <= 2 * track->candidate->alignment.span.to;
    }
    if (track->outside) {
        track->stop = (track->last_place & ~1) + 2;
    } else if (track->next_edit == track->last_edit) {
        return false;
    } else {
        do {
            track->stop = track->next_edit->place + 1;
            take_edit(track);
        } while (track->next_edit < track->last_edit &&
                 track->next_edit->place - track->stop < 2 * track->least_run - 1);
    }
    end_run(track);
    return true;
}

/* A few matches cannot pay for the edit beyond them, so no locus ends there unless it must, to have
 * two copies. In a larger alphabet they can. */
static ptrdiff_t least_run(const struct candidate *candidate)
{
    const struct alignment *alignment = &candidate->alignment;
    return alignment->strand->model->settings->alphabet.is_dna &&
                   !has_few_copies(alignment->span, candidate->shortest / 2)
               ? TUNING.least_run
               : 0;
}

/* How many levels a candidate may need. No later level is best for any part of it. */
static size_t levels_for(const struct candidate *candidate)
{
    const struct price *prices = prices_of(candidate);
    if (candidate->continues)
        return LEVELS;
    if (candidate->kind == TRACT || !candidate->alignment.edit_count)
        return 1;
    int64_t spared = abelrun_count_edits(&candidate->alignment) *
                     (prices[LENIENT].edit - prices[SATELLITE].edit);
    return spared > prices[SATELLITE].section ? LEVELS : SATELLITE;
}

static bool begin_track(struct pass *pass, struct track *track, const struct candidate *candidate)
{
    const struct alignment *alignment = &candidate->alignment;
    const struct price *prices = prices_of(candidate);
    const ptrdiff_t offset = alignment->span.from + alignment->diagonal;
    struct parse *parse = pass->parse;
    if (!ARRAY_RESERVE(&track->starts, 2) ||
        !ARRAY_RESERVE(&parse->starts, parse->starts.count + 1))
        return false;
    track->candidate = candidate;
    track->is_in_run = false;
    track->levels = levels_for(candidate);
    track->has_outside = has_outside(alignment->strand, alignment->span);
    track->least_run = least_run(candidate);
    track->diagonal = alignment->diagonal;
    track->next_edit = alignment->edits;
    track->last_edit = alignment->edits + alignment->edit_count;
    track->edits = track->tract_cost = 0;
    track->priced = alignment->span.from;
    track->stop = 2 * alignment->span.from;
    if (candidate->kind == SHUFFLED)
        find_boundary(track, offset + column_of(-offset, period_of(candidate)));
    else
        end_run(track);
    track->ready = 0;
    track->starts.count = 1;
    for (size_t level = 0; level < LEVELS; level++) {
        track->letter_prices[level] = (prices[level].letter + candidate->letter_bits) * TAG_UNIT;
        track->edit_prices[level] = prices[level].edit * TAG_UNIT;
        track->fees[level] = prices[level].section * TAG_UNIT + (int64_t)level;
        track->starts.items->by_level[level] = UNREACHED;
    }
    /* An open locus has paid for its end already, and gets that back. */
    if (candidate->continues) {
        track->starts.items->by_level[candidate->level] =
            (half_motif_at(pass->prices, 0, candidate->paid_columns) + 1) * TAG_UNIT -
            (int64_t)parse->starts.count * LEVELS - candidate->level;
        parse->starts.items[parse->starts.count++] = (struct start){0, ~0};
    }
    return true;
}

/* The running totals of one track at one stop. */
struct totals {
    int64_t by_level[LEVELS];
};

static int64_t tract_cost_before(struct track *track, ptrdiff_t position)
{
    const struct strand *strand = track->candidate->alignment.strand;
    const struct letter_prices *prices = tract_prices(track->candidate, strand);
    int64_t cost = track->tract_cost;
    for (ptrdiff_t at = track->priced; at < position; at++)
        cost += prices->of[strand->model->code_of[strand->letters[at]]];
    track->priced = position;
    return track->tract_cost = cost;
}

ALWAYS_INLINE struct totals totals_of(const struct pass *pass, struct track *track)
{
    if (track->candidate->kind == TRACT)
        return (struct totals){
            {(pass->price - tract_cost_before(track, pass->position)) * TAG_UNIT}};
    struct totals totals = {0};
    FOR_EACH_LEVEL (level, track)
        totals.by_level[level] = pass->price * TAG_UNIT -
                                 pass->position * track->letter_prices[level] -
                                 track->edits * track->edit_prices[level];
    return totals;
}

/* The best section that ends at this stop. */
ALWAYS_INLINE int64_t end_section(const struct pass *pass, struct track *track,
                                  struct totals totals)
{
    struct best_starts *ready = track->starts.items + track->ready;
    track->starts.items[track->starts.count].position = INT32_MAX;
    ready += ready[1].position <= pass->position;
    while (ready[1].position <= pass->position)
        ready++;
    track->ready = (size_t)(ready - track->starts.items);
    int64_t ending = UNREACHED;
    FOR_EACH_LEVEL (level, track)
        ending = GREATER(ending, ready->by_level[level] + totals.by_level[level]);
    return ending;
}

/* Ends a locus here. True if that gives the best explanation so far. Outside positions cost
 * nothing, so at an end they would only make the motif look cheap. */
ALWAYS_INLINE bool end_locus(struct pass *pass, const struct track *track, int64_t ending)
{
    const struct candidate *candidate = track->candidate;
    const ptrdiff_t copy =
        GREATER(pass->position - candidate->paid_columns, pass->prices->span.from);
    const int64_t saved =
        score_of(ending) - ((pass->price - price_before(pass->prices, copy)) >> 1);
    if (saved <= pass->saved || candidate->alignment.strand->letters[pass->position - 1] == OUTSIDE)
        return false;
    pass->saved = saved;
    pass->end_place = pass->place;
    pass->ending = ending;
    pass->ended = candidate;
    return true;
}

static void keep_end(struct pass *pass)
{
    if (!pass->ended)
        return;
    struct end end = {(int32_t)pass->end_place, (uint32_t)(pass->ended - pass->candidates),
                      tag_of(pass->ending)};
    pass->has_memory &= ARRAY_PUSH(&pass->parse->ends, end);
    pass->ended = NULL;
}

/* Lets a section start at this stop: after one that ends so, or as the first of a locus. */
ALWAYS_INLINE void start_section(struct pass *pass, struct track *track, struct totals totals,
                                 int64_t ending, bool may_start_locus)
{
    const struct candidate *candidate = track->candidate;
    struct parse *parse = pass->parse;
    int64_t score = score_of(ending) - TUNING.change_bits * BIT;
    int32_t before = (int32_t)tag_of(ending);
    if (may_start_locus && candidate->alignment.strand->letters[pass->position] != OUTSIDE) {
        const ptrdiff_t copy =
            LESSER(pass->position + candidate->paid_columns, pass->prices->span.to);
        const int64_t fresh = pass->saved - TUNING.locus_bits * BIT - candidate->fixed_bits -
                              ((price_before(pass->prices, copy) - pass->price) >> 1);
        before = fresh > score ? ~(int32_t)(parse->ends.count + (pass->ended != NULL)) : before;
        score = GREATER(score, fresh);
    }
    const int64_t tagged = score * TAG_UNIT - (int64_t)parse->starts.count * LEVELS;
    struct best_starts *added = &track->starts.items[track->starts.count];
    int64_t gains = 0;
    FOR_EACH_LEVEL (level, track) {
        int64_t earlier = added[-1].by_level[level];
        added->by_level[level] =
            GREATER(earlier, tagged - track->fees[level] - totals.by_level[level]);
        gains |= added->by_level[level] ^ earlier;
    }
    added->position = pass->position + candidate->shortest;
    /* Whether it is any better is hard to foresee, so it is written in any case. */
    if (may_start_locus && (before < 0) & (gains != 0) & (pass->ended != NULL))
        keep_end(pass);
    parse->starts.items[parse->starts.count] = (struct start){(int32_t)pass->place, before};
    parse->starts.count += gains != 0;
    track->starts.count += gains != 0;
    if (track->starts.count == track->starts.capacity) {
        ARRAY_COMPACT(&track->starts, &track->ready);
        pass->has_memory &= ARRAY_RESERVE(&track->starts, 2 * track->starts.count);
    }
}

/* A locus may start here, and another end in the middle of its run to make way. */
ALWAYS_INLINE void enter_run(struct pass *pass, struct track *track, struct track *first,
                             struct track *end)
{
    for (struct track *other = first; other < end; other++)
        if (other->is_in_run)
            end_locus(pass, other, end_section(pass, other, totals_of(pass, other)));
    const struct totals totals = totals_of(pass, track);
    start_section(pass, track, totals,
                  track->levels > 1 ? end_section(pass, track, totals) : UNREACHED, true);
    track->is_in_run = true;
    track->stop = track->last_place;
}

/* A locus may end here, and another then start in the middle of its run. */
ALWAYS_INLINE void leave_run(struct pass *pass, struct track *track, struct track *first,
                             struct track *end)
{
    const struct totals totals = totals_of(pass, track);
    const int64_t ending = end_section(pass, track, totals);
    track->is_in_run = false;
    if (track->levels > 1)
        start_section(pass, track, totals, ending, false);
    if (!end_locus(pass, track, ending))
        return;
    for (struct track *other = first; other < end; other++)
        if (other->is_in_run)
            start_section(pass, other, totals_of(pass, other), UNREACHED, true);
}

static bool trace_back(struct parse *parse)
{
    parse->sections.count = 0;
    for (size_t ends = parse->ends.count; ends > 0;) {
        struct end end = parse->ends.items[ends - 1];
        for (struct start start = {0}; start.before >= 0; end.tag = (uint32_t)start.before) {
            start = parse->starts.items[end.tag / LEVELS];
            struct parsed_section section = {
                {start.place, end.tag % LEVELS}, end.place / 2, end.candidate, start.before < 0};
            if (!ARRAY_PUSH(&parse->sections, section))
                return false;
            end.place = start.place;
            ends = (uint32_t)~start.before;
        }
    }
    ARRAY_REVERSE(struct parsed_section, parse->sections.items, parse->sections.count);
    return true;
}

/* The track whose stop comes next; or NULL if that is not before this place. At one place, runs end
 * before others start. */
ALWAYS_INLINE struct track *next_track(struct track *first, struct track *end, ptrdiff_t place)
{
    struct track *next = NULL;
    ptrdiff_t least = 2 * place + 1;
    for (struct track *track = first; track < end; track++) {
        ptrdiff_t key = 2 * track->stop + !track->is_in_run;
        next = key < least ? track : next;
        least = LESSER(least, key);
    }
    return next;
}

/* Moves to a track's stop, with room for so many starts. False if out of memory. */
ALWAYS_INLINE bool move_to(struct pass *pass, const struct track *track, size_t starts)
{
    struct parse *parse = pass->parse;
    pass->place = track->stop;
    pass->position = (ptrdiff_t)((size_t)pass->place / 2);
    pass->price = price_before(pass->prices, pass->position);
    return pass->has_memory = pass->has_memory &&
                              ARRAY_RESERVE(&parse->starts, parse->starts.count + starts) &&
                              parse->starts.count < TAG_UNIT / LEVELS / 2;
}

/* Visits the stops before a place. Finished tracks go behind the others, of which `*count` are
 * left. */
static void advance(struct pass *pass, size_t *count, ptrdiff_t place)
{
    struct track *first = pass->parse->tracks.items, *end = first + *count;
    for (struct track *track;
         (track = next_track(first, end, place)) && move_to(pass, track, *count);) {
        if (!track->is_in_run) {
            enter_run(pass, track, first, end);
            continue;
        }
        leave_run(pass, track, first, end);
        if (!next_run(track) && track < --end) {
            struct track finished = *track;
            *track = *end;
            *end = finished;
        }
    }
    *count = (size_t)(end - first);
}

bool abelrun_parse(struct parse *parse, const struct candidate *candidates, size_t count,
                   const struct price_sums *prices)
{
    struct pass pass = {parse, prices, .candidates = candidates, .has_memory = true};
    size_t active = 0;
    parse->starts.count = parse->ends.count = 0;
    for (const struct candidate *next = candidates; next < candidates + count; next++) {
        if (next->verdict)
            continue;
        if (active)
            advance(&pass, &active, 2 * next->alignment.span.from);
        if ((active == parse->tracks.count && !ARRAY_PUSH(&parse->tracks, (struct track){0})) ||
            !begin_track(&pass, &parse->tracks.items[active], next))
            return false;
        active += parse->tracks.items[active].stop <= 2 * next->alignment.span.to;
    }
    if (active)
        advance(&pass, &active, INT32_MAX);
    keep_end(&pass);
    return pass.has_memory && trace_back(parse);
}

void abelrun_parse_free(struct parse *parse)
{
    for (size_t i = 0; i < parse->tracks.count; i++)
        free(parse->tracks.items[i].starts.items);
    free(parse->sections.items);
    free(parse->tracks.items);
    free(parse->starts.items);
    free(parse->ends.items);
}
