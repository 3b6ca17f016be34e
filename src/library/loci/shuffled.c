/* From the seed, a walk goes each way block by block. A block with the seed's counts earns what it
 * would in a run. Where a mutation has spoilt one, the walk skips to the place from which the next
 * blocks are best, and pays for having had the choice. It ends where its score was highest, and the
 * locus then gets a head and a tail as a run does. */
#include "library/loci/shuffled.h"

#define BLOCKS_AHEAD 4
/* Any stretch is a chain of some period and vector more often than it is a tandem repeat. */
#define HANDICAP (8 * BIT)
/* What it is worth that a tract of the block's own composition should be there at all. */
#define TRACT_SURPRISE (22 * BIT)
/* How far the score may fall below its best. */
#define ALLOWED_FALL(best_score) LESSER(14 * BIT + (best_score) / 8, 40 * BIT)

enum direction {
    BACKWARDS = -1,
    FORWARDS = 1
};

static uint64_t moved(uint64_t position, enum direction direction, uint64_t distance)
{
    return direction == FORWARDS ? position + distance : position - distance;
}

static const uint8_t *next_letter(const struct history *history, uint64_t boundary,
                                  enum direction direction)
{
    return history_at(history, boundary - (direction == BACKWARDS));
}

/* How many letters from the boundary on, up to `most`, use no letter more often than a block. */
static uint32_t fitting(const struct shuffled *shuffled, const struct history *history,
                        uint64_t boundary, enum direction direction, uint32_t most)
{
    uint32_t room[ABELRUN_LETTERS + 1];
    memcpy(room, shuffled->counts, sizeof room);
    const uint8_t *letter = next_letter(history, boundary, direction);
    uint32_t count = 0;
    for (; count < most && room[*letter]--; letter += direction)
        count++;
    return count;
}

static bool is_block(const struct shuffled *shuffled, const struct history *history,
                     uint64_t boundary, enum direction direction)
{
    uint32_t period = shuffled->period;
    const uint8_t *sums =
        history->sums + (boundary - history->origin) - (direction == BACKWARDS ? period : 0);
    return (uint8_t)(sums[period] - sums[0]) == shuffled->weight &&
           fitting(shuffled, history, boundary, direction, period) == period;
}

static int64_t skip_cost(uint32_t skip, uint32_t period)
{
    return (int64_t)((4 + 2 * (skip / period)) * BIT) +
           (skip % period ? whole_bits_for(period) : 0);
}

/* 0 if no block is in reach. */
static uint32_t choose_skip(const struct shuffled *shuffled, const struct history *history,
                            uint64_t boundary, enum direction direction, int64_t allowance)
{
    const uint8_t *letter = next_letter(history, boundary, direction);
    uint32_t period = shuffled->period, best = 0, outside = 0;
    INVARIANT(period > 1);
    int64_t best_value = INT64_MIN;
    for (uint32_t skip = 1; skip <= LONGEST_SKIP; skip++, letter += direction) {
        outside = *letter == OUTSIDE ? outside + 1 : 0;
        if (outside == GAP_LENGTH || (skip % period == 0 && skip_cost(skip, period) > allowance))
            break;
        int64_t blocks = 0;
        while (blocks < BLOCKS_AHEAD &&
               is_block(shuffled, history,
                        moved(boundary, direction, skip + (uint64_t)blocks * period), direction))
            blocks++;
        if (!blocks)
            continue;
        int64_t cost = skip_cost(skip, period), value = blocks * shuffled->block_gain - cost;
        if (cost <= allowance && value > best_value) {
            best_value = value;
            best = skip;
        }
    }
    return best;
}

/* Takes a block, after a skip if need be. False if the repeat has ended. */
static bool take_block(const struct shuffled *shuffled, struct trial *trial, struct block_walk *now,
                       struct block_walk *best, enum direction direction)
{
    uint32_t period = shuffled->period;
    if (!is_block(shuffled, trial->history, now->boundary, direction)) {
        int64_t allowance = ALLOWED_FALL(best->score) - (best->score - now->score);
        uint64_t stalled =
            direction == FORWARDS ? now->boundary - best->boundary : best->boundary - now->boundary;
        uint32_t skip =
            stalled > trial_reach(period)
                ? 0
                : choose_skip(shuffled, trial->history, now->boundary, direction, allowance);
        if (!skip)
            return false;
        uint32_t blocks = (skip + period / 2) / period;
        now->boundary = moved(now->boundary, direction, skip);
        now->score -= skip_cost(skip, period);
        now->copies += blocks;
        now->errors += GREATER(blocks, 1);
    }
    const uint8_t *boundary = history_at(trial->history, now->boundary);
    now->echoes += memcmp(boundary - period, boundary, period) == 0;
    now->boundary = moved(now->boundary, direction, period);
    now->score += shuffled->block_gain;
    now->blocks++;
    now->copies++;
    if (now->score > best->score)
        *best = *now;
    trial->steps += period;
    return true;
}

/* Its score if each block earned this much. */
static int64_t score_at(const struct shuffled *shuffled, int64_t gain)
{
    int64_t blocks = (int64_t)(shuffled->backwards.blocks + shuffled->best.blocks - 1);
    return shuffled->extent.score + blocks * (gain - shuffled->block_gain);
}

static void walk_forwards(struct shuffled *shuffled, struct trial *trial, uint64_t goal)
{
    struct block_walk *now = &shuffled->now;
    while (!shuffled->has_ended && now->boundary < goal)
        shuffled->has_ended = trial_room(trial, now->boundary, goal) <= now->boundary ||
                              !take_block(shuffled, trial, now, &shuffled->best, FORWARDS);
    shuffled->tail =
        fitting(shuffled, trial->history, shuffled->best.boundary, FORWARDS, shuffled->period - 1);
    shuffled->extent.end = shuffled->best.boundary + shuffled->tail;
    shuffled->extent.score =
        shuffled->backwards.score + shuffled->best.score - shuffled->block_gain - HANDICAP;
    shuffled->tract_score = score_at(shuffled, shuffled->tract_gain) + TRACT_SURPRISE;
}

void abelrun_shuffled_try(struct shuffled *shuffled, struct trial *trial, const struct seed *seed)
{
    const struct history *history = trial->history;
    uint32_t period = seed->period;
    struct block_walk start = {.boundary = seed->position}, now = start;
    *shuffled =
        (struct shuffled){.period = period, .backwards = start, .now = start, .best = start};
    const uint8_t *block = history_at(history, seed->position - period);
    for (size_t i = 0; i < period; i++)
        shuffled->counts[block[i]]++;
    const uint8_t *sums = history->sums + (block - history->letters);
    shuffled->weight = (uint8_t)(sums[period] - sums[0]);
    shuffled->block_gain =
        in_units(abelrun_block_bits(&history->settings->scorer, shuffled->counts + 1, period));
    shuffled->tract_gain =
        abelrun_block_gain_among(NULL, &history->settings->alphabet, shuffled->counts + 1, period);

    while (now.boundary > trial_left(trial, period) &&
           take_block(shuffled, trial, &now, &shuffled->backwards, BACKWARDS))
        continue;
    shuffled->head =
        fitting(shuffled, history, shuffled->backwards.boundary, BACKWARDS, period - 1);
    shuffled->extent.start = shuffled->backwards.boundary - shuffled->head;
    walk_forwards(shuffled, trial, trial->right);
}

bool abelrun_shuffled_follow(struct shuffled *shuffled, struct trial *trial, uint64_t goal)
{
    walk_forwards(shuffled, trial, goal);
    return shuffled->has_ended;
}

int64_t abelrun_shuffled_describe(const struct shuffled *shuffled, const struct alphabet *alphabet,
                                  const struct flanks *flanks, abelrun_run *run)
{
    uint64_t length = shuffled->extent.end - shuffled->extent.start;
    run->kind = ABELRUN_KIND_SHUFFLED;
    run->period = shuffled->period;
    run->head = shuffled->head;
    run->tail = shuffled->tail;
    run->copies = shuffled->backwards.copies + shuffled->best.copies;
    run->identity_tenths = (uint16_t)(1000 * (length - shuffled_errors(shuffled)) / length);
    for (unsigned code = 0; code < alphabet->size; code++)
        run->vector.counts[alphabet->place[code]] = shuffled->counts[code + 1];
    int64_t gain =
        abelrun_block_gain_among(flanks, alphabet, shuffled->counts + 1, shuffled->period);
    return LESSER(score_at(shuffled, LESSER(gain, shuffled->block_gain)), shuffled->tract_score);
}
