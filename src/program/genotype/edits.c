/* Ukkonen's algorithm. Wave d holds, for each diagonal, how far into the first word d edits reach.
 * So the time goes with the square of the edits, and accurate reads cost little more than memcmp().
 * The aligner of loci does not serve here: it repeats its motif without end, and may skip a word's
 * ends. */
#include "program/genotype/edits.h"

#include <htslib/hts_endian.h>

/* These take 32 MiB, and are enough for 200 kb with 5% errors in each word. */
#define MOST_CELLS ((size_t)1 << 23)
/* Cells on each side of a wave, which spare the next one a test of its ends. */
#define GUARD ((ptrdiff_t)2)
#define UNREACHED (INT32_MIN / 2)

struct wave {
    ptrdiff_t low, high; /* diagonals: the place in the second word less that in the first */
    size_t first_cell;
};

static ptrdiff_t reach_in(const struct word_aligner *aligner, const struct wave *wave,
                          ptrdiff_t diagonal)
{
    return diagonal < wave->low || diagonal > wave->high
               ? UNREACHED
               : aligner->furthest.items[wave->first_cell + (size_t)(diagonal - wave->low)];
}

static ptrdiff_t pass_matches(const char *one, const char *other, ptrdiff_t most)
{
    ptrdiff_t count = 0;
    for (; count + 8 <= most; count += 8) {
        const uint64_t different =
            le_to_u64((const uint8_t *)one + count) ^ le_to_u64((const uint8_t *)other + count);
        if (different)
            return count + __builtin_ctzll(different) / 8;
    }
    while (count < most && one[count] == other[count])
        count++;
    return count;
}

static void fill_wave(struct word_aligner *aligner, const struct wave *wave, struct letters from,
                      struct letters to)
{
    int32_t *cells = aligner->furthest.items + wave->first_cell;
    const ptrdiff_t count = wave->high - wave->low + 1;
    cells[-2] = cells[-1] = cells[count] = cells[count + 1] = UNREACHED;
    if (wave == aligner->waves.items) {
        *cells = (int32_t)pass_matches(from.text, to.text, (ptrdiff_t)LESSER(from.count, to.count));
        return;
    }
    const int32_t *before =
        aligner->furthest.items + wave[-1].first_cell + (wave->low - wave[-1].low);
    for (ptrdiff_t i = 0, diagonal = wave->low; i < count; i++, diagonal++) {
        const ptrdiff_t end = LESSER((ptrdiff_t)from.count, (ptrdiff_t)to.count - diagonal),
                        reached = GREATER(GREATER(before[i], before[i + 1]) + 1, before[i - 1]),
                        at = LESSER(reached, end);
        cells[i] =
            (int32_t)(at + pass_matches(from.text + at, to.text + (at + diagonal), end - at));
    }
}

/* False if it takes too many cells, or memory runs out. */
static bool fill_waves(struct word_aligner *aligner, struct letters from, struct letters to)
{
    const ptrdiff_t last = (ptrdiff_t)to.count - (ptrdiff_t)from.count;
    /* Indels stray from the diagonals of the two ends as a random walk does. */
    const ptrdiff_t spare = 12 + (ptrdiff_t)(sqrt((double)from.count) / 3);
    const ptrdiff_t low = GREATER(LESSER(last, 0) - spare, -(ptrdiff_t)from.count),
                    high = LESSER(GREATER(last, 0) + spare, (ptrdiff_t)to.count);
    aligner->waves.count = aligner->furthest.count = 0;
    for (ptrdiff_t edits = 0;; edits++) {
        const struct wave wave = {GREATER(low, -edits), LESSER(high, edits),
                                  aligner->furthest.count + GUARD};
        aligner->furthest.count += (size_t)(wave.high - wave.low + 1 + 2 * GUARD);
        aligner->cells += (size_t)(wave.high - wave.low + 1);
        if (aligner->furthest.count > MOST_CELLS ||
            !note_memory(&aligner->is_out_of_memory,
                         ARRAY_RESERVE(&aligner->furthest, aligner->furthest.count) &&
                             ARRAY_PUSH(&aligner->waves, wave)))
            return false;
        fill_wave(aligner, &aligner->waves.items[edits], from, to);
        if (reach_in(aligner, &wave, last) == (ptrdiff_t)from.count)
            return true;
    }
}

/* A gap goes on wherever it can, so that a lost copy is one change and not three. */
static bool trace_back(const struct word_aligner *aligner, struct letters from, struct letters to,
                       change_list *changes)
{
    ptrdiff_t i = (ptrdiff_t)from.count, j = (ptrdiff_t)to.count;
    struct change *gap = NULL;
    for (const struct wave *wave = aligner->waves.items + aligner->waves.count - 1;
         wave > aligner->waves.items;) {
        const bool can_remove = i && reach_in(aligner, wave - 1, j - i + 1) >= i - 1,
                   can_add = j && reach_in(aligner, wave - 1, j - i - 1) >= i;
        struct change change = {0};
        if (gap && gap->removed && can_remove) {
            gap->at = (size_t)--i;
            gap->removed++;
        } else if (gap && gap->added.count && can_add) {
            gap->added = (struct letters){to.text + --j, gap->added.count + 1};
        } else if (i && j && from.text[i - 1] == to.text[j - 1]) {
            i--, j--;
            gap = NULL;
            continue;
        } else {
            const bool changes_letter = i && j && reach_in(aligner, wave - 1, j - i) >= i - 1;
            change.removed = changes_letter || can_remove;
            change.added.count = changes_letter || !can_remove;
            change.at = (size_t)(i -= (ptrdiff_t)change.removed);
            change.added.text = to.text + (j -= (ptrdiff_t)change.added.count);
            if (!ARRAY_PUSH(changes, change))
                return false;
            gap = changes_letter ? NULL : &changes->items[changes->count - 1];
        }
        wave--;
    }
    return true;
}

size_t count_edits(struct word_aligner *aligner, struct letters from, struct letters to,
                   change_list *changes)
{
    if (changes)
        changes->count = 0;
    if (same_letters(from, to))
        return 0;
    if (GREATER(from.count, to.count) > INT32_MAX / 2 || !fill_waves(aligner, from, to))
        return GREATER(from.count, to.count);
    note_memory(&aligner->is_out_of_memory, !changes || trace_back(aligner, from, to, changes));
    return aligner->waves.count - 1;
}

void word_aligner_release(struct word_aligner *aligner)
{
    free(aligner->furthest.items);
    free(aligner->waves.items);
}
