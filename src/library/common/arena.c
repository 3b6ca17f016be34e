#include "library/common/arena.h"

/* Bytes. Most uses need less, and so allocate nothing after the first. */
#define LEAST_CHUNK ((size_t)32768)

struct chunk {
    struct chunk *older;
    size_t size;
    uint64_t bytes[];
};

void *abelrun_arena_take(struct arena *arena, size_t size)
{
    size = (size + sizeof(uint64_t) - 1) / sizeof(uint64_t) * sizeof(uint64_t);
    if (!arena->newest || arena->used + size > arena->newest->size) {
        struct chunk *added = malloc(sizeof *added + GREATER(size, LEAST_CHUNK));
        if (!added)
            return NULL;
        *added = (struct chunk){arena->newest, GREATER(size, LEAST_CHUNK)};
        *arena = (struct arena){added};
    }
    arena->used += size;
    return (char *)arena->newest->bytes + arena->used - size;
}

void *abelrun_arena_copy(struct arena *arena, const void *bytes, size_t size)
{
    void *copy = abelrun_arena_take(arena, size);
    return copy && size ? memcpy(copy, bytes, size) : copy;
}

void abelrun_arena_clear(struct arena *arena)
{
    for (struct chunk *gone; (gone = arena->newest) && (gone->older || gone->size > LEAST_CHUNK);
         free(gone))
        arena->newest = gone->older;
    arena->used = 0;
}

void abelrun_arena_free(struct arena *arena)
{
    abelrun_arena_clear(arena);
    free(arena->newest);
}
