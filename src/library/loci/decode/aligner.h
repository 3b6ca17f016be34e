/* Aligns letters from an anchor on to a motif that repeats without end, with the fewest edits. */
#ifndef ABELRUN_LOCI_ALIGNER_H
#define ABELRUN_LOCI_ALIGNER_H

#include "library/loci/model/alignment.h"

/* When the table has this many blocks it is traced back, so that it stays in the cache. */
#define TABLE_BLOCKS 128

struct aligner {
    struct alignment traced; /* up to where the table starts */
    edit_list edits;
    bool is_out_of_memory;

    /* The table. */
    struct anchor first;
    int32_t first_edits;
    ptrdiff_t at; /* the letters before this are in it */
    struct band band;
    ptrdiff_t next_look; /* for a jump */
    struct band_block blocks[TABLE_BLOCKS];
};

void abelrun_aligner_start(struct aligner *aligner, const struct strand *strand, struct motif motif,
                           struct anchor anchor);

/* Of the letter before a position. */
static inline const struct band_block *block_before(const struct aligner *aligner,
                                                    ptrdiff_t position, size_t *row)
{
    size_t index = (size_t)(position - aligner->first.position - 1);
    *row = index % BAND;
    return &aligner->blocks[index / BAND];
}

/* The fewest edits that reach a position in the table, and the diagonal that they reach it on. */
struct cell {
    int32_t edits, diagonal;
};

static inline struct cell best_cell(const struct aligner *aligner, ptrdiff_t position)
{
    if (position == aligner->first.position)
        return (struct cell){aligner->first_edits, (int32_t)aligner->first.diagonal};
    size_t row;
    const struct band_block *block = block_before(aligner, position, &row);
    return (struct cell){block->top_edits + block->edits[row],
                         block->diagonal + block->offsets[row]};
}

/* Takes BAND letters. Returns what the first `priced` of them gain, unless that is 0. */
ALWAYS_INLINE struct gains aligner_advance(struct aligner *aligner,
                                           const struct block_prices *prices, size_t priced)
{
    const struct strand *strand = aligner->traced.strand;
    const struct motif motif = aligner->traced.motif;
    const ptrdiff_t at = aligner->at;
    aligner->at += BAND;
    return strand->model->settings->kernels->align_letters(
        &aligner->band, strand->letters + at,
        motif.columns + column_of(at + aligner->band.diagonal - BAND_CENTRE, motif.period),
        &aligner->blocks[(size_t)(at - aligner->first.position) / BAND], prices, priced);
}

bool abelrun_aligner_jump(struct aligner *aligner, int64_t most_edits);
void abelrun_aligner_make_room(struct aligner *aligner);

/* Call this between two steps. It may go some letters back: to make room, or to
 * jump where the letters fit much better elsewhere in the motif. A jump may count as so many edits.
 * True if it jumped. */
ALWAYS_INLINE bool aligner_prepare(struct aligner *aligner, int64_t most_edits)
{
    if (aligner->at >= aligner->next_look && abelrun_aligner_jump(aligner, most_edits))
        return true;
    if (aligner->at - aligner->first.position == TABLE_BLOCKS * BAND)
        abelrun_aligner_make_room(aligner);
    return false;
}

/* Completes `traced` up to a position, aligning more letters if need be. Its gaps stand as far left
 * as they can. False if out of memory, now or since the start. */
bool abelrun_aligner_finish(struct aligner *aligner, ptrdiff_t end);

#endif
