/* Memory that is taken piece by piece and given back all at once. Pieces never move, and a
 * kernel may read its slack past any of them. */
#ifndef ABELRUN_ARENA_H
#define ABELRUN_ARENA_H

#include "library/common/array.h"

struct chunk {
    struct chunk *older;
    size_t size;
    uint64_t bytes[];
};

/* A zeroed one is empty. */
struct arena {
    struct chunk *newest;
    size_t left; /* bytes of that one */
};

/* Starts a chunk of at least this size. False if out of memory. */
bool abelrun_arena_grow(struct arena *arena, size_t size);

/* This and the next two are NULL if out of memory. */
static inline void *arena_take(struct arena *arena, size_t size)
{
    size = (size + sizeof(uint64_t) - 1) / sizeof(uint64_t) * sizeof(uint64_t);
    if (size >= arena->left && !abelrun_arena_grow(arena, size))
        return NULL;
    arena->left -= size;
    return (char *)arena->newest->bytes + arena->left;
}

static inline void *arena_copy(struct arena *arena, const void *bytes, size_t size)
{
    void *copy = arena_take(arena, size);
    return copy && size && bytes ? memcpy(copy, bytes, size) : copy;
}

static inline char *arena_text(struct arena *arena, const char *text)
{
    return arena_copy(arena, text, strlen(text) + 1);
}

/* Keeps a little for the next use. */
void abelrun_arena_clear(struct arena *arena);
void abelrun_arena_free(struct arena *arena);

#endif
