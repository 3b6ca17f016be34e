/* Growable arrays and queues whose allocation can fail. A zeroed one is empty. */
#ifndef ABELRUN_ARRAY_H
#define ABELRUN_ARRAY_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define ALWAYS_INLINE __attribute__((always_inline)) static inline
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

#define ARRAY(type)             \
    struct {                    \
        type *items;            \
        size_t count, capacity; \
    }

/* Makes room for `total` items. On failure it is false and the array is unchanged. */
#define ARRAY_RESERVE(array, total)                                                        \
    ((total) <= (array)->capacity ||                                                       \
     ((array)->items =                                                                     \
          array_grow((array)->items, &(array)->capacity, (total), sizeof *(array)->items), \
      (total) <= (array)->capacity))

#define ARRAY_PUSH(array, item) \
    (ARRAY_RESERVE(array, (array)->count + 1) && ((array)->items[(array)->count++] = (item), true))

/* For an array used as a queue, with `*front` its first live item. Drops the items before that
 * once they are half of all, so each item is moved once on average. */
#define ARRAY_COMPACT(array, front) \
    array_compact((array)->items, &(array)->count, (front), sizeof *(array)->items)

#define ARRAY_REVERSE(type, items, count)                                 \
    for (size_t low = 0, high = (count); low + 1 < high; low++, high--) { \
        type lower = (items)[low];                                        \
        (items)[low] = (items)[high - 1];                                 \
        (items)[high - 1] = lower;                                        \
    }

/* Most lists are so short that qsort() would spend its time on calls. */
#define SORT(type, items, count, compare)                                             \
    do {                                                                              \
        if ((count) > 24)                                                             \
            qsort(items, count, sizeof(type), compare);                               \
        for (size_t next = 1; (count) <= 24 && next < (count); next++) {              \
            type moved = (items)[next];                                               \
            size_t vacant = next;                                                     \
            for (; vacant > 0 && compare(&(items)[vacant - 1], &moved) > 0; vacant--) \
                (items)[vacant] = (items)[vacant - 1];                                \
            (items)[vacant] = moved;                                                  \
        }                                                                             \
    } while (0)

/* Sets `index` to the first place from `from` up to `to` where a condition on it holds, or to `to`.
 * The condition must then hold at every later place. */
#define FIRST_WHERE(index, from, to, condition)                      \
    do {                                                             \
        size_t below = (from), above = (to);                         \
        while ((index) = below + (above - below) / 2, below < above) \
            if (condition)                                           \
                above = (index);                                     \
            else                                                     \
                below = (index) + 1;                                 \
    } while (0)

static inline void *array_grow(void *items, size_t *capacity, size_t total, size_t item_size)
{
    size_t wanted = GREATER(total, *capacity + *capacity / 2 + 16);
    void *grown = wanted <= SIZE_MAX / 2 / item_size ? realloc(items, wanted * item_size) : NULL;
    if (!grown)
        return items;
    *capacity = wanted;
    return grown;
}

static inline void array_compact(void *items, size_t *count, size_t *front, size_t item_size)
{
    if (*front == 0 || *front < *count - *front)
        return;
    *count -= *front;
    memmove(items, (char *)items + *front * item_size, *count * item_size);
    *front = 0;
}

/* In a list of at most `most` items, frees the place `index` < `most` and returns it. A full list
 * loses its last item. */
static inline void *array_insert_capped(void *items, size_t *count, size_t most, size_t index,
                                        size_t item_size)
{
    *count += *count < most;
    char *place = (char *)items + index * item_size;
    memmove(place + item_size, place, (*count - 1 - index) * item_size);
    return place;
}

/* Sets a flag if an allocation failed, and passes its success on. */
static inline bool note_memory(bool *is_out_of_memory, bool has_memory)
{
    *is_out_of_memory |= !has_memory;
    return has_memory;
}

#endif
