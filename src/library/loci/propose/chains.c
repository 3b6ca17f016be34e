#include "library/loci/propose/chains.h"

/* Do so many blocks of this period weigh the same, without being one letter over and over? */
static bool is_chain(const uint64_t *sums, size_t period, size_t blocks)
{
    for (size_t block = 2; block <= blocks; block++)
        if (sums[block * period] != block * sums[period])
            return false;
    return sums[period] != period * sums[1];
}

struct chain abelrun_chain_before(const struct model *model, const uint8_t *position)
{
    uint64_t sums[LONGEST_CHAIN + 1];
    const uint8_t *letter = position - 1;
    size_t length = sums[0] = 0;
    for (; length < LONGEST_CHAIN && *letter != OUTSIDE; length++, letter--)
        sums[length + 1] = sums[length] + model->weights[model->code_of[*letter]];
    for (size_t marked = SHORTEST_CHAIN_PERIOD; CHAIN_BLOCKS * marked <= length; marked++) {
        if (!is_chain(sums, marked, CHAIN_BLOCKS))
            continue;
        for (size_t period = 2; period <= LESSER(marked, model->longest_period); period++)
            if (marked % period == 0 && is_chain(sums, period, CHAIN_BLOCKS * marked / period))
                return (struct chain){(uint32_t)period, CHAIN_BLOCKS * (uint32_t)marked};
    }
    return (struct chain){0};
}
