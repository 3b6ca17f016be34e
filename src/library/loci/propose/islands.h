/* Islands: the stretches of a record that lie near a seed. No locus leaves its island, so each is
 * explained by itself, and a search that begins anywhere agrees with any other from some island on.
 */
#ifndef ABELRUN_LOCI_ISLANDS_H
#define ABELRUN_LOCI_ISLANDS_H

#include "library/loci/model/window.h"

struct island {
    uint64_t from, to;
};

struct islands {
    ARRAY(struct island) list; /* in order and apart, from `front` on */
    size_t front;
    uint64_t done; /* the letters before this position have been searched */
};

/* How far a search has got in its record. Positions count from PADDING before the record's start.
 */
struct progress {
    uint64_t cursor; /* the seeds before this position are known */
    uint64_t
        horizon;  /* how far before the cursor a later seed can still change an island's lines */
    uint64_t end; /* of the record, or UINT64_MAX if that is not known yet */
};

/* Had the record begun earlier, an island that starts before this position might differ. */
static inline uint64_t first_clear_position(uint64_t horizon)
{
    return 2 * PADDING + horizon;
}

/* The letters of the first island that are searched next. */
struct island_part {
    uint64_t from, to;
    bool is_last;  /* of its island */
    bool is_clear; /* its island does not depend on where the record began */
};

/* Gives at most `length` letters. False if there are none that later seeds cannot change. */
bool abelrun_next_part(struct islands *islands, struct progress progress, uint64_t length,
                       struct island_part *part);

/* Notes that the search has reached a position. True if that finishes the first island. */
static inline bool pass_to(struct islands *islands, uint64_t position)
{
    const bool is_finished = position >= islands->list.items[islands->front].to;
    islands->done = position;
    islands->front += is_finished;
    return is_finished;
}

/* The first island that is still to be searched, or NULL. */
static inline const struct island *waiting_island(const struct islands *islands)
{
    return islands->front < islands->list.count ? &islands->list.items[islands->front] : NULL;
}

/* No letter before this position is still to be searched, if later seeds start their islands at
 * most `reach` before the cursor. */
uint64_t abelrun_first_open_position(const struct islands *islands, uint64_t cursor,
                                     uint64_t reach);

static inline void islands_reset(struct islands *islands)
{
    islands->list.count = islands->front = islands->done = 0;
}

/* Makes an island of these letters and a margin around them, joining those that it meets. False if
 * out of memory. */
bool abelrun_islands_add(struct islands *islands, uint64_t from, uint64_t to);
/* Would that change nothing? */
bool abelrun_islands_have(const struct islands *islands, uint64_t from, uint64_t to);

#endif
