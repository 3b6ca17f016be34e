/* If two places lie in repeats of one period, and have matched for that many letters, they go on
 * matching until either repeat ends. So a comparison can leap there. */
#include "library/exact/known_repeats.h"

#include "library/common/words.h"

/* A shorter repeat is passed as quickly by comparing its letters. */
#define BIN_LETTERS 256

// NOLINTBEGIN(bugprone-macro-parentheses): `each` is a name to declare.
/* The variable points to each one that may hold the letter at a position. */
#define FOR_EACH_KNOWN(each, known, position)                                                     \
    for (uint32_t next = (known)->bins.items[((position) - (known)->origin) / BIN_LETTERS]; next; \
         next = (known)->entries.items[next - 1].next)                                            \
        for (const struct known_repeat *each =                                                    \
                 &(known)->list.items[(known)->entries.items[next - 1].repeat];                   \
             (each); (each) = NULL)
// NOLINTEND(bugprone-macro-parentheses)

static bool holds(const struct known_repeat *repeat, uint64_t start, uint64_t end)
{
    return repeat->start <= start && end <= repeat->end;
}

/* The one of this period that holds these letters, or NULL. */
static const struct known_repeat *find(const struct known_repeats *known, uint32_t period,
                                       uint64_t start, uint64_t end)
{
    FOR_EACH_KNOWN(each, known, end - 1)
    if (each->period == period && holds(each, start, end))
        return each;
    return NULL;
}

static bool enter(struct known_repeats *known, struct known_repeat repeat)
{
    const uint32_t index = (uint32_t)known->list.count;
    for (size_t bin = (GREATER(repeat.start, known->origin) - known->origin) / BIN_LETTERS;
         known->origin + bin * BIN_LETTERS < repeat.end; bin++) {
        if (!ARRAY_PUSH(&known->entries, ((struct known_entry){index, known->bins.items[bin]})))
            return false;
        known->bins.items[bin] = (uint32_t)known->entries.count;
    }
    return ARRAY_PUSH(&known->list, repeat);
}

bool abelrun_known_move_to(struct known_repeats *known, uint64_t from, uint64_t to)
{
    const size_t bins = (to - from) / BIN_LETTERS + 1, count = known->list.count;
    if (!ARRAY_RESERVE(&known->bins, bins))
        return false;
    memset(known->bins.items, 0, bins * sizeof *known->bins.items);
    known->origin = from;
    known->list.count = known->entries.count = 0;
    for (size_t i = 0; i < count; i++)
        if (known->list.items[i].end > from && !enter(known, known->list.items[i]))
            return false;
    return true;
}

void abelrun_known_free(struct known_repeats *known)
{
    free(known->list.items);
    free(known->bins.items);
    free(known->entries.items);
}

bool abelrun_known_add(struct known_repeats *known, struct known_repeat repeat)
{
    if (repeat.end - repeat.start < BIN_LETTERS ||
        find(known, repeat.period, repeat.start, repeat.end))
        return true;
    /* It takes the place of the part that an earlier tile had. */
    FOR_EACH_KNOWN(part, known, GREATER(repeat.start, known->origin))
    if (part->period == repeat.period && part->start == repeat.start)
        known->list.items[part - known->list.items].end = 0;
    return enter(known, repeat);
}

uint32_t abelrun_shortest_period(const struct known_repeats *known, uint64_t start, uint32_t period)
{
    FOR_EACH_KNOWN(each, known, start)
    if (period % each->period == 0 && holds(each, start, start + period))
        return each->period;
    return (uint32_t)abelrun_primitive_length(history_at(known->history, start), period);
}

/* The letters [start, end) equal those a lag before. Returns what that shows of those around. */
static struct known_repeat widened(const struct known_repeats *known, uint64_t start, uint64_t end,
                                   uint32_t lag, bool is_rightwards)
{
    struct known_repeat widest = {start, end};
    FOR_EACH_KNOWN(own, known, is_rightwards ? end - 1 : start)
    {
        const uint64_t from = is_rightwards ? end - own->period : start, to = from + own->period;
        const struct known_repeat *other = own->period <= end - start && holds(own, from, to)
                                               ? find(known, own->period, from - lag, to - lag)
                                               : NULL;
        if (other) {
            widest.start = LESSER(widest.start, GREATER(own->start, other->start + lag));
            widest.end = GREATER(widest.end, LESSER(own->end, other->end + lag));
        }
    }
    return widest;
}

/* Both look for a leap less and less often, up to once in a bin. */
uint64_t abelrun_matches_after(struct known_repeats *known, uint64_t position, uint32_t lag,
                               uint64_t most)
{
    for (uint64_t count = 0, some = BAND;; some = LESSER(2 * some, BIN_LETTERS)) {
        const uint64_t matched =
            (uint64_t)matching_length(history_at(known->history, position + count), lag,
                                      (ptrdiff_t)LESSER(some, most - count));
        count += matched;
        known->steps += matched;
        if (matched < some)
            return count;
        count = LESSER(most, widened(known, position, position + count, lag, true).end - position);
    }
}

uint64_t abelrun_matches_before(struct known_repeats *known, uint64_t position, uint32_t lag,
                                uint64_t most)
{
    for (uint64_t count = 0, some = BAND;; some = LESSER(2 * some, BIN_LETTERS)) {
        for (const uint64_t goal = count + some; count < goal; count += BAND) {
            if (count >= most)
                return most;
            known->steps += BAND;
            const uint32_t differing =
                mismatches_at(history_at(known->history, position - count) - BAND, lag);
            if (differing)
                return LESSER(most, count + (uint64_t)__builtin_clz(differing << BAND));
        }
        count = LESSER(count, most);
        count = position - widened(known, position - count, position, lag, false).start;
    }
}
