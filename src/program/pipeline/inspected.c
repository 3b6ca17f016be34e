#include "program/pipeline/inspected.h"

/* NULL if out of memory. */
static const abelrun_details *copy_of(struct arena *arena, abelrun_details details)
{
    const char *structure = details.structure;
    details.boundaries = arena_copy(arena, details.boundaries,
                                    (details.block_count + 1) * sizeof *details.boundaries);
    details.structure = structure ? arena_text(arena, structure) : NULL;
    return details.boundaries && !details.structure == !structure
               ? arena_copy(arena, &details, sizeof details)
               : NULL;
}

void inspect_results(struct inspected *inspected, const struct request *request,
                     const run_list *results, uint64_t start, const uint8_t *letters, size_t count)
{
    inspected->by_result.count = 0;
    abelrun_arena_clear(&inspected->arena);
    if ((!inspected->inspector && !request_inspector(request, &inspected->inspector)) ||
        !ARRAY_RESERVE(&inspected->by_result, results->count))
        return;
    for (size_t i = 0; i < results->count; i++) {
        const abelrun_run *result = &results->items[i];
        const abelrun_details *details = NULL;
        if (result->start >= start && result->end <= start + count &&
            (abelrun_inspect(inspected->inspector, result,
                             (const char *)letters + (result->start - start),
                             &details) != ABELRUN_OK ||
             !(details = copy_of(&inspected->arena, *details))))
            return;
        inspected->by_result.items[inspected->by_result.count++] = details;
    }
}

void inspected_free(struct inspected *inspected)
{
    free(inspected->by_result.items);
    abelrun_arena_free(&inspected->arena);
    abelrun_inspector_free(inspected->inspector);
}
