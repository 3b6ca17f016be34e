/* A long chain has a square at every block, and must be begun once: at its seed. In an array this
 * is the hottest code of all, for nearly every chain is hidden by the same cover as the one before
 * it. So a loop that calls nothing runs over those, and stops at the first that needs more care. */
#include "library/scan/admission.h"

#define FINE_TENTHS 128
/* The score of a block that is not wanted, or has a byte outside the alphabet. */
#define NO_CHAIN UINT32_MAX
/* No block has these counts. */
#define NO_WORD UINT64_MAX

static inline struct known_block *place_for(struct known_blocks *known, uint64_t words)
{
    return &known->by_hash[words * 0x9e3779b97f4a7c15 / (UINT64_MAX / KNOWN_BLOCKS + 1)];
}

static inline uint64_t most_tenths(const struct known_block *block, uint64_t copies)
{
    return ((copies - 1) * block->most_score + FINE_TENTHS / 2) / FINE_TENTHS;
}

static void learn_block(const struct chains *chains, const struct wanted_vectors *wanted,
                        const struct seed_list *seeds, size_t end, struct known_block *block)
{
    uint32_t counts[ABELRUN_LETTERS + 1];
    abelrun_counts_between(chains->prefix, end - seeds->period, end, counts);
    if (counts[chains->settings->alphabet.size] > 0 || !abelrun_is_wanted(wanted, counts))
        return;
    block->bits = abelrun_block_bits(&chains->settings->scorer, counts, (uint32_t)seeds->period);
    block->most_score = (uint32_t)fmin(block->bits * 10 * FINE_TENTHS + 1, NO_CHAIN - 1);
    block->needs_one_more = !enough_copies(chains->settings, block->bits, seeds->blocks);
}

ALWAYS_INLINE const struct known_block *know_block(const struct chains *chains,
                                                   struct known_blocks *known,
                                                   const struct seed_list *seeds, size_t end)
{
    const struct prefix_counts *prefix = chains->prefix;
    const uint64_t *words = prefix->words.items;
    uint32_t period = (uint32_t)seeds->period;
    uint64_t first = words[end] - words[end - period];
    size_t next = end + prefix->stride;
    uint64_t second = prefix->planes > 1 ? words[next] - words[next - period] : NO_WORD;
    struct known_block *block = place_for(known, first + 3 * (second + 1));
    if (block->words[0] != first || block->words[1] != second || block->period != period ||
        prefix->planes > 2) {
        *block = (struct known_block){{first, second}, 0, NO_CHAIN, period & INT32_MAX};
        learn_block(chains, &known->wanted, seeds, end, block);
    }
    return block;
}

/* Returns the first of these starts that `cover` is not sure to hide. Counts must fit one word. */
__attribute__((noinline)) static const uint32_t *
skip_hidden(const struct prefix_counts *counted, struct known_blocks *known,
            const struct seed_list *seeds, const uint32_t *start, struct cover cover)
{
    /* The copy lets the compiler drop the loops over planes. */
    const struct prefix_counts prefix = {.history.length = counted->history.length,
                                         .words = counted->words,
                                         .planes = 1,
                                         .top_bits = counted->top_bits};
    const uint64_t *words = prefix.words.items;
    const size_t period = seeds->period, least = seeds->blocks;
    for (const uint32_t *end = seeds->places + seeds->count; start < end; start++) {
        size_t last = *start, copies = least;
        uint64_t sum = words[last], word = sum - words[last - period];
        const struct known_block *block = place_for(known, word);
        if (block->words[0] != word || last > cover.end ||
            !holds_head(&cover, &prefix, last - least * period, last, period))
            break;
        /* A block that crosses the cover's end is found as a tail that does. */
        for (; last + period <= cover.end && words[last + period] == (sum += word); last += period)
            copies++;
        if (!holds_tail(&cover, &prefix, last, period) ||
            most_tenths(block, copies) >= cover.score_tenths)
            break;
    }
    return start;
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

/* The fewest blocks worth finding end at `start`. The chain is begun if its seed is in [from, to).
 */
ALWAYS_INLINE bool admit(struct chains *chains, struct known_blocks *known,
                         const struct seed_list *seeds, size_t start, size_t from, size_t to,
                         struct cover *cover)
{
    const struct known_block *block = know_block(chains, known, seeds, start);
    size_t period = seeds->period, seed = start + block->needs_one_more * period;
    if (block->most_score == NO_CHAIN || (!seeds->holds_starts && seed != from))
        return true;
    size_t more = blocks_ahead(chains->prefix, start, period);
    struct blocks blocks = {start - seeds->blocks * period, start + more * period, period,
                            most_tenths(block, seeds->blocks + more)};
    if (covers_hide(&chains->covers, cover, chains->prefix, &blocks))
        return true;
    cover->end = 0; /* the next chain is likely to be of the same run */
    return seed < from || seed >= to || seed > blocks.last ||
           abelrun_chains_begin(chains, &blocks, block->bits, seed);
}

bool abelrun_admit_seeds(struct chains *chains, struct known_blocks *known,
                         const struct seed_list *seeds)
{
    const struct prefix_counts *prefix = chains->prefix;
    const uint32_t *place = seeds->places, *end = place + seeds->count;
    struct cover cover = {0};
    bool stored = true;
    for (; place < end && stored && !seeds->holds_starts; place++) {
        size_t more =
            blocks_behind(prefix, *place, seeds->period, seeds->blocks + 2) - seeds->blocks;
        stored = more > 1 || admit(chains, known, seeds, *place - more * seeds->period, *place,
                                   *place + 1, &cover);
    }
    while (place < end && stored) {
        stored = admit(chains, known, seeds, *place++, seeds->from, seeds->to, &cover);
        if (prefix->planes == 1 && cover.end)
            place = skip_hidden(prefix, known, seeds, place, cover);
    }
    return stored;
}
