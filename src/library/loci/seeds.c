/* Comparing every position at every lag would cost in proportion to the longest period, and inside
 * an array every multiple of the unit would match. So each position is compared at one lag only:
 * the distance to the last place where the same short word ended. That is a table lookup, whatever
 * the periods, and in an array it gives the unit itself. If most letters around the word agree at
 * that lag too, the position is a tandem seed.
 *
 * A shuffled seed is where several blocks with equal counts end. A kernel marks the places where
 * their hashes agree, and a mark is checked exactly only if the search gets to it. */
#include "library/loci/seeds.h"

#define SHORT_WORD_BITS 12
/* Beyond this period, a short word's last place is too often chance, and longer words help. */
#define SHORT_WORD_REACH 2000
#define LONG_WORD_BITS 20
#define LONG_WORD_LAG 1000 /* they serve only longer lags, and so cost nothing in short reads */

bool abelrun_locus_seeds_init(struct locus_seeds *seeds, const struct history *history,
                              uint32_t longest_period)
{
    seeds->history = history;
    seeds->longest_period = longest_period;
    unsigned bits = (unsigned)GREATER(1, whole_bits_for(history->settings->alphabet.size) / BIT);
    seeds->table_count = longest_period > SHORT_WORD_REACH ? 2 : 1;
    for (unsigned i = 0; i < seeds->table_count; i++) {
        struct word_table *table = &seeds->tables[i];
        table->letter_bits = bits;
        table->length = ((i ? LONG_WORD_BITS : SHORT_WORD_BITS) + bits - 1) / bits;
        if (!(table->last = calloc((size_t)1 << table->length * bits, sizeof *table->last)))
            return false;
    }
    return true;
}

void abelrun_locus_seeds_free(struct locus_seeds *seeds)
{
    for (size_t i = 0; i < COUNT_OF(seeds->tables); i++)
        free(seeds->tables[i].last);
}

void abelrun_locus_seeds_reset(struct locus_seeds *seeds)
{
    seeds->from = seeds->to = seeds->tables[0].filled = seeds->tables[1].filled = 0;
}

static void enter_words(const struct locus_seeds *seeds, struct word_table *table, uint64_t from,
                        size_t count, uint32_t *lags)
{
    seeds->history->settings->kernels->word_lags(history_at(seeds->history, from), count,
                                                 (uint32_t)from, table, lags);
    table->filled = from + count;
    table->last_lag = lags[count - 1];
}

/* A table is never cleared. A stale entry gives a lag at which the word does not stand, and the
 * comparison of the letters rejects that. */
static void mark_tandem(struct locus_seeds *seeds, struct word_table *table, uint32_t shortest)
{
    const struct history *history = seeds->history;
    uint32_t from_before[1 + SEED_TILE + KERNEL_SLACK], *lags = from_before + 1,
                                                        offsets[SEED_TILE + KERNEL_SLACK];
    uint64_t from = seeds->from, first = history->origin + PADDING;
    uint64_t missing = from - 1 - LESSER(from - first, seeds->longest_period);
    if (table->filled > missing && table->filled <= from)
        missing = table->filled;
    for (; missing < from; missing = table->filled)
        enter_words(seeds, table, missing, LESSER(from - missing, SEED_TILE), lags);

    size_t count = seeds->to - from;
    lags[-1] = table->last_lag;
    enter_words(seeds, table, from, count, lags);
    size_t found = history->settings->kernels->find_repeated_words(
        history_at(history, from), count, from - first, seeds->longest_period, table->length, lags,
        offsets);
    for (size_t i = 0; i < found; i++) {
        uint32_t offset = offsets[i];
        if (lags[offset] <= shortest)
            continue;
        seeds->tandem[offset / 64] |= (uint64_t)1 << offset % 64;
        seeds->lags[offset] = lags[offset];
    }
}

static void mark_shuffled(const struct locus_seeds *seeds, uint64_t from, size_t count,
                          uint64_t *marks)
{
    const struct history *history = seeds->history;
    history->settings->kernels->mark_chains(
        history_at(history, from), history->sums + (from - history->origin), count,
        LESSER(seeds->longest_period, LONGEST_CHAIN_PERIOD), marks);
}

static void load_tile(struct locus_seeds *seeds, uint64_t from, uint64_t to)
{
    INVARIANT(to + SEED_LOOKAHEAD <= history_end(seeds->history));
    seeds->from = from;
    seeds->to = LESSER(to, from + SEED_TILE);
    memset(seeds->tandem, 0, sizeof seeds->tandem);
    if (seeds->table_count > 1 && seeds->to > PADDING + LONG_WORD_LAG)
        mark_tandem(seeds, &seeds->tables[1], LONG_WORD_LAG);
    mark_tandem(seeds, &seeds->tables[0], 0); /* last, since its lag prevails */
    mark_shuffled(seeds, from, seeds->to - from, seeds->shuffled);
}

static bool ends_chain(const struct history *history, uint64_t position, size_t period)
{
    const uint8_t *sums = history->sums + (position - history->origin);
    const uint8_t *end = history_at(history, position);
    size_t blocks = chain_blocks(period);
    for (size_t i = 1; i < blocks; i++, sums -= period)
        if ((uint8_t)(sums[0] + *(sums - 2 * period)) != (uint8_t)(2 * *(sums - period)))
            return false;
    uint8_t first[ABELRUN_LETTERS + 1] = {0};
    for (size_t i = 1; i <= period; i++)
        first[*(end - i)]++;
    if (first[OUTSIDE] || first[end[-1]] == period)
        return false;
    for (size_t block = 1; block < blocks; block++) {
        uint8_t counts[ABELRUN_LETTERS + 1] = {0};
        for (size_t i = 1; i <= period; i++)
            counts[*(end - block * period - i)]++;
        if (memcmp(counts, first, sizeof first) != 0)
            return false;
    }
    return true;
}

/* 0 if none. */
static uint32_t shortest_chain(const struct locus_seeds *seeds, uint64_t position)
{
    for (uint32_t period = 2; period <= LESSER(seeds->longest_period, LONGEST_CHAIN_PERIOD);
         period++)
        if (ends_chain(seeds->history, position, period))
            return period;
    return 0;
}

bool abelrun_next_seed(struct locus_seeds *seeds, uint64_t from, uint64_t to, struct seed *seed)
{
    while (from < to) {
        if (from < seeds->from || from >= seeds->to)
            load_tile(seeds, from, to);
        size_t offset = from - seeds->from, word = offset / 64;
        uint64_t marks = (seeds->tandem[word] | seeds->shuffled[word]) >> offset % 64;
        if (!marks) {
            from = LESSER(from + 64 - offset % 64, seeds->to);
            continue;
        }
        offset += (size_t)__builtin_ctzll(marks);
        from = seeds->from + offset;
        if (from >= to)
            break;
        bool is_tandem = seeds->tandem[word] >> offset % 64 & 1;
        *seed = is_tandem ? (struct seed){from, seeds->lags[offset], 0}
                          : (struct seed){from, 0, shortest_chain(seeds, from)};
        if (is_tandem || seed->period)
            return true;
        from++;
    }
    return false;
}

bool abelrun_typical_shuffled_seed(const struct locus_seeds *seeds, uint64_t from, uint64_t to,
                                   struct seed *seed)
{
    uint64_t marks[SEED_TILE / 64 + 1], firsts[LONGEST_CHAIN_PERIOD + 1];
    size_t counts[LONGEST_CHAIN_PERIOD + 1] = {0}, most = 0;
    INVARIANT(from < to && to - from <= SEED_TILE);
    mark_shuffled(seeds, from, to - from, marks);
    for (uint64_t base = from; base < to; base += 64) {
        for (uint64_t bits = marks[(base - from) / 64]; bits; bits &= bits - 1) {
            uint64_t position = base + (uint64_t)__builtin_ctzll(bits);
            uint32_t period = shortest_chain(seeds, position);
            if (period && counts[period]++ == 0)
                firsts[period] = position;
            most = GREATER(most, counts[period]);
        }
    }
    for (uint32_t period = 2; most && period <= LONGEST_CHAIN_PERIOD; period++) {
        if (counts[period] && 2 * counts[period] >= most) {
            *seed = (struct seed){firsts[period], 0, period};
            return true;
        }
    }
    return false;
}
