/* The aligner's rows are kept, and walked back from the best cell of the last. A jump starts a new
 * table, so the one before it is walked back at once. */
#include "library/loci/traceback.h"

/* The table of the letters from `first` on. */
struct table {
    const struct block *blocks;
    ptrdiff_t first;
    int32_t edits, diagonal; /* at `first` */
};

static const struct block *block_of(const struct table *table, ptrdiff_t position)
{
    return &table->blocks[(size_t)(position - table->first - 1) / BAND];
}

/* A cell outside the band is priced as if indels led there. */
ALWAYS_INLINE int32_t edits_to(const struct table *table, ptrdiff_t position, int32_t diagonal)
{
    if (position == table->first)
        return table->edits + abs(diagonal - table->diagonal);
    const struct block *block = block_of(table, position);
    const struct band *row = &block->rows[(size_t)(position - table->first - 1) % BAND];
    int32_t cell = diagonal - block->diagonal + BAND_CENTRE;
    int32_t nearest = GREATER(0, LESSER(cell, BAND - 1));
    return block->edits + BAND_TOP - row->cells[nearest] + abs(cell - nearest);
}

static bool walk_back(struct traceback *traceback, const struct table *table,
                      const struct aligner *aligner, ptrdiff_t at, int32_t diagonal)
{
    const struct motif *motif = aligner->motif;
    size_t first_edit = traceback->edits.count;
    diagonal = at == table->first ? table->diagonal : diagonal;
    for (;;) {
        at -= abelrun_exact_length(motif, aligner->letters, at, diagonal, BACKWARDS,
                                   at - table->first);
        if (at == table->first && diagonal <= table->diagonal)
            break;
        struct edit edit = {at, diagonal - 1, DELETION};
        if (at > table->first) {
            int32_t substituted = edits_to(table, at - 1, diagonal);
            int32_t inserted = edits_to(table, at - 1, diagonal + 1);
            /* Every other step takes a letter, so this limit makes the walk end. */
            bool is_past_band = diagonal <= block_of(table, at)->diagonal - BAND_CENTRE;
            int32_t deleted = is_past_band ? INT32_MAX : edits_to(table, at, diagonal - 1);
            if (substituted <= LESSER(inserted, deleted))
                edit = (struct edit){at - 1, diagonal, SUBSTITUTION};
            else if (inserted <= deleted)
                edit = (struct edit){at - 1, diagonal + 1, INSERTION};
        }
        if (!ARRAY_PUSH(&traceback->edits, edit))
            return false;
        at = edit.position;
        diagonal = edit.diagonal;
    }
    if (traceback->edits.count)
        ARRAY_REVERSE(struct edit, traceback->edits.items + first_edit,
                      traceback->edits.count - first_edit);
    return true;
}

bool abelrun_traceback(struct traceback *traceback, const struct kernels *kernels,
                       const struct motif *motif, const uint8_t *letters, ptrdiff_t length,
                       uint32_t column)
{
    if (!abelrun_profile_reserve(&traceback->profile, (size_t)length) ||
        !ARRAY_RESERVE(&traceback->blocks, (size_t)length / BAND + 1))
        return false;
    const struct profile *profile = &traceback->profile;
    profile->edits[0] = 0;
    profile->diagonals[0] = (int32_t)column;
    traceback->edits.count = 0;
    struct aligner aligner = {kernels, motif, letters, profile, FORWARDS};
    abelrun_aligner_start(&aligner, 0);
    struct table table = {traceback->blocks.items, 0, 0, aligner.diagonal};
    for (struct block *block = traceback->blocks.items; aligner.at < length; block++) {
        abelrun_aligner_advance(&aligner, block);
        if (aligner.at >= length || !abelrun_aligner_jump(&aligner))
            continue;
        struct edit jump = {aligner.at, profile->diagonals[aligner.at], JUMP};
        if (!walk_back(traceback, &table, &aligner, aligner.at, jump.diagonal) ||
            !ARRAY_PUSH(&traceback->edits, jump))
            return false;
        table =
            (struct table){traceback->blocks.items, aligner.at, aligner.edits, aligner.diagonal};
        block = traceback->blocks.items - 1;
    }
    bool ends_as_wished =
        traceback->has_wish && length > table.first &&
        edits_to(&table, length, traceback->wished_diagonal) <= profile->edits[length];
    traceback->last_diagonal =
        ends_as_wished ? traceback->wished_diagonal : profile->diagonals[length];
    return walk_back(traceback, &table, &aligner, length, traceback->last_diagonal);
}

void abelrun_traceback_free(struct traceback *traceback)
{
    free(traceback->edits.items);
    free(traceback->profile.room.items);
    free(traceback->blocks.items);
}
