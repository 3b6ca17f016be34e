/* Every edit costs the same, so one table of edit distances serves all error levels. Only a band of
 * its diagonals is worked out, which follows the best cell. The traceback walks the table's rows
 * from the last to the first, and passes each row of matches with one comparison.
 *
 * A long indel leaves the band behind, and the edits then come as thick as in unrelated letters. So
 * where they do, the last letters are compared with the rest of the motif, to find a jump. A jump
 * starts a new table. */
#include "library/loci/explain/aligner.h"

/* Letters that are aligned again after a full table is traced back, since the best path to its end
 * may differ there from the best path that goes on. */
#define OVERLAP (8 * BAND)

/* A cell outside the band is priced as if indels led there. */
ALWAYS_INLINE int32_t edits_to(const struct aligner *aligner, ptrdiff_t position, int32_t diagonal)
{
    if (position == aligner->first.position)
        return aligner->first_edits + abs(diagonal - (int32_t)aligner->first.diagonal);
    size_t row;
    const struct band_block *block = block_before(aligner, position, &row);
    int32_t cell = diagonal - block->diagonal + BAND_CENTRE;
    int32_t nearest = GREATER(0, LESSER(cell, BAND - 1));
    return block->top_edits + BAND_TOP + (int32_t)row + 1 - block->rows[row][nearest] +
           abs(cell - nearest);
}

/* The shift of the cheapest edit, and of equals the first. It is worked out, since a branch would
 * often be mispredicted. */
static int32_t cheapest(int32_t substituted, int32_t inserted, int32_t deleted)
{
    return ((substituted > inserted) | (substituted > deleted)) * (2 * (inserted > deleted) - 1);
}

/* Adds the edits of a block's first `count` letters, from the last on. Returns the diagonal before.
 */
static int32_t trace_block(struct aligner *aligner, ptrdiff_t first, uint32_t count,
                           int32_t diagonal)
{
    size_t unused;
    const struct band_block *block = block_before(aligner, first + 1, &unused);
    const struct motif motif = aligner->traced.motif;
    const int32_t lowest = block->diagonal - BAND_CENTRE;
    const uint8_t *letters = aligner->traced.strand->letters + first,
                  *columns = motif.columns + column_of(first + lowest, motif.period);
    for (int32_t cell = diagonal - lowest;;) {
        const uint8_t *own_columns =
            (uint32_t)cell < BAND ? columns + cell
                                  : motif.columns + column_of(first + lowest + cell, motif.period);
        uint32_t misfits = ~fitting_bytes(letters, own_columns) & ((1U << count) - 1);
        if (!misfits)
            return lowest + cell;
        uint32_t row = 31 - (uint32_t)__builtin_clz(misfits);
        ptrdiff_t at = first + row;
        int32_t shift;
        if (row > 0 && cell > 0 && cell < BAND - 1) {
            const uint8_t *own = (const uint8_t *)block->rows + (size_t)row * BAND + cell;
            shift = cheapest(-own[-BAND], -own[1 - BAND], 1 - own[-1]);
        } else {
            /* Every other step takes a letter, so the limit on deletions makes the walk end. */
            shift = cheapest(edits_to(aligner, at, lowest + cell),
                             edits_to(aligner, at, lowest + cell + 1),
                             cell <= 0 ? INT32_MAX : edits_to(aligner, at + 1, lowest + cell - 1));
        }
        count = row + (shift > 0);
        cell -= shift;
        struct edit edit = {(int32_t)(2 * at + 1 + (shift > 0)), shift};
        aligner->is_out_of_memory |= !ARRAY_PUSH(&aligner->edits, edit);
    }
}

/* The walk takes every match that it meets, and so it may pass the table's first column too early,
 * on this diagonal. The letters before that column are inserted. Adds the edits from the last on.
 */
static bool trace_start(struct aligner *aligner, size_t earlier, ptrdiff_t diagonal)
{
    const struct anchor first = aligner->first;
    const ptrdiff_t offset = first.position + first.diagonal;
    edit_list *edits = &aligner->edits;
    ptrdiff_t at = first.position;
    while (edits->count > earlier &&
           edit_from(edits->items[edits->count - 1]) + diagonal < offset) {
        diagonal += edits->items[--edits->count].shift;
        at = edit_to(edits->items[edits->count]);
    }
    at = GREATER(at, offset - diagonal);
    /* There is room for a jump too. */
    if (!ARRAY_RESERVE(edits, edits->count + (size_t)(at - first.position) + 2))
        return false;
    if (at + diagonal > offset)
        edits->items[edits->count++] = gap_edit(at, at + diagonal - offset);
    while (at-- > first.position)
        edits->items[edits->count++] = letter_edit(at, true);
    return true;
}

/* Adds the table's best path to a cell. */
static void trace_from(struct aligner *aligner, ptrdiff_t at, int32_t diagonal)
{
    edit_list *edits = &aligner->edits;
    size_t earlier = edits->count;
    for (ptrdiff_t count; at > aligner->first.position; at -= count) {
        count = (ptrdiff_t)((size_t)(at - aligner->first.position - 1) % BAND) + 1;
        diagonal = trace_block(aligner, at - count, (uint32_t)count, diagonal);
    }
    aligner->is_out_of_memory |= !trace_start(aligner, earlier, diagonal);
    size_t count = aligner->is_out_of_memory ? earlier : edits->count;
    ARRAY_REVERSE(struct edit, edits->items + earlier, count - earlier);
    for (edits->count = earlier; earlier < count; earlier++)
        append_edit(edits, edits->items[earlier]);
}

static void trace_table(struct aligner *aligner, ptrdiff_t at)
{
    trace_from(aligner, at, best_cell(aligner, at).diagonal);
}

void abelrun_aligner_make_room(struct aligner *aligner)
{
    struct cell cell = best_cell(aligner, aligner->at);
    const ptrdiff_t end = aligner->at - OVERLAP;
    trace_table(aligner, aligner->at);
    for (edit_list *edits = &aligner->edits;
         edits->count && edits->items[edits->count - 1].place >= 2 * end;) {
        struct edit edit = edits->items[--edits->count];
        cell = (struct cell){cell.edits - (takes_letter(edit) ? 1 : abs(edit.shift)),
                             cell.diagonal - edit.shift};
    }
    start_table(aligner, (struct anchor){end, cell.diagonal}, cell.edits);
}

/* The diagonal on which the MOTIF_REACH letters from `first` on fit best. False if too few do. */
static bool find_diagonal(const struct alignment *alignment, ptrdiff_t first, ptrdiff_t reach,
                          int32_t *diagonal)
{
    const struct motif motif = alignment->motif;
    size_t count = LESSER(motif.period, 2 * (size_t)reach);
    ptrdiff_t lowest = *diagonal - (ptrdiff_t)count / 2;
    unsigned most = 0;
    for (size_t done = 0, part; done < count; done += part) {
        uint32_t column = column_of(first + lowest + (ptrdiff_t)done, motif.period);
        part = LESSER(count - done, motif.period - column);
        struct best_shift best = alignment->strand->model->settings->kernels->find_best_shift(
            alignment->strand->letters + first, motif.columns + column, part,
            (unsigned)TUNING.probe_matches);
        if (best.matches > most) {
            most = best.matches;
            *diagonal = (int32_t)(lowest + (ptrdiff_t)(done + best.shift));
        }
    }
    return most > 0;
}

/* A look costs in proportion to the period, so those of a long one come further apart. */
static ptrdiff_t look_spacing(const struct aligner *aligner)
{
    return GREATER(MOTIF_REACH,
                   LESSER((ptrdiff_t)aligner->traced.motif.period, TUNING.jump_reach) / BAND);
}

/* The position from which that diagonal saves most edits, if they pay for a jump; or else `at`. */
static ptrdiff_t jump_position(const struct aligner *aligner, int32_t diagonal)
{
    const struct motif motif = aligner->traced.motif;
    const ptrdiff_t at = aligner->at,
                    lowest = GREATER(aligner->first.position,
                                     at - 2 * (MOTIF_REACH + look_spacing(aligner)));
    ptrdiff_t best = at;
    int32_t edits = best_cell(aligner, at).edits, most_saved = TUNING.jump_edits;
    uint32_t column = column_of(at + diagonal, motif.period);
    for (ptrdiff_t from = at - 1; from >= lowest; from--) {
        column = (column ? column : motif.period) - 1;
        edits -= !fits(aligner->traced.strand->letters[from], motif.columns[column]);
        int32_t saved = edits - best_cell(aligner, from).edits;
        best = saved > most_saved ? from : best;
        most_saved = GREATER(most_saved, saved);
    }
    return best;
}

bool abelrun_aligner_jump(struct aligner *aligner, int64_t most, int64_t edit_price)
{
    const ptrdiff_t at = aligner->at;
    struct cell last = best_cell(aligner, at);
    if (last.edits - best_cell(aligner, at - MOTIF_REACH).edits <= MOTIF_REACH / TUNING.lost_share)
        return false;
    const ptrdiff_t reach = LESSER(
        TUNING.jump_reach, (most / edit_price + BAND - TUNING.jump_edits) * TUNING.jump_columns);
    aligner->next_look = at + look_spacing(aligner);
    int32_t diagonal = last.diagonal;
    ptrdiff_t from = find_diagonal(&aligner->traced, at - MOTIF_REACH, reach, &diagonal)
                         ? jump_position(aligner, diagonal)
                         : at;
    struct cell before = best_cell(aligner, from);
    if (from == at || diagonal == before.diagonal)
        return false;
    trace_table(aligner, from);
    if (!aligner->is_out_of_memory)
        append_edit(&aligner->edits, gap_edit(from, diagonal - before.diagonal));
    start_table(aligner, (struct anchor){from, diagonal},
                before.edits + gap_weight(diagonal - before.diagonal));
    aligner->next_look = GREATER(aligner->next_look, at + look_spacing(aligner) / 2);
    return true;
}

bool abelrun_aligner_finish(struct aligner *aligner, ptrdiff_t end)
{
    while (aligner->at < end) {
        aligner_prepare(aligner, TUNING.jump_reach, 1);
        aligner_advance(aligner, NULL, 0);
    }
    if (end > aligner->first.position && best_cell(aligner, end).edits > aligner->first_edits)
        trace_table(aligner, end);
    edit_list *edits = &aligner->edits;
    while (edits->count && edits->items[edits->count - 1].place >= 2 * end)
        edits->count--;
    return !aligner->is_out_of_memory && alignment_end(&aligner->traced, end, edits);
}

/* The position near the table's end at which the fewest edits reach an offset. Of equals it is the
 * one with the fewest indels. A path has at least as many edits as its diagonal has moved. */
static struct copy_end best_end(const struct aligner *aligner, ptrdiff_t offset, ptrdiff_t limit,
                                int32_t most_edits)
{
    const ptrdiff_t expected = offset - aligner->band.diagonal,
                    straight = offset - aligner->first.diagonal,
                    moves = most_edits - aligner->first_edits;
    const ptrdiff_t first = GREATER(GREATER(aligner->first.position + 1, straight - moves),
                                    LESSER(limit, expected) - BAND_CENTRE),
                    last = LESSER(LESSER(LESSER(aligner->at, limit), straight + moves),
                                  expected + BAND_CENTRE);
    int64_t least = INT64_MAX;
    for (ptrdiff_t at = first; at <= last; at++)
        least =
            LESSER(least, (int64_t)edits_to(aligner, at, (int32_t)(offset - at)) << 32 |
                              llabs(offset - at - aligner->traced.diagonal) << 8 | (at - first));
    return least >> 32 > most_edits
               ? (struct copy_end){0}
               : (struct copy_end){first + (least & 0xff), (int32_t)(least >> 32)};
}

struct copy_end abelrun_aligner_reach_copy(struct aligner *aligner, ptrdiff_t limit,
                                           int32_t most_edits)
{
    const ptrdiff_t period = aligner->traced.motif.period;
    limit = LESSER(limit, aligner->at + 2 * period);
    while (aligner->at < limit && aligner->at + aligner->band.diagonal < period + BAND / 4) {
        /* Near the end, a jump would be to the next copy. */
        if (aligner->at + aligner->band.diagonal > period - MOTIF_REACH)
            aligner_forbid_jumps(aligner);
        aligner_prepare(aligner, period, TUNING.jump_columns * 2);
        aligner_advance(aligner, NULL, 0);
        if (aligner->band.top_edits >
            most_edits * (aligner->at - aligner->traced.span.from) / period + BAND)
            return (struct copy_end){0};
    }
    return best_end(aligner, period, limit, most_edits);
}

bool abelrun_aligner_finish_copy(struct aligner *aligner, ptrdiff_t end)
{
    const ptrdiff_t period = aligner->traced.motif.period;
    trace_from(aligner, end, (int32_t)(period - end));
    aligner->is_out_of_memory |= !alignment_end(&aligner->traced, end, &aligner->edits);
    return !aligner->is_out_of_memory && abelrun_stays_in_one_copy(&aligner->traced, period);
}
