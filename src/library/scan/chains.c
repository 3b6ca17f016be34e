/* From seeds to runs, for one period and one tile at a time.
 *
 * A chain is a maximal row of equal blocks. With the longest head and tail that fit its vector it
 * is an anchored run, and the runs are the anchored runs that no other of the same vector contains.
 *
 * The chains of one vector come in order of start, so containment takes one comparison with the
 * latest of them. A chain whose tail reaches the end of the tile stays open and is resumed in the
 * next. */
#include "library/scan/chains.h"

#include "library/common/invariant.h"

static size_t place_of(const struct chains *chains, uint64_t position)
{
    INVARIANT(position >= chains->prefix->history.origin &&
              position <= history_end(&chains->prefix->history));
    return (size_t)(position - chains->prefix->history.origin);
}

/* Where the tail after `boundary` ends, or CHAIN_OPEN if letters still to come might lengthen it.
 */
static uint64_t end_of_tail(const struct chains *chains, size_t boundary, size_t period)
{
    const struct history *history = &chains->prefix->history;
    size_t end = abelrun_reach_right(chains->prefix, boundary, boundary, period);
    return end == history->length && !chains->record_ends ? CHAIN_OPEN : history->origin + end;
}

/* Among the chains of one vector that are not contained, starts and ends both increase. So a new
 * one need only be set against the latest of them. Returns its entry in `latest`, or NULL. `now` is
 * where the new one's seed ended. */
static size_t *find_rival(struct chains *chains, size_t boundary, uint64_t now)
{
    for (size_t i = chains->latest.count; i-- > 0 && !chains->settings->anchored;) {
        size_t *latest = &chains->latest.items[i];
        const struct chain *rival = &chains->current.items[*latest];
        if (rival->end != CHAIN_OPEN && rival->end + rival->period + SEED_DISORDER <= now)
            *latest = chains->latest.items[--chains->latest.count];
        else if (same_blocks(chains->prefix, place_of(chains, rival->boundary), boundary,
                             rival->period))
            return latest;
    }
    return NULL;
}

/* The usual case in an array, settled without finding a head or tail: the blocks end inside the
 * rival, and their tail cannot leave it. If they split the same stretch, theirs is the shorter
 * tail. */
static bool merge_into(struct chain *rival, const struct prefix_counts *prefix,
                       const struct blocks *blocks)
{
    uint64_t origin = prefix->history.origin;
    size_t first = blocks->first, last = blocks->last, period = blocks->period;
    size_t start = (size_t)(rival->start - origin), end = (size_t)(rival->end - origin);
    if (rival->start < origin || end >= prefix->history.length || last > end ||
        (end - last < period && fits_in_block(prefix, last, end + 1, last, period)))
        return false;
    if (origin + last > rival->boundary && first - start < period &&
        fits_in_block(prefix, start, first, last, period) &&
        fits_in_block(prefix, last, end, last, period))
        rival->boundary = origin + last;
    return true;
}

void abelrun_chains_cover(struct chains *chains, const struct chain *chain)
{
    const struct history *history = &chains->prefix->history;
    const uint8_t *is_inside = chains->settings->alphabet.membership.of;
    uint64_t copies = (chain->boundary - chain->start) / chain->period;
    if (!chains->hides_redundant || copies < least_copies(chains->settings, chain->period))
        return;
    size_t start = place_of(chains, GREATER(chain->start, history->origin));
    size_t end = chain->end == CHAIN_OPEN ? history->length : place_of(chains, chain->end);
    const struct scorer *scorer = &chains->settings->scorer;
    const size_t boundary = place_of(chains, chain->boundary);
    uint32_t counts[ABELRUN_LETTERS + 1];
    if (scorer->is_own)
        abelrun_counts_between(chains->prefix, boundary - chain->period, boundary, counts);
    const uint64_t score = run_tenths(scorer, counts, chain->bits, copies);
    abelrun_covers_add(&chains->covers,
                       (struct cover){(uint32_t)start, (uint32_t)end,
                                      (uint32_t)LESSER(score, MOST_COVER_SCORE),
                                      start == 0 || !is_inside[history->letters[start - 1]],
                                      end == history->length ? chains->record_ends
                                                             : !is_inside[history->letters[end]]},
                       chain->period);
}

/* A place at the end of the current chains, which add() then counts. NULL if out of memory. */
static struct chain *next_chain(struct chains *chains)
{
    return ARRAY_RESERVE(&chains->current, chains->current.count + 1)
               ? &chains->current.items[chains->current.count]
               : NULL;
}

static bool add(struct chains *chains, struct chain *chain, size_t *latest)
{
    size_t index = chains->current.count++;
    chain->contained = false;
    chains->built++;
    if (latest) {
        struct chain *rival = &chains->current.items[*latest];
        bool same_start = rival->start == chain->start;
        bool shorter_tail = rival->end == chain->end && chain->boundary > rival->boundary;
        chain->contained = chain->end <= rival->end && !(same_start && shorter_tail);
        if (!chain->contained) {
            rival->contained = same_start;
            *latest = index;
        }
    } else if (!chains->settings->anchored && !ARRAY_PUSH(&chains->latest, index)) {
        return false;
    }
    if (!chain->contained)
        abelrun_chains_cover(chains, chain);
    return true;
}

bool abelrun_chains_resume(struct chains *chains, const struct chain *open)
{
    struct chain *chain = next_chain(chains);
    if (!chain)
        return false;
    *chain = *open;
    size_t boundary = place_of(chains, open->boundary), period = open->period;
    boundary += period * blocks_ahead(chains->prefix, boundary, period);
    chain->boundary = chains->prefix->history.origin + boundary;
    chain->end = end_of_tail(chains, boundary, period);
    return add(chains, chain, find_rival(chains, boundary, 0));
}

bool abelrun_chains_begin(struct chains *chains, const struct blocks *blocks, double bits,
                          size_t seed)
{
    const struct prefix_counts *prefix = chains->prefix;
    size_t *latest = find_rival(chains, seed, prefix->history.origin + seed);
    if (latest && merge_into(&chains->current.items[*latest], prefix, blocks))
        return true;
    size_t period = blocks->period;
    uint64_t origin = prefix->history.origin;
    uint64_t end = end_of_tail(chains, blocks->last, period);
    /* A chain has as many copies as any that it contains, so this one hides nothing that passes. */
    if (end != CHAIN_OPEN &&
        !enough_copies(chains->settings, period, bits, (blocks->last - blocks->first) / period))
        return true;
    struct chain *chain = next_chain(chains);
    if (!chain)
        return false;
    uint64_t start = origin + abelrun_reach_left(prefix, blocks->first, blocks->last, period);
    *chain = (struct chain){start, origin + blocks->last, end, bits, (uint32_t)period};
    return add(chains, chain, latest);
}

/* `run` starts zeroed. It is large, and so serves for one chain after another. */
static abelrun_status report_chain(const struct chains *chains, const struct chain *chain,
                                   abelrun_run *run)
{
    const struct alphabet *alphabet = &chains->settings->alphabet;
    run->start = chain->start;
    run->end = chain->end;
    run->tail = (uint32_t)(chain->end - chain->boundary);
    run->period = chain->period;
    INVARIANT(run->tail < run->period && run->start + 2 * (uint64_t)run->period <= chain->boundary);
    uint32_t counts[ABELRUN_LETTERS + 1];
    size_t boundary = place_of(chains, chain->boundary);
    abelrun_counts_between(chains->prefix, boundary - chain->period, boundary, counts);
    for (unsigned code = 0; code < alphabet->size; code++)
        run->vector.counts[alphabet->place[code]] = counts[code];
    return report(chains->settings, &chains->receiver, run, chain->bits);
}

bool abelrun_chains_settle(struct chains *chains, chain_list *open)
{
    bool stored = true;
    for (size_t i = 0; i < chains->current.count && stored; i++) {
        const struct chain *chain = &chains->current.items[i];
        if (chain->end == CHAIN_OPEN) /* even a contained one may outlast its rival */
            stored = ARRAY_PUSH(open, *chain);
        else if (!chain->contained)
            stored = ARRAY_PUSH(&chains->finished, *chain);
    }
    chains->current.count = chains->latest.count = 0;
    return stored;
}

abelrun_status abelrun_chains_report(struct chains *chains)
{
    abelrun_status status = ABELRUN_OK;
    abelrun_run run = {0};
    uint64_t origin = chains->prefix->history.origin;
    for (size_t i = 0; i < chains->finished.count && status == ABELRUN_OK; i++) {
        const struct chain *chain = &chains->finished.items[i];
        uint64_t score =
            score_tenths(chain->bits, (chain->boundary - chain->start) / chain->period);
        if (chain->start < origin ||
            !covers_hold(&chains->covers, chain->start - origin, chain->end - origin, score))
            status = report_chain(chains, chain, &run);
    }
    chains->finished.count = 0;
    return status;
}

void abelrun_chains_free(struct chains *chains)
{
    abelrun_covers_free(&chains->covers);
    free(chains->current.items);
    free(chains->finished.items);
    free(chains->latest.items);
}
