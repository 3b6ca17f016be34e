/* A motif that repeats without end, ready to be read from any column in either direction. */
#ifndef ABELRUN_LOCI_MOTIF_H
#define ABELRUN_LOCI_MOTIF_H

#include "library/kernels/baseline.h"
#include "library/loci/model.h"

/* This many columns can be read from any of the first `period`. */
#define MOTIF_REACH 32

struct motif {
    uint32_t period;
    bool is_dna;
    const uint8_t *forwards, *backwards; /* each column is a set of letters */
    ARRAY(uint8_t) room;
};

/* Takes the shortest word of which these columns are copies. They may not lie in the motif itself.
 * An outside position becomes the alphabet's first letter. False if out of memory. */
bool abelrun_motif_set(struct motif *motif, const struct model *model, const uint8_t *columns,
                       size_t count);

static inline uint32_t column_of(ptrdiff_t offset, uint32_t period)
{
    int32_t rest = (int32_t)offset % (int32_t)period;
    return (uint32_t)rest + (period & -(uint32_t)(rest < 0));
}

/* Bit i is set where letters[i] fits the motif, for MOTIF_REACH letters from a column on. */
static inline uint64_t fitting_columns(const struct motif *motif, const uint8_t *letters,
                                       uint32_t column)
{
    const uint8_t *columns = motif->forwards + column;
    return fitting_bytes(letters, columns) | fitting_bytes(letters + BAND, columns + BAND) << BAND;
}

#endif
