#include "library/scan/wanted.h"

#include <stdlib.h>
#include <string.h>

/* The slot of these counts, or the empty one where they would go. */
static uint32_t *slot_of(const struct wanted_vectors *wanted, const uint32_t *counts)
{
    uint64_t hash = 0;
    for (size_t code = 0; code < wanted->letters; code++)
        hash = (hash + counts[code]) * 0x9e3779b97f4a7c15;
    for (hash >>= 32;; hash++) {
        uint32_t *slot = &wanted->slots[hash & wanted->mask];
        if (!*slot || memcmp(wanted->counts + (*slot - 1) * wanted->letters, counts,
                             wanted->letters * sizeof *counts) == 0)
            return slot;
    }
}

bool abelrun_wanted_init(struct wanted_vectors *wanted, const abelrun_vector *vectors, size_t count,
                         const struct alphabet *alphabet)
{
    *wanted = (struct wanted_vectors){alphabet->size, 1};
    while (wanted->mask < 8 * count) /* so that a miss is nearly always one look */
        wanted->mask = 2 * wanted->mask + 1;
    wanted->counts = calloc(count, wanted->letters * sizeof *wanted->counts);
    wanted->slots = calloc(wanted->mask + 1, sizeof *wanted->slots);
    if (!wanted->counts || !wanted->slots)
        return false;
    for (size_t i = 0; i < count; i++) {
        uint32_t *counts = wanted->counts + i * wanted->letters;
        for (size_t code = 0; code < wanted->letters; code++)
            counts[code] = vectors[i].counts[alphabet->place[code]];
        *slot_of(wanted, counts) = (uint32_t)i + 1;
    }
    return true;
}

void abelrun_wanted_free(struct wanted_vectors *wanted)
{
    free(wanted->counts);
    free(wanted->slots);
}

bool abelrun_is_wanted(const struct wanted_vectors *wanted, const uint32_t *counts)
{
    return !wanted->counts || *slot_of(wanted, counts);
}
