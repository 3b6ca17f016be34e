/* A motif that repeats without end, ready to be read from any column on either strand. */
#ifndef ABELRUN_LOCI_MOTIF_H
#define ABELRUN_LOCI_MOTIF_H

#include "library/common/arena.h"
#include "library/kernels/baseline.h"
#include "library/loci/model/model.h"

/* This many columns can be read from any of the first `period`. */
#define MOTIF_REACH 32

struct motif {
    uint32_t period;
    const uint8_t *columns, *reversed; /* each column is a set of letters */
};

/* Takes the shortest word of which these columns are copies. An outside position becomes the
 * alphabet's first letter. The period is 0 if out of memory. */
struct motif abelrun_motif(struct arena *arena, const struct model *model, const uint8_t *columns,
                           size_t count);

/* The same, but it keeps all the columns. */
struct motif abelrun_whole_motif(struct arena *arena, const struct model *model,
                                 const uint8_t *columns, size_t count);

/* Moves its columns to another arena. False if out of memory. */
bool abelrun_motif_copy_to(struct motif *motif, struct arena *arena);

/* As the other strand reads it. */
static inline struct motif reversed_motif(struct motif motif)
{
    return (struct motif){motif.period, motif.reversed, motif.columns};
}

static inline uint32_t column_of(ptrdiff_t offset, uint32_t period)
{
    int32_t rest = (int32_t)offset % (int32_t)period;
    return (uint32_t)rest + (period & -(uint32_t)(rest < 0));
}

/* Bit i is set where letters[i] fits the motif, for MOTIF_REACH letters from a column on. */
static inline uint64_t fitting_columns(struct motif motif, const uint8_t *letters, uint32_t column)
{
    const uint8_t *columns = motif.columns + column;
    return fitting_bytes(letters, columns) | fitting_bytes(letters + BAND, columns + BAND) << BAND;
}

/* How many letters, up to `most`, fit the motif from an offset on. */
static inline ptrdiff_t fitting_length(struct motif motif, const uint8_t *letters, ptrdiff_t offset,
                                       ptrdiff_t most)
{
    ptrdiff_t length = 0;
    for (int run = MOTIF_REACH; run == MOTIF_REACH && length < most; length += run)
        run = __builtin_ctzll(
            ~fitting_columns(motif, letters + length, column_of(offset + length, motif.period)));
    return LESSER(length, most);
}

#endif
