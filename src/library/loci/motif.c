#include "library/loci/motif.h"

#include "library/common/words.h"

/* Each copy overwrites what the one before wrote too much, which is at most MOTIF_REACH. */
static void unroll(uint8_t *columns, size_t period)
{
    uint8_t first[MOTIF_REACH];
    if (period == 1) {
        memset(columns + 1, *columns, MOTIF_REACH);
        return;
    }
    memcpy(first, columns, sizeof first);
    for (size_t done = period; done < period + MOTIF_REACH; done += period)
        memcpy(columns + done, first, sizeof first);
}

/* It reads and writes whole words, up to seven bytes before `from` and past `to`. */
static void reverse(const uint8_t *from, size_t count, uint8_t *to)
{
    for (size_t done = 0; done < count; done += sizeof(uint64_t)) {
        uint64_t eight;
        memcpy(&eight, from + count - done - sizeof eight, sizeof eight);
        eight = __builtin_bswap64(eight);
        memcpy(to + done, &eight, sizeof eight);
    }
}

bool abelrun_motif_set(struct motif *motif, const struct model *model, const uint8_t *columns,
                       size_t count)
{
    if (!ARRAY_RESERVE(&motif->room, sizeof(uint64_t) + 2 * (count + 2 * (size_t)MOTIF_REACH)))
        return false;
    uint8_t *forwards = memcpy(motif->room.items + sizeof(uint64_t), columns, count);
    for (uint8_t *at = forwards; (at = memchr(at, OUTSIDE, count - (size_t)(at - forwards)));)
        *at = model->set_of[0];
    size_t period = abelrun_primitive_length(forwards, count);
    uint8_t *backwards = forwards + period + 2 * (size_t)MOTIF_REACH;
    reverse(forwards, period, backwards);
    unroll(forwards, period);
    unroll(backwards, period);
    motif->period = (uint32_t)period;
    motif->is_dna = model->settings->alphabet.is_dna;
    motif->forwards = forwards;
    motif->backwards = backwards;
    return true;
}
