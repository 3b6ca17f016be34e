/* Comparing every position at every lag would cost in proportion to the longest period, and inside
 * an array every multiple of the unit would match. So each position is compared at one lag only:
 * the distance to the last place where the same short word ended. That is a table lookup, whatever
 * the periods. The longer the lag, the more it takes to make such a word a seed:
 *
 *   short    most of the letters around it agree too
 *   middling they agree strongly, or weakly but with a second word near by at about that lag
 *   long     such words have kept coming for much of a lag, as they must in two copies of a unit
 *
 * Shuffled loci are seeded where several blocks with equal counts end, and given motifs by their
 * own words. */
#include "library/loci/propose/seeds.h"

#include "library/loci/propose/chains.h"

/* Long lags are counted in ranges of this many. */
#define LAG_RANGE 32
#define TILE CHAIN_POSITIONS
/* The least lag at which a short word's last place is often chance, so that longer words help. */
#define LONG_WORD_LAG ((uint32_t)1 << (TUNING.word_bits - 2))

/* The tuning is for DNA. In a larger alphabet fewer matches mean as much, and in a smaller one a
 * few mismatches must still be allowed. */
static uint32_t agreement_for(const struct alphabet *alphabet, int for_dna, int letters)
{
    if (alphabet->is_dna)
        return (uint32_t)for_dna;
    return (uint32_t)fmin(1.75 * letters, ceil(1.75 * for_dna / log2(GREATER(2, alphabet->size))));
}

bool abelrun_locus_seeds_init(struct seeds *seeds, const struct model *model,
                              const struct history *history, const struct given_motifs *given)
{
    const struct alphabet *alphabet = &model->settings->alphabet;
    seeds->model = model;
    seeds->history = history;
    seeds->given = given;
    if (given->list.count && (!abelrun_index_words(&seeds->given_words, model, given) ||
                              (seeds->given_words.is_large &&
                               !abelrun_index_short_words(&seeds->short_words, model, given))))
        return false;
    /* A given motif that is longer than these is sure to have words of its own. */
    const int lag = seeds->given_words.is_large ? LOCI_LONGEST_PERIOD : TUNING.short_motif;
    seeds->longest_lag =
        given->list.count ? LESSER((uint32_t)lag, model->longest_period) : model->longest_period;
    seeds->agreement = (struct agreement){
        (uint32_t)TUNING.short_lag, agreement_for(alphabet, TUNING.short_agreement, 16),
        agreement_for(alphabet, TUNING.weak_agreement, 31), alphabet->is_dna ? STRONG : 0};
    seeds->strong_agreement = agreement_for(alphabet, TUNING.strong_agreement, 31);
    seeds->table_count = seeds->longest_lag > 2 * LONG_WORD_LAG ? 2 : 1;
    for (unsigned i = 0; i < seeds->table_count; i++) {
        struct word_table *table = &seeds->tables[i];
        unsigned bits = (unsigned)(i ? TUNING.long_word_bits : TUNING.word_bits);
        table->is_dna = alphabet->is_dna;
        table->length = (unsigned)ceil(bits / log2(GREATER(2, alphabet->size)));
        table->bits = bits + (alphabet->is_dna ? 0 : 2); /* so that few words share a hash */
        if (!(table->last = calloc((size_t)1 << table->bits, sizeof *table->last)))
            return false;
    }
    seeds->by_lag = calloc(2 * (size_t)TUNING.long_lag, sizeof *seeds->by_lag);
    seeds->by_range = calloc(seeds->longest_lag / LAG_RANGE + 2, sizeof *seeds->by_range);
    return seeds->by_lag && seeds->by_range;
}

void abelrun_locus_seeds_free(struct seeds *seeds)
{
    free(seeds->tables[0].last);
    free(seeds->tables[1].last);
    for (size_t kind = 0; kind < SEED_KINDS; kind++)
        free(seeds->queues[kind].list.items);
    free(seeds->islands.list.items);
    abelrun_given_words_free(&seeds->given_words);
    abelrun_given_words_free(&seeds->short_words);
    free(seeds->by_lag);
    free(seeds->by_range);
}

void abelrun_locus_seeds_reset(struct seeds *seeds)
{
    for (size_t kind = 0; kind < SEED_KINDS; kind++)
        seeds->queues[kind].list.count = seeds->queues[kind].front = 0;
    islands_reset(&seeds->islands);
    seeds->tables[0].last_lag = seeds->tables[1].last_lag = 0;
    seeds->epoch += seeds->cursor + ABELRUN_MAX_PERIOD;
    seeds->cursor = PADDING;
}

uint64_t abelrun_locus_seeds_horizon(const struct seeds *seeds)
{
    return 2 * (uint64_t)seeds->longest_lag + 3 * (uint64_t)TUNING.margin +
           longest_chain(seeds->has_long_chains);
}

/* A seed that carries on the last one only lengthens it. */
ALWAYS_INLINE bool add_seed(struct seed_queue *queue, struct seed seed, bool carries_on)
{
    size_t place = queue->list.count;
    if (carries_on) {
        queue->list.items[place - 1].to = GREATER(queue->list.items[place - 1].to, seed.to);
        return true;
    }
    if (!ARRAY_RESERVE(&queue->list, place + 1))
        return false;
    struct seed *list = queue->list.items;
    // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): growing keeps the items.
    for (; place > queue->front && list[place - 1].from > seed.from; place--)
        list[place] = list[place - 1];
    list[place] = seed;
    queue->list.count++;
    return true;
}

/* The last seed, if this one begins in it or right after it. */
static const struct seed *last_if_met(const struct seed_queue *queue, struct seed seed)
{
    const struct seed *last =
        queue->list.count > queue->front ? &queue->list.items[queue->list.count - 1] : NULL;
    return last && last->from <= seed.from && seed.from <= last->to ? last : NULL;
}

/* The repeat goes back at least `reach` from the seed. */
ALWAYS_INLINE bool add_repeated(struct seeds *seeds, struct seed seed, uint64_t reach)
{
    const struct seed *last = last_if_met(&seeds->queues[REPEATED], seed);
    return add_seed(&seeds->queues[REPEATED], seed, last && last->lag == seed.lag) &&
           abelrun_islands_add(&seeds->islands, seed.from - LESSER(seed.from, reach), seed.to);
}

ALWAYS_INLINE bool take_middling_lag(struct seeds *seeds, struct seed seed, bool is_strong)
{
    uint32_t slack = LESSER(lag_slack(seed.lag), BAND_CENTRE);
    uint64_t epoch = seeds->epoch;
    struct hits *own = &seeds->by_lag[seed.lag];
    bool carries_on = own->to >= seed.from + epoch;
    if (carries_on) {
        is_strong |= own->is_seed;
        seed.from = own->from - epoch;
    }
    /* Which lags had a word of late is hard to foresee, so they are first marked without a branch.
     */
    const uint32_t lowest = seed.lag - slack;
    uint32_t waiting = 0;
    for (uint32_t i = 0; !carries_on && i <= 2 * slack; i++) {
        const struct hits *other = &seeds->by_lag[lowest + i];
        const bool is_near = other->to + 2 * (uint64_t)TUNING.margin >= seed.from + epoch;
        waiting |= (uint32_t)(is_near & !other->is_seed) << i;
        is_strong |= is_near;
    }
    for (; waiting; waiting &= waiting - 1) {
        const uint32_t lag = lowest + (uint32_t)__builtin_ctz(waiting);
        struct hits *other = &seeds->by_lag[lag];
        other->is_seed = true;
        if (!add_repeated(seeds, (struct seed){other->from - epoch, other->to - epoch, lag}, lag))
            return false;
    }
    *own = (struct hits){seed.from + epoch, seed.to + epoch, is_strong};
    return !is_strong || add_repeated(seeds, seed, seed.lag);
}

/* A word carries on the hits at about its lag, so a row of them follows a diagonal as it
 * drifts. One long indel moves it too far, and so a very long unit need not show half of itself in
 * one row. */
static bool take_long_lag(struct seeds *seeds, struct seed seed)
{
    const uint64_t lag = seed.lag, enough = (uint64_t)TUNING.long_row,
                   needed = LESSER(lag / 2, GREATER(enough, lag / (uint64_t)TUNING.long_row_share)),
                   longest_gap = GREATER(2 * (uint64_t)TUNING.margin, LESSER(needed / 2, enough));
    struct hits *own = &seeds->by_range[lag / LAG_RANGE],
                row = {seed.from + seeds->epoch, seed.to + seeds->epoch};
    for (const struct hits *near = own - 1; near <= own + 1; near++)
        row.from = near->to + longest_gap >= seed.from + seeds->epoch ? LESSER(row.from, near->from)
                                                                      : row.from;
    *own = row;
    return row.to - row.from < needed || add_repeated(seeds, seed, lag + lag / 2);
}

/* A table is never cleared. A stale entry gives a lag at which the word does not stand, and the
 * comparison of the letters rejects that. */
static size_t look_up_words(struct seeds *seeds, struct word_table *table, size_t count,
                            uint32_t longest, struct repeated_word *words)
{
    return seeds->model->settings->kernels->find_repeated_words(
        history_at(seeds->history, seeds->cursor), count, seeds->cursor - PADDING, longest, table,
        &seeds->agreement, words);
}

/* Adds the long words, and returns the number of all. Seeds depend on those before them, so the two
 * kinds go in order of position. Else the edges of the tiles would show in the result. */
static size_t merge_long_words(struct seeds *seeds, size_t count, struct repeated_word *words,
                               size_t found)
{
    struct repeated_word long_words[TILE + 1];
    const size_t listed =
        look_up_words(seeds, &seeds->tables[1], count, seeds->longest_lag, long_words);
    size_t kept = 0;
    for (size_t i = 0; i < listed; i++)
        if (long_words[i].lag >= LONG_WORD_LAG)
            long_words[kept++] = long_words[i];
    const size_t total = found + kept;
    for (size_t at = total; kept;)
        words[--at] = found && words[found - 1].offset > long_words[kept - 1].offset
                          ? words[--found]
                          : long_words[--kept];
    return total;
}

static bool find_repeated_words(struct seeds *seeds, size_t count)
{
    const bool has_long_words = seeds->table_count > 1;
    struct repeated_word words[2 * TILE + 1];
    size_t found = look_up_words(seeds, seeds->tables, count,
                                 has_long_words ? LONG_WORD_LAG - 1 : seeds->longest_lag, words);
    found = has_long_words ? merge_long_words(seeds, count, words, found) : found;
    bool has_memory = true;
    for (size_t i = 0; i < found && has_memory; i++) {
        uint32_t lag = words[i].lag, agreement = words[i].agreement;
        bool is_short = lag <= (uint32_t)TUNING.short_lag;
        const struct word_table *table = &seeds->tables[has_long_words && lag >= LONG_WORD_LAG];
        uint64_t from = seeds->cursor + words[i].offset - table->length - !is_short;
        for (; i + 1 < found && words[i + 1].offset == words[i].offset + 1 &&
               words[i + 1].lag == lag && (lag <= (uint32_t)TUNING.long_lag);
             i++)
            agreement = GREATER(agreement, words[i + 1].agreement);
        struct seed seed = {from, seeds->cursor + words[i].offset, lag};
        if (is_short)
            has_memory = add_repeated(seeds, seed, lag);
        else if (lag <= (uint32_t)TUNING.long_lag)
            has_memory = take_middling_lag(seeds, seed, agreement >= seeds->strong_agreement);
        else if (agreement >= seeds->strong_agreement)
            has_memory = take_long_lag(seeds, seed);
    }
    return has_memory;
}

/* The kernels go by hashes, so these letters may end no chain. The middle of one is the same place
 * on both strands. */
static bool add_chain_islands(struct seeds *seeds, struct seed seed, bool may_be_long)
{
    struct seed_queue *long_ones = &seeds->queues[LONG_CHAIN];
    for (uint64_t end = seed.from + 1; end <= seed.to; end++) {
        const struct chain chain =
            abelrun_chain_before(seeds->model, history_at(seeds->history, end), may_be_long);
        const bool is_long = chain.period > LONGEST_CHAIN_PERIOD;
        const uint64_t middle = end - chain.length / 2, side = is_long ? chain.length / 2 : 0;
        const struct seed last_letter = {end - 1, end};
        if ((chain.length && !abelrun_islands_add(&seeds->islands, middle - side, middle + side)) ||
            (is_long && abelrun_is_reordered(history_at(seeds->history, end), chain) &&
             !add_seed(long_ones, last_letter, last_if_met(long_ones, last_letter))))
            return false;
    }
    return true;
}

/* A mark is checked here only if it would add to an island, or might be a long chain. */
static bool find_chains(struct seeds *seeds, size_t count)
{
    const struct kernels *kernels = seeds->model->settings->kernels;
    const struct history *history = seeds->history;
    const uint8_t *letters = history_at(history, seeds->cursor),
                  *sums = history->sums + (seeds->cursor - history->origin);
    uint64_t marks[TILE / 64 + 1], long_marks[TILE / 64 + 1];
    kernels->mark_chains(letters, sums, count, marks);
    if (seeds->has_long_chains)
        kernels->mark_long_chains(letters, sums, count,
                                  LESSER(LONGEST_SHUFFLED_PERIOD, seeds->model->longest_period),
                                  long_marks);
    for (size_t word = 0; word * 64 < count; word++) {
        const uint64_t only_long = seeds->has_long_chains ? long_marks[word] & ~marks[word] : 0;
        for (uint64_t bits = marks[word] | only_long, run; bits; bits ^= run) {
            const bool may_be_long = bits & -bits & only_long;
            const uint64_t alike = bits & (may_be_long ? only_long : ~only_long);
            run = alike & ~(alike + (alike & -alike));
            struct seed seed = {seeds->cursor + word * 64 + (uint64_t)__builtin_ctzll(run) - 1};
            seed.to = seed.from + (uint64_t)__builtin_popcountll(run);
            if (!add_seed(&seeds->queues[CHAIN], seed, last_if_met(&seeds->queues[CHAIN], seed)))
                return false;
            if ((may_be_long ||
                 !abelrun_islands_have(&seeds->islands,
                                       seed.from - LESSER(seed.from, longest_chain(false) / 2),
                                       seed.to)) &&
                !add_chain_islands(seeds, seed, may_be_long))
                return false;
        }
    }
    return true;
}

/* Tries a list of words at one place. In a large library only the first place of a word is tried.
 */
static bool take_given_words(struct seeds *seeds, uint32_t next, uint64_t from)
{
    const struct given_words *index = &seeds->given_words;
    struct seed_queue *queue = &seeds->queues[GIVEN];
    const uint8_t *letters = history_at(seeds->history, from);
    const uint32_t key = word_key(index, letters);
    while (next) {
        const struct given_word *word = &index->words.items[next - 1];
        const struct given_motif *motif = &seeds->given->list.items[word->motif];
        next = index->is_large && word->key == key ? 0 : word->next;
        if ((word->key && word->key != key) ||
            !abelrun_is_given_seed(index, seeds->model, motif, letters, word->column))
            continue;
        const uint32_t period = motif->motif.period;
        struct seed seed = {from, from + index->length,
                            (uint32_t)((word->column + period - from % period) % period),
                            word->motif};
        const struct seed *last = last_if_met(queue, seed);
        if (!add_seed(queue, seed, last && last->motif == seed.motif && last->lag == seed.lag) ||
            !abelrun_islands_add(&seeds->islands, seed.from, seed.to))
            return false;
    }
    return true;
}

static bool find_given_words(struct seeds *seeds, size_t count)
{
    const struct given_words index = seeds->given_words;
    uint64_t first = seeds->cursor - index.length;
    const uint8_t *letters = history_at(seeds->history, first);
    uint16_t offsets[TILE];
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t hash = word_hash(&index, word_key(&index, letters + i));
        offsets[found] = (uint16_t)i;
        found += index.has_hash[hash / 8] >> hash % 8 & 1;
    }
    /* The lists of a large library are far apart in memory, so all are fetched before any is read.
     */
    uint32_t lists[TILE];
    for (size_t i = 0; i < found; i++) {
        lists[i] = first_word_for(&index, word_key(&index, letters + offsets[i]));
        __builtin_prefetch(&index.words.items[lists[i] - 1]);
    }
    for (size_t i = 0, next = 0; i < count && (index.first_vague || next < found); i++) {
        i = index.first_vague ? i : offsets[next];
        if (next < found && offsets[next] == i &&
            !take_given_words(seeds, lists[next++], first + i))
            return false;
        if (index.first_vague && !take_given_words(seeds, index.first_vague, first + i))
            return false;
    }
    return true;
}

static bool find_seeds(struct seeds *seeds, size_t count)
{
    return find_repeated_words(seeds, count) &&
           (seeds->given->list.count ? find_given_words(seeds, count) : find_chains(seeds, count));
}

/* Are these letters outside, and so many after them that the next tile need not know of them? */
static bool is_gap(const struct seeds *seeds, size_t count)
{
    const uint8_t *letters = history_at(seeds->history, seeds->cursor) - 1;
    return *letters == OUTSIDE && !seeds->model->settings->kernels->count_letters(
                                      letters, count + SEED_LOOKAHEAD, UINT8_MAX);
}

bool abelrun_locus_seeds_advance(struct seeds *seeds, uint64_t to)
{
    INVARIANT(to > seeds->cursor && to + SEED_LOOKAHEAD <= history_end(seeds->history));
    size_t count = LESSER(to - seeds->cursor, TILE);
    bool has_memory = is_gap(seeds, count) || find_seeds(seeds, count);
    seeds->cursor += count;
    return has_memory;
}

uint64_t abelrun_locus_seeds_lull(const struct seeds *seeds, uint64_t position)
{
    const struct seed_queue *queue = &seeds->queues[REPEATED];
    uint64_t lull = position;
    for (size_t i = queue->list.count; i-- > queue->front;) {
        const struct seed *seed = &queue->list.items[i];
        const uint64_t from = seed->from - seed->lag - BAND;
        if (seed->lag <= (uint32_t)TUNING.short_lag && from < lull && seed->to + BAND > lull)
            lull = from;
    }
    return position - lull <= (uint64_t)TUNING.sample_letters ? lull : position;
}

void abelrun_locus_seeds_drop(struct seeds *seeds, uint64_t position)
{
    for (struct seed_queue *queue = seeds->queues; queue < seeds->queues + SEED_KINDS; queue++) {
        struct seed *list = queue->list.items;
        size_t next = queue->front;
        while (next < queue->list.count && list[next].from < position)
            next++;
        size_t front = next;
        while (next-- > queue->front)
            if (list[next].to > position)
                list[--front] = list[next];
        queue->front = front;
        ARRAY_COMPACT(&queue->list, &queue->front);
    }
}
