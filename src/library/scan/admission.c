/* A long chain has a square at every block, and must be begun once: at its seed.
 *
 * In an array there are ten or more chains for each letter, but neighbours mostly cut the same
 * stretch into blocks of the same vector, a letter or two apart. So the chains of one vector that
 * start within 64 places are a group, with a bit for each. One AND with the marks of squares takes
 * all of them a block further, and the last to stop is the leader. A cover that holds the first
 * one's head and the leader's tail hides the whole group, which is the usual end of it.
 *
 * A chain's `start` is here the place where the fewest blocks worth finding end. */
#include "library/scan/admission.h"

struct admission {
    struct chains *chains;
    const struct seed_list *seeds;
    const struct known_block *block; /* of the chain or group at hand */
    struct cover cover;              /* the last that hid something */
};

ALWAYS_INLINE struct blocks blocks_of(const struct admission *admission, size_t start, size_t last)
{
    const struct seed_list *seeds = admission->seeds;
    return (struct blocks){start - seeds->blocks * seeds->period, last, seeds->period};
}

/* For all chains between `start` and `last` with up to `more` blocks after their own start. */
ALWAYS_INLINE bool is_hidden(struct admission *admission, size_t start, size_t last, size_t more)
{
    struct chains *chains = admission->chains;
    struct blocks blocks = blocks_of(admission, start, last);
    blocks.score_tenths = most_tenths(admission->block, admission->seeds->blocks + more);
    chains->tried++;
    return covers_hide(&chains->covers, &admission->cover, chains->prefix, &blocks);
}

/* Does nothing if the chain has no seed, or one in another list. */
ALWAYS_INLINE bool begin(const struct admission *admission, size_t start, size_t last)
{
    const struct seed_list *seeds = admission->seeds;
    struct blocks blocks = blocks_of(admission, start, last);
    size_t seed = start + admission->block->needs_one_more * seeds->period;
    return seed < seeds->from || seed >= seeds->to || seed > last ||
           abelrun_chains_begin(admission->chains, &blocks, admission->block->bits, seed);
}

/* The chain is known to have at least `more` blocks after its start. */
ALWAYS_INLINE bool admit(struct admission *admission, size_t start, size_t more)
{
    size_t period = admission->seeds->period;
    more += blocks_ahead(admission->chains->prefix, start + more * period, period);
    size_t last = start + more * period;
    return is_hidden(admission, start, last, more) || begin(admission, start, last);
}

/* How many equal blocks end at `place`, up to `most`. */
static size_t blocks_behind(const struct prefix_counts *prefix, size_t place, size_t period,
                            size_t most)
{
    size_t count = 1;
    while (count < most && (count + 1) * period <= place &&
           same_blocks(prefix, place - count * period, place, period))
        count++;
    return count;
}

static bool admit_places(struct admission *admission, struct known_blocks *known)
{
    const struct prefix_counts *prefix = admission->chains->prefix;
    const struct seed_list *seeds = admission->seeds;
    for (size_t i = 0; i < seeds->count; i++) {
        size_t place = seeds->places[i];
        size_t more =
            blocks_behind(prefix, place, seeds->period, seeds->blocks + 2) - seeds->blocks;
        if (more > 1)
            continue;
        admission->block = know_block(known, prefix, seeds, place);
        if (admission->block && admission->block->needs_one_more == more &&
            !admit(admission, place - more * seeds->period, more))
            return false;
    }
    return true;
}

/* In the rest, bit i of a group stands for the chain at start + i, and bit 0 is set. */

/* Those in `longest` have at least `more` blocks after their starts. */
static bool admit_each(struct admission *admission, size_t start, uint64_t group, uint64_t longest,
                       size_t more)
{
    for (; group; group &= group - 1)
        if (!admit(admission, start + (size_t)__builtin_ctzll(group),
                   longest >> __builtin_ctzll(group) & 1 ? more : 0))
            return false;
    return true;
}

/* Does the head of the chain at `later` reach as far as that of the chain at `start`? */
static bool shares_head(const struct admission *admission, size_t start, size_t later)
{
    const struct prefix_counts *prefix = admission->chains->prefix;
    size_t period = admission->seeds->period, span = admission->seeds->blocks * period;
    size_t head = abelrun_reach_left(prefix, start - span, start, period), first = later - span;
    return first - head < period && fits_in_block(prefix, head, first, start, period);
}

static bool admit_group(struct admission *admission, size_t start, uint64_t group)
{
    const struct seed_list *seeds = admission->seeds;
    size_t leader = 0, last = 0, rounds = 0, end = start;
    uint64_t longest = 0;
    for (uint64_t going = group; going;) {
        longest = going;
        /* Chains mostly stop together, so the leader is looked for only where some do. */
        for (; going == longest; rounds++) {
            end += seeds->period;
            if (end >= seeds->to) /* one of them has passed the marks, by up to 63 places */
                return admit_each(admission, start, group, longest,
                                  rounds - LESSER(rounds, 63 / seeds->period + 1));
            going &= marks_from(&seeds->exact->squares, ROW_LEAD + end - seeds->from);
        }
        const size_t foremost = 63 - (size_t)__builtin_clzll(longest),
                     reached = end - seeds->period + foremost;
        leader = reached > last ? foremost : leader;
        last = GREATER(last, reached);
    }
    if (is_hidden(admission, start, last, rounds - 1))
        return true;
    if (admission->chains->settings->anchored)
        return admit_each(admission, start, group, longest, rounds - 1);
    /* The leader contains the chains after it, and those before it whose heads reach no further. */
    if (leader == 0 || shares_head(admission, start, start + leader))
        return begin(admission, start + leader, last);
    return admit_each(admission, start, group & UINT64_MAX >> (63 - leader), longest, rounds - 1);
}

/* Deep inside a good cover, a short chain is hidden whatever its vector. Returns the others among
 * those of one word of the row. */
static uint64_t without_short_chains(const struct admission *admission, size_t word,
                                     uint64_t chains)
{
    const struct seed_list *seeds = admission->seeds;
    const struct cover *cover = &admission->cover;
    const size_t period = seeds->period, end = LESSER(cover->end, seeds->to);
    if (seeds->from + word * 64 < ROW_LEAD + cover->start + (seeds->blocks + 1) * period)
        return chains;
    uint64_t score = (seeds->blocks - 1) * seeds->most_tenths;
    for (size_t bit = word * 64 + period;
         chains && seeds->from + bit + 64 <= ROW_LEAD + end && score < cover->score_tenths;
         bit += period, score += seeds->most_tenths)
        chains &= marks_from(&seeds->exact->squares, bit);
    return chains;
}

static bool admit_groups(struct admission *admission, struct known_blocks *known,
                         struct row *starts)
{
    const struct prefix_counts *prefix = admission->chains->prefix;
    const struct seed_list *seeds = admission->seeds;
    for (size_t word = (ROW_LEAD - SHORT_PERIODS) / 64;
         word * 64 < ROW_LEAD + seeds->to - seeds->from; word++) {
        if (starts->words[word])
            starts->words[word] = without_short_chains(admission, word, starts->words[word]);
        while (starts->words[word]) {
            size_t bit = word * 64 + (size_t)__builtin_ctzll(starts->words[word]);
            size_t start = seeds->from + bit - ROW_LEAD;
            uint64_t group = marks_from(starts, bit) &
                             anagrams_from(seeds->exact, &prefix->history, start, seeds->period);
            unmark_from(starts, bit, group);
            admission->block = know_block(known, prefix, seeds, start);
            if (admission->block && !admit_group(admission, start, group))
                return false;
        }
    }
    return true;
}

bool abelrun_admit_seeds(struct chains *chains, struct known_blocks *known, struct seed_list *seeds)
{
    struct admission admission = {.chains = chains, .seeds = seeds};
    return seeds->exact ? admit_groups(&admission, known, &seeds->starts)
                        : admit_places(&admission, known);
}
