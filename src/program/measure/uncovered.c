/* Copies that are gained or lost in the uncovered bases are the locus's, so those bases take as
 * many letters as they are long. But a smaller indel there is their own, and would put the locus
 * out of phase. So they are aligned to the letters, from the outside in, to find such indels. */
#include "program/measure/uncovered.h"

#include "library/alleles/makeup.h"

/* Bases. So many next to the locus are aligned, which are a few copies of a long motif. */
#define MOST_BASES 96
/* Letters. A gain among those bases moves their end inwards, and it is sought so far. */
#define MOST_GAINED 256
#define MOST_LETTERS (2 * MOST_BASES + MOST_GAINED)

/* Bits. Any change of whole copies is cheaper than an indel, so the letters must prove one. */
#define MISMATCH_BITS 5
#define COPIES_BITS 5
#define INDEL_BITS 7

/* Any number of copies has a multiple of this length. It is 0 if there is no motif. */
static int64_t common_period(const char *motifs)
{
    size_t common = 0;
    while (*motifs)
        for (size_t period = take_motif_length(&motifs), rest; period; period = rest) {
            rest = common % period;
            common = period;
        }
    return (int64_t)common;
}

/* What is left of a change when the nearest number of copies is taken. Half a copy could as well be
 * gained as lost, so it stays the locus's. */
static int64_t beyond_copies(int64_t change, int64_t period)
{
    const int64_t rest = (change % period + period) % period;
    return 2 * rest < period ? rest : 2 * rest > period ? rest - period : 0;
}

/* Each cost is that of the bases so far, if they take so many letters. A step is a copy more, or a
 * copy fewer if it is negative. */
static void allow_copies(int *costs, int64_t count, int64_t step)
{
    int least[MOST_LETTERS + 1];
    for (int64_t i = 0; i <= count; i++) {
        const int64_t at = step > 0 ? i : count - i;
        if (i >= llabs(step))
            costs[at] = LESSER(costs[at], least[at - step] + COPIES_BITS);
        least[at] = i >= llabs(step) ? LESSER(costs[at], least[at - step]) : costs[at];
    }
}

static void take_base(int *costs, char base, const char *letters, int64_t count)
{
    int diagonal = *costs;
    *costs += INDEL_BITS;
    for (int64_t at = 1; at <= count; at++) {
        const int aligned = diagonal + (letters[at - 1] != base) * MISMATCH_BITS;
        diagonal = costs[at];
        costs[at] = LESSER(aligned, LESSER(diagonal, costs[at - 1]) + INDEL_BITS);
    }
}

/* The letters that small indels add to a side's uncovered bases. */
static int64_t drift_of(const struct surroundings *near, const struct repeat *repeat,
                        enum side side)
{
    const struct site *target = &near->sites[near->target];
    const int64_t period = common_period(target->motifs), edge = facing(side, target->place).to,
                  bases = LESSER(uncovered(target, side), MOST_BASES),
                  gained = repeat_length(repeat) - (int64_t)interval_length(target->extent),
                  outer = repeat->ends[side] - uncovered(target, side) + bases,
                  count = LESSER(2 * bases + GREATER(0, LESSER(gained, MOST_GAINED)),
                                 outer + repeat->ends[other_side(side)]);
    if (!bases || period <= 2 || count <= 0)
        return 0;
    char letters[MOST_LETTERS];
    int costs[MOST_LETTERS + 1] = {0};
    for (int64_t at = 0; at < count; at++) {
        letters[at] = letter_at(near->chain.letters, side, outer - 1 - at);
        costs[at + 1] = costs[at] + INDEL_BITS;
    }
    for (int64_t base = edge + bases; base-- > edge;) {
        /* The bases may have made the repeat's change, but not the opposite one. */
        if (2 * llabs(gained) > period)
            allow_copies(costs, count, gained > 0 ? period : -period);
        take_base(costs, letter_at(near->bases, side, base), letters, count);
    }
    int64_t drift = 0;
    for (int64_t at = 0, least = INT64_MAX; at <= count; at++) {
        const int64_t own = beyond_copies(at - bases, period);
        if (costs[at] < least || (costs[at] == least && llabs(own) < llabs(drift))) {
            least = costs[at];
            drift = own;
        }
    }
    return drift;
}

void leave_uncovered_out(const struct surroundings *near, struct repeat *repeat)
{
    const struct repeat whole = *repeat;
    FOR_EACH_SIDE (side)
        repeat->ends[side] -=
            uncovered(&near->sites[near->target], side) + drift_of(near, &whole, side);
}
