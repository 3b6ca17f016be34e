/* From places in a read to places on the reference. Places in a read count its hard clip, so its
 * alignments agree on them. */
#ifndef ABELRUN_READ_MAP_H
#define ABELRUN_READ_MAP_H

#include "program/input/aligned.h"
#include "program/reads/sides.h"

/* Letters that lie on the reference one to one. */
struct stretch {
    uint64_t in_read, in_reference, length;
};

/* Starts zeroed. */
struct read_map {
    ARRAY(struct stretch) stretches;
    struct interval unclipped; /* in the read */
    struct interval span;      /* on the reference; never empty */
    bool is_spliced;
    const struct alignment *alignment; /* or that in whose clip the stretches were found */
};

/* One alignment, with the letters that it stores. */
struct mapped_read {
    struct alignment *alignment;
    struct read_map map;
    struct interval stored; /* in the read */
    char *letters;
};

/* Sets all but the letters. The span ends at the limit at the latest. False if out of memory. */
bool map_read(struct mapped_read *read, struct alignment *alignment, uint64_t limit);

/* From the first to the last base that the letters are aligned to. If there are none, it is empty,
 * at the base that follows. It lies within the span. */
struct interval read_map_place(const struct read_map *map, struct interval letters);

/* Does a skip, as of an intron, overlap this place? The read then says nothing of it. */
bool read_map_skips(const struct read_map *map, struct interval place);

/* A stretch as one side sees it. */
struct block {
    struct outward letters, bases;
};

/* The index counts outwards too. */
static inline struct block block_at(const struct read_map *map, enum side side, size_t index)
{
    const struct stretch *own =
        &map->stretches.items[side == RIGHT ? index : map->stretches.count - 1 - index];
    return (struct block){
        facing(side, (struct interval){own->in_read, own->in_read + own->length}),
        facing(side, (struct interval){own->in_reference, own->in_reference + own->length})};
}

/* The index of the first block that ends past both the letter and the base, or the count. */
size_t block_past(const struct read_map *map, enum side side, struct point point);

static inline struct point at_base(int64_t base)
{
    return (struct point){-NOWHERE, base};
}

/* The first aligned letter from a base on, so an insertion before that base comes before it. Past
 * the last block, it is that block's end. The map has a block. */
struct point point_from(const struct read_map *map, enum side side, int64_t base);

/* The letters or the bases between two blocks, whichever are more. */
static inline int64_t indel_size(struct block before, struct block after)
{
    return GREATER(after.letters.from - before.letters.to, after.bases.from - before.bases.to);
}

#endif
