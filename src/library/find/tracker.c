/* A stretch fits the vector if it has no letter more often, and one of p letters that fits is a
 * block. Three facts carry this and the search by period:
 *
 *   1. The runs of a vector are its anchored runs that lie inside no other.
 *   2. Every anchored run begins, after its head, with two blocks: an abelian square.
 *   3. One that contains another has at least as many copies, so short chains hide nothing.
 *
 * The tracker keeps the start of the longest suffix that fits, which only moves right. For each of
 * the last p positions it keeps where the longest head and blocks that end there begin. A position
 * with two blocks before it is a leader: the last boundary of a chain whose tail is all since. That
 * chain ends at the first letter that moves the suffix past its leader.
 *
 * A later leader lives at least as long as an earlier one. If it also starts no later, it contains
 * that one, which is dropped. So the leaders form a queue whose boundaries and starts both rise.
 * When its front dies nothing can contain it: the others start later, and a chain not yet in the
 * queue has too few blocks. So the front is a run. Each position enters and leaves the queue once,
 * which makes the time linear for any period. */
#include "library/find/tracker.h"

#include <stdlib.h>
#include <string.h>

#include "library/common/invariant.h"

static bool allocate_rings(struct tracker *tracker, uint32_t period)
{
    size_t size = 2;
    while (size <= period)
        size *= 2;
    tracker->mask = size - 1;
    if (!tracker->leaders)
        tracker->leaders = calloc(size, sizeof *tracker->leaders);
    if (tracker->leaders)
        tracker->starts = calloc(size, sizeof *tracker->starts);
    if (tracker->starts)
        tracker->starts[tracker->position & tracker->mask] = tracker->position;
    return tracker->starts != NULL;
}

void abelrun_tracker_restart(struct tracker *tracker, const struct target *target,
                             uint64_t position)
{
    tracker->position = tracker->left = position;
    tracker->front = tracker->back;
    memcpy(tracker->room, target->counts, sizeof tracker->room);
    if (tracker->starts)
        tracker->starts[position & tracker->mask] = position;
}

/* Reports what ends at `end` because the tails from boundaries [from, to) can grow no more. */
static abelrun_status end_runs(struct tracker *tracker, struct target *target, uint64_t from,
                               uint64_t to, uint64_t end)
{
    struct leader first = tracker->leaders[tracker->front & tracker->mask];
    bool first_ends = first.boundary < to;
    while (tracker_is_open(tracker) &&
           tracker->leaders[tracker->front & tracker->mask].boundary < to)
        tracker->front++;
    if (!target->settings->anchored) /* the first contains the others that end with it */
        return first_ends ? target_report(target, first.start, end, end - first.boundary)
                          : ABELRUN_OK;

    from += end - from == target->period; /* that tail became a block */
    for (uint64_t boundary = from; boundary < to; boundary++) {
        uint64_t start = tracker->starts[boundary & tracker->mask];
        if (boundary - start >= 2 * (uint64_t)target->period &&
            target_report(target, start, end, end - boundary) != ABELRUN_OK)
            return ABELRUN_STOPPED;
    }
    return ABELRUN_OK;
}

static void add_leader(struct tracker *tracker, uint64_t start, uint64_t boundary)
{
    while (tracker_is_open(tracker) &&
           tracker->leaders[(tracker->back - 1) & tracker->mask].start >= start)
        tracker->back--;
    INVARIANT(tracker->back - tracker->front <= tracker->mask);
    tracker->leaders[tracker->back++ & tracker->mask] = (struct leader){start, boundary};
}

abelrun_status abelrun_tracker_advance(struct tracker *tracker, struct target *target,
                                       const struct history *history, uint64_t until)
{
    if (!tracker->starts && !allocate_rings(tracker, target->period))
        return ABELRUN_NO_MEMORY;
    const uint8_t *code = target->settings->alphabet.code, *letters = history->letters;
    const uint64_t origin = history->origin, end = history_end(history);
    const uint64_t period = target->period, mask = tracker->mask;
    uint64_t position = tracker->position, left = tracker->left, *starts = tracker->starts;
    int32_t *room = tracker->room;

    while (position < until || (position < end && tracker_is_open(tracker))) {
        unsigned letter = code[letters[position - origin]];
        uint64_t old_left = left;
        room[letter]--;
        while (room[letter] < 0)
            room[code[letters[left++ - origin]]]++;
        if (tracker_is_open(tracker) && left != old_left &&
            end_runs(tracker, target, old_left, left, position) != ABELRUN_OK)
            return ABELRUN_STOPPED;

        position++;
        INVARIANT(position - left <= period);
        bool ends_block = position - left == period;
        uint64_t start = ends_block ? starts[left & mask] : left;
        starts[position & mask] = start;
        if (position - start >= 2 * period)
            add_leader(tracker, start, position);
    }
    tracker->position = position;
    tracker->left = left;
    return ABELRUN_OK;
}

abelrun_status abelrun_tracker_finish(struct tracker *tracker, struct target *target)
{
    if (!tracker_is_open(tracker))
        return ABELRUN_OK;
    return end_runs(tracker, target, tracker->left, tracker->position + 1, tracker->position);
}

void abelrun_tracker_free(struct tracker *tracker)
{
    free(tracker->starts);
    free(tracker->leaders);
}
