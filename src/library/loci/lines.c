/* The parse gives each letter to one locus. A line also takes those letters of its neighbours that
 * cost it no edit, and a shuffled one gets a head and a tail as a run does.
 *
 * An island longer than a window is reported up to a cut, well before the window's end. A locus
 * that goes on past the cut stays open: its totals are kept, and the next window starts inside it.
 */
#include "library/loci/lines.h"

#include "library/loci/blocks.h"
#include "library/loci/shuffled.h"
#include "library/loci/tandem.h"

/* One window's report. */
struct report {
    struct lines *lines;
    struct explanation *explanation;
    struct candidates *all;
    uint64_t origin;
};

static const struct candidate *candidate_of(const struct report *report, const struct locus *locus)
{
    return &report->all->list.items[locus->candidate];
}

static bool is_carried(const struct report *report, const struct locus *locus)
{
    return report->explanation->sections.items[locus->first_section].is_carried;
}

/* How far a locus may reach from its end, so that neither it nor its neighbour is half covered. */
static ptrdiff_t room_beside(const struct report *report, const struct locus *locus,
                             const struct locus *neighbour, enum direction direction)
{
    ptrdiff_t end = direction == FORWARDS ? locus->span.to : locus->span.from;
    if (!neighbour || candidate_of(report, neighbour)->kind == TRACT)
        return direction == FORWARDS ? report->all->window.length - end : end;
    ptrdiff_t between =
        ((direction == FORWARDS ? neighbour->span.from : neighbour->span.to) - end) * direction;
    return between + (LESSER(span_length(locus->span), span_length(neighbour->span)) - 1) / 3;
}

static ptrdiff_t shared_letters(const struct report *report, const struct locus *locus,
                                ptrdiff_t most, enum direction direction)
{
    const struct candidates *all = report->all;
    const struct candidate *candidate = candidate_of(report, locus);
    ptrdiff_t end = direction == FORWARDS ? locus->span.to : locus->span.from, count = 0;
    if (candidate->kind == SHUFFLED)
        return abelrun_partial_block(all->window.model, columns_of(all, candidate),
                                     candidate->period, all->window.letters + end, direction, most);
    const int32_t *edits = points_from(all, candidate, end).edits;
    const uint8_t *letter = all->window.letters + end - (direction == BACKWARDS);
    most =
        LESSER(most, direction == FORWARDS ? candidate->span.to - end : end - candidate->span.from);
    while (count < most && edits[(count + 1) * direction] == *edits &&
           letter[count * direction] != OUTSIDE)
        count++;
    return count;
}

/* Counts the letters that an ambiguous column has, by column and code. */
static bool count_ambiguous(const struct report *report, const struct candidate *candidate,
                            struct span span)
{
    const struct model *model = report->all->window.model;
    struct consensus *room = &report->all->consensus;
    size_t width = model->settings->alphabet.size + 1;
    if (!ARRAY_RESERVE(&room->votes, candidate->period * width))
        return false;
    memset(room->votes.items, 0, candidate->period * width * sizeof *room->votes.items);
    for (ptrdiff_t at = span.from; at < span.to; at++) {
        struct points points = points_from(report->all, candidate, at);
        uint32_t column =
            column_of(at + points.diagonals[at < candidate->anchor ? 0 : 1], candidate->period);
        uint8_t letter = report->all->window.letters[at];
        if (points.edits[1] == *points.edits &&
            fits(letter, columns_of(report->all, candidate)[column]))
            room->votes.items[column * width + model->code_of[letter]]++;
    }
    return true;
}

/* An ambiguous column is printed as its commonest letter, and the others then count as errors. */
static bool settle_ambiguous(const struct report *report, const struct candidate *candidate,
                             struct span span, struct line *line)
{
    const struct model *model = report->all->window.model;
    size_t size = model->settings->alphabet.size;
    if (!count_ambiguous(report, candidate, span))
        return false;
    for (size_t column = 0; column < candidate->period; column++) {
        const int32_t *votes = report->all->consensus.votes.items + column * (size + 1);
        size_t best = size;
        for (size_t code = 0; code < size; code++) {
            line->errors += (uint64_t)votes[code];
            if (fits(model->set_of[code], line->motif.items[column]) &&
                (best == size || votes[code] > votes[best]))
                best = code;
        }
        line->errors -= (uint64_t)votes[best];
        line->motif.items[column] = model->set_of[best];
    }
    return true;
}

static ptrdiff_t offset_at(const struct report *report, const struct candidate *candidate,
                           ptrdiff_t position)
{
    return position + *points_from(report->all, candidate, position).diagonals;
}

/* The columns that a stretch passes, counted without wrapping. Without edits it lies on one
 * diagonal, which the profile knows best at the end further from the anchor. */
static struct span offsets_of(const struct report *report, const struct candidate *candidate,
                              struct span span)
{
    struct span offsets = {offset_at(report, candidate, span.from),
                           offset_at(report, candidate, span.to)};
    if (edits_in(report->all, candidate, span) > 0)
        return offsets;
    return span.to > candidate->anchor
               ? (struct span){offsets.to - span_length(span), offsets.to}
               : (struct span){offsets.from, offsets.from + span_length(span)};
}

static bool begin_line(const struct report *report, const struct candidate *candidate,
                       struct span span, struct line *line)
{
    ptrdiff_t start = span.from;
    if (!ARRAY_RESERVE(&line->motif, candidate->period))
        return false;
    memcpy(line->motif.items, columns_of(report->all, candidate), candidate->period);
    *line = (struct line){*candidate, line->motif, report->origin + (uint64_t)start};
    line->first_column = column_of(offsets_of(report, candidate, span).from, candidate->period);
    line->score = -candidate->fixed_bits - half_motif_bits(report->all, candidate, start, FORWARDS);
    return true;
}

static bool lengthen_line(const struct report *report, const struct locus *locus, struct span span,
                          struct line *line)
{
    const struct candidates *all = report->all;
    const struct candidate *candidate = candidate_of(report, locus);
    line->end = report->origin + (uint64_t)span.to;
    /* A profile has the right total of edits, but next to a change of level it may place one early.
     */
    struct traceback *traceback = &report->all->consensus.traceback;
    bool is_traced =
        candidate->kind == TANDEM && locus->section_count > 1 && line != &report->lines->open;
    if (is_traced && !(abelrun_motif_set(&report->all->motif, all->window.model,
                                         columns_of(all, candidate), candidate->period) &&
                       abelrun_traceback(traceback, all->window.model->settings->kernels,
                                         &all->motif, all->window.letters + span.from,
                                         span_length(span), line->first_column)))
        return false;
    line->score += abelrun_sections_saving(report->explanation, all, locus, span,
                                           is_traced ? traceback : NULL);
    line->columns += (uint64_t)GREATER(0, span_length(offsets_of(report, candidate, span)));
    line->errors += (uint64_t)(edits_in(all, candidate, span) + count_outside(&all->window, span));
    return candidate->kind == SHUFFLED || !candidate->kinship.wanted ||
           settle_ambiguous(report, candidate, span, line);
}

static abelrun_status deliver_line(const struct report *report, const struct line *line,
                                   abelrun_verdict verdict)
{
    const struct window *window = &report->all->window;
    const struct wanted_motif *wanted = line->like.kinship.wanted;
    uint32_t period = line->like.period;
    uint64_t length = line->end - line->start, longer = GREATER(length, line->columns);
    /* A locus has the letters of two copies, but insertions can leave it fewer columns. */
    uint64_t columns = GREATER(line->columns, 2 * (uint64_t)period);
    abelrun_run run = {.start = line->start - line->head - PADDING,
                       .end = line->end + line->tail - PADDING,
                       .score_tenths = in_tenths(line->score),
                       .head = line->head,
                       .tail = line->tail,
                       .period = period,
                       .kind = (abelrun_kind)line->like.kind,
                       .identity_tenths =
                           (uint16_t)(1000 * (longer - LESSER(line->errors, longer)) / longer),
                       .strand = (char)(wanted ? wanted->strand : '.'),
                       .verdict = (uint8_t)verdict};
    if (wanted)
        run.head = (line->like.kinship.phase + period - line->first_column) % period;
    if (run.kind == ABELRUN_KIND_TANDEM)
        run.tail = (uint32_t)((columns -= run.head) % period);
    run.copies = columns / period;
    if (window->is_reversed) {
        uint64_t mirror = 2 * (report->origin - PADDING) + (uint64_t)window->length,
                 start = mirror - run.end;
        run.end = mirror - run.start;
        run.start = start;
        run.head = line->tail;
        run.tail = run.kind == ABELRUN_KIND_TANDEM ? run.tail : line->head;
    }
    if (report->all->wanted->motifs.count && !wanted && !verdict)
        return ABELRUN_OK;
    uint64_t column =
        line->first_column + (window->is_reversed ? line->columns + period - 1 : run.head);
    return abelrun_outlet_deliver(
        report->lines->outlet, &run,
        (struct spelling){line->motif.items, (uint32_t)(column % period), window->is_reversed});
}

/* Keeps what the next window needs to carry a locus on from the cut. */
static bool leave_open(const struct report *report, const struct locus *locus, ptrdiff_t cut)
{
    struct lines *lines = report->lines;
    const struct candidate *candidate = candidate_of(report, locus);
    const struct section *section = report->explanation->sections.items + locus->first_section;
    while (section->span.to < cut)
        section++;
    if (!ARRAY_RESERVE(&lines->open_columns, candidate->period))
        return false;
    memcpy(lines->open_columns.items, columns_of(report->all, candidate), candidate->period);
    lines->open_column = column_of(offset_at(report, candidate, cut), candidate->period);
    lines->open_level = section->level;
    return lines->is_open = true;
}

/* The neighbours may be NULL. If the locus goes on past the cut, it is left open. */
static abelrun_status report_locus(const struct report *report, const struct locus *locus,
                                   const struct locus *before, const struct locus *after,
                                   ptrdiff_t cut, abelrun_verdict verdict)
{
    const struct candidate *candidate = candidate_of(report, locus);
    bool carries_on = is_carried(report, locus), stays_open = locus->span.to > cut;
    struct lines *lines = report->lines;
    struct line *line = carries_on || stays_open ? &lines->open : &lines->other;
    ptrdiff_t head = carries_on
                         ? 0
                         : shared_letters(report, locus,
                                          room_beside(report, locus, before, BACKWARDS), BACKWARDS);
    ptrdiff_t tail =
        stays_open
            ? 0
            : shared_letters(report, locus, room_beside(report, locus, after, FORWARDS), FORWARDS);
    struct span span = {locus->span.from, LESSER(locus->span.to, cut)};
    if (candidate->kind == TANDEM)
        span = (struct span){span.from - head, span.to + tail};
    if ((!carries_on && !begin_line(report, candidate, span, line)) ||
        !lengthen_line(report, locus, span, line))
        return ABELRUN_NO_MEMORY;
    if (candidate->kind == SHUFFLED) {
        line->head += (uint32_t)head;
        line->tail = (uint32_t)tail;
    }
    if (stays_open)
        return leave_open(report, locus, cut) ? ABELRUN_OK : ABELRUN_NO_MEMORY;
    line->score -= half_motif_bits(report->all, candidate, span.to, BACKWARDS);
    return deliver_line(report, line, verdict);
}

/* Moves the cut out of a locus, unless that is too long. */
static ptrdiff_t choose_cut(const struct report *report, ptrdiff_t cut)
{
    const struct explanation *explanation = report->explanation;
    for (size_t i = 0; i < explanation->loci.count; i++) {
        struct span span = explanation->loci.items[i].span;
        const struct candidate *candidate = candidate_of(report, &explanation->loci.items[i]);
        if (span.from >= cut || span.to <= cut || candidate->kind == TRACT)
            continue;
        if (span.from > cut / 2)
            return span.from;
        if (span.to - cut < (report->all->window.length - cut) / 2)
            return span.to;
        while (*points_from(report->all, candidate, cut).edits == INSIDE_BLOCK)
            cut--;
    }
    return cut;
}

/* Reports those of the loci from `first` on that start before `before`. */
static abelrun_status report_loci(const struct report *report, size_t first, ptrdiff_t before,
                                  ptrdiff_t cut, abelrun_verdict verdict)
{
    const struct locus *loci = report->explanation->loci.items;
    abelrun_status status = ABELRUN_OK;
    for (size_t i = first, count = report->explanation->loci.count;
         i < count && loci[i].span.from < before && status == ABELRUN_OK; i++)
        if (candidate_of(report, &loci[i])->kind != TRACT)
            status = report_locus(report, &loci[i], i > first ? &loci[i - 1] : NULL,
                                  i + 1 < count ? &loci[i + 1] : NULL, cut, verdict);
    return status;
}

/* The list grows as it is read, so the repeats inside those inside a unit are found too. An inner
 * locus is never left open, and the next window's begin after it. */
static abelrun_status report_inner_loci(const struct report *report, ptrdiff_t cut)
{
    struct explanation *explanation = report->explanation;
    struct lines *lines = report->lines;
    struct span room = {(ptrdiff_t)(GREATER(lines->inner_end, report->origin) - report->origin),
                        report->all->window.length};
    abelrun_status status = ABELRUN_OK;
    for (size_t i = 0; i < explanation->loci.count && status == ABELRUN_OK; i++) {
        struct locus outer = explanation->loci.items[i];
        size_t first = explanation->loci.count;
        struct span span = span_shared(outer.span, room);
        if (span.from >= cut || span_length(span) <= 0 || candidate_of(report, &outer)->period == 1)
            continue;
        abelrun_explain_inside(explanation, report->all, span,
                               candidate_of(report, &outer)->period);
        status = report_loci(report, first, cut, room.to, ABELRUN_VERDICT_NONE);
        for (size_t j = first;
             j < explanation->loci.count && explanation->loci.items[j].span.from < cut; j++)
            lines->inner_end = GREATER(
                lines->inner_end, report->origin + (uint64_t)explanation->loci.items[j].span.to);
    }
    return status;
}

static bool have_same_motif(const struct report *report, const struct candidate *one,
                            const struct candidate *other)
{
    return one->kind == other->kind && one->period == other->period &&
           !memcmp(columns_of(report->all, one), columns_of(report->all, other), one->period);
}

static abelrun_verdict verdict_on(const struct report *report, const struct candidate *candidate,
                                  size_t chosen)
{
    abelrun_verdict verdict = ABELRUN_VERDICT_OUTSCORED;
    for (size_t i = 0; i < chosen; i++) {
        const struct locus *locus = &report->explanation->loci.items[i];
        ptrdiff_t shared = span_length(span_shared(locus->span, candidate->span));
        if (shared > 0 && have_same_motif(report, candidate, candidate_of(report, locus)))
            return report->all->wanted->motifs.count && !candidate->kinship.wanted
                       ? ABELRUN_VERDICT_UNWANTED
                       : ABELRUN_VERDICT_CHOSEN;
        if (2 * shared > span_length(candidate->span) && candidate_of(report, locus)->kind == TRACT)
            verdict = ABELRUN_VERDICT_COMPOSITION;
    }
    return candidate->verdict ? candidate->verdict : verdict;
}

/* Each candidate is reported as it would be if it had no rivals, up to the cut. */
static abelrun_status report_candidates(const struct report *report, ptrdiff_t cut)
{
    struct explanation *explanation = report->explanation;
    size_t chosen = explanation->loci.count;
    abelrun_status status = ABELRUN_OK;
    for (uint32_t i = 0; i < report->all->list.count && status == ABELRUN_OK; i++) {
        const struct candidate *candidate = &report->all->list.items[i];
        if (candidate->kind == TRACT || candidate->kind == ATTEMPT || candidate->is_realigned)
            continue;
        abelrun_explain_alone(explanation, report->all, i);
        status = report_loci(report, chosen, cut, report->all->window.length,
                             verdict_on(report, candidate, chosen));
        explanation->loci.count = chosen;
    }
    return status;
}

abelrun_status abelrun_lines_report(struct lines *lines, struct explanation *explanation,
                                    struct candidates *all, uint64_t origin, ptrdiff_t *cut)
{
    const struct report report = {lines, explanation, all, origin};
    *cut = choose_cut(&report, *cut);
    lines->is_open = false;
    abelrun_status status = lines->reports_candidates
                                ? report_candidates(&report, *cut)
                                : report_loci(&report, 0, *cut, *cut, ABELRUN_VERDICT_NONE);
    if (status == ABELRUN_OK && all->window.model->settings->keep_redundant &&
        !lines->reports_candidates)
        status = report_inner_loci(&report, *cut);
    return all->is_out_of_memory ? ABELRUN_NO_MEMORY : status;
}

bool abelrun_lines_carry(struct lines *lines, struct candidates *all, struct carry *carry)
{
    if (!lines->is_open)
        return false;
    const struct candidate *like = &lines->open.like;
    struct candidate *added =
        like->kind == SHUFFLED
            ? abelrun_carry_shuffled(all, lines->open_columns.items, like->period)
            : abelrun_realign(all, *like, lines->open_columns.items,
                              (struct anchor){0, (int32_t)lines->open_column},
                              abelrun_window_room(&all->window, 0),
                              lines->open_level == LONG_ARRAY);
    *carry = (struct carry){0, lines->open_level};
    return added && (added->is_carried = true);
}

void abelrun_lines_free(struct lines *lines)
{
    free(lines->open.motif.items);
    free(lines->other.motif.items);
    free(lines->open_columns.items);
}
