#include "library/loci/model/motif.h"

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
static void reverse(const uint8_t *from, size_t count, bool is_dna, uint8_t *to)
{
    for (size_t done = 0; done < count; done += sizeof(uint64_t)) {
        uint64_t eight;
        memcpy(&eight, from + count - done - sizeof eight, sizeof eight);
        eight = __builtin_bswap64(is_dna ? COMPLEMENTS(eight) : eight);
        memcpy(to + done, &eight, sizeof eight);
    }
}

static struct motif make_motif(struct arena *arena, const struct model *model,
                               const uint8_t *columns, size_t count, bool is_whole)
{
    const size_t each = count + 2 * (size_t)MOTIF_REACH;
    uint8_t *room = arena_take(arena, sizeof(uint64_t) + 2 * each);
    if (!room)
        return (struct motif){0};
    uint8_t *own = memcpy(room + sizeof(uint64_t), columns, count), *reversed = own + each;
    for (uint8_t *at = own; (at = memchr(at, OUTSIDE, count - (size_t)(at - own)));)
        *at = model->set_of[0];
    size_t period = is_whole ? count : abelrun_primitive_length(own, count);
    reverse(own, period, model->settings->alphabet.is_dna, reversed);
    unroll(own, period);
    unroll(reversed, period);
    return (struct motif){(uint32_t)period, own, reversed};
}

struct motif abelrun_motif(struct arena *arena, const struct model *model, const uint8_t *columns,
                           size_t count)
{
    return make_motif(arena, model, columns, count, false);
}

struct motif abelrun_whole_motif(struct arena *arena, const struct model *model,
                                 const uint8_t *columns, size_t count)
{
    return make_motif(arena, model, columns, count, true);
}

bool abelrun_motif_copy_to(struct motif *motif, struct arena *arena)
{
    motif->columns = arena_copy(arena, motif->columns, motif->period + MOTIF_REACH);
    motif->reversed = arena_copy(arena, motif->reversed, motif->period + MOTIF_REACH);
    return motif->columns && motif->reversed;
}
