/* A segment's bases and motifs as the columns of an alignment, and one letter's step along them. */
#ifndef ABELRUN_ALLELES_COLUMNS_H
#define ABELRUN_ALLELES_COLUMNS_H

#include "library/alleles/segment.h"

/* Scores are in sixteenths of a bit. */
#define UNIT 16
#define MATCH (2 * UNIT)
/* An error costs about what it does in a locus of 5% errors. */
#define MISMATCH (-5 * UNIT)
#define INDEL (-6 * UNIT)
/* An inserted letter earns this if it repeats those before it. So a motif that nothing has goes
 * where its place says. A flank draws it away only with about 20 bases of it. */
#define ECHO_GAIN (9 * UNIT / 8)

/* A cell is its score times this, plus the letter at which its path entered the segment. So of
 * equal paths the one that entered later wins. */
#define SCALE ((int64_t)1 << 26)
#define NO_PATH (INT64_MIN / 2)

#define CODES 5 /* the bases, and any other letter */
/* A motif's cells come after copies of its last two, since its first columns follow those. */
#define LEAD 2

/* One segment's columns: its bases, and then its motifs. */
struct columns {
    size_t bases, all;
    const size_t *periods, *periods_end;
    const int8_t *gains; /* for each code, by column; in halves, since a byte holds no more */
    int64_t *cells;      /* cells[i + 1] follows column i */
    int64_t *inserted;   /* the same, for paths that are in an insertion */
};

/* Motifs that are longer than the letters can have no copy, and get no columns. False if out of
 * memory. */
bool abelrun_set_columns(struct division_room *room, const struct segment *segment, size_t letters,
                         bool is_backward, int mismatch, struct columns *columns);

static inline uint8_t code_of(char letter)
{
    static const uint8_t complements[UINT8_MAX + 1] = {['A'] = 4, ['C'] = 3, ['G'] = 2, ['T'] = 1};
    return CODES - 1 - complements[(uint8_t)letter];
}

static inline char letter_in(const char *text, size_t length, size_t index, bool is_backward)
{
    return text[is_backward ? length - 1 - index : index];
}

/* Of the motif that starts so far into a segment's; 0 if there is none. */
static inline size_t period_at(const struct segment *segment, size_t start)
{
    size_t end = start;
    while (end < segment->motifs_length && segment->motifs[end] != ',')
        end++;
    return end - start;
}

static inline int64_t scaled(int64_t units)
{
    return units * SCALE;
}

/* Takes a letter along the bases. Any cell may first take the score `back`. Returns the best cell.
 */
static inline int64_t step_bases(const struct columns *columns, uint8_t code, int64_t back)
{
    const int8_t *gains = columns->gains + code * columns->all;
    int64_t *cells = columns->cells, diagonal = GREATER(*cells, back);
    int64_t last = *cells = diagonal + scaled(INDEL), best = last;
    for (size_t i = 0; i < columns->bases; i++) {
        const int64_t above = GREATER(cells[i + 1], back),
                      taken = GREATER(diagonal + scaled(2 * gains[i]), above + scaled(INDEL));
        cells[i + 1] = last = GREATER(taken, last + scaled(INDEL));
        best = GREATER(best, taken);
        diagonal = above;
    }
    return best;
}

/* The same, where the letter may also be in an insertion that comes back to the base that it left.
 * If it could come back to any, bases that resemble the inserted letters would earn twice. */
static inline int64_t step_with_insertions(const struct columns *columns, uint8_t code,
                                           int64_t back, int64_t fee, int64_t gain)
{
    int64_t *cells = columns->cells, *inserted = columns->inserted;
    for (size_t i = 0; i <= columns->bases; i++)
        inserted[i] = GREATER(inserted[i], GREATER(cells[i], back) - fee) + gain;
    int64_t best = step_bases(columns, code, back);
    for (size_t i = 0; i <= columns->bases; i++) {
        cells[i] = GREATER(cells[i], inserted[i]);
        best = GREATER(best, inserted[i]);
    }
    return best;
}

/* The same along the motifs. A deletion there skips one column. */
static inline int64_t step_motifs(const struct columns *columns, uint8_t code, int64_t entry,
                                  int indel)
{
    const int8_t *gains = columns->gains + code * columns->all + columns->bases;
    int64_t *cells = columns->cells + columns->bases + 1, best = NO_PATH;
    for (const size_t *period = columns->periods; period < columns->periods_end; period++) {
        int64_t diagonal = GREATER(cells[LEAD + *period - 1], entry),
                skipped = cells[LEAD + *period - 2];
        for (size_t i = LEAD; i < LEAD + *period; i++) {
            const int64_t above = cells[i],
                          taken = GREATER(diagonal, skipped + scaled(indel)) + scaled(2 * gains[i]);
            cells[i] = GREATER(taken, above + scaled(indel));
            best = GREATER(best, cells[i]);
            skipped = diagonal;
            diagonal = GREATER(above, entry);
        }
        gains += LEAD + *period;
        cells += LEAD + *period;
    }
    return best;
}

#endif
