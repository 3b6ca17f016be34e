#include "library/common/arena.h"

#include "library/kernels/kernels.h"

/* Bytes. Most uses need less, and so allocate nothing after the first. */
#define LEAST_CHUNK ((size_t)32768)

bool abelrun_arena_grow(struct arena *arena, size_t size)
{
    struct chunk *added = malloc(sizeof *added + GREATER(size, LEAST_CHUNK) + KERNEL_SLACK);
    if (!added)
        return false;
    *added = (struct chunk){arena->newest, GREATER(size, LEAST_CHUNK)};
    *arena = (struct arena){added, added->size};
    return true;
}

void abelrun_arena_clear(struct arena *arena)
{
    for (struct chunk *gone; (gone = arena->newest) && (gone->older || gone->size > LEAST_CHUNK);
         free(gone))
        arena->newest = gone->older;
    arena->left = arena->newest ? arena->newest->size : 0;
}

void abelrun_arena_free(struct arena *arena)
{
    abelrun_arena_clear(arena);
    free(arena->newest);
}
