/* One Viterbi pass from left to right. The candidates bring their alignments along, so a state is
 * only a candidate and an error level. What a section saves is the difference of a running total
 * between its ends, so each state need only remember its best start so far. A section spans at
 * least two periods, so its start is offered that many letters late.
 *
 * Between two edits every letter gains, and it never pays to start or end there. So the pass visits
 * only the stops: the positions next to an edit of some candidate. */
#include "library/loci/parse.h"

#define BACKGROUND UINT32_MAX

/* A score carries in its low bits how its section began, so that one comparison chooses both. */
#define TAG_BITS 28
#define TAG_UNIT ((int64_t)1 << TAG_BITS)
#define UNREACHED (INT64_MIN / 2)
enum {
    LEVEL_MASK = 3,
    STARTS_LOCUS = 4,
    IS_CARRIED = 8,
    STOP_UNIT = 16 /* times the number of stops from its start to the last, so that earlier wins */
};

struct stop {
    int64_t saved; /* by the best explanation of all up to here */
    int32_t position;
    uint32_t track; /* whose locus ends here in that, or BACKGROUND */
};

/* A candidate in the pass. */
struct track {
    uint32_t index;
    const struct candidate *candidate;
    struct span span;
    size_t levels;
    struct price prices[LEVELS];

    size_t first_stop, next_start;
    int64_t *endings;       /* the best for a section that ends at each stop, from the first on */
    int64_t starts[LEVELS]; /* the best so far, less the running total there */
};

static int64_t running_total(const struct price *price, const struct point *point, int64_t at)
{
    return point->bits - at * price->letter - point->edits * price->edit;
}

static void offer_start(const struct parse *parse, const struct candidates *all,
                        struct track *track, size_t stop)
{
    ptrdiff_t at = parse->stops.items[stop].position;
    const struct point *point = point_at(all, track->candidate, at);
    if (point->edits == INSIDE_BLOCK)
        return;
    int64_t fresh = parse->stops.items[stop].saved - TUNING.locus_bits * BIT -
                    track->candidate->fixed_bits -
                    half_motif_bits(all, track->candidate, at, FORWARDS);
    int64_t changed =
        (track->endings[stop - track->first_stop] >> TAG_BITS) - TUNING.change_bits * BIT;
    int64_t tagged = GREATER(fresh * TAG_UNIT + STARTS_LOCUS, changed * TAG_UNIT) +
                     (int64_t)(parse->stops.count - stop) * STOP_UNIT;
    for (size_t level = 0; level < track->levels; level++, tagged++) {
        const struct price *price = &track->prices[level];
        int64_t start =
            tagged -
            (price->section + running_total(price, point, at - track->span.from)) * TAG_UNIT;
        track->starts[level] = GREATER(track->starts[level], start);
    }
}

/* What all saves if a locus of the track ends here. */
static int64_t end_section(const struct parse *parse, const struct candidates *all,
                           struct track *track, size_t stop)
{
    ptrdiff_t at = parse->stops.items[stop].position;
    const struct point *point = point_at(all, track->candidate, at);
    int64_t best = UNREACHED;
    for (size_t level = 0; level < track->levels && point->edits != INSIDE_BLOCK; level++) {
        int64_t end = track->starts[level] +
                      running_total(&track->prices[level], point, at - track->span.from) * TAG_UNIT;
        best = GREATER(best, end);
    }
    track->endings[stop - track->first_stop] = best;
    return (best >> TAG_BITS) - half_motif_bits(all, track->candidate, at, BACKWARDS);
}

static void make_track(struct track *track, const struct candidates *all, uint32_t index,
                       struct span span)
{
    const struct candidate *candidate = &all->list.items[index];
    const struct price *prices = prices_of(all->window.model, candidate);
    track->index = index;
    track->candidate = candidate;
    track->span = span_shared(span, candidate->span);
    /* The last level needs a long stretch to earn its fee. */
    const struct price *levels = all->window.model->levels;
    bool is_long = candidate->is_carried ||
                   span_length(track->span) * (levels[LENIENT].edit - levels[LONG_ARRAY].edit) >
                       levels[LONG_ARRAY].section;
    track->levels = candidate->kind == TRACT ? 1 : LEVELS - !is_long;
    for (size_t level = 0; level < track->levels; level++) {
        track->prices[level] = prices[level];
        track->prices[level].letter += candidate->letter_bits;
        track->starts[level] = UNREACHED;
    }
}

/* A locus that must be stretched to reach two copies can start or end anywhere. */
static void mark_stops(const struct candidates *all, const struct track *track, bool *is_stop)
{
    const struct point *points = point_at(all, track->candidate, track->span.from);
    ptrdiff_t length = span_length(track->span), period = track->candidate->period,
              spare = length - 2 * period;
    bool was_edit = true;
    for (ptrdiff_t i = 0; i < length; i++) {
        bool is_edit = points[i + 1].edits != points[i].edits;
        is_stop[i] |= was_edit | is_edit;
        was_edit = is_edit;
    }
    is_stop[length] = true;
    for (ptrdiff_t i = 0; i <= spare && spare <= period / TUNING.completion; i++)
        is_stop[i] = is_stop[length - i] = true;
}

static bool make_stops(struct parse *parse, const struct candidates *all, struct span span)
{
    size_t positions = (size_t)span_length(span) + 1, endings = 0;
    if (!ARRAY_RESERVE(&parse->is_stop, positions) || !ARRAY_RESERVE(&parse->stops, positions + 1))
        return false;
    bool *is_stop = memset(parse->is_stop.items, false, positions * sizeof(bool));
    for (size_t i = 0; i < parse->tracks.count; i++) {
        const struct track *track = &parse->tracks.items[i];
        mark_stops(all, track, is_stop + (track->span.from - span.from));
        endings += (size_t)span_length(track->span) + 1;
    }
    size_t count = 0;
    for (size_t i = 0; i < positions; count += is_stop[i++])
        parse->stops.items[count].position = (int32_t)(span.from + (ptrdiff_t)i);
    parse->stops.count = count;
    return ARRAY_RESERVE(&parse->endings, endings);
}

static bool trace_back(struct parse *parse)
{
    const struct stop *stops = parse->stops.items;
    parse->sections.count = 0;
    for (size_t after = parse->stops.count; after > 0;) {
        size_t stop = after - 1;
        if (stops[stop].track == BACKGROUND) {
            after--;
            continue;
        }
        const struct track *track = &parse->tracks.items[stops[stop].track];
        struct section section = {0};
        while (!section.starts_locus) {
            uint32_t tag = (uint32_t)(track->endings[stop - track->first_stop] & (TAG_UNIT - 1));
            size_t start = parse->stops.count - tag / STOP_UNIT;
            section = (struct section){{stops[start].position, stops[stop].position},
                                       track->index,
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

/* Takes the tracks that start at a stop into the pass. */
static void begin_track(struct parse *parse, struct track *track, size_t stop,
                        const struct carry *carry, size_t *endings)
{
    track->first_stop = track->next_start = stop;
    track->endings = parse->endings.items + *endings;
    *endings += (size_t)span_length(track->span) + 1;
    if (carry && track->candidate->is_carried)
        track->starts[carry->level] =
            (int64_t)parse->stops.count * STOP_UNIT + IS_CARRIED + STARTS_LOCUS + carry->level;
}

bool abelrun_parse(struct parse *parse, const struct candidates *all, const uint32_t *members,
                   size_t count, struct span span, const struct carry *carry)
{
    if (!ARRAY_RESERVE(&parse->tracks, count) || !ARRAY_RESERVE(&parse->active, count))
        return false;
    struct track *tracks = parse->tracks.items;
    parse->tracks.count = 0;
    for (size_t i = 0; i < count; i++) {
        make_track(&tracks[parse->tracks.count], all, members[i], span);
        parse->tracks.count += span_length(tracks[parse->tracks.count].span) >= 0;
    }
    if (!make_stops(parse, all, span))
        return false;

    struct stop *stops = parse->stops.items;
    uint32_t *active = parse->active.items;
    size_t next = 0, active_count = 0, endings = 0;
    /* An open locus must be ended, if only at once. */
    struct stop best = {carry ? UNREACHED / 2 >> TAG_BITS : 0};
    for (size_t stop = 0; stop < parse->stops.count; stop++) {
        best.position = stops[stop].position;
        best.track = BACKGROUND;
        for (; next < parse->tracks.count && tracks[next].span.from == best.position; next++) {
            begin_track(parse, &tracks[next], stop, carry, &endings);
            active[active_count++] = (uint32_t)next;
        }
        size_t kept = 0;
        for (size_t i = 0; i < active_count; i++) {
            struct track *track = &tracks[active[i]];
            while (stops[track->next_start].position + 2 * (ptrdiff_t)track->candidate->period <=
                   best.position)
                offer_start(parse, all, track, track->next_start++);
            int64_t saved = end_section(parse, all, track, stop);
            /* On a tie the later candidate wins, since it may be the earlier one realigned. */
            if (saved > best.saved || (saved == best.saved && best.track != BACKGROUND &&
                                       track->index > tracks[best.track].index))
                best = (struct stop){saved, best.position, active[i]};
            active[kept] = active[i];
            kept += best.position < track->span.to;
        }
        active_count = kept;
        stops[stop] = best;
    }
    return trace_back(parse);
}

void abelrun_parse_free(struct parse *parse)
{
    free(parse->sections.items);
    free(parse->tracks.items);
    free(parse->is_stop.items);
    free(parse->stops.items);
    free(parse->endings.items);
    free(parse->active.items);
}
