#include "library/loci/describe/line.h"

static void add_step(struct line *line, abelrun_step step)
{
    const uint64_t period = line->motif.count;
    abelrun_step *last = line->steps.count ? &line->steps.items[line->steps.count - 1] : NULL;
    if (line->steps.count && last->operation == step.operation && last->level == step.level &&
        step.length <= UINT32_MAX - last->length)
        last->length += step.length;
    else if (line->keeps_alignment && step.length)
        line->is_out_of_memory |= !ARRAY_PUSH(&line->steps, step);
    while (step.length) {
        struct move move = next_move(&line->walk, &step);
        count_move(&line->edits, move);
        if (line->walk.column < line->next_copy)
            continue;
        if (line->next_copy == period && line->first_column)
            line->head = offset_at(move, period);
        uint64_t boundary = line->walk.column / period * period;
        line->last_boundary = offset_at(move, boundary);
        line->next_copy = boundary + period;
    }
}

void abelrun_line_match(struct line *line, uint64_t count, uint8_t level)
{
    for (uint32_t some; count; count -= some)
        add_step(line,
                 (abelrun_step){some = (uint32_t)LESSER(count, UINT32_MAX), ABELRUN_MATCH, level});
}

void abelrun_line_skip(struct line *line, uint32_t columns, uint8_t level)
{
    const uint32_t back = (uint32_t)line->motif.count - columns;
    add_step(line, columns <= back ? (abelrun_step){columns, ABELRUN_DELETION, level}
                                   : (abelrun_step){back, ABELRUN_JUMP_BACK, level});
}

static void add_letter(struct line *line, abelrun_operation operation, uint8_t set, uint8_t level)
{
    add_step(line, (abelrun_step){1, (char)operation, level});
    if (line->keeps_alignment && operation != ABELRUN_MATCH)
        line->is_out_of_memory |= !ARRAY_PUSH(&line->letters, letter_of(line->model, set));
}

/* A letter that has a column. A given motif may allow more there than the printed one has. */
static void add_aligned(struct line *line, uint8_t set, ptrdiff_t offset, bool is_edit,
                        uint8_t level)
{
    const bool is_ambiguous =
        line->given && line->given->letter_bits && line->given->motif.period == line->motif.count;
    abelrun_operation operation = is_edit ? ABELRUN_SUBSTITUTION : ABELRUN_MATCH;
    if (is_ambiguous) {
        uint32_t period = (uint32_t)line->motif.count;
        if (set != line->motif.items[column_of(offset - line->phase, period)] &&
            fits(set, line->given->motif.columns[column_of(offset - line->given_phase, period)]))
            operation = ABELRUN_ALLOWED;
    }
    add_letter(line, set == OUTSIDE ? ABELRUN_UNKNOWN : operation, set, level);
}

void abelrun_line_extend(struct line *line, const struct locus *locus)
{
    const struct alignment *alignment = &locus->part.alignment;
    const uint8_t *letters = alignment->strand->letters;
    const bool has_plain_matches = !(line->given && line->given->letter_bits) &&
                                   !has_outside(alignment->strand, alignment->span);
    const struct edit *edit = alignment->edits, *last = edit + alignment->edit_count;
    ptrdiff_t at = alignment->span.from, diagonal = alignment->diagonal;
    for (size_t i = 0; i < locus->section_count; i++) {
        const uint8_t level = locus->sections[i].level;
        for (;; diagonal += edit++->shift) {
            bool has_edit = edit < last && (i + 1 == locus->section_count ||
                                            edit->place < locus->sections[i + 1].place);
            ptrdiff_t end = has_edit ? edit_from(*edit) : section_span(locus, i).to;
            for (; !has_plain_matches && at < end; at++)
                add_aligned(line, letters[at], at + diagonal, false, level);
            abelrun_line_match(line, (uint64_t)(end - at), level);
            at = has_edit ? edit_to(*edit) : end;
            if (!has_edit)
                break;
            if (!takes_letter(*edit))
                add_step(line, (abelrun_step){
                                   (uint32_t)abs(edit->shift),
                                   edit->shift > 0 ? ABELRUN_DELETION : ABELRUN_JUMP_BACK, level});
            else if (edit->shift)
                add_letter(line, ABELRUN_INSERTION, letters[end], level);
            else
                add_aligned(line, letters[end], end + diagonal, true, level);
        }
    }
}

/* An ambiguous column is printed as the commonest of the letters that it allows. */
static bool choose_letters(struct line *line, const struct alignment *alignment)
{
    const struct model *model = line->model;
    const uint32_t period = alignment->motif.period;
    const size_t size = model->settings->alphabet.size;
    uint32_t *counts = calloc(period, (size + 1) * sizeof *counts);
    const struct edit *edit = alignment->edits, *last = edit + alignment->edit_count;
    ptrdiff_t diagonal = alignment->diagonal - line->phase;
    for (ptrdiff_t at = alignment->span.from; counts && at < alignment->span.to; at++) {
        for (; edit < last && edit->place <= 2 * at; edit++)
            diagonal += edit->shift;
        counts[column_of(at + diagonal, period) * (size + 1) +
               model->code_of[alignment->strand->letters[at]]] +=
            edit == last || edit_from(*edit) != at;
    }
    for (size_t column = 0; counts && column < period; column++) {
        const uint32_t *own = counts + column * (size + 1);
        size_t best = size;
        for (size_t code = 0; code < size; code++)
            if (fits(model->set_of[code], line->motif.items[column]) &&
                (best == size || own[code] > own[best]))
                best = code;
        line->motif.items[column] = model->set_of[best];
    }
    free(counts);
    return counts != NULL;
}

void abelrun_line_begin(struct line *line, const struct candidate *candidate, uint64_t start,
                        uint64_t letters, uint64_t columns)
{
    const struct alignment *alignment = &candidate->alignment;
    const uint32_t period = alignment->motif.period,
                   first = column_of(alignment->span.from + alignment->diagonal, period);
    line->kind = (abelrun_kind)candidate->kind;
    line->verdict = candidate->verdict;
    line->start = start;
    line->score = 0;
    line->given = candidate->given.motif;
    line->phase = line->given_phase = candidate->given.phase;
    /* A repeat of two copies keeps its own phase where a given motif's would leave it one. */
    uint64_t head = (line->phase + period - first) % period, two = 2 * (uint64_t)period;
    if (candidate->kind == TANDEM && (!line->given || (letters >= two && columns < two + head)))
        line->phase = first;
    line->first_column = (first + period - line->phase) % period;
    line->walk = (struct walk){.column = line->first_column};
    line->next_copy = period;
    line->edits = (struct edit_counts){0};
    line->steps.count = line->letters.count = line->head = line->last_boundary = 0;
    line->motif.count = period;
    if ((line->is_out_of_memory = !ARRAY_RESERVE(&line->motif, period)))
        return;
    memcpy(line->motif.items, alignment->motif.columns + line->phase, period - line->phase);
    memcpy(line->motif.items + period - line->phase, alignment->motif.columns, line->phase);
    if (candidate->kind == TANDEM && candidate->letter_bits)
        line->is_out_of_memory = !choose_letters(line, alignment);
}

/* Errors hide where a repeat ends. So the part of a copy at an end counts as a block if it has the
 * letters of one, or lacks far fewer columns than a copy has edits. */
static bool is_block(const struct line *line, uint64_t letters, uint64_t lacking, uint64_t edits)
{
    const uint64_t period = line->motif.count;
    return letters >= period ||
           (letters &&
            lacking * (uint64_t)TUNING.edits_per_lacking * line->walk.offset <= edits * period);
}

abelrun_run abelrun_line_run(const struct line *line)
{
    const uint64_t period = line->motif.count, length = line->walk.offset, end = line->walk.column;
    const uint64_t edits =
                       line->edits.substitutions + line->edits.insertions + line->edits.deletions,
                   longer = GREATER(length, end - line->first_column);
    const bool has_boundary = end >= period || !line->first_column;
    const uint64_t head = has_boundary ? line->head : length,
                   tail = has_boundary ? length - line->last_boundary : 0;
    const bool head_is_block =
                   is_block(line, head, has_boundary ? line->first_column : period, edits),
               tail_is_block =
                   is_block(line, tail, period - end % period, edits) ||
                   (tail && !line->first_column && end < 2 * period && length >= 2 * period);
    return (abelrun_run){.start = line->start,
                         .end = line->start + length,
                         .copies = end / period - (has_boundary && line->first_column) +
                                   head_is_block + tail_is_block,
                         .score_tenths = in_tenths(line->score - line->end_price),
                         .head = (uint32_t)(head_is_block ? 0 : head),
                         .tail = (uint32_t)(tail_is_block ? 0 : tail),
                         .period = (uint32_t)period,
                         .kind = line->kind,
                         .identity_tenths =
                             (uint16_t)(1000 * (longer - LESSER(edits, longer)) / longer),
                         .strand = (char)(line->given ? line->given->strand : '.'),
                         .verdict = (uint8_t)line->verdict,
                         .motif_number = line->given ? line->given->index + 1 : 0};
}

bool abelrun_line_alignment(struct line *line, abelrun_alignment *alignment)
{
    if (line->is_out_of_memory || !ARRAY_RESERVE(&line->letters, line->letters.count + 1))
        return false;
    line->letters.items[line->letters.count] = '\0';
    *alignment = (abelrun_alignment){line->steps.items, line->steps.count, line->first_column,
                                     line->letters.items};
    return true;
}

void abelrun_line_free(struct line *line)
{
    free(line->motif.items);
    free(line->steps.items);
    free(line->letters.items);
}
