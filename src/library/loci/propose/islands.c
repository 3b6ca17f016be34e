#include "library/loci/propose/islands.h"

static struct island with_margin(uint64_t from, uint64_t to)
{
    const uint64_t margin = (uint64_t)TUNING.margin;
    return (struct island){GREATER(from, PADDING + margin) - margin, to + margin};
}

/* The index after the last island that starts by this position. It is nearly always the count. */
static size_t count_up_to(const struct islands *islands, uint64_t position)
{
    size_t count = islands->list.count;
    while (count > islands->front && islands->list.items[count - 1].from > position)
        count--;
    return count;
}

bool abelrun_islands_add(struct islands *islands, uint64_t from, uint64_t to)
{
    if (!ARRAY_RESERVE(&islands->list, islands->list.count + 1))
        return false;
    struct island added = with_margin(from, to), *list = islands->list.items;
    size_t after = count_up_to(islands, added.to), first = after,
           later = islands->list.count - after;
    for (; first > islands->front && list[first - 1].to >= added.from; first--)
        added = (struct island){LESSER(added.from, list[first - 1].from),
                                GREATER(added.to, list[first - 1].to)};
    if (later)
        memmove(list + first + 1, list + after, later * sizeof *list);
    list[first] = added;
    islands->list.count = first + 1 + later;
    return true;
}

bool abelrun_islands_have(const struct islands *islands, uint64_t from, uint64_t to)
{
    struct island asked = with_margin(from, to);
    size_t count = count_up_to(islands, asked.from);
    return count > islands->front && islands->list.items[count - 1].to >= asked.to;
}

bool abelrun_next_part(struct islands *islands, struct progress progress, uint64_t length,
                       struct island_part *part)
{
    ARRAY_COMPACT(&islands->list, &islands->front);
    if (!waiting_island(islands))
        return false;
    struct island *island = &islands->list.items[islands->front];
    island->to = LESSER(island->to, progress.end);
    const uint64_t from = GREATER(island->from, islands->done),
                   to = LESSER(island->to, from + length);
    *part = (struct island_part){from, to, to == island->to,
                                 island->from >= first_clear_position(progress.horizon)};
    return progress.end < UINT64_MAX || to + progress.horizon < progress.cursor;
}

uint64_t abelrun_first_open_position(const struct islands *islands, uint64_t cursor, uint64_t reach)
{
    const struct island *waiting = waiting_island(islands);
    const uint64_t coming = GREATER(cursor, reach) - reach;
    return GREATER(waiting ? LESSER(coming, waiting->from) : coming, islands->done);
}
