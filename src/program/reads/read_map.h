/* From places in a read, as it is stored, to places on the reference. */
#ifndef ABELRUN_READ_MAP_H
#define ABELRUN_READ_MAP_H

#include "program/input/aligned.h"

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
    const struct alignment *alignment;
    uint64_t hard_clip;               /* before the first stored letter */
    uint64_t clip_before, clip_after; /* soft and hard together */
};

/* The span ends at the limit at the latest. False if out of memory. */
bool read_map_set(struct read_map *map, const struct alignment *alignment, uint64_t limit);

/* From the first to the last base that the letters are aligned to. If there are none, it is empty,
 * at the base that follows. It lies within the span. */
struct interval read_map_place(const struct read_map *map, struct interval letters);

/* Does a skip, as of an intron, overlap this place? The read then says nothing of it. */
bool read_map_skips(const struct read_map *map, struct interval place);

#endif
