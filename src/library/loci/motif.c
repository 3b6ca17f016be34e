#include "library/loci/motif.h"

#include "library/common/words.h"

bool abelrun_motif_set(motif_letters *motif, const uint8_t *first, ptrdiff_t step, size_t count)
{
    if (!ARRAY_RESERVE(motif, count + ALIGNER_LOOKAHEAD))
        return false;
    uint8_t *letters = motif->items;
    if (step == 1)
        memcpy(letters, first, count);
    for (size_t i = 0; step != 1 && i < count; i++)
        letters[i] = *(first - i);
    for (uint8_t *outside = letters;
         (outside = memchr(outside, OUTSIDE, count - (size_t)(outside - letters)));)
        *outside = 1;
    count = motif->count = abelrun_primitive_length(letters, count);
    for (size_t i = 0; i < ALIGNER_LOOKAHEAD; i++)
        letters[count + i] = letters[i];
    return true;
}

/* The index of the first of the largest, which may be 0 for none. */
static uint8_t winner(const uint32_t *votes, unsigned letters, uint32_t *total)
{
    uint8_t best = 1;
    *total = 0;
    for (unsigned letter = 1; letter <= letters; letter++) {
        *total += votes[letter];
        best = votes[letter] > votes[best] ? (uint8_t)letter : best;
    }
    return best;
}

/* How many offsets below `end` are in this column. */
static uint64_t visits(uint64_t end, size_t column, size_t period)
{
    return end / period + (column < end % period);
}

bool abelrun_motif_revise(motif_letters *motif, const edit_list *edits, uint64_t from, uint64_t to,
                          unsigned alphabet_size, struct ballot *ballot, bool *changed)
{
    size_t period = motif->count, width = 2 * ((size_t)alphabet_size + 1);
    *changed = false;
    if (edits->count < 2 || to < from + 5 * period / 2)
        return true;
    if (!ARRAY_RESERVE(&ballot->votes, period * width) ||
        !ARRAY_RESERVE(&ballot->revised, 2 * period))
        return false;

    /* For each column: deletions, then substitutions by letter; unused, then insertions by letter.
     */
    uint32_t *votes = memset(ballot->votes.items, 0, period * width * sizeof *votes);
    for (const struct edit *edit = edits->items; edit < edits->items + edits->count; edit++) {
        if (edit->offset >= to)
            continue;
        if (edit->kind != DELETION)
            votes[edit->column * width + (edit->kind == INSERTION) * width / 2 + edit->letter]++;
        for (size_t i = 0; edit->kind == DELETION && i < edit->length; i++)
            votes[(edit->column + i) % period * width]++;
    }

    uint8_t *revised = ballot->revised.items;
    size_t count = 0;
    for (size_t column = 0; column < period; column++, votes += width) {
        uint64_t copies = visits(to, column, period) - visits(from, column, period);
        uint32_t changes, insertions, deletions = votes[0];
        uint8_t inserted = winner(votes + width / 2, alphabet_size, &insertions);
        uint8_t other = winner(votes, alphabet_size, &changes);
        if (2 * (uint64_t)insertions > copies)
            revised[count++] = inserted;
        if (2 * (uint64_t)deletions <= copies)
            revised[count++] = (uint64_t)votes[other] + changes + deletions > copies
                                   ? other
                                   : motif->items[column];
    }
    *changed = count > 0 && (count != period || memcmp(revised, motif->items, count) != 0);
    return !*changed || abelrun_motif_set(motif, revised, 1, count);
}
