#include "library/loci/motif.h"

#include "library/common/words.h"
#include "library/loci/window.h"

static void unroll(uint8_t *columns, size_t period)
{
    for (size_t i = 0; i < MOTIF_REACH; i++)
        columns[period + i] = columns[i];
}

bool abelrun_motif_set(struct motif *motif, const struct model *model, const uint8_t *columns,
                       size_t count)
{
    if (!ARRAY_RESERVE(&motif->room, 2 * (count + MOTIF_REACH)))
        return false;
    uint8_t *forwards = memcpy(motif->room.items, columns, count);
    for (uint8_t *at = forwards; (at = memchr(at, OUTSIDE, count - (size_t)(at - forwards)));)
        *at = model->set_of[0];
    size_t period = abelrun_primitive_length(forwards, count);
    uint8_t *backwards = forwards + period + MOTIF_REACH;
    abelrun_reverse_letters(forwards, period, false, backwards);
    unroll(forwards, period);
    unroll(backwards, period);
    motif->period = (uint32_t)period;
    motif->forwards = forwards;
    motif->backwards = backwards;
    return true;
}
