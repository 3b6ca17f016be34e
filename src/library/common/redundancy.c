#include "library/common/redundancy.h"

#include "library/common/invariant.h"

static bool covers_half(uint64_t from, uint64_t to, const abelrun_run *run)
{
    return to > from && 2 * (to - from) >= run->end - run->start;
}

/* Those at risk are few: they all hold the run's start, and none has dropped another. */
static void drop_earlier(struct redundancy *redundancy, const abelrun_run *run)
{
    size_t kept = 0;
    for (size_t i = 0; i < redundancy->at_risk.count; i++) {
        uint64_t ticket = redundancy->at_risk.items[i];
        if (ticket < redundancy->front_ticket)
            continue;
        abelrun_run *earlier =
            &redundancy->waiting.items[redundancy->front + (ticket - redundancy->front_ticket)];
        INVARIANT(earlier->start <= run->start);
        if (LATER_OUTRANKS(earlier, run) &&
            covers_half(run->start, LESSER(earlier->end, run->end), earlier))
            earlier->copies = 0;
        else if (covers_half(run->start, earlier->end, earlier))
            redundancy->at_risk.items[kept++] = ticket;
    }
    redundancy->at_risk.count = kept;
}

/* Puts one in place of those in [from, to). */
static bool replace_rivals(struct redundancy *redundancy, size_t from, size_t to,
                           struct rival added)
{
    size_t later = redundancy->rivals.count - to;
    if (!ARRAY_RESERVE(&redundancy->rivals, from + 1 + later))
        return false;
    struct rival *rivals = redundancy->rivals.items;
    if (later && to != from + 1)
        memmove(rivals + from + 1, rivals + to, later * sizeof *rivals);
    rivals[from] = added;
    redundancy->rivals.count = from + 1 + later;
    return true;
}

/* How much a rival covers of a later run depends only on its end. So it is forgotten once another
 * is as good and ends no sooner, and the last rival that outranks a run decides its fate. */
bool abelrun_redundancy_add(struct redundancy *redundancy, const abelrun_run *run)
{
    const struct rival *rivals = redundancy->rivals.items;
    size_t count = redundancy->rivals.count, better = count;
    while (better > 0 && LATER_OUTRANKS(&rivals[better - 1], run))
        better--;
    uint64_t reach = better > 0 ? rivals[better - 1].end : 0;
    if (reach >= run->end)
        return true;
    /* It replaces the better ones if they have all ended, one of equal rank, and worse ones. */
    size_t from = reach <= run->start ? 0 : better - !LATER_OUTRANKS(run, &rivals[better - 1]);
    size_t to = better;
    while (to < count && rivals[to].end <= run->end)
        to++;
    drop_earlier(redundancy, run);
    uint64_t ticket = redundancy->front_ticket + (redundancy->waiting.count - redundancy->front);
    return replace_rivals(redundancy, from, to,
                          (struct rival){run->end, run->score_tenths, run->period}) &&
           (covers_half(run->start, reach, run) ||
            (ARRAY_PUSH(&redundancy->waiting, *run) && ARRAY_PUSH(&redundancy->at_risk, ticket)));
}

abelrun_status abelrun_redundancy_release(struct redundancy *redundancy, uint64_t *settled,
                                          const struct receiver *receiver)
{
    abelrun_status status = ABELRUN_OK;
    while (status == ABELRUN_OK && redundancy->front < redundancy->waiting.count) {
        const abelrun_run *run = &redundancy->waiting.items[redundancy->front];
        /* Nothing that starts past a run's middle can cover half of it. */
        if (run->copies && run->start + (run->end - run->start) / 2 >= *settled) {
            *settled = LESSER(*settled, run->start);
            break;
        }
        if (run->copies)
            status = deliver(receiver, run);
        redundancy->front++;
        redundancy->front_ticket++;
    }
    ARRAY_COMPACT(&redundancy->waiting, &redundancy->front);
    return status;
}

void abelrun_redundancy_reset(struct redundancy *redundancy)
{
    redundancy->rivals.count = redundancy->at_risk.count = 0;
    redundancy->waiting.count = redundancy->front = 0;
}

void abelrun_redundancy_free(struct redundancy *redundancy)
{
    free(redundancy->rivals.items);
    free(redundancy->waiting.items);
    free(redundancy->at_risk.items);
}
