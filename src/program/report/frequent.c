/* Lossy counting: when the table is full, its rarer half is forgotten. */
#include "program/report/frequent.h"

#include <htslib/khash.h>

#include "library/common/array.h"
#include "program/support/klib.h"

#define MOST_VECTORS 12000

struct amounts {
    uint64_t runs, bases;
};

static inline khint_t hash_vector(const abelrun_vector *vector)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < ABELRUN_LETTERS; i++)
        hash = (hash + vector->counts[i]) * 0x9e3779b97f4a7c15;
    return (khint_t)(hash >> 32);
}

#define HASH(vector) hash_vector(&(vector))
#define SAME(one, other) (memcmp(&(one), &(other), sizeof(one)) == 0)
KLIB(KHASH_INIT(vectors, abelrun_vector, struct amounts, 1, HASH, SAME)) // NOLINT
typedef khash_t(vectors) vector_table;

static void forget_rare(struct frequent *frequent)
{
    vector_table *table = frequent->table;
    uint64_t rare = 0;
    while (kh_size(table) > MOST_VECTORS / 2) {
        rare = GREATER(1, 2 * rare);
        for (khint_t i = 0; i < kh_end(table); i++)
            if (kh_exist(table, i) && kh_value(table, i).runs <= rare)
                kh_del(vectors, table, i);
    }
    frequent->most_missed += rare;
}

bool frequent_add(struct frequent *frequent, const abelrun_vector *vector, uint64_t bases)
{
    if (!frequent->table && !(frequent->table = kh_init(vectors)))
        return false;
    vector_table *table = frequent->table;
    if (kh_size(table) == MOST_VECTORS)
        forget_rare(frequent);
    int is_new;
    khint_t i = kh_put(vectors, table, *vector, &is_new);
    if (is_new < 0)
        return false;
    struct amounts before = is_new ? (struct amounts){0} : kh_value(table, i);
    // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): it cannot follow khash
    kh_value(table, i) = (struct amounts){before.runs + 1, before.bases + bases};
    return true;
}

static bool is_commoner(const struct vector_count *one, const struct vector_count *other)
{
    return one->runs != other->runs ? one->runs > other->runs
                                    : abelrun_vector_compare(&one->vector, &other->vector) < 0;
}

size_t frequent_list(const struct frequent *frequent, struct vector_count *counts, size_t most)
{
    const vector_table *table = frequent->table;
    size_t listed = 0;
    for (khint_t i = 0; table && i < kh_end(table); i++) {
        if (!kh_exist(table, i))
            continue;
        struct vector_count count = {kh_key(table, i), kh_value(table, i).runs,
                                     kh_value(table, i).bases};
        size_t rank = listed;
        while (rank > 0 && is_commoner(&count, &counts[rank - 1]))
            rank--;
        if (rank < most)
            *(struct vector_count *)array_insert_capped(counts, &listed, most, rank, sizeof count) =
                count;
    }
    return listed;
}

void frequent_free(struct frequent *frequent)
{
    kh_destroy(vectors, frequent->table);
}
