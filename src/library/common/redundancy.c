#include "library/common/redundancy.h"

#include "library/common/invariant.h"

#define DROPPED UINT64_MAX

static void drop(struct redundancy *redundancy, struct rival *rival)
{
    if (rival->ticket != DROPPED)
        redundancy->waiting.items[redundancy->front + (rival->ticket - redundancy->front_ticket)]
            .copies = 0;
    rival->ticket = DROPPED;
}

/* A run inside one that outranks it is forgotten: the outer one drops whatever it would. That
 * keeps the rivals few, however many runs a repeat array holds. */
bool abelrun_redundancy_add(struct redundancy *redundancy, const abelrun_run *run)
{
    uint64_t ticket = redundancy->front_ticket + (redundancy->waiting.count - redundancy->front);
    struct rival added = {run->start, run->end, run->score_tenths, ticket, run->period};
    for (size_t i = redundancy->rivals.count; i-- > 0;) {
        struct rival *earlier = &redundancy->rivals.items[i];
        INVARIANT(earlier->start <= added.start);
        bool forget = earlier->end <= added.start;
        if (!forget) {
            struct rival *loser = LATER_OUTRANKS(earlier, &added) ? earlier : &added;
            uint64_t overlap = LESSER(earlier->end, added.end) - added.start;
            uint64_t length = loser->end - loser->start;
            if (loser == &added && overlap == length)
                return true;
            if (loser == &added && 2 * overlap >= length)
                added.ticket = DROPPED;
            else if (2 * overlap >= length)
                drop(redundancy, earlier);
            forget = overlap == length;
        }
        if (forget)
            *earlier = redundancy->rivals.items[--redundancy->rivals.count];
    }
    return (added.ticket == DROPPED || ARRAY_PUSH(&redundancy->waiting, *run)) &&
           ARRAY_PUSH(&redundancy->rivals, added);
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
    redundancy->rivals.count = redundancy->waiting.count = redundancy->front = 0;
}

void abelrun_redundancy_free(struct redundancy *redundancy)
{
    free(redundancy->rivals.items);
    free(redundancy->waiting.items);
}
