#include "library/common/sort_keys.h"

/* Up to this many, moving each key to its place is faster than counting digits. */
#define FEW_KEYS 64

static void sort_by_insertion(uint64_t *keys, size_t count)
{
    for (size_t next = 1; next < count; next++) {
        uint64_t moved = keys[next];
        size_t place = next;
        for (; place > 0 && keys[place - 1] > moved; place--)
            keys[place] = keys[place - 1];
        keys[place] = moved;
    }
}

/* A radix sort, by those bytes in which any two differ. */
void abelrun_sort_keys(uint64_t *keys, size_t count, uint64_t *spare)
{
    if (count <= FEW_KEYS) {
        sort_by_insertion(keys, count);
        return;
    }
    uint64_t differing = 0;
    for (size_t i = 1; i < count; i++)
        differing |= keys[i] ^ *keys;
    for (unsigned shift = 0; shift < 64; shift += 8) {
        if (!(uint8_t)(differing >> shift))
            continue;
        uint32_t starts[UINT8_MAX + 2] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(uint8_t)(keys[i] >> shift) + 1]++;
        for (size_t digit = 1; digit <= UINT8_MAX; digit++)
            starts[digit] += starts[digit - 1];
        for (size_t i = 0; i < count; i++)
            spare[starts[(uint8_t)(keys[i] >> shift)]++] = keys[i];
        memcpy(keys, spare, count * sizeof *keys);
    }
}
