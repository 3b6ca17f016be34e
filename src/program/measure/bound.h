/* The letters that a read surely has of a locus, if it lacks an anchor on one side or on both. */
#ifndef ABELRUN_BOUND_H
#define ABELRUN_BOUND_H

#include "program/measure/copy_rows.h"
#include "program/measure/repeat.h"

/* For a read that has an anchor on one side. False on failure, as the next is. */
bool find_bound(struct row_follower *follower, struct surroundings *near,
                const struct read_anchor *anchor, enum side side, struct repeat *repeat);
/* For a path that lies on the locus with no anchor. */
bool find_unanchored(struct row_follower *follower, struct surroundings *near,
                     const struct read_map *path, struct repeat *repeat);

#endif
