/* The exact online algorithm for one vector, in constant amortized time per letter. */
#ifndef ABELRUN_TRACKER_H
#define ABELRUN_TRACKER_H

#include "library/common/history.h"
#include "library/find/target.h"

/* A head and two or more blocks, whose tail still fits. */
struct leader {
    uint64_t start;
    uint64_t boundary; /* where the last block ends */
};

struct tracker {
    uint64_t position; /* of the next letter */
    uint64_t left;     /* [left, position) is the longest suffix that fits in the vector */
    int32_t room[ABELRUN_LETTERS + 1]; /* the vector less that suffix */

    /* Two rings of mask + 1 > period entries. */
    uint64_t *starts;       /* by position: the start of the head and blocks that end there */
    struct leader *leaders; /* those that no other contains: start and boundary both increase */
    uint64_t mask, front, back;
};

/* Goes on from `position` as if the record began there. */
void abelrun_tracker_restart(struct tracker *tracker, const struct target *target,
                             uint64_t position);

/* Reads the history up to `until`, and on for as long as a run is open. The history must hold one
 * period of letters before the tracker's position. */
abelrun_status abelrun_tracker_advance(struct tracker *tracker, struct target *target,
                                       const struct history *history, uint64_t until);
abelrun_status abelrun_tracker_finish(struct tracker *tracker, struct target *target);
void abelrun_tracker_free(struct tracker *tracker);

static inline bool tracker_is_open(const struct tracker *tracker)
{
    return tracker->front != tracker->back;
}

/* The earliest start of a run that is still growing, or UINT64_MAX. */
static inline uint64_t tracker_open_start(const struct tracker *tracker)
{
    return tracker_is_open(tracker) ? tracker->leaders[tracker->front & tracker->mask].start
                                    : UINT64_MAX;
}

#endif
