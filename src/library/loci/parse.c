/* One Viterbi pass from left to right. The candidates bring their alignments along, so a state is
 * only a candidate and an error level. What a section saves is the difference of a running total
 * between its ends, so each state need only remember its best start so far.
 *
 * Between two edits every letter gains, and it never pays to start or end there. Nor does it next
 * to a few matches that cannot pay for the edit beyond them. So the pass visits only the stops: the
 * ends of the longer runs of matches, in any candidate. kernels/parse_loops.h has the pass itself.
 */
#include "library/loci/parse.h"

#include "library/kernels/baseline.h"

/* A shorter run of matches gains less than an edit costs, in DNA at any level. */
#define LEAST_RUN 3

static void make_track(struct track *track, const struct candidates *all, uint32_t index,
                       struct span span)
{
    const struct candidate *candidate = &all->list.items[index];
    const struct price *prices = prices_of(all->window.model, candidate);
    track->from = (int32_t)span.from;
    track->to = (int32_t)span.to;
    track->lowest = (int32_t)candidate->span.from;
    track->shortest = 2 * (int32_t)candidate->period;
    track->paid_columns = (int32_t)candidate->paid_columns;
    track->least_edits = *points_from(all, candidate, candidate->span.from).edits;
    /* So on a tie the later candidate wins, which may be the earlier one realigned. */
    track->rank = index;
    track->points = points_from(all, candidate, span.from);
    track->locus_price = TUNING.locus_bits * BIT + candidate->fixed_bits;
    for (int64_t level = 0; level < LEVELS; level++) {
        const struct price *price = &prices[level];
        track->letter_prices[level] = price->letter + candidate->letter_bits;
        track->edit_prices[level] = price->edit;
        track->tagged_fees[level] = price->section * TAG_UNIT - level;
    }
}

/* Sets is_edit[i] where edits[i + 1] differs from edits[i], for BAND letters. */
static void mark_edits(const int32_t *edits, uint8_t *is_edit)
{
    uint8_t marks[BAND];
    for (size_t i = 0; i < BAND; i++)
        marks[i] = edits[i + 1] != edits[i];
    memcpy(is_edit, marks, sizeof marks);
}

static void mark_stops(const struct track *track, enum candidate_kind kind, ptrdiff_t least_run,
                       uint8_t *is_stop, uint8_t *is_edit)
{
    const int32_t *edits = track->points.edits;
    ptrdiff_t length = track->to - track->from, spare = length - track->shortest;
    is_stop[0] = is_stop[length] = true;
    if (kind == SHUFFLED) {
        for (ptrdiff_t i = 0; i < length; i++)
            is_stop[i] |= edits[i] != INSIDE_BLOCK;
        return;
    }
    if (edits[0] == edits[length] && spare > track->shortest / 2)
        return;
    memset(is_edit - LEAST_RUN, true, LEAST_RUN);
    for (ptrdiff_t i = 0; i < length; i += BAND)
        mark_edits(edits + i, is_edit + i);
    memset(is_edit + length, false, sizeof(sixteen_bytes) + LEAST_RUN);
    for (ptrdiff_t i = 0; i < length; i += BAND) {
        const uint8_t *at = is_edit + i;
        sixteen_bytes before = sixteen_at(at - 1), after = sixteen_at(at), near_before = before,
                      near_after = after;
        if (least_run > 1) {
            near_before |= sixteen_at(at - 2) | sixteen_at(at - 3);
            near_after |= sixteen_at(at + 1) | sixteen_at(at + 2);
        }
        sixteen_bytes stops =
            sixteen_at(is_stop + i) | (after & ~near_before) | (before & ~near_after);
        memcpy(is_stop + i, &stops, sizeof stops);
    }
    /* A locus that must be stretched to reach two copies can start or end anywhere. */
    for (ptrdiff_t i = 0;
         i <= spare && spare <= track->shortest / 2 / TUNING.completion + least_run; i++)
        is_stop[i] = is_stop[length - i] = true;
}

/* Lists the marked positions. Returns how many there are. */
static size_t list_stops(const uint8_t *is_stop, struct span span, struct stop *stops,
                         int32_t *stop_at)
{
    size_t count = 0;
    for (ptrdiff_t first = 0; first <= span_length(span); first += BAND) {
        sixteen_bytes marks = sixteen_at(is_stop + first), sums = running_bytes(marks);
        uint8_t so_far[BAND];
        memcpy(so_far, &sums, sizeof so_far);
        for (ptrdiff_t i = 0; i < BAND; i++)
            stop_at[span.from + first + i] = (int32_t)count - 1 + so_far[i];
        for (uint32_t bits = truths_to_bits(-marks); bits; bits &= bits - 1)
            stops[count++] = (struct stop){(int32_t)(span.from + first + __builtin_ctz(bits))};
    }
    stop_at[span.from - 1] = -1;
    return count;
}

static bool make_stops(struct parse *parse, struct pass *pass, const struct candidates *all,
                       struct span span)
{
    size_t positions = (size_t)span_length(span) + 1, padded = positions + 2 * (size_t)BAND;
    if (!ARRAY_RESERVE(&parse->is_stop, 2 * padded) || !ARRAY_RESERVE(&parse->stops, positions) ||
        !ARRAY_RESERVE(&parse->stop_at, (size_t)span.to + 1 + BAND))
        return false;
    uint8_t *is_stop = memset(parse->is_stop.items, false, padded);
    for (const struct track *track = pass->tracks; track < pass->tracks + pass->track_count;
         track++)
        mark_stops(track, all->list.items[track->rank].kind,
                   all->window.model->settings->alphabet.is_dna ? LEAST_RUN : 1,
                   is_stop + (track->from - span.from), is_stop + padded + LEAST_RUN);
    const uint8_t *letters = all->window.letters;
    bool has_outside = count_outside(&all->window, span_widened(span, 1)) > 0;
    for (ptrdiff_t at = span.from + 1; has_outside && at < span.to; at++)
        is_stop[at - span.from] |= (letters[at - 1] == OUTSIDE) != (letters[at] == OUTSIDE);
    struct stop *stops = pass->stops = parse->stops.items;
    pass->stop_at = parse->stop_at.items + 1;
    pass->stop_count = list_stops(is_stop, span, stops, parse->stop_at.items + 1);
    /* Outside positions cost nothing, so at an end they would only make the motif look cheap. */
    for (size_t i = 0; has_outside && i < pass->stop_count; i++) {
        stops[i].bars_end = i > 0 && letters[stops[i].position - 1] == OUTSIDE;
        stops[i].bars_start = letters[stops[i].position] == OUTSIDE;
    }
    return true;
}

static bool make_track_stops(struct parse *parse, const struct pass *pass,
                             const struct candidates *all, const struct carry *carry)
{
    struct track *end = pass->tracks + pass->track_count;
    const int32_t *stop_at = pass->stop_at;
    size_t count = 0;
    for (const struct track *track = pass->tracks; track < end; track++)
        count += (size_t)(stop_at[track->to] - stop_at[track->from] + 2);
    if (!ARRAY_RESERVE(&parse->track_stops, count))
        return false;
    struct track_stop *before = parse->track_stops.items;
    for (struct track *track = pass->tracks; track < end; track++) {
        for (size_t level = 0; level < LEVELS; level++)
            before->starts[level] = UNREACHED;
        if (carry && all->list.items[track->rank].is_carried)
            before->starts[carry->level] = IS_CARRIED + STARTS_LOCUS + carry->level;
        track->first_stop = stop_at[track->from];
        track->stops = before + 1;
        before += stop_at[track->to] - track->first_stop + 2;
    }
    return true;
}

static bool trace_back(struct parse *parse, const struct pass *pass)
{
    const struct stop *stops = pass->stops;
    parse->sections.count = 0;
    for (size_t after = pass->stop_count; after > 0;) {
        size_t stop = --after;
        if (stops[stop].rank == NO_TRACK)
            continue;
        const struct track *track = pass->tracks;
        while (track->rank != stops[stop].rank)
            track++;
        struct section section = {0};
        while (!section.starts_locus) {
            uint32_t tag = (uint32_t)(track->stops[(ptrdiff_t)stop - track->first_stop].ending &
                                      (TAG_UNIT - 1));
            size_t start = tag & IS_CARRIED ? 0 : pass->stop_count - tag / STOP_UNIT;
            section = (struct section){{stops[start].position, stops[stop].position},
                                       track->rank,
                                       tag & LEVEL_MASK,
                                       tag & STARTS_LOCUS,
                                       tag & IS_CARRIED};
            if (!ARRAY_PUSH(&parse->sections, section))
                return false;
            stop = start;
        }
        after = stop + !section.is_carried;
    }
    ARRAY_REVERSE(struct section, parse->sections.items, parse->sections.count);
    return true;
}

bool abelrun_parse(struct parse *parse, const struct candidates *all, const uint32_t *members,
                   size_t count, struct span span, const struct carry *carry)
{
    if (!ARRAY_RESERVE(&parse->tracks, count) || !ARRAY_RESERVE(&parse->active, count))
        return false;
    /* An open locus must be ended, if only at once. */
    struct pass pass = {parse->tracks.items, 0, parse->active.items,
                        .change_price = TUNING.change_bits * BIT,
                        .saved_before = carry ? UNREACHED / 4 >> TAG_BITS : 0};
    for (size_t i = 0; i < count; i++) {
        struct span own = span_shared(span, all->list.items[members[i]].span);
        if (span_length(own) >= 0)
            make_track(&pass.tracks[pass.track_count++], all, members[i], own);
    }
    if (!make_stops(parse, &pass, all, span) || !make_track_stops(parse, &pass, all, carry))
        return false;
    all->window.model->settings->kernels->parse_stops(&pass);
    return trace_back(parse, &pass);
}

void abelrun_parse_free(struct parse *parse)
{
    free(parse->sections.items);
    free(parse->tracks.items);
    free(parse->active.items);
    free(parse->is_stop.items);
    free(parse->stops.items);
    free(parse->stop_at.items);
    free(parse->track_stops.items);
}
