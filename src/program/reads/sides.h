/* Places as each side of a repeat sees them.
 *
 * Code is written for the right side. For the left, positions are negated, so that outwards is
 * upwards on both. */
#ifndef ABELRUN_SIDES_H
#define ABELRUN_SIDES_H

#include "program/support/interval.h"

/* Past any position. */
#define NOWHERE (INT64_MAX / 2)

/* An interval as one side sees it. */
struct outward {
    int64_t from, to;
};

static inline int64_t outward_length(struct outward interval)
{
    return interval.to - interval.from;
}

/* Its length is negative or 0 if they share nothing. */
static inline struct outward outward_shared(struct outward one, struct outward other)
{
    return (struct outward){GREATER(one.from, other.from), LESSER(one.to, other.to)};
}

static inline struct outward facing(enum side side, struct interval interval)
{
    const int64_t start = (int64_t)interval.start, end = (int64_t)interval.end;
    return side == RIGHT ? (struct outward){start, end} : (struct outward){-end, -start};
}

/* The way back. What lies before position 0 is cut off. */
static inline struct interval forward(enum side side, struct outward interval)
{
    const int64_t start = side == RIGHT ? interval.from : -interval.to,
                  end = start + outward_length(interval);
    return (struct interval){(uint64_t)GREATER(start, 0), (uint64_t)GREATER(end, 0)};
}

/* A place between two letters of a read, and where that lies on the reference. */
struct point {
    int64_t letter, base;
};

/* As the other side sees it. */
static inline struct point turned(struct point point)
{
    return (struct point){-point.letter, -point.base};
}

#endif
