/* Lossy counting: when the table is full, its lighter half is forgotten. */
#include "program/report/frequent.h"

#include <htslib/khash.h>

#include "library/common/array.h"
#include "program/support/klib.h"

#define MOST_VECTORS 12000

static inline khint_t hash_vector(const abelrun_vector *vector)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < ABELRUN_LETTERS; i++)
        hash = (hash + vector->counts[i]) * 0x9e3779b97f4a7c15;
    return (khint_t)(hash >> 32);
}

#define HASH(total) hash_vector(&(total).vector)
#define SAME(one, other) (abelrun_vector_compare(&(one).vector, &(other).vector) == 0)
KLIB(KHASH_INIT(totals, struct vector_total, char, 0, HASH, SAME)) // NOLINT
typedef khash_t(totals) total_table;

static void forget_light(struct frequent *frequent)
{
    total_table *table = frequent->table;
    uint64_t light = 0;
    while (kh_size(table) > MOST_VECTORS / 2) {
        light = GREATER(1, 2 * light);
        for (khint_t i = 0; i < kh_end(table); i++)
            if (kh_exist(table, i) && kh_key(table, i).runs <= light)
                kh_del(totals, table, i);
    }
    frequent->most_missed += light;
}

bool frequent_add(struct frequent *frequent, const struct vector_total *added)
{
    if (!frequent->table && !(frequent->table = kh_init(totals)))
        return false;
    total_table *table = frequent->table;
    if (kh_size(table) == MOST_VECTORS)
        forget_light(frequent);
    int is_new;
    khint_t i = kh_put(totals, table, *added, &is_new);
    if (is_new)
        return is_new > 0;
    struct vector_total *total = &kh_key(table, i);
    // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): it cannot follow khash
    total->runs += added->runs;
    total->bases += added->bases;
    if (added->longest > total->longest) {
        total->longest = added->longest;
        total->sample = added->sample;
    }
    return true;
}

static bool is_commoner(const struct vector_total *one, const struct vector_total *other)
{
    return one->runs != other->runs ? one->runs > other->runs
                                    : abelrun_vector_compare(&one->vector, &other->vector) < 0;
}

size_t frequent_list(const struct frequent *frequent, struct vector_total *totals, size_t most)
{
    const total_table *table = frequent->table;
    size_t listed = 0;
    for (khint_t i = 0; table && i < kh_end(table); i++) {
        if (!kh_exist(table, i))
            continue;
        size_t rank = listed;
        while (rank > 0 && is_commoner(&kh_key(table, i), &totals[rank - 1]))
            rank--;
        if (rank < most)
            *(struct vector_total *)array_insert_capped(totals, &listed, most, rank,
                                                        sizeof *totals) = kh_key(table, i);
    }
    return listed;
}

void frequent_free(struct frequent *frequent)
{
    kh_destroy(totals, frequent->table);
}
