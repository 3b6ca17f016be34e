/* The search for loci: one pass from left to right, with at most one locus open at a time.
 *
 *   1. Find the next seed (seeds.c).
 *   2. Hold a contest around it, between periods and kinds (contest.c).
 *   3. Follow the winner to its end, however far that is, and report it.
 *   4. Go on from that end. The seeds inside a locus are never tried.
 *
 * So ordinary sequence costs the seeds, and an array costs one alignment, not one for each multiple
 * of its unit. Every step looks a bounded way back and ahead, and waits until those letters are
 * there, so the result does not depend on how they are fed.
 *
 * What is tried depends on what was found before, but not for ever: no locus crosses a long enough
 * stretch without seeds. After such a stretch all searches agree, wherever they began.
 *
 * Positions here count from PADDING before the record's start. */
#include "library/common/periods.h"
#include "library/common/search.h"
#include "library/loci/contest.h"
#include "library/loci/motif_filter.h"

/* Steps end this far past their goal at most, and read no further. */
#define OVERSHOOT PADDING
/* A search for a stretch without seeds takes them to come in clusters of this length. */
#define SEED_STRIDE 64

struct loci_question {
    const abelrun_period_range *ranges;
    size_t count;
};

/* The text of a motif, which must last until the search has passed its locus on. */
struct kept_motif {
    uint64_t start;
    char *text;
};

struct loci_finder {
    struct finder finder;
    period_list periods;
    struct motif_filter filter;
    uint64_t min_identity_tenths;
    uint64_t reach; /* of the widest trial, with its overshoot */

    struct history history;
    struct locus_seeds seeds, lookout;
    struct contest contest;
    uint64_t cursor;      /* the first position not yet looked at for a seed */
    abelrun_kind open;    /* the kind of the locus being followed; ABELRUN_KIND_RUN if none is */
    struct flanks flanks; /* of that locus */
    struct seed failure; /* the last seed that led to nothing, moved to where its candidate ended */
    uint64_t quiet_from; /* no seed lies between this and the cursor */

    ARRAY(struct kept_motif) motifs;
    size_t first_motif;
};

static void free_motifs(struct loci_finder *loci, uint64_t before)
{
    for (; loci->first_motif < loci->motifs.count &&
           loci->motifs.items[loci->first_motif].start < before;
         loci->first_motif++)
        free(loci->motifs.items[loci->first_motif].text);
    ARRAY_COMPACT(&loci->motifs, &loci->first_motif);
}

static bool spell_motif(struct loci_finder *loci, abelrun_run *run)
{
    const struct tandem *tandem = loci->contest.tandem;
    free_motifs(loci, loci->finder.passed_on);
    char *text = malloc((size_t)run->period + 1);
    if (!text || !ARRAY_PUSH(&loci->motifs, ((struct kept_motif){run->start, text}))) {
        free(text);
        return false;
    }
    for (size_t i = 0; i < run->period; i++) {
        uint8_t letter = tandem->motif.items[(tandem->first_column + run->head + i) % run->period];
        text[i] = (char)('A' + loci->finder.settings->alphabet.place[letter - 1]);
    }
    text[run->period] = '\0';
    run->motif = text;
    return true;
}

/* Puts a locus in the phase of the wanted motif that it has, if it has one. */
static bool has_wanted_motif(const struct loci_finder *loci, abelrun_run *run)
{
    const struct tandem *tandem = loci->contest.tandem;
    const struct wanted_motif *wanted =
        run->kind == ABELRUN_KIND_TANDEM
            ? abelrun_motif_filter_match(&loci->filter, &tandem->motif, tandem->first_column,
                                         &run->head)
            : NULL;
    if (!wanted)
        return false;
    uint64_t span = run->copies * run->period + run->tail - run->head;
    run->copies = span / run->period;
    run->tail = (uint32_t)(span % run->period);
    run->strand = wanted->strand;
    return true;
}

static bool passes_filters(const struct loci_finder *loci, const abelrun_run *run)
{
    const struct settings *settings = loci->finder.settings;
    return run->score_tenths >= settings->min_score_tenths && run->copies >= settings->min_copies &&
           run->end - run->start >= settings->min_length &&
           run->identity_tenths >= loci->min_identity_tenths &&
           abelrun_periods_have(&loci->periods, run->period);
}

static const struct extent *open_extent(const struct loci_finder *loci)
{
    return loci->open == ABELRUN_KIND_TANDEM ? &loci->contest.tandem->extent
                                             : &loci->contest.shuffled.extent;
}

static abelrun_status report_open_locus(struct loci_finder *loci)
{
    const struct alphabet *alphabet = &loci->finder.settings->alphabet;
    const struct extent *extent = open_extent(loci);
    INVARIANT(extent->score >= LEAST_SCORE);
    abelrun_run run = {
        .start = extent->start - PADDING, .end = extent->end - PADDING, .strand = '.'};
    abelrun_count_right_flank(&loci->flanks, &loci->history, extent->end);
    int64_t score =
        loci->open == ABELRUN_KIND_TANDEM
            ? abelrun_tandem_describe(loci->contest.tandem, alphabet, &loci->flanks, &run)
            : abelrun_shuffled_describe(&loci->contest.shuffled, alphabet, &loci->flanks, &run);
    run.score_tenths = (uint64_t)(10 * GREATER(score, 0) + BIT / 2) / BIT;
    if ((loci->filter.motifs.count && !has_wanted_motif(loci, &run)) || !passes_filters(loci, &run))
        return ABELRUN_OK;
    if (run.kind == ABELRUN_KIND_TANDEM && !spell_motif(loci, &run))
        return ABELRUN_NO_MEMORY;
    return deliver(&loci->finder.receiver, &run);
}

/* From here on, no trial looks back as far as the first letter fed. */
static uint64_t first_clear_position(const struct loci_finder *loci)
{
    return 2 * PADDING + loci->reach + loci->contest.longest_period;
}

static bool only_seeks_handover(const struct loci_finder *loci)
{
    return loci->finder.began_midway && loci->finder.blind_reach == NO_HANDOVER;
}

/* Looks for the first stretch without seeds that lies clear of the record's start. */
static void pass_quiet_stretch(struct loci_finder *loci, uint64_t end)
{
    uint64_t from = GREATER(loci->quiet_from, first_clear_position(loci));
    uint64_t clear = from + 2 * SEED_STRETCH + OVERSHOOT + NEIGHBOUR_DISTANCE;
    if (loci->finder.blind_reach == NO_HANDOVER && end >= clear)
        loci->finder.blind_reach = clear - PADDING;
}

/* False if there is no seed before `limit`. */
static bool try_next_seed(struct loci_finder *loci, uint64_t limit)
{
    if (only_seeks_handover(loci))
        loci->cursor = GREATER(loci->cursor, LESSER(first_clear_position(loci), limit));
    struct seed seed;
    bool is_found = abelrun_next_seed(&loci->seeds, loci->cursor, limit, &seed);
    pass_quiet_stretch(loci, is_found ? seed.position : limit);
    if (!is_found) {
        loci->cursor = GREATER(loci->cursor, limit);
        return false;
    }
    if (only_seeks_handover(loci)) {
        loci->cursor = loci->quiet_from = seed.position + SEED_STRIDE;
        return true;
    }
    loci->cursor = loci->quiet_from = seed.position + 1;
    struct seed *failure = &loci->failure;
    if (seed.lag == failure->lag && seed.period == failure->period &&
        seed.position <= failure->position)
        return true;
    uint64_t tried_to;
    loci->open = abelrun_contest_hold(&loci->contest, &seed, &tried_to);
    if (loci->open == ABELRUN_KIND_RUN)
        *failure = (struct seed){tried_to, seed.lag, seed.period};
    else
        abelrun_count_left_flank(&loci->flanks, &loci->history, open_extent(loci)->start);
    return true;
}

/* Tries the seeds before `seed_limit`, and follows an open locus up to `goal`. */
static abelrun_status advance(struct loci_finder *loci, uint64_t seed_limit, uint64_t goal)
{
    struct contest *contest = &loci->contest;
    abelrun_status status = ABELRUN_OK;
    while (status == ABELRUN_OK && !contest->trial.is_out_of_memory) {
        if (loci->open == ABELRUN_KIND_RUN) {
            if (!try_next_seed(loci, seed_limit))
                break;
            continue;
        }
        if (!(loci->open == ABELRUN_KIND_TANDEM
                  ? abelrun_tandem_follow(contest->tandem, &contest->trial, goal)
                  : abelrun_shuffled_follow(&contest->shuffled, &contest->trial, goal)))
            break;
        status = report_open_locus(loci);
        loci->cursor = loci->quiet_from = GREATER(loci->cursor, open_extent(loci)->end + 1);
        contest->trial.previous = *open_extent(loci);
        loci->open = ABELRUN_KIND_RUN;
    }
    loci->finder.steps = contest->trial.steps;
    return contest->trial.is_out_of_memory ? ABELRUN_NO_MEMORY : status;
}

/* Takes some of the letters, and does all that the letters so far allow. */
static abelrun_status take(struct loci_finder *loci, const char *letters, size_t count,
                           size_t *taken)
{
    if (!(*taken = abelrun_history_append(&loci->history, letters, count)))
        return ABELRUN_NO_MEMORY;
    uint64_t end = history_end(&loci->history);
    return end > loci->reach + PADDING ? advance(loci, end - loci->reach, end - OVERSHOOT)
                                       : ABELRUN_OK;
}

static abelrun_status pad(struct loci_finder *loci)
{
    static const char outside[PADDING];
    abelrun_status status = ABELRUN_OK;
    for (size_t done = 0, taken = 0; done < PADDING && status == ABELRUN_OK; done += taken)
        status = take(loci, outside, PADDING - done, &taken);
    return status;
}

static abelrun_status feed(struct finder *finder, const char *letters, size_t count, size_t *taken)
{
    struct loci_finder *loci = (struct loci_finder *)finder;
    abelrun_status status = history_end(&loci->history) ? ABELRUN_OK : pad(loci);
    return status == ABELRUN_OK ? take(loci, letters, count, taken) : status;
}

static abelrun_status finish(struct finder *finder)
{
    struct loci_finder *loci = (struct loci_finder *)finder;
    uint64_t end = history_end(&loci->history);
    abelrun_status status = end ? pad(loci) : ABELRUN_OK;
    return status == ABELRUN_OK && end ? advance(loci, end + 1, UINT64_MAX) : status;
}

static uint64_t settled(const struct finder *finder)
{
    const struct loci_finder *loci = (const struct loci_finder *)finder;
    uint64_t start = loci->cursor - LESSER(loci->cursor, loci->reach);
    if (loci->open != ABELRUN_KIND_RUN)
        start = LESSER(start, open_extent(loci)->start);
    return start - LESSER(start, PADDING);
}

static void reset(struct finder *finder)
{
    struct loci_finder *loci = (struct loci_finder *)finder;
    finder->blind_reach = NO_HANDOVER;
    history_restart(&loci->history, 0);
    abelrun_locus_seeds_reset(&loci->seeds);
    abelrun_locus_seeds_reset(&loci->lookout);
    loci->cursor = loci->quiet_from = PADDING;
    loci->open = ABELRUN_KIND_RUN;
    loci->failure = (struct seed){0};
    loci->contest.trial.previous = (struct extent){0};
    loci->contest.trial.is_out_of_memory = false;
    free_motifs(loci, UINT64_MAX);
}

static abelrun_status init(struct finder *finder, const void *question,
                           const abelrun_options *options)
{
    struct loci_finder *loci = (struct loci_finder *)finder;
    const struct loci_question *asked = question;
    const struct settings *settings = finder->settings;
    if (settings->use_paper || settings->anchored ||
        (unsigned)options->kind > ABELRUN_KIND_SHUFFLED ||
        !(options->min_identity >= 0 && options->min_identity <= 100))
        return ABELRUN_BAD_ARGUMENT;
    abelrun_status status = abelrun_periods_merge(&loci->periods, asked->ranges, asked->count);
    if (status == ABELRUN_OK)
        status = abelrun_motif_filter_init(&loci->filter, options, &settings->alphabet);
    if (status != ABELRUN_OK)
        return status;
    finder->has_redundancy_rule = true;
    finder->only_kind = options->kind;
    loci->min_identity_tenths = least_tenths(options->min_identity);

    uint32_t longest = loci->periods.items[loci->periods.count - 1].last;
    loci->reach = trial_reach(longest) + 2 * OVERSHOOT;
    /* The cursor lags by one reach, and after a locus that was taken back, by another or a lap. A
     * trial there looks back a third, and one period more. */
    abelrun_history_init(&loci->history, settings,
                         3 * loci->reach + LONGEST_LAP + longest + PADDING, 1 << 16);
    loci->history.holds_codes = true;
    abelrun_contest_init(&loci->contest, &loci->history, &loci->lookout, longest);
    return abelrun_locus_seeds_init(&loci->seeds, &loci->history, longest) &&
                   abelrun_locus_seeds_init(&loci->lookout, &loci->history, longest)
               ? ABELRUN_OK
               : ABELRUN_NO_MEMORY;
}

static void release(struct finder *finder)
{
    struct loci_finder *loci = (struct loci_finder *)finder;
    free_motifs(loci, UINT64_MAX);
    free(loci->motifs.items);
    free(loci->periods.items);
    abelrun_motif_filter_free(&loci->filter);
    abelrun_history_free(&loci->history);
    abelrun_locus_seeds_free(&loci->seeds);
    abelrun_locus_seeds_free(&loci->lookout);
    abelrun_contest_free(&loci->contest);
}

abelrun_status abelrun_search_new_loci(abelrun_search **search, const abelrun_period_range *ranges,
                                       size_t count, const abelrun_options *options,
                                       abelrun_callback callback, void *context)
{
    static const struct finder_type type = {
        sizeof(struct loci_finder), init, feed, settled, finish, reset, release};
    struct loci_question question = {ranges, count};
    return abelrun_search_new(search, &type, ranges && count ? &question : NULL, options,
                              (struct receiver){callback, context});
}
