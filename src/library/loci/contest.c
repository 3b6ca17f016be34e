/* A seed's lag need not be the period. It may be a multiple, because a mutation hid the word's
 * nearer place, or a part, as 1 is in AAAAAAAAG. So the seed's candidate only marks out the ground.
 * A survey then compares samples of that ground at every lag, and the lags that stand out become
 * challengers. A longer period must do much better to win, and a shorter one only about as well.
 *
 * Counts explain whatever order does, so a shuffled candidate wins only by a higher score. */
#include "library/loci/contest.h"

#define SAMPLE_LENGTH ((uint64_t)32)
#define MOST_SAMPLES ((uint64_t)16)
#define SHUFFLED_SURVEY ((uint64_t)128)
#define CONVINCING_SCORE (25 * BIT)
#define LEAST_TRACT_SCORE (20 * BIT)
#define SLACK_MATCHES 3

void abelrun_contest_init(struct contest *contest, const struct history *history,
                          struct locus_seeds *lookout, uint32_t longest_period)
{
    contest->trial = (struct trial){.history = history, .lookout = lookout};
    contest->longest_period = longest_period;
    contest->tandem = &contest->candidates[0];
    contest->challenger = &contest->candidates[1];
    abelrun_prefix_gains_init(&contest->tools.gains);
}

void abelrun_contest_free(struct contest *contest)
{
    abelrun_tandem_tools_free(&contest->tools);
    for (size_t i = 0; i < COUNT_OF(contest->candidates); i++)
        free(contest->candidates[i].motif.items);
    free(contest->strengths.items);
}

struct samples {
    uint64_t length, count, spacing;
};

static struct samples samples_of(const struct extent *extent)
{
    uint64_t length = extent_length(extent), sample = LESSER(SAMPLE_LENGTH, length / 2);
    uint64_t count = LESSER(MOST_SAMPLES, length / sample - 1);
    return (struct samples){sample, count, (length - sample) / count};
}

/* For the sample that ends at `end`: its matches at `count` lags, the longest first. */
static void compare_sample(const struct contest *contest, uint64_t end, uint64_t length,
                           uint32_t longest_lag, uint32_t count, uint8_t *matches)
{
    const struct history *history = contest->trial.history;
    history->settings->kernels->count_matches(
        history_at(history, end - length), history_at(history, end - length - longest_lag), count,
        UINT32_MAX >> (SAMPLE_LENGTH - length), matches);
}

/* No lag takes a sample's end out of the extent. */
static uint32_t longest_lag_at(const struct contest *contest, uint64_t end)
{
    return (uint32_t)LESSER(contest->strengths.count - 1, end - contest->surveyed.start);
}

static bool survey(struct contest *contest, const struct extent *extent)
{
    size_t lags = 1 + LESSER(contest->longest_period, extent_length(extent) / 2);
    if (!ARRAY_RESERVE(&contest->strengths, lags))
        return !(contest->trial.is_out_of_memory = true);
    uint16_t *strengths = memset(contest->strengths.items, 0, lags * sizeof *strengths);
    contest->strengths.count = lags;
    contest->surveyed = *extent;
    struct samples samples = samples_of(extent);
    for (uint64_t i = 0, end = extent->end; i < samples.count; i++, end -= samples.spacing) {
        for (uint32_t lag = longest_lag_at(contest, end); lag > 0;) {
            uint8_t matches[KERNEL_SHIFTS];
            uint32_t count = LESSER(lag, KERNEL_SHIFTS);
            compare_sample(contest, end, samples.length, lag, count, matches);
            for (uint32_t j = 0; j < count; j++, lag--) {
                int excess = 2 * matches[j] - (int)samples.length;
                strengths[lag] = (uint16_t)(strengths[lag] + GREATER(0, excess));
            }
        }
    }
    contest->trial.steps += samples.count * lags / SAMPLE_LENGTH;
    return true;
}

/* The shortest of the strongest up to `longest`; 0 if none has any strength. */
static uint32_t strongest_lag(const struct contest *contest, size_t longest)
{
    const uint16_t *strengths = contest->strengths.items;
    uint32_t best = 0;
    for (uint32_t lag = 1; lag <= LESSER(longest, contest->strengths.count - 1); lag++)
        best = strengths[lag] > strengths[best] ? lag : best;
    return best;
}

/* Makes the challenger, from an early sample that repeats about best at this lag, since a late one
 * may lie in the next array. True if it is a locus. */
static bool challenge(struct contest *contest, uint32_t lag)
{
    struct trial *trial = &contest->trial;
    struct samples samples = samples_of(&contest->surveyed);
    uint64_t anchor = contest->surveyed.end;
    uint8_t most = 0;
    for (uint64_t i = 0, end = anchor; i < samples.count && lag <= longest_lag_at(contest, end);
         i++, end -= samples.spacing) {
        uint8_t matches;
        compare_sample(contest, end, samples.length, lag, 1, &matches);
        if (matches + SLACK_MATCHES >= most) {
            most = GREATER(most, matches);
            anchor = end;
        }
    }
    anchor = GREATER(trial->left, LESSER(anchor, trial->right));
    abelrun_tandem_try(contest->challenger, trial, &contest->tools, anchor, lag);
    return is_locus(trial, &contest->challenger->extent);
}

static void crown_challenger(struct contest *contest)
{
    struct tandem *beaten = contest->tandem;
    contest->tandem = contest->challenger;
    contest->challenger = beaten;
}

/* The share of a period's score, in 200ths, with which a shorter one explains as well. */
static int64_t share_to_match(size_t period)
{
    return 180 - (int64_t)LESSER(period, 70);
}

/* A long period can span two arrays of like units, and outscore each. It fits neither as well. */
static bool fits_its_part(const struct tandem *shorter, const struct tandem *longer)
{
    const struct alignment *own = &shorter->alignment, *other = &longer->alignment;
    return own->length >= 2 * longer->motif.count &&
           shorter->extent.start <= longer->extent.start + longer->motif.count &&
           own->errors * other->length <= other->errors * own->length;
}

static void shorten_period(struct contest *contest)
{
    const uint16_t *strengths = contest->strengths.items;
    int64_t needed =
        contest->tandem->extent.score * share_to_match(contest->tandem->motif.count) / 200;
    uint32_t top = strengths[strongest_lag(contest, SIZE_MAX)];
    for (size_t period = contest->tandem->motif.count;; period = contest->tandem->motif.count) {
        uint32_t lag = strongest_lag(contest, 3 * period / 4);
        if (!lag || 4 * strengths[lag] < top || !challenge(contest, lag))
            return;
        const struct tandem *shorter = contest->challenger;
        if (shorter->motif.count >= period ||
            (shorter->extent.score < needed && !fits_its_part(shorter, contest->tandem)))
            return;
        crown_challenger(contest);
    }
}

static void lengthen_period(struct contest *contest)
{
    const uint16_t *strengths = contest->strengths.items;
    size_t period = contest->tandem->motif.count;
    uint32_t lag = strongest_lag(contest, SIZE_MAX);
    if (lag == period || !lag ||
        (period < contest->strengths.count && 8 * strengths[lag] <= 9 * strengths[period]) ||
        !challenge(contest, lag))
        return;
    const struct tandem *own = contest->tandem, *other = contest->challenger;
    if (3 * other->motif.count < 4 * period
            ? other->extent.score > own->extent.score
            : other->extent.score * share_to_match(other->motif.count) / 200 > own->extent.score &&
                  !fits_its_part(own, other))
        crown_challenger(contest);
}

/* A mutation that spoils a copy spoils a block too. So a tandem repeat with many more errors than
 * the chain over the same letters is not the reason for that chain. */
static bool counts_explain_better(const struct shuffled *shuffled, const struct tandem *tandem)
{
    const struct extent *own = &shuffled->extent, *other = &tandem->extent;
    return !is_mostly_echoes(shuffled) && shuffled->tract_score >= LEAST_TRACT_SCORE &&
           (own->score > other->score ||
            (own->score >= CONVINCING_SCORE && 4 * extent_length(own) >= 3 * extent_length(other) &&
             tandem->alignment.errors >= 4 * shuffled_errors(shuffled) + 6));
}

/* The seed that stands for the first shuffled seeds of an extent. */
static bool survey_shuffled(const struct contest *contest, const struct extent *extent,
                            struct seed *seed)
{
    const struct trial *trial = &contest->trial;
    return abelrun_typical_shuffled_seed(
        trial->lookout, trial->seed, LESSER(extent->end, trial->seed + SHUFFLED_SURVEY) + 1, seed);
}

static abelrun_kind judge_tandem(struct contest *contest)
{
    const struct alignment *alignment = &contest->tandem->alignment;
    if (alignment->errors == 0 && alignment->length >= 3 * contest->tandem->motif.count)
        return ABELRUN_KIND_TANDEM;
    if (!survey(contest, &contest->tandem->extent))
        return ABELRUN_KIND_RUN;
    lengthen_period(contest);
    shorten_period(contest);

    struct seed seed;
    if (contest->tandem->alignment.errors < 3 ||
        !survey_shuffled(contest, &contest->tandem->extent, &seed))
        return ABELRUN_KIND_TANDEM;
    abelrun_shuffled_try(&contest->shuffled, &contest->trial, &seed);
    return counts_explain_better(&contest->shuffled, contest->tandem) ? ABELRUN_KIND_SHUFFLED
                                                                      : ABELRUN_KIND_TANDEM;
}

static abelrun_kind judge_shuffled(struct contest *contest)
{
    struct shuffled *shuffled = &contest->shuffled, rival;
    struct seed seed;
    if (survey_shuffled(contest, &shuffled->extent, &seed) && seed.period != shuffled->period) {
        abelrun_shuffled_try(&rival, &contest->trial, &seed);
        if (rival.extent.score > shuffled->extent.score)
            *shuffled = rival;
    }
    if (!survey(contest, &shuffled->extent))
        return ABELRUN_KIND_RUN;
    uint32_t lag = strongest_lag(contest, SIZE_MAX);
    if (!lag)
        return ABELRUN_KIND_SHUFFLED;
    bool has_challenger = challenge(contest, lag);
    if (counts_explain_better(shuffled, contest->challenger))
        return ABELRUN_KIND_SHUFFLED;
    if (!has_challenger)
        return ABELRUN_KIND_RUN;
    crown_challenger(contest);
    shorten_period(contest);
    return ABELRUN_KIND_TANDEM;
}

abelrun_kind abelrun_contest_hold(struct contest *contest, const struct seed *seed,
                                  uint64_t *tried_to)
{
    struct trial *trial = &contest->trial;
    uint64_t reach = trial_reach(seed->lag);
    trial->seed = seed->position;
    trial->left = seed->position - LESSER(seed->position - PADDING, reach);
    trial->right = seed->position + reach;
    trial->fence = seed->position + SEED_STRETCH;
    trial->is_fenced_in = false;

    const struct extent *extent = seed->lag ? &contest->tandem->extent : &contest->shuffled.extent;
    if (seed->lag)
        abelrun_tandem_try(contest->tandem, trial, &contest->tools, seed->position, seed->lag);
    else
        abelrun_shuffled_try(&contest->shuffled, trial, seed);
    *tried_to = extent->end;
    if (!is_locus(trial, extent))
        return ABELRUN_KIND_RUN;
    return seed->lag ? judge_tandem(contest) : judge_shuffled(contest);
}
