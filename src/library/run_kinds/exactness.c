/* The blocks are one word if each of their letters recurs a period later. Most runs are short, and
 * all their letters are at hand. Of a very long one, only the last place that breaks each period is
 * remembered. */
#include "library/run_kinds/exactness.h"

#include "library/common/invariant.h"

/* Letters. Forgetting them in fewer at a time would spend its time on moving the rest. */
#define LEAST_FORGOTTEN ((size_t)1 << 14)
/* Letters. So many may be held for an open run, since to forget them takes a look at each period.
 */
#define MOST_HELD ((size_t)1 << 18)
/* Letters that one call of memcmp() looks at for a break. */
#define STRIDE ((size_t)512)

/* The place after the last of `count` letters that does not recur a period later; 0 if all do. */
static size_t after_last_break(const uint8_t *sets, size_t count, size_t period)
{
    while (count >= STRIDE &&
           !memcmp(sets + count - STRIDE, sets + count - STRIDE + period, STRIDE))
        count -= STRIDE;
    while (count && sets[count - 1] == sets[count - 1 + period])
        count--;
    return count;
}

static bool note_breaks(struct exactness *exactness, size_t count)
{
    if (!exactness->periodic_from &&
        !(exactness->periodic_from = calloc(exactness->longest_period + 1, sizeof(uint64_t))))
        return false;
    for (size_t period = 1; period <= exactness->longest_period; period++) {
        const size_t place = after_last_break(exactness->sets.items, count, period);
        if (place)
            exactness->periodic_from[period] = exactness->origin + place;
    }
    return true;
}

static void forget(struct exactness *exactness, size_t count)
{
    exactness->origin += count;
    exactness->sets.count -= count;
    memmove(exactness->sets.items, exactness->sets.items + count, exactness->sets.count);
}

bool abelrun_exactness_add(struct exactness *exactness, const char *letters, size_t count,
                           uint64_t settled)
{
    /* A run that is still to end needs its last block, and its tail is shorter than that. */
    const size_t held = exactness->sets.count, kept = 2 * (size_t)exactness->longest_period;
    const size_t unneeded = (size_t)(GREATER(settled, exactness->origin) - exactness->origin);
    if (unneeded >= GREATER(LEAST_FORGOTTEN, held / 2)) {
        forget(exactness, unneeded);
    } else if (held >= MOST_HELD + 2 * kept) {
        if (!note_breaks(exactness, held - kept))
            return false;
        forget(exactness, held - kept);
    }
    if (!ARRAY_RESERVE(&exactness->sets, exactness->sets.count + count + KERNEL_SLACK))
        return false;
    uint8_t *added = memcpy(exactness->sets.items + exactness->sets.count, letters, count);
    exactness->settings->kernels->translate(added, count, &exactness->settings->alphabet.set,
                                            added);
    exactness->sets.count += count;
    return true;
}

bool abelrun_is_exact(const struct exactness *exactness, const abelrun_run *run)
{
    const uint64_t origin = exactness->origin, first_block = run->start + run->head,
                   last_block = run->end - run->tail - run->period;
    INVARIANT(last_block >= origin && run->end <= origin + exactness->sets.count);
    if (first_block < origin && first_block < exactness->periodic_from[run->period])
        return false;
    const uint64_t from = GREATER(first_block, origin);
    const uint8_t *sets = exactness->sets.items + (from - origin);
    return !memcmp(sets, sets + run->period, (size_t)(last_block - from));
}

void abelrun_exactness_reset(struct exactness *exactness)
{
    exactness->origin = exactness->sets.count = 0;
    free(exactness->periodic_from);
    exactness->periodic_from = NULL;
}

void abelrun_exactness_free(struct exactness *exactness)
{
    free(exactness->periodic_from);
    free(exactness->sets.items);
}
