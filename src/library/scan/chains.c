/* From seeds to runs, for one period and one tile at a time.
 *
 * A chain is a maximal row of equal blocks. With the longest head and tail that fit its vector it
 * is an anchored run, and the runs are the anchored runs that no other of the same vector contains.
 *
 * A long chain has a seed at nearly every block, but is begun only at the first: there, exactly the
 * least number of blocks ends. It is then followed to its last block. Seeds come in order, so the
 * chains of one vector come in order of start, and containment takes one comparison with the latest
 * of them. A chain whose tail reaches the end of the tile stays open and is resumed in the next. */
#include "library/scan/chains.h"

#include "library/common/invariant.h"

static size_t place_of(const struct chains *chains, uint64_t position)
{
    INVARIANT(position >= chains->prefix->history.origin &&
              position <= history_end(&chains->prefix->history));
    return (size_t)(position - chains->prefix->history.origin);
}

static double score_block(struct chains *chains, const uint32_t *counts, uint32_t period)
{
    size_t size = chains->settings->alphabet.size * sizeof *counts;
    if (memcmp(chains->scored, counts, size) != 0) {
        memcpy(chains->scored, counts, size);
        chains->scored_bits = abelrun_block_bits(&chains->settings->scorer, counts, period);
    }
    return chains->scored_bits;
}

/* Returns the end of the last block of the chain that has a block ending at `boundary`. */
static size_t follow(const struct prefix_counts *prefix, size_t boundary, size_t period)
{
    while (boundary + period <= prefix->history.length &&
           same_blocks(prefix, boundary, boundary + period, period))
        boundary += period;
    return boundary;
}

/* Might letters still to come lengthen the tail that starts at `boundary`? */
static bool stays_open(const struct chains *chains, size_t boundary, size_t period,
                       const uint32_t *counts)
{
    size_t length = chains->prefix->history.length;
    if (chains->record_ends || boundary + period <= length)
        return false;
    uint32_t tail[ABELRUN_LETTERS + 1];
    abelrun_counts_between(chains->prefix, boundary, length, tail);
    for (unsigned code = 0; code <= chains->settings->alphabet.size; code++)
        if (tail[code] > counts[code])
            return false;
    return true;
}

static void set_end(struct chains *chains, struct chain *chain, size_t boundary, bool is_open,
                    const uint32_t *counts)
{
    uint64_t origin = chains->prefix->history.origin;
    chain->boundary = origin + boundary;
    chain->end =
        is_open ? CHAIN_OPEN : origin + abelrun_reach_right(chains->prefix, boundary, counts);
}

/* Among the chains of one vector that are not contained, starts and ends both increase. So a new
 * one need only be set against the latest of them. `now` is where its seed ended. */
static bool mark_contained(struct chains *chains, size_t index, uint64_t now)
{
    struct chain *all = chains->current.items, *added = &all[index];
    for (size_t i = chains->latest.count; i-- > 0;) {
        size_t *latest = &chains->latest.items[i];
        struct chain *rival = &all[*latest];
        if (rival->end != CHAIN_OPEN && rival->end + rival->period <= now) {
            *latest = chains->latest.items[--chains->latest.count];
        } else if (same_blocks(chains->prefix, place_of(chains, rival->boundary),
                               place_of(chains, added->boundary), added->period)) {
            bool same_start = rival->start == added->start;
            bool shorter_tail = rival->end == added->end && added->boundary > rival->boundary;
            if (added->end > rival->end || (same_start && shorter_tail)) {
                rival->contained = same_start;
                *latest = index;
            } else {
                added->contained = true;
            }
            return true;
        }
    }
    return ARRAY_PUSH(&chains->latest, index);
}

static bool add(struct chains *chains, struct chain chain, uint64_t now)
{
    chain.contained = false;
    return ARRAY_PUSH(&chains->current, chain) &&
           (chains->settings->anchored || mark_contained(chains, chains->current.count - 1, now));
}

bool abelrun_chains_resume(struct chains *chains, struct chain chain)
{
    uint32_t counts[ABELRUN_LETTERS + 1];
    size_t boundary = follow(chains->prefix, place_of(chains, chain.boundary), chain.period);
    abelrun_counts_between(chains->prefix, boundary - chain.period, boundary, counts);
    set_end(chains, &chain, boundary, stays_open(chains, boundary, chain.period, counts), counts);
    return add(chains, chain, 0);
}

bool abelrun_chains_seed(struct chains *chains, size_t place, uint32_t period, unsigned blocks)
{
    const struct settings *settings = chains->settings;
    struct prefix_counts *prefix = chains->prefix;
    size_t first = place - period, copies = 1;
    for (; first >= period && same_blocks(prefix, first, place, period); first -= period)
        if (++copies > blocks + 1)
            return true;
    if (copies < blocks)
        return true;

    uint32_t counts[ABELRUN_LETTERS + 1];
    abelrun_counts_between(prefix, place - period, place, counts);
    if (counts[settings->alphabet.size] != 0)
        return true;
    struct chain chain = {.period = period, .bits = score_block(chains, counts, period)};
    if (copies != (enough_copies(settings, chain.bits, blocks) ? blocks : blocks + 1))
        return true;

    size_t boundary = follow(prefix, place, period);
    bool is_open = stays_open(chains, boundary, period, counts);
    /* A chain has as many copies as any that it contains, so this one hides nothing that passes. */
    if (!is_open && !enough_copies(settings, chain.bits, (boundary - first) / period))
        return true;
    chain.start = prefix->history.origin + abelrun_reach_left(prefix, first, counts);
    set_end(chains, &chain, boundary, is_open, counts);
    return add(chains, chain, prefix->history.origin + place);
}

static abelrun_status report_chain(const struct chains *chains, const struct chain *chain)
{
    const struct alphabet *alphabet = &chains->settings->alphabet;
    abelrun_run run = {.start = chain->start,
                       .end = chain->end,
                       .tail = (uint32_t)(chain->end - chain->boundary),
                       .period = chain->period};
    INVARIANT(run.tail < run.period && run.start + 2 * (uint64_t)run.period <= chain->boundary);
    uint32_t counts[ABELRUN_LETTERS + 1];
    size_t boundary = place_of(chains, chain->boundary);
    abelrun_counts_between(chains->prefix, boundary - chain->period, boundary, counts);
    for (unsigned code = 0; code < alphabet->size; code++)
        run.vector.counts[alphabet->place[code]] = counts[code];
    return report(chains->settings, &chains->receiver, &run, chain->bits);
}

abelrun_status abelrun_chains_settle(struct chains *chains, chain_list *open)
{
    abelrun_status status = ABELRUN_OK;
    for (size_t i = 0; i < chains->current.count && status == ABELRUN_OK; i++) {
        const struct chain *chain = &chains->current.items[i];
        if (chain->end == CHAIN_OPEN) /* even a contained one may outlast its rival */
            status = ARRAY_PUSH(open, *chain) ? ABELRUN_OK : ABELRUN_NO_MEMORY;
        else if (!chain->contained)
            status = report_chain(chains, chain);
    }
    chains->current.count = chains->latest.count = 0;
    return status;
}

void abelrun_chains_free(struct chains *chains)
{
    free(chains->current.items);
    free(chains->latest.items);
}
