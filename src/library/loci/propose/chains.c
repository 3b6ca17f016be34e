#include "library/loci/propose/chains.h"

/* Do so many blocks of this period weigh the same, without being one letter over and over? */
static bool is_chain(const uint64_t *sums, size_t period, size_t blocks)
{
    for (size_t block = 2; block <= blocks; block++)
        if (sums[block * period] != block * sums[period])
            return false;
    return sums[period] != period * sums[1];
}

struct chain abelrun_chain_before(const struct model *model, const uint8_t *position,
                                  bool may_be_long)
{
    uint64_t sums[LONG_CHAIN_BLOCKS * LONGEST_SHUFFLED_PERIOD + 1];
    const size_t most = longest_chain(may_be_long);
    size_t length = 0;
    uint64_t sum = sums[0] = 0;
    for (const uint8_t *letter = position - 1; length < most && *letter != OUTSIDE; letter--)
        sums[++length] = sum += model->weights[model->code_of[*letter]];
    const size_t longest =
        LESSER(length / 2, may_be_long ? LONGEST_SHUFFLED_PERIOD : LONGEST_CHAIN_PERIOD);
    for (size_t marked = SHORTEST_CHAIN_PERIOD; marked <= longest; marked++) {
        if (__builtin_expect(sums[2 * marked] != 2 * sums[marked], 1))
            continue;
        const size_t letters = blocks_in_chain(marked) * marked;
        if (letters > length || !is_chain(sums, marked, blocks_in_chain(marked)))
            continue;
        for (size_t period = 2; period <= LESSER(marked, model->longest_period); period++)
            if (marked % period == 0 && is_chain(sums, period, letters / period))
                return (struct chain){(uint32_t)period, (uint32_t)letters};
    }
    return (struct chain){0};
}

bool abelrun_is_reordered(const uint8_t *position, struct chain chain)
{
    uint32_t differing = 0;
    for (const uint8_t *letter = position - chain.length; letter < position - chain.period;
         letter++)
        differing += letter[0] != letter[chain.period];
    return differing > TUNING.levels[USUAL].error_rate * (chain.length - chain.period);
}
