/* Dynamic programming would cost a band of cells for every letter. This aligner is greedy, and pays
 * by the mutation: it runs along matches a vector at a time, and at a mismatch takes the one edit
 * after which the next 16 letters agree best. It never goes back, so its state is a few numbers,
 * and an array of any length streams through it.
 *
 * The repeat ends where the score was highest, once the score has fallen far enough below that. The
 * more evidence there is for the repeat, the deeper a fall it may survive. */
#include "library/loci/aligner.h"

#include "library/kernels/baseline.h"

#define LONGEST_INDEL 4
#define INDEL_MATCHES 4 /* must follow one */
#define SUBSTITUTION_COST (3 * BIT)
#define INDEL_COST(length) ((4 + (length)) * BIT)
#define OUTSIDE_COST BIT
#define LEAST_FALL (12 * BIT)
#define DEEPEST_FALL(period) ((60 + LESSER(period, 200)) * BIT)

/* In choosing an edit, the next comparisons count like this. */
#define MATCH_VALUE 2
#define MISMATCH_VALUE (-3)
#define INDEL_HANDICAP(length) (4 + (length))

/* Looking for a jump costs in proportion to the period, so a long period waits for a deeper fall.
 */
#define POOR_GAIN 8
#define JUMP_MATCHES 26 /* of 32 */
#define JUMP_EVIDENCE (40 * BIT)
#define JUMP_SPACING 12
#define JUMP_FALL(period) (LESSER((period) / 16, 24) * BIT)

void abelrun_prefix_gains_init(struct prefix_gains *gains)
{
    for (unsigned matches = 0; matches < 256; matches++) {
        int total = 0, best = 0;
        for (unsigned bit = 0; bit < 8; bit++) {
            total += matches >> bit & 1 ? MATCH_VALUE : MISMATCH_VALUE;
            best = GREATER(best, total);
        }
        gains->best[matches] = (int16_t)best;
        gains->total[matches] = (int16_t)total;
    }
}

static inline int gain_of(const struct prefix_gains *gains, const uint8_t *letters,
                          const uint8_t *motif)
{
    uint32_t matches = equal_bytes(letters, motif);
    uint8_t first = (uint8_t)matches;
    int longer = gains->total[first] + gains->best[matches >> 8], shorter = gains->best[first];
    return GREATER(shorter, longer);
}

/* Makes the alignment so far the best. */
static void keep_as_best(struct aligner *aligner)
{
    aligner->best = aligner->now;
    /* Any letters would give one copy. */
    int64_t evidence =
        GREATER(aligner->best.score, aligner->credit) - aligner->period * aligner->match_gain;
    aligner->least_score = aligner->best.score - LESSER(LEAST_FALL + GREATER(0, evidence) / 3,
                                                        DEEPEST_FALL(aligner->period));
    aligner->may_jump = (evidence >= JUMP_EVIDENCE) & (aligner->period > 2 * LONGEST_INDEL);
}

void abelrun_aligner_start(struct aligner *aligner)
{
    aligner->now = (struct alignment){.offset = aligner->column};
    keep_as_best(aligner);
    aligner->has_ended = aligner->is_out_of_memory = false;
    aligner->gap_start = aligner->gap_end = aligner->next_jump = aligner->jumps_paid =
        aligner->matches_at_edit = 0;
    abelrun_watch_start(&aligner->watch, &aligner->best);
    if (aligner->edits)
        aligner->edits->count = 0;
}

static inline void advance_column(struct aligner *aligner, uint32_t count)
{
    aligner->now.offset += count;
    if (__builtin_constant_p(count) && count == 1) /* spares most edits the division */
        aligner->column = aligner->column + 1 == aligner->period ? 0 : aligner->column + 1;
    else
        aligner->column = (aligner->column + count) % aligner->period;
}

/* Bit 2 * (length - 1) is set where a deletion of that length is followed by enough matches, and
 * the next bit where an insertion is. */
static unsigned possible_indels(const uint8_t *next, const uint8_t *motif)
{
    unsigned possible = 0;
#pragma GCC unroll 4
    for (unsigned length = 1; length <= LONGEST_INDEL; length++)
        possible |= ((unsigned)!memcmp(next, motif + length, INDEL_MATCHES) |
                     (unsigned)!memcmp(next + length, motif, INDEL_MATCHES) << 1)
                    << 2 * (length - 1);
    return possible;
}

/* Changes the substitution in `edit` to an indel, if one is better. */
static void choose_indel(const struct aligner *aligner, const uint8_t *next, unsigned possible,
                         struct edit *edit)
{
    const uint8_t *motif = aligner->motif + aligner->column;
    int best = gain_of(aligner->gains, next + 1, motif + 1);
    for (; possible; possible &= possible - 1) {
        int choice = __builtin_ctz(possible), length = 1 + choice / 2,
            inserted = choice % 2 * length;
        int gain = gain_of(aligner->gains, next + inserted, motif + length - inserted) -
                   INDEL_HANDICAP(length);
        if (gain > best && (uint32_t)length < aligner->period &&
            !memchr(next, OUTSIDE, (size_t)inserted)) {
            best = gain;
            edit->kind = inserted ? INSERTION : DELETION;
            edit->length = (uint8_t)length;
        }
    }
}

/* How many columns on the next 32 letters fit best; 0 if nowhere well. */
static uint32_t find_jump(const struct aligner *aligner, const uint8_t *next)
{
    INVARIANT(aligner->column < aligner->period);
    uint32_t best_column = aligner->column;
    uint8_t here;
    aligner->kernels->count_matches(next, aligner->motif + aligner->column, 1, UINT32_MAX, &here);
    int most = GREATER(JUMP_MATCHES - 1, here + 1);
    for (uint32_t first = 0; first < aligner->period; first += KERNEL_SHIFTS) {
        uint8_t matches[KERNEL_SHIFTS + KERNEL_SLACK];
        uint32_t count = LESSER(aligner->period - first, KERNEL_SHIFTS);
        aligner->kernels->count_matches(next, aligner->motif + first, count, UINT32_MAX, matches);
        for (uint32_t i = 0; i < count; i++) {
            i += (uint32_t)aligner->kernels->span_between(matches + i, count - i, 0, (uint8_t)most);
            if (i < count && aligner->motif[first + i] == *next) {
                most = matches[i];
                best_column = first + i;
            }
        }
    }
    return (best_column + aligner->period - aligner->column) % aligner->period;
}

/* A long indel puts the letters out of step with the motif by more than an edit can mend. */
static bool jump(struct aligner *aligner, const uint8_t *next)
{
    struct alignment *now = &aligner->now;
    uint32_t period = aligner->period, columns = find_jump(aligner, next);
    aligner->next_jump = now->length + JUMP_SPACING;
    if (!columns)
        return false;
    /* With a jump in every copy, any motif that holds the true one would fit. */
    aligner->jumps_paid = GREATER(aligner->jumps_paid, now->length) + 2 * (uint64_t)period;
    if (aligner->jumps_paid > aligner->next_jump + 4 * (uint64_t)period)
        aligner->next_jump = aligner->jumps_paid - 4 * (uint64_t)period;
    bool is_backwards = 2 * columns > period;
    uint32_t distance = is_backwards ? period - columns : columns;
    abelrun_watch_indel(&aligner->watch, is_backwards ? distance : -(int64_t)distance, now->length,
                        &aligner->best, period);
    now->score -= 8 * BIT + whole_bits_for(period);
    now->errors += distance;
    if (is_backwards && now->offset >= period)
        now->offset -= period;
    advance_column(aligner, columns);
    return true;
}

static bool is_out_of_step(const struct aligner *aligner, const uint8_t *next)
{
    return watch_is_suspicious(&aligner->watch, aligner->now.length) ||
           (aligner->best.score - aligner->now.score >= JUMP_FALL(aligner->period) &&
            gain_of(aligner->gains, next + 1, aligner->motif + aligner->column + 1) < POOR_GAIN);
}

static void pass_outside(struct aligner *aligner)
{
    struct alignment *now = &aligner->now;
    if (aligner->gap_end != now->length)
        aligner->gap_start = now->length;
    aligner->gap_end = ++now->length;
    aligner->has_ended = aligner->gap_end - aligner->gap_start == GAP_LENGTH;
    now->score -= OUTSIDE_COST;
    now->errors++;
    advance_column(aligner, 1);
}

static void make_edit(struct aligner *aligner, const uint8_t *next, bool follows_match)
{
    struct alignment *now = &aligner->now;
    const uint8_t *motif = aligner->motif + aligner->column;
    struct edit edit = {now->offset, aligner->column, SUBSTITUTION, *next, 1};
    unsigned possible = possible_indels(next, motif);
    if (possible)
        choose_indel(aligner, next, possible, &edit);
    if (aligner->may_jump && edit.kind == SUBSTITUTION && now->length >= aligner->next_jump &&
        is_out_of_step(aligner, next) && jump(aligner, next))
        return;
    if (aligner->edits && !ARRAY_PUSH(aligner->edits, edit))
        aligner->has_ended = aligner->is_out_of_memory = true;
    if (follows_match) /* letters that are out of step give rows of edits, which prove nothing */
        watch_edit(&aligner->watch, &edit, now->length, &aligner->best, aligner->period);

    now->errors += edit.length;
    if (edit.kind == SUBSTITUTION) {
        now->score -= SUBSTITUTION_COST;
        now->length++;
        advance_column(aligner, 1);
        return;
    }
    abelrun_watch_indel(&aligner->watch, edit.kind == INSERTION ? edit.length : -edit.length,
                        now->length, &aligner->best, aligner->period);
    now->score -= INDEL_COST(edit.length);
    if (edit.kind == INSERTION)
        now->length += edit.length;
    else
        advance_column(aligner, edit.length);
}

/* The unrolled motif is short, so a long row of matches is taken in pieces. */
static size_t take_matches(struct aligner *aligner, const uint8_t *next, uint64_t most)
{
    const uint8_t *motif = aligner->motif + aligner->column;
    uint64_t matches = equal_bytes(next, motif) | equal_bytes(next + 16, motif + 16) << 16;
    uint32_t count = (uint32_t)LESSER((uint64_t)__builtin_ctzll(~matches), most);
    struct alignment *now = &aligner->now;
    now->score += count * aligner->match_gain;
    now->matches += count;
    now->length += count;
    advance_column(aligner, count);
    if (now->score > aligner->best.score)
        keep_as_best(aligner);
    return count;
}

void abelrun_align(struct aligner *aligner, const uint8_t *next, uint64_t length)
{
    const struct alignment *now = &aligner->now;
    const uint64_t first = now->length, longest_stall = trial_reach(aligner->period);
    while (!aligner->has_ended && now->length < length) {
        INVARIANT(aligner->column == now->offset % aligner->period);
        if (take_matches(aligner, next + (now->length - first), length - now->length) == 32 ||
            now->length == length)
            continue;
        const uint8_t *mismatch = next + (now->length - first);
        if (*mismatch == OUTSIDE)
            pass_outside(aligner);
        else
            make_edit(aligner, mismatch, now->matches != aligner->matches_at_edit);
        aligner->matches_at_edit = now->matches;
        aligner->has_ended |= (now->score < aligner->least_score) | aligner->watch.has_changed |
                              (now->length - aligner->best.length > longest_stall);
    }
}
