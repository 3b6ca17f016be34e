/* A candidate begins with one copy, taken from the letters, as its motif. An alignment backwards
 * finds where the repeat starts. An alignment forwards from there finds its end, and its edits vote
 * on a better motif. That is repeated until the motif stands.
 *
 * The score is what the matches earn, less the edits, and less one copy: the motif was taken from
 * the letters, so one copy proves nothing. */
#include "library/loci/tandem.h"

#define MOST_ROUNDS 5
#define MOST_COMPLETED(period) LESSER((period) / 4, 16)
#define COMPLETION_COST (2 * BIT)
#define REVERSED_AT_ONCE 64

void abelrun_tandem_tools_free(struct tandem_tools *tools)
{
    free(tools->edits.items);
    free(tools->ballot.votes.items);
    free(tools->ballot.revised.items);
    free(tools->backwards_motif.items);
}

static void count_motif(const motif_letters *motif, uint32_t counts[ABELRUN_LETTERS + 1])
{
    memset(counts, 0, (ABELRUN_LETTERS + 1) * sizeof *counts);
    for (size_t i = 0; i < motif->count; i++)
        counts[motif->items[i] - 1]++;
}

int64_t abelrun_match_gain(const struct settings *settings, const motif_letters *motif)
{
    uint32_t counts[ABELRUN_LETTERS + 1];
    count_motif(motif, counts);
    uint32_t period = (uint32_t)motif->count;
    return in_units(
        fmax(0, abelrun_word_bits(&settings->scorer, counts, period) / period - MATCH_DISCOUNT));
}

static void start_aligner(struct aligner *aligner, const struct trial *trial,
                          const struct tandem_tools *tools, const motif_letters *motif,
                          uint32_t column, int64_t gain)
{
    aligner->kernels = trial->history->settings->kernels;
    aligner->gains = &tools->gains;
    aligner->motif = motif->items;
    aligner->period = (uint32_t)motif->count;
    aligner->column = column;
    aligner->match_gain = gain;
    abelrun_aligner_start(aligner);
}

static const struct alignment *align_backwards(const struct tandem *tandem, struct trial *trial,
                                               struct tandem_tools *tools, uint64_t left,
                                               uint64_t anchor, int64_t gain)
{
    struct aligner *aligner = &tools->backwards;
    size_t period = tandem->motif.count;
    if (!abelrun_motif_set(&tools->backwards_motif, tandem->motif.items + period - 1, -1, period))
        return NULL;
    start_aligner(aligner, trial, tools, &tools->backwards_motif, 0, gain);
    while (!aligner->has_ended && aligner->now.length < anchor - left) {
        uint8_t reversed[REVERSED_AT_ONCE + ALIGNER_LOOKAHEAD];
        const uint8_t *end = history_at(trial->history, anchor - aligner->now.length);
        for (size_t i = 0; i < sizeof reversed; i += sizeof(uint64_t)) {
            uint64_t word;
            memcpy(&word, end - i - sizeof word, sizeof word);
            word = __builtin_bswap64(word);
            memcpy(reversed + i, &word, sizeof word);
        }
        abelrun_align(aligner, reversed,
                      LESSER(aligner->now.length + REVERSED_AT_ONCE, anchor - left));
    }
    trial->steps += aligner->now.length;
    return aligner_result(aligner);
}

/* True if it has ended. */
static bool align_forwards(struct tandem *tandem, struct trial *trial, uint64_t goal)
{
    struct aligner *aligner = &tandem->aligner;
    uint64_t start = tandem->extent.start, before = aligner->now.length;
    for (uint64_t position;
         !aligner->has_ended && (position = start + aligner->now.length) < goal;) {
        uint64_t room = trial_room(trial, position, goal);
        aligner->has_ended = room <= position;
        abelrun_align(aligner, history_at(trial->history, position), room - start);
    }
    trial->steps += aligner->now.length - before;
    trial->is_out_of_memory |= aligner->is_out_of_memory;
    return aligner->has_ended;
}

/* A second copy that lacks only its last few letters is completed, at the price of the mismatches.
 */
static void complete_second_copy(struct tandem *tandem, const struct trial *trial)
{
    struct alignment completed = tandem->alignment;
    uint64_t period = tandem->motif.count, goal = tandem->first_column + 2 * period;
    if (completed.offset >= goal || goal - completed.offset > MOST_COMPLETED(period))
        return;
    const uint8_t *next = history_at(trial->history, tandem->extent.start + completed.length);
    for (; completed.offset < goal; completed.offset++, completed.length++, next++) {
        if (*next == OUTSIDE)
            return;
        bool is_match = *next == tandem->motif.items[completed.offset % period];
        completed.score += is_match ? tandem->aligner.match_gain : -COMPLETION_COST;
        completed.matches += is_match;
        completed.errors += !is_match;
    }
    tandem->alignment = completed;
}

static void measure(struct tandem *tandem, const struct trial *trial)
{
    tandem->alignment = *aligner_result(&tandem->aligner);
    complete_second_copy(tandem, trial);
    const struct alignment *alignment = &tandem->alignment;
    int64_t period = (int64_t)tandem->motif.count;
    tandem->extent.end = tandem->extent.start + alignment->length;
    tandem->extent.score = alignment->offset >= tandem->first_column + 2 * (uint64_t)period
                               ? alignment->score - period * tandem->aligner.match_gain
                               : 0;
}

/* Aligns back from the anchor as far as `left`, and then forwards to the anchor again. */
static bool find_start(struct tandem *tandem, struct trial *trial, struct tandem_tools *tools,
                       uint64_t left, uint64_t anchor, int64_t gain)
{
    const struct alignment *back = align_backwards(tandem, trial, tools, left, anchor, gain);
    if (!back)
        return false;
    uint32_t period = (uint32_t)tandem->motif.count;
    tandem->extent.start = anchor - back->length;
    tandem->first_column = (uint32_t)((period - back->offset % period) % period);
    tandem->aligner.edits = &tools->edits;
    tandem->aligner.credit = GREATER(back->score, tools->backwards.credit);
    start_aligner(&tandem->aligner, trial, tools, &tandem->motif, tandem->first_column, gain);
    align_forwards(tandem, trial, anchor);
    return true;
}

static bool align_both_ways(struct tandem *tandem, struct trial *trial, struct tandem_tools *tools,
                            uint64_t anchor)
{
    int64_t gain = abelrun_match_gain(trial->history->settings, &tandem->motif);
    uint64_t left = LESSER(trial_left(trial, tandem->motif.count), anchor);
    if (!find_start(tandem, trial, tools, left, anchor, gain))
        return false;
    /* Being greedy, the forward alignment can get lost where the backward one did not. */
    uint64_t lost_at = tandem->extent.start + tandem->aligner.now.length;
    if (tandem->aligner.has_ended && lost_at < anchor &&
        !find_start(tandem, trial, tools, lost_at, anchor, gain))
        return false;
    align_forwards(tandem, trial, trial->right);
    tandem->aligner.edits = NULL;
    return true;
}

void abelrun_tandem_try(struct tandem *tandem, struct trial *trial, struct tandem_tools *tools,
                        uint64_t anchor, uint32_t lag)
{
    INVARIANT(anchor >= trial->left && anchor <= trial->right + ALIGNER_LOOKAHEAD);
    tandem->extent = (struct extent){anchor, anchor, 0};
    tools->backwards.credit = 0;
    bool has_memory =
        abelrun_motif_set(&tandem->motif, history_at(trial->history, anchor - lag), 1, lag);
    for (int round = 1; has_memory; round++) {
        bool changed = false;
        has_memory = align_both_ways(tandem, trial, tools, anchor) &&
                     (round == MOST_ROUNDS ||
                      abelrun_motif_revise(&tandem->motif, &tools->edits, tandem->first_column,
                                           tandem->aligner.best.offset,
                                           trial->history->settings->alphabet.size, &tools->ballot,
                                           &changed));
        if (has_memory && !changed) {
            measure(tandem, trial);
            return;
        }
        tools->backwards.credit = tandem->aligner.best.score;
    }
    trial->is_out_of_memory = true;
}

bool abelrun_tandem_follow(struct tandem *tandem, struct trial *trial, uint64_t goal)
{
    if (tandem->aligner.has_ended)
        return true;
    if (!align_forwards(tandem, trial, goal))
        return false;
    /* A change of motif can take the end back into the trial, but may not undo the locus. */
    struct extent tried = tandem->extent;
    struct alignment alignment = tandem->alignment;
    measure(tandem, trial);
    if (!is_locus(trial, &tandem->extent)) {
        tandem->extent = tried;
        tandem->alignment = alignment;
    }
    return true;
}

int64_t abelrun_tandem_describe(const struct tandem *tandem, const struct alphabet *alphabet,
                                const struct flanks *flanks, abelrun_run *run)
{
    const struct alignment *alignment = &tandem->alignment;
    uint64_t span = alignment->offset - tandem->first_column;
    run->kind = ABELRUN_KIND_TANDEM;
    run->period = (uint32_t)tandem->motif.count;
    run->copies = span / run->period;
    run->tail = (uint32_t)(span % run->period);
    run->identity_tenths =
        (uint16_t)(1000 * alignment->matches / (alignment->matches + alignment->errors));
    for (size_t i = 0; i < run->period; i++)
        run->vector.counts[alphabet->place[tandem->motif.items[i] - 1]]++;
    int64_t change =
        abelrun_match_gain_among(flanks, alphabet, &run->vector) - tandem->aligner.match_gain;
    return tandem->extent.score + change * ((int64_t)alignment->matches - run->period);
}
