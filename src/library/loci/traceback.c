/* The aligner's rows are kept, and walked back from the best cell of the last. A jump starts a new
 * table, so the one before it is walked back at once. */
#include "library/loci/traceback.h"

/* The table of the letters from `first` on. */
struct table {
    const struct band_block *blocks;
    const struct motif *motif;
    const uint8_t *letters;
    ptrdiff_t first;
    int32_t edits, diagonal; /* at `first` */
};

static const struct band_block *block_of(const struct table *table, ptrdiff_t position)
{
    return &table->blocks[(size_t)(position - table->first - 1) / BAND];
}

/* A cell outside the band is priced as if indels led there. */
static int32_t edits_to(const struct table *table, ptrdiff_t position, int32_t diagonal)
{
    if (position == table->first)
        return table->edits + abs(diagonal - table->diagonal);
    const struct band_block *block = block_of(table, position);
    int32_t row = (int32_t)((size_t)(position - table->first - 1) % BAND);
    int32_t cell = diagonal - block->diagonal + BAND_CENTRE;
    int32_t nearest = GREATER(0, LESSER(cell, BAND - 1));
    return block->top_edits + BAND_TOP + row + 1 - block->rows[row][nearest] + abs(cell - nearest);
}

/* Of equals, the first. It is worked out, since a branch would often be mispredicted. */
static enum edit_kind cheapest(int32_t substituted, int32_t inserted, int32_t deleted)
{
    return (enum edit_kind)(((substituted > inserted) | (substituted > deleted))
                            << (inserted > deleted));
}

/* The edit that leads to a cell at the edge of its block, or outside. */
static enum edit_kind edit_at_edge(const struct table *table, ptrdiff_t at, int32_t diagonal,
                                   int32_t cell)
{
    /* Every other step takes a letter, so the limit on deletions makes the walk end. */
    return cheapest(edits_to(table, at - 1, diagonal), edits_to(table, at - 1, diagonal + 1),
                    cell <= 0 ? INT32_MAX : edits_to(table, at, diagonal - 1));
}

/* Adds the edits of a block's first `count` letters, from the last on. The diagonal follows them.
 */
static bool walk_block(struct traceback *traceback, const struct table *table, ptrdiff_t first,
                       uint32_t count, int32_t *diagonal)
{
    const struct band_block *block = block_of(table, first + 1);
    const struct motif *motif = table->motif;
    const int32_t lowest = block->diagonal - BAND_CENTRE;
    const uint8_t *columns = motif->forwards + column_of(first + lowest, motif->period);
    for (int32_t cell = *diagonal - lowest;;) {
        const uint8_t *own_columns =
            (uint32_t)cell < BAND
                ? columns + cell
                : motif->forwards + column_of(first + lowest + cell, motif->period);
        uint32_t misfits =
            ~fitting_bytes(table->letters + first, own_columns) & ((1U << count) - 1);
        if (!misfits) {
            *diagonal = lowest + cell;
            return true;
        }
        uint32_t row = 31 - (uint32_t)__builtin_clz(misfits);
        enum edit_kind kind;
        if (row > 0 && cell > 0 && cell < BAND - 1) {
            const uint8_t *own = (const uint8_t *)block->rows + (size_t)row * BAND + cell;
            kind = cheapest(-own[-BAND], -own[1 - BAND], 1 - own[-1]);
        } else {
            kind = edit_at_edge(table, first + row + 1, lowest + cell, cell);
        }
        count = row + (kind == DELETION);
        cell += (kind == INSERTION) - (kind == DELETION);
        if (!ARRAY_PUSH(&traceback->edits, ((struct edit){first + count, lowest + cell, kind})))
            return false;
    }
}

static bool walk_back(struct traceback *traceback, const struct table *table, ptrdiff_t at,
                      int32_t diagonal)
{
    size_t first_edit = traceback->edits.count;
    diagonal = at == table->first ? table->diagonal : diagonal;
    for (ptrdiff_t count; at > table->first; at -= count) {
        count = (ptrdiff_t)((size_t)(at - table->first - 1) % BAND) + 1;
        if (!walk_block(traceback, table, at - count, (uint32_t)count, &diagonal))
            return false;
    }
    while (diagonal-- > table->diagonal)
        if (!ARRAY_PUSH(&traceback->edits, ((struct edit){at, diagonal, DELETION})))
            return false;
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
    traceback->edits.count = 0;
    struct aligner aligner;
    const struct banded *banded = &aligner.banded;
    aligner_start(&aligner, kernels, motif, letters, profile, (struct anchor){0, (int32_t)column},
                  FORWARDS);
    struct table table = {traceback->blocks.items, motif, letters, 0, 0, banded->diagonal};
    for (struct band_block *block = traceback->blocks.items; banded->at < length; block++) {
        block->top_edits = banded->top_edits;
        block->diagonal = banded->diagonal;
        aligner_advance(&aligner, FORWARDS, block->rows, NULL, 0);
        if (banded->at >= length || !is_lost(&aligner, FORWARDS) || !abelrun_aligner_jump(&aligner))
            continue;
        struct edit jump = {banded->at, profile->diagonals[banded->at], JUMP};
        if (!walk_back(traceback, &table, banded->at, jump.diagonal) ||
            !ARRAY_PUSH(&traceback->edits, jump))
            return false;
        table = (struct table){traceback->blocks.items, motif,           letters, banded->at,
                               banded->top_edits,       banded->diagonal};
        block = traceback->blocks.items - 1;
    }
    bool ends_as_wished =
        traceback->has_wish && length > table.first &&
        edits_to(&table, length, traceback->wished_diagonal) <= profile->edits[length];
    traceback->last_diagonal =
        ends_as_wished ? traceback->wished_diagonal : profile->diagonals[length];
    return walk_back(traceback, &table, length, traceback->last_diagonal);
}

void abelrun_traceback_free(struct traceback *traceback)
{
    free(traceback->edits.items);
    free(traceback->profile.room.items);
    free(traceback->blocks.items);
}
