/* Steps along a path's aligned letters, and compares them with the reference. */
#ifndef ABELRUN_COMPARISON_H
#define ABELRUN_COMPARISON_H

#include "program/reads/read_map.h"
#include "program/reads/unique.h"

struct comparison {
    const struct read_map *path;
    enum side side;
    struct read_letters letters, bases;
    size_t block;
    int64_t base; /* the one after that which was compared last */
    int errors;   /* of that: one for a mismatch, and one for an indel of any size before it */
};

/* It covers all the bases, which may be none. */
static inline struct comparison compare_path(const struct read_map *path, enum side side,
                                             struct read_letters letters, struct read_letters bases)
{
    const int64_t first = facing(side, bases.stored).from;
    return (struct comparison){path, side, letters, bases, block_past(path, side, at_base(first)),
                               first};
}

/* False at the end. */
static inline bool next_compared(struct comparison *each)
{
    const size_t count = each->path->stretches.count;
    each->errors =
        each->block < count && each->base >= block_at(each->path, each->side, each->block).bases.to;
    if ((each->block += (size_t)each->errors) == count)
        return false;
    const struct block block = block_at(each->path, each->side, each->block);
    const int64_t base = GREATER(each->base, block.bases.from);
    if (base >= facing(each->side, each->bases.stored).to)
        return false;
    each->errors +=
        letter_at(each->letters, each->side, block.letters.from + base - block.bases.from) !=
        letter_at(each->bases, each->side, base);
    each->base = base + 1;
    return true;
}

#endif
