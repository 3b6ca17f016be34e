/* Every edit costs the same, so one table of edit distances serves all error levels. Only a band of
 * its diagonals is worked out, which follows the best cell. The best cell of each row says how few
 * edits reach that letter, and that is all that the parse needs to know.
 *
 * A long indel leaves the band behind, and the edits then come as thick as in unrelated letters. So
 * where they do, the last letters are compared with the rest of the motif, in the hope of a jump.
 */
#include "library/loci/aligner.h"

bool abelrun_profile_reserve(struct profile *profile, size_t length)
{
    size_t each = length + 1 + 2 * (size_t)BAND;
    if (!ARRAY_RESERVE(&profile->room, 2 * each))
        return false;
    profile->edits = profile->room.items + BAND;
    profile->diagonals = profile->edits + each;
    return true;
}

/* The diagonal on which the JUMP_PROBE letters from `first` on fit best. False if too few do. */
static bool find_diagonal(const struct aligner *aligner, ptrdiff_t first, int32_t *diagonal)
{
    const struct motif *motif = aligner->motif;
    size_t count = LESSER(motif->period, 2 * (size_t)TUNING.jump_reach);
    ptrdiff_t lowest = *diagonal - (ptrdiff_t)count / 2;
    unsigned most = 0;
    for (size_t done = 0, part; done < count; done += part) {
        uint32_t column = column_of(first + lowest + (ptrdiff_t)done, motif->period);
        part = LESSER(count - done, motif->period - column);
        struct best_shift best = aligner->kernels->find_best_shift(aligner->banded.letters + first,
                                                                   motif->forwards + column, part,
                                                                   (unsigned)TUNING.probe_matches);
        if (best.matches > most) {
            most = best.matches;
            *diagonal = (int32_t)(lowest + (ptrdiff_t)(done + best.shift));
        }
    }
    return most > 0;
}

bool abelrun_aligner_jump(struct aligner *aligner)
{
    const struct motif *motif = aligner->motif;
    const int32_t *edits = aligner->banded.edits, *diagonals = aligner->banded.diagonals;
    const ptrdiff_t at = aligner->banded.at, direction = aligner->banded.direction;
    /* A look costs in proportion to the period, so those of a long one come further apart. So do
     * those that follow one in vain. */
    ptrdiff_t least_spacing =
        GREATER(BAND, LESSER((ptrdiff_t)motif->period, TUNING.jump_reach) / JUMP_PROBE);
    ptrdiff_t spacing = aligner->spacing =
        GREATER(least_spacing, LESSER(3 * aligner->spacing / 2, 8 * least_spacing));
    aligner->next_look = at * direction + spacing;
    int32_t diagonal = diagonals[at];
    if (!find_diagonal(aligner, direction == FORWARDS ? at - JUMP_PROBE : at, &diagonal))
        return false;

    ptrdiff_t reach = LESSER(at * direction - aligner->last_jump, 2 * (JUMP_PROBE + spacing)),
              best = at;
    int32_t mismatches = 0, most_saved = TUNING.jump_edits;
    const uint8_t *columns = direction == FORWARDS ? motif->backwards : motif->forwards;
    uint32_t column = column_of(-(at + diagonal) * direction, motif->period);
    for (ptrdiff_t back = 1; back <= reach; back++) {
        ptrdiff_t from = at - back * direction, letter = from - (direction == BACKWARDS);
        mismatches += !fits(aligner->banded.letters[letter], columns[column]);
        column = column + 1 < motif->period ? column + 1 : 0;
        int32_t saved = abs(edits[at] - edits[from]) - mismatches;
        if (saved > most_saved) {
            most_saved = saved;
            best = from;
        }
    }
    if (best == at)
        return false;
    int32_t price = jump_edits(diagonal - diagonals[best]);
    aligner_restart(aligner, best, edits[best] + price * (int32_t)direction, diagonal);
    return true;
}
