/* Memory that is taken piece by piece and given back all at once. Pieces never move. */
#ifndef ABELRUN_ARENA_H
#define ABELRUN_ARENA_H

#include "library/common/array.h"

/* A zeroed one is empty. */
struct arena {
    struct chunk *newest;
    size_t used; /* of that one */
};

/* Both are NULL if out of memory. */
void *abelrun_arena_take(struct arena *arena, size_t size);
void *abelrun_arena_copy(struct arena *arena, const void *bytes, size_t size);

/* Keeps a little for the next use. */
void abelrun_arena_clear(struct arena *arena);
void abelrun_arena_free(struct arena *arena);

#endif
