/* Aligns letters from an anchor on to a motif that repeats without end, with the fewest edits. */
#ifndef ABELRUN_LOCI_ALIGNER_H
#define ABELRUN_LOCI_ALIGNER_H

#include "library/loci/model/alignment.h"

/* When the table has this many blocks it is traced back, so that it stays in the cache. */
#define TABLE_BLOCKS 128

struct aligner {
    struct alignment traced; /* up to where the table starts */
    edit_list edits;
    bool is_out_of_memory, may_jump;

    /* The table. */
    struct anchor first;
    int32_t first_edits;
    ptrdiff_t at; /* the letters before this are in it */
    struct band band;
    ptrdiff_t next_look; /* for a jump */
    struct band_block blocks[TABLE_BLOCKS];
};

ALWAYS_INLINE void start_table(struct aligner *aligner, struct anchor anchor, int32_t edits)
{
    /* Only deletions lead anywhere before the first letter. */
    const uint8_t top = BAND_TOP;
    aligner->band.row = (band_row){
        0, 0, 0, 0, 0, 0, 0, 0, top, top - 1, top - 2, top - 3, top - 4, top - 5, top - 6, top - 7};
    aligner->band.top_edits = aligner->first_edits = edits;
    aligner->band.diagonal = (int32_t)anchor.diagonal;
    aligner->first = anchor;
    aligner->at = anchor.position;
    aligner->next_look = aligner->may_jump ? anchor.position + MOTIF_REACH : PTRDIFF_MAX;
}

ALWAYS_INLINE void aligner_start(struct aligner *aligner, const struct strand *strand,
                                 struct motif motif, struct anchor anchor)
{
    aligner->traced = (struct alignment){strand, motif, {anchor.position}, anchor.diagonal};
    aligner->edits.count = 0;
    aligner->is_out_of_memory = false;
    aligner->may_jump = motif.period > BAND; /* the band has every column of a shorter one */
    aligner->band.is_dna = strand->model->settings->alphabet.is_dna;
    start_table(aligner, anchor, 0);
}

static inline void aligner_forbid_jumps(struct aligner *aligner)
{
    aligner->may_jump = false;
    aligner->next_look = PTRDIFF_MAX;
}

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

bool abelrun_aligner_jump(struct aligner *aligner, int64_t most, int64_t edit_price);
void abelrun_aligner_make_room(struct aligner *aligner);

/* Call this between two steps. It may go some letters back: to make room, or to jump where the
 * letters fit much better elsewhere in the motif. A jump may cost so much more than a band's width
 * of edits, at this price for each. True if it jumped. */
ALWAYS_INLINE bool aligner_prepare(struct aligner *aligner, int64_t most, int64_t edit_price)
{
    if (aligner->at >= aligner->next_look && abelrun_aligner_jump(aligner, most, edit_price))
        return true;
    if (aligner->at - aligner->first.position == TABLE_BLOCKS * BAND)
        abelrun_aligner_make_room(aligner);
    return false;
}

/* Completes `traced` up to a position, aligning more letters if need be. Its gaps stand as far left
 * as they can. False if out of memory, now or since the start. */
bool abelrun_aligner_finish(struct aligner *aligner, ptrdiff_t end);

/* Where a copy ends, or 0; and its edits. */
struct copy_end {
    ptrdiff_t position;
    int32_t edits;
};

/* Aligns one whole copy of the motif, from its first column, which may start or end with a gap. It
 * has no end if the letters up to `limit` hold no such path with so few edits, about evenly spread.
 */
struct copy_end abelrun_aligner_reach_copy(struct aligner *aligner, ptrdiff_t limit,
                                           int32_t most_edits);
/* Completes `traced` as that copy. False if out of memory, or if a jump leaves the copy. */
bool abelrun_aligner_finish_copy(struct aligner *aligner, ptrdiff_t end);

#endif
