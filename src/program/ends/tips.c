#include "program/ends/tips.h"

#include "library/common/defaults.h"

static bool add_gap(struct tips *tips, uint64_t length)
{
    if (!ARRAY_RESERVE(&tips->gaps, tips->gaps.count + 1))
        return false;
    struct gap *next = tips->gaps.items + tips->gaps.count;
    if (tips->gaps.count && next[-1].before == tips->sets.count)
        next[-1].length += length;
    else
        tips->gaps.items[tips->gaps.count++] = (struct gap){tips->sets.count, length};
    return true;
}

static bool drop_middle(struct tips *tips)
{
    const size_t depth = tips->depth, dropped = tips->sets.count - 2 * depth;
    if (!ARRAY_RESERVE(&tips->gaps, tips->gaps.count + 1))
        return false;
    struct gap *gaps = tips->gaps.items, middle = {depth, dropped};
    size_t first = 0, end;
    while (first < tips->gaps.count && gaps[first].before < depth)
        first++;
    for (end = first; end < tips->gaps.count && gaps[end].before <= depth + dropped; end++)
        middle.length += gaps[end].length;
    memmove(gaps + first + 1, gaps + end, (tips->gaps.count - end) * sizeof *gaps);
    gaps[first] = middle;
    tips->gaps.count = first + 1 + tips->gaps.count - end;
    for (size_t i = first + 1; i < tips->gaps.count; i++)
        gaps[i].before -= dropped;
    memmove(tips->sets.items + depth, tips->sets.items + depth + dropped, depth);
    tips->sets.count = 2 * depth;
    return true;
}

bool tips_add(struct tips *tips, const uint8_t *letters, size_t count)
{
    if ((tips->sets.count > 3 * tips->depth && !drop_middle(tips)) ||
        !ARRAY_RESERVE(&tips->sets, tips->sets.count + count))
        return false;
    uint8_t *next = tips->sets.items + tips->sets.count, *end = next + count;
    tips->settings->kernels->translate(letters, count, &tips->settings->alphabet.set, next);
    while (next < end) {
        uint8_t *gap = memchr(next, OUTSIDE, (size_t)(end - next));
        gap = gap ? gap : end;
        if (next != tips->sets.items + tips->sets.count)
            memmove(tips->sets.items + tips->sets.count, next, (size_t)(gap - next));
        tips->sets.count += (size_t)(gap - next);
        for (next = gap; next < end && *next == OUTSIDE;)
            next++;
        if (next > gap && !add_gap(tips, (uint64_t)(next - gap)))
            return false;
    }
    return true;
}

void tips_clear(struct tips *tips)
{
    tips->sets.count = tips->gaps.count = 0;
}

void tips_release(struct tips *tips)
{
    free(tips->sets.items);
    free(tips->gaps.items);
    free(tips->turned.items);
}

/* They are counted from that end. */
static struct gap gap_at(const struct tips *tips, enum side side, size_t number)
{
    if (side == LEFT)
        return tips->gaps.items[number];
    const struct gap gap = tips->gaps.items[tips->gaps.count - 1 - number];
    return (struct gap){tips->sets.count - gap.before, gap.length};
}

size_t tips_stretch_end(const struct tips *tips, enum side side, size_t from, size_t *gaps)
{
    const size_t last = LESSER(tips->sets.count, tips->depth);
    for (; *gaps < tips->gaps.count; ++*gaps) {
        const struct gap gap = gap_at(tips, side, *gaps);
        if (gap.before > from && gap.length >= GAP_LENGTH)
            return LESSER(gap.before, last);
    }
    return last;
}

static uint8_t from_right(const struct tips *tips, size_t index)
{
    const uint8_t set = tips->sets.items[tips->sets.count - 1 - index];
    return tips->settings->alphabet.is_dna ? complement_of_set(set) : set;
}

enum side tips_lesser(const struct tips *tips)
{
    for (size_t i = 0; i < LESSER(tips->sets.count, tips->depth); i++)
        if (tips->sets.items[i] != from_right(tips, i))
            return tips->sets.items[i] < from_right(tips, i) ? LEFT : RIGHT;
    return LEFT;
}

const uint8_t *tips_read(struct tips *tips, enum side side, struct interval indexes)
{
    const size_t count = interval_length(indexes);
    if (side == LEFT)
        return tips->sets.items + indexes.start;
    if (!ARRAY_RESERVE(&tips->turned, count))
        return NULL;
    uint8_t *turned = tips->turned.items;
    const struct tips fixed = *tips; /* so that the compiler knows that no store changes it */
    for (size_t i = 0; i < count; i++)
        turned[i] = from_right(&fixed, indexes.start + i);
    return turned;
}

struct interval tips_place(const struct tips *tips, enum side side, struct interval indexes)
{
    struct interval place = indexes;
    for (size_t i = 0; i < tips->gaps.count; i++) {
        const struct gap gap = gap_at(tips, side, i);
        place.start += gap.before <= indexes.start ? gap.length : 0;
        place.end += gap.before < indexes.end ? gap.length : 0;
    }
    return place;
}
