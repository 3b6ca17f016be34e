/* A motif that changes for good, as from TTTTA to TTTCA, may never lower the score. Two signs show
 * it.
 *
 * The same edit comes at the same distance, again and again. Each such recurrence raises a
 * suspicion, which fades letter by letter. If it gets high, the repeat ended before the first of
 * those edits.
 *
 * In a diverged array no edit recurs exactly, but a new period makes the indels lean one way. They
 * are added up over laps of some copies, and the repeat ended before a lap in which they do. */
#include "library/loci/change_watch.h"

#define LONGEST_RECURRENCE 256
#define RECURRENCE_WEIGHT 16
#define CERTAINTY(period) (60 + 4 * (int64_t)(period))
#define LAP_COPIES 24
#define MOST_COUNTED 8 /* letters of one indel */

void abelrun_watch_start(struct change_watch *watch, const struct alignment *start)
{
    watch->has_changed = false;
    memset(watch->signatures, 0, sizeof watch->signatures);
    watch->suspicion = watch->net_insertions = 0;
    watch->last_recurrence = watch->lap_start = watch->indels = 0;
    watch->before_lap = *start;
}

void abelrun_watch_recurrence(struct change_watch *watch, struct last_edit *last, uint64_t offset,
                              uint64_t length, uint32_t period)
{
    uint64_t distance = offset - last->offset <= LONGEST_RECURRENCE ? offset - last->offset : 0;
    if (distance && distance == last->distance) {
        watch->suspicion -= (int64_t)(length - watch->last_recurrence);
        if (watch->suspicion <= 0 || length - watch->suspected_since > trial_reach(period)) {
            watch->suspicion = 0;
            watch->suspected_since = length;
            watch->before_change = last->best_then;
        }
        watch->last_recurrence = length;
        watch->suspicion += RECURRENCE_WEIGHT;
        watch->has_changed = watch->suspicion >= CERTAINTY(period);
    }
    last->distance = distance;
    last->best_then = last->best;
}

void abelrun_watch_indel(struct change_watch *watch, int64_t insertions, uint64_t length,
                         const struct alignment *best, uint32_t period)
{
    if (length - watch->lap_start >= LAP_COPIES * (uint64_t)period) {
        uint64_t copies = (length - watch->lap_start) / period,
                 net = (uint64_t)llabs(watch->net_insertions);
        if (!watch->has_changed && length - watch->before_lap.length <= LONGEST_LAP &&
            4 * net >= 3 * copies * GREATER(1, period / 16) && 2 * net >= watch->indels) {
            watch->has_changed = true;
            watch->before_change = watch->before_lap;
        }
        watch->before_lap = *best;
        watch->lap_start = length;
        watch->indels = 0;
        watch->net_insertions = 0;
    }
    insertions = GREATER(-MOST_COUNTED, LESSER(insertions, MOST_COUNTED));
    watch->indels += (uint64_t)llabs(insertions);
    watch->net_insertions += insertions;
}
