/* A letter in a part saves the bits of a unique letter, an edit costs its track's price, and each
 * part and each stretch between parts has a fee. One sweep from left to right finds the parts that
 * save most. Between two edits all tracks gain alike, so the sweep stops only at edits. */
#include "library/alleles/parts.h"

/* Bits for a stretch in no part, on top of the logarithm of the allele's length and a few more
 * letters, which says where it ends. The sum is more than an edit, so an error near an end cuts no
 * copy off. */
#define UNIQUE_FEE_BITS 4
#define SHORTEST_PRICED 8
/* So many letters of unrelated DNA cost a bit, for a part that lies beyond them. A microsatellite
 * in a transposon then counts only near its edge, and an expansion of 1 kb pays for 4 kb. */
#define UNRELATED_LETTERS_PER_BIT 2

#define NO_TRACK (-1)

/* A track that the sweep has reached, or will. */
struct runner {
    int32_t track;
    int32_t entered; /* the stop at which its best part starts */
    int64_t score, gain;
    struct span span;
    const struct edit *edit, *edits_end;
};

/* How the best explanations of the letters before a position end. */
struct stop {
    int32_t at;
    int32_t track, entered; /* of the best that ends with a part */
    int32_t unique_since;   /* the stop at which the best that does not left its last part */
    bool is_unique_better;
};

static int64_t letter_gain(const struct track *track)
{
    return track->alignment.strand->model->uniform_bits - track->given->letter_bits -
           track->price.letter;
}

int64_t abelrun_part_saving(const struct part *part)
{
    return span_length(part->alignment.span) * letter_gain(part->track) -
           abelrun_count_edits(&part->alignment) * part->track->price.edit;
}

static int by_start(const void *left, const void *right)
{
    const struct runner *one = left, *other = right;
    return one->span.from != other->span.from ? COMPARE(one->span.from, other->span.from)
                                              : COMPARE(one->track, other->track);
}

static bool list_runners(struct part_chooser *chooser, const track_list *tracks, struct span span)
{
    chooser->runners.count = 0;
    for (size_t i = 0; i < tracks->count; i++) {
        const struct track *track = &tracks->items[i];
        if (span_length(span_shared(span, track->alignment.span)) <= 0)
            continue;
        const struct alignment piece = abelrun_alignment_part(&track->alignment, span);
        const struct runner runner = {(int32_t)i,
                                      0,
                                      IMPOSSIBLE,
                                      letter_gain(track),
                                      piece.span,
                                      piece.edits,
                                      piece.edits + piece.edit_count};
        if (!ARRAY_PUSH(&chooser->runners, runner))
            return false;
    }
    SORT(struct runner, chooser->runners.items, chooser->runners.count, by_start);
    return true;
}

/* Pays for the edit at a place, if the runner has one there. */
static void pass_edit(struct runner *runner, const struct track *track, ptrdiff_t place)
{
    if (runner->edit < runner->edits_end && runner->edit->place == place)
        runner->score -= edit_weight(*runner->edit++) * track->price.edit;
}

/* Fills in the stops. Returns the one at which the best explanation ends, or -1 if out of memory.
 */
static ptrdiff_t sweep(struct part_chooser *chooser, const struct track *tracks, struct span span,
                       bool is_open)
{
    const int64_t unique_fee =
        UNIQUE_FEE_BITS * BIT + in_units(log2((double)span_length(span) + SHORTEST_PRICED));
    struct runner *const runners = chooser->runners.items;
    size_t running = 0, waiting = 0;
    int64_t unique = is_open ? 0 : -unique_fee, most = 0;
    int32_t unique_since = 0, last = 0;
    chooser->stops.count = 0;
    for (ptrdiff_t at = span.from, next;; at = next) {
        const int32_t index = (int32_t)chooser->stops.count;
        struct stop stop = {(int32_t)at, NO_TRACK};
        int64_t best = index ? IMPOSSIBLE : 0;
        for (const struct runner *runner = runners; runner < runners + running; runner++) {
            if (runner->score > best) {
                best = runner->score;
                stop = (struct stop){stop.at, runner->track, runner->entered};
            }
        }
        last = best > most ? index : last;
        most = GREATER(most, best);
        unique_since = best - unique_fee > unique ? index : unique_since;
        unique = GREATER(unique, best - unique_fee);
        stop.unique_since = unique_since;
        stop.is_unique_better = unique > best;
        if (!ARRAY_PUSH(&chooser->stops, stop))
            return -1;
        if (at == span.to && is_open)
            chooser->stops.items[last].is_unique_better = false;
        if (at == span.to)
            return is_open ? last : index;

        while (waiting < chooser->runners.count && runners[waiting].span.from == at)
            runners[running++] = runners[waiting++];
        next = waiting < chooser->runners.count ? runners[waiting].span.from : span.to;
        size_t kept = 0;
        for (struct runner *runner = runners; runner < runners + running; runner++) {
            const struct track *track = &tracks[runner->track];
            if (runner->span.to == at)
                continue;
            pass_edit(runner, track, 2 * at);
            const int64_t fresh = GREATER(best, unique) - track->price.section;
            runner->entered = fresh > runner->score ? index : runner->entered;
            runner->score = GREATER(runner->score, fresh);
            next = LESSER(next, runner->edit == runner->edits_end
                                    ? runner->span.to
                                    : GREATER(edit_from(*runner->edit), at + 1));
            pass_edit(runner, track, 2 * at + 1);
            if (runner != runners + kept++)
                runners[kept - 1] = *runner;
        }
        running = kept;
        for (struct runner *runner = runners; runner < runners + running; runner++)
            runner->score += (next - at) * runner->gain;
    }
}

/* Adds the parts with their spans alone. */
static bool trace_back(const struct stop *stops, ptrdiff_t index, const struct track *tracks,
                       part_list *parts)
{
    const size_t first = parts->count;
    while (index > 0) {
        index = stops[index].is_unique_better ? stops[index].unique_since : index;
        if (!index)
            break;
        const struct stop *end = &stops[index];
        index = end->entered;
        const struct part part = {&tracks[end->track], {.span = {stops[index].at, end->at}}};
        struct part *next = parts->count > first ? &parts->items[parts->count - 1] : NULL;
        /* A track may be left and entered again to pass a gap, and that is one part. */
        if (next && next->track == part.track && next->alignment.span.from == end->at)
            next->alignment.span.from = part.alignment.span.from;
        else if (!ARRAY_PUSH(parts, part))
            return false;
    }
    ARRAY_REVERSE(struct part, parts->items + first, parts->count - first);
    return true;
}

/* Where two parts meet, some letters may fit both. They are divided where a copy of each starts, or
 * else one of either. */
static ptrdiff_t boundary_between(struct alignment left, struct span left_span,
                                  struct alignment right, struct span right_span)
{
    const ptrdiff_t at = left_span.to;
    struct span shared =
        span_around(at, (ptrdiff_t)GREATER(left.motif.period, right.motif.period) - 1);
    shared = span_shared(span_shared(shared, span_shared(left.span, right.span)),
                         (struct span){left_span.from + 1, right_span.to - 1});
    if (span_length(shared) <= 0 || at < shared.from || at > shared.to)
        return at;
    left = abelrun_alignment_part(&left, (struct span){at - 1, shared.to});
    right = abelrun_alignment_part(&right, (struct span){shared.from, at + 1});
    shared.to = left.edit_count ? GREATER(at, edit_from(*left.edits)) : shared.to;
    shared.from =
        right.edit_count ? LESSER(at, edit_to(right.edits[right.edit_count - 1])) : shared.from;
    const ptrdiff_t right_diagonal = abelrun_last_diagonal(&right);
    ptrdiff_t best = at;
    for (ptrdiff_t place = shared.from, most = 0; place <= shared.to; place++) {
        const ptrdiff_t worth = 2 * !column_of(place + left.diagonal, left.motif.period) +
                                !column_of(place + right_diagonal, right.motif.period);
        best = worth && worth >= most ? place : best;
        most = GREATER(most, worth);
    }
    return best;
}

/* Gives the parts from one on their alignments. Each track is walked once. */
static bool align_parts(struct part_chooser *chooser, const track_list *tracks, part_list *parts,
                        size_t first)
{
    if (!ARRAY_RESERVE(&chooser->rests, tracks->count + 1))
        return false;
    struct alignment *rests = chooser->rests.items;
    for (size_t i = 0; i < tracks->count; i++)
        rests[i] = tracks->items[i].alignment;
    for (struct part *part = parts->items + first, *end = parts->items + parts->count; part < end;
         part++) {
        struct alignment *rest = &rests[part->track - tracks->items];
        struct span span = part->alignment.span;
        if (part + 1 < end && part[1].alignment.span.from == span.to) {
            struct alignment *right = &rests[part[1].track - tracks->items];
            next_part(right, (struct span){span.from, span.from});
            part[1].alignment.span.from = span.to =
                boundary_between(*rest, span, *right, part[1].alignment.span);
        }
        part->alignment = next_part(rest, span);
    }
    return true;
}

/* A track goes on through unrelated letters, and may turn aside for them a letter or two early. So
 * the parts from one on take the letters next to them that fit. */
static void extend_parts(part_list *parts, size_t first, struct span all)
{
    for (size_t i = first; i < parts->count; i++) {
        struct alignment *own = &parts->items[i].alignment;
        const ptrdiff_t from = i > first ? parts->items[i - 1].alignment.span.to : all.from,
                        to =
                            i + 1 < parts->count ? parts->items[i + 1].alignment.span.from : all.to,
                        last_diagonal = to > own->span.to ? abelrun_last_diagonal(own) : 0;
        while (own->span.from > from && fits_at(own, own->span.from - 1, own->diagonal))
            own->span.from--;
        while (own->span.to < to && fits_at(own, own->span.to, last_diagonal))
            own->span.to++;
    }
}

bool abelrun_choose_parts(struct part_chooser *chooser, const track_list *tracks, struct span span,
                          bool is_open, part_list *parts)
{
    const size_t first = parts->count;
    if (span_length(span) <= 0 || !tracks->count)
        return true;
    const ptrdiff_t last =
        list_runners(chooser, tracks, span) ? sweep(chooser, tracks->items, span, is_open) : -1;
    if (last < 0 || !ARRAY_RESERVE(parts, first + 1) ||
        !trace_back(chooser->stops.items, last, tracks->items, parts) ||
        !align_parts(chooser, tracks, parts, first))
        return false;
    extend_parts(parts, first, span);
    return true;
}

static int64_t price_of_unrelated(ptrdiff_t letters, uint64_t locus_length)
{
    return GREATER(0, letters - (ptrdiff_t)locus_length) * BIT / UNRELATED_LETTERS_PER_BIT;
}

/* One stretch of any length is free, as a transposon is one event. The parts on each side of it
 * must pay for the other letters between themselves and their end of the allele. */
void abelrun_drop_islands(part_list *parts, struct span all, uint64_t locus_length)
{
    struct part *const items = parts->items;
    ptrdiff_t all_covered = 0, covered = 0;
    int64_t all_saved = 0, saved = 0;
    for (size_t i = 0; i < parts->count; i++)
        all_covered += span_length(items[i].alignment.span);
    if (!price_of_unrelated(span_length(all) - all_covered, locus_length))
        return;
    for (size_t i = 0; i < parts->count; i++)
        all_saved += abelrun_part_saving(&items[i]);

    /* The parts before `left` are kept, and so are those from `right` on. */
    size_t left = 0, right = 0, best_left = 0;
    int64_t best = IMPOSSIBLE, best_before = IMPOSSIBLE;
    for (size_t i = 0; i <= parts->count; i++) {
        const ptrdiff_t end = i ? items[i - 1].alignment.span.to : all.from,
                        start = i < parts->count ? items[i].alignment.span.from : all.to;
        const int64_t before = saved - price_of_unrelated(end - all.from - covered, locus_length),
                      after =
                          all_saved - saved -
                          price_of_unrelated(all.to - start - all_covered + covered, locus_length);
        best_left = before > best_before ? i : best_left;
        best_before = GREATER(best_before, before);
        if (best_before + after > best) {
            best = best_before + after;
            left = best_left;
            right = i;
        }
        if (i < parts->count) {
            covered += span_length(items[i].alignment.span);
            saved += abelrun_part_saving(&items[i]);
        }
    }
    if (left < right)
        memmove(items + left, items + right, (parts->count - right) * sizeof *items);
    parts->count -= right - left;
}

void abelrun_part_chooser_free(struct part_chooser *chooser)
{
    free(chooser->runners.items);
    free(chooser->stops.items);
    free(chooser->rests.items);
}
