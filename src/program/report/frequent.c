/* Lossy counting: when the table is full, its lighter half is forgotten. */
#include "program/report/frequent.h"

#include <htslib/khash.h>

#include "library/common/array.h"
#include "program/support/klib.h"

#define MOST_FAMILIES 12000

static inline khint_t hash_key(const union family_key *key)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < ABELRUN_LETTERS; i++)
        hash = (hash + key->vector.counts[i]) * 0x9e3779b97f4a7c15;
    return (khint_t)(hash >> 32);
}

#define HASH(family) hash_key(&(family).key)
#define SAME(one, other) (memcmp((one).key.name, (other).key.name, sizeof(one).key.name) == 0)
KLIB(KHASH_INIT(families, struct family, char, 0, HASH, SAME)) // NOLINT
typedef khash_t(families) family_table;

static void forget_light(struct frequent *frequent)
{
    family_table *table = frequent->table;
    uint64_t light = 0;
    while (kh_size(table) > MOST_FAMILIES / 2) {
        light = GREATER(1, 2 * light);
        for (khint_t i = 0; i < kh_end(table); i++)
            if (kh_exist(table, i) && kh_key(table, i).weight <= light)
                kh_del(families, table, i);
    }
    frequent->most_missed += light;
}

bool frequent_add(struct frequent *frequent, const struct family *added)
{
    if (!frequent->table && !(frequent->table = kh_init(families)))
        return false;
    family_table *table = frequent->table;
    if (kh_size(table) == MOST_FAMILIES)
        forget_light(frequent);
    int is_new;
    khint_t i = kh_put(families, table, *added, &is_new);
    if (is_new)
        return is_new > 0;
    struct family *family = &kh_key(table, i);
    // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): it cannot follow khash
    family->weight += added->weight;
    family->results += added->results;
    family->bases += added->bases;
    if (added->longest > family->longest) {
        family->longest = added->longest;
        family->sample = added->sample;
    }
    return true;
}

static bool is_heavier(const struct family *one, const struct family *other)
{
    return one->weight != other->weight
               ? one->weight > other->weight
               : abelrun_vector_compare(&one->key.vector, &other->key.vector) < 0;
}

size_t frequent_list(const struct frequent *frequent, struct family *families, size_t most)
{
    const family_table *table = frequent->table;
    size_t listed = 0;
    for (khint_t i = 0; table && i < kh_end(table); i++) {
        if (!kh_exist(table, i))
            continue;
        size_t rank = listed;
        while (rank > 0 && is_heavier(&kh_key(table, i), &families[rank - 1]))
            rank--;
        if (rank < most)
            *(struct family *)array_insert_capped(families, &listed, most, rank, sizeof *families) =
                kh_key(table, i);
    }
    return listed;
}

void frequent_free(struct frequent *frequent)
{
    kh_destroy(families, frequent->table);
}
