/* Every edit costs the same, so one table of edit distances serves all error levels. Only a band of
 * its diagonals is worked out, which follows the best cell. The best cell of each row says how few
 * edits reach that letter, and that is all that the parse needs to know.
 *
 * A long indel leaves the band behind, and the edits then come as thick as in unrelated letters. So
 * where they do, the last letters are compared with the rest of the motif, in the hope of a jump.
 */
#include "library/loci/aligner.h"

#include "library/kernels/baseline.h"

#define PROBE 32 /* letters that are compared in looking for a jump */
/* The band stays put while its best cell is this near to the centre, so noise does not move it. */
#define BAND_PLAY 2

bool abelrun_profile_reserve(struct profile *profile, size_t length)
{
    size_t each = length + 1 + 2 * (size_t)BAND;
    if (!ARRAY_RESERVE(&profile->room, 2 * each))
        return false;
    profile->edits = profile->room.items + BAND;
    profile->diagonals = profile->edits + each;
    return true;
}

static void restart(struct aligner *aligner, ptrdiff_t at, int32_t edits, int32_t diagonal)
{
    aligner->at = at;
    aligner->last_jump = at * aligner->direction;
    aligner->spacing = 0;
    aligner->edits = edits;
    aligner->diagonal = diagonal;
    /* Only deletions lead anywhere before the first letter. */
    const uint8_t top = BAND_TOP;
    aligner->band = (struct band){
        {[BAND_CENTRE] = top, top - 1, top - 2, top - 3, top - 4, top - 5, top - 6, top - 7}};
}

void abelrun_aligner_start(struct aligner *aligner, ptrdiff_t at)
{
    restart(aligner, at, aligner->profile->edits[at], aligner->profile->diagonals[at]);
    aligner->next_look = aligner->last_jump + PROBE;
}

/* Makes the best cell of the last row BAND_TOP, and the centre if it has strayed. */
static void follow_best(struct aligner *aligner, const struct band *last, uint16_t best)
{
    const sixteen_bytes deletions = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16};
    uint8_t edits = (uint8_t)(best >> 8);
    int offset = offset_of_rank(best & UINT8_MAX);
    sixteen_bytes row = sixteen_at(last->cells) + edits;
    if (abs(offset) > BAND_PLAY) {
        sixteen_bytes padded[] = {
            {0}, row, reduced_bytes((sixteen_bytes){0} + row[BAND - 1], deletions)};
        row = sixteen_at((const uint8_t *)padded + BAND + offset);
        aligner->diagonal += offset * aligner->direction;
    }
    memcpy(aligner->band.cells, &row, sizeof row);
    aligner->edits += edits * aligner->direction;
}

ALWAYS_INLINE void fill_profile(const struct aligner *aligner, const struct block *block,
                                enum direction direction)
{
    for (ptrdiff_t half = 0; half < BAND; half += BAND / 2) {
        eight_shorts bests = eight_at(block->bests + half);
        bests = direction == FORWARDS ? bests : reversed_shorts(bests);
        eight_shorts ranks = bests & UINT8_MAX, offsets = ranks >> 1 ^ -(ranks & 1);
        ptrdiff_t first = aligner->at + (direction == FORWARDS ? half + 1 : -half - BAND / 2);
        store_widened(aligner->profile->edits + first, (bests >> 8) * (int16_t)direction,
                      block->edits);
        store_widened(aligner->profile->diagonals + first, offsets * (int16_t)direction,
                      block->diagonal);
    }
}

void abelrun_aligner_advance(struct aligner *aligner, struct block *block)
{
    const struct motif *motif = aligner->motif;
    const int direction = aligner->direction;
    ptrdiff_t column = (aligner->at + aligner->diagonal) * direction - BAND_CENTRE;
    block->edits = aligner->edits;
    block->diagonal = aligner->diagonal;
    aligner->kernels->align_letters(
        &aligner->band, aligner->letters + aligner->at - (direction == BACKWARDS), direction,
        (direction == FORWARDS ? motif->forwards : motif->backwards) +
            column_of(column, motif->period),
        block->rows, block->bests);
    if (direction == FORWARDS)
        fill_profile(aligner, block, FORWARDS);
    else
        fill_profile(aligner, block, BACKWARDS);
    aligner->at += BAND * direction;
    follow_best(aligner, &block->rows[BAND - 1], block->bests[BAND - 1]);
}

/* The diagonal on which the PROBE letters from `first` on fit best, and how many do. */
static unsigned find_diagonal(const struct aligner *aligner, ptrdiff_t first, int32_t *diagonal)
{
    const struct motif *motif = aligner->motif;
    size_t count = LESSER(motif->period, 2 * (size_t)TUNING.jump_reach);
    ptrdiff_t lowest = *diagonal - (ptrdiff_t)count / 2;
    unsigned most = 0;
    for (size_t done = 0, part; done < count; done += part) {
        uint32_t column = column_of(first + lowest + (ptrdiff_t)done, motif->period);
        part = LESSER(count - done, motif->period - column);
        struct best_shift best = aligner->kernels->find_best_shift(aligner->letters + first,
                                                                   motif->forwards + column, part);
        if (best.matches > most) {
            most = best.matches;
            *diagonal = (int32_t)(lowest + (ptrdiff_t)(done + best.shift));
        }
    }
    return most;
}

bool abelrun_aligner_jump(struct aligner *aligner)
{
    const struct motif *motif = aligner->motif;
    const int32_t *edits = aligner->profile->edits, *diagonals = aligner->profile->diagonals;
    const ptrdiff_t at = aligner->at, direction = aligner->direction;
    if (motif->period <= BAND || at * direction < aligner->next_look ||
        at * direction - aligner->last_jump < PROBE)
        return false;
    /* A look costs in proportion to the period, so those of a long one come further apart. So do
     * those that follow one in vain. */
    ptrdiff_t least_spacing =
        GREATER(BAND, LESSER((ptrdiff_t)motif->period, TUNING.jump_reach) / PROBE);
    if (abs(edits[at] - edits[at - PROBE * direction]) <= PROBE / 3) {
        aligner->spacing = 0;
        return false;
    }
    ptrdiff_t spacing = aligner->spacing =
        GREATER(least_spacing, LESSER(3 * aligner->spacing / 2, 8 * least_spacing));
    aligner->next_look = at * direction + spacing;
    int32_t diagonal = diagonals[at];
    if (find_diagonal(aligner, direction == FORWARDS ? at - PROBE : at, &diagonal) <
        (unsigned)TUNING.probe_matches)
        return false;

    ptrdiff_t reach = LESSER(at * direction - aligner->last_jump, 2 * (PROBE + spacing)), best = at;
    int32_t mismatches = 0, most_saved = TUNING.jump_edits;
    for (ptrdiff_t back = 1; back <= reach; back++) {
        ptrdiff_t from = at - back * direction, letter = from - (direction == BACKWARDS);
        mismatches += !fits(aligner->letters[letter],
                            motif->forwards[column_of(letter + diagonal, motif->period)]);
        int32_t saved = abs(edits[at] - edits[from]) - mismatches;
        if (saved > most_saved) {
            most_saved = saved;
            best = from;
        }
    }
    if (best == at)
        return false;
    int32_t price = jump_edits(diagonal - diagonals[best]);
    restart(aligner, best, edits[best] + price * aligner->direction, diagonal);
    return true;
}

ptrdiff_t abelrun_exact_length(const struct motif *motif, const uint8_t *letters, ptrdiff_t at,
                               int32_t diagonal, enum direction direction, ptrdiff_t most)
{
    ptrdiff_t length = 0;
    for (int run = BAND; run == BAND && length < most; length += run) {
        ptrdiff_t first = direction == FORWARDS ? at + length : at - length - BAND;
        uint32_t misfits = ~fitting_bytes(
            letters + first, motif->forwards + column_of(first + diagonal, motif->period));
        run = direction == FORWARDS ? __builtin_ctz(misfits)
                                    : __builtin_clz(misfits << BAND | 1U << (BAND - 1));
    }
    return LESSER(length, most);
}
