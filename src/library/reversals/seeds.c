/* Each word is compared with one place only: the last where it stood in either direction. If it
 * stood there turned, and the letters around the two agree, they are a seed. */
#include "library/reversals/seeds.h"

#include "library/reversals/reversal.h"

/* So many letters are compared on each side of a word's middle one. */
#define SIDE 15

bool abelrun_reversal_seeds_init(struct reversal_seeds *seeds, const struct model *model,
                                 abelrun_kind kind, uint32_t longest_spacer)
{
    seeds->kind = kind;
    seeds->reach = longest_spacer + 2 * (uint32_t)REVERSAL.arm_reach;
    return abelrun_turned_words_init(&seeds->words, model, kind, seeds->reach);
}

void abelrun_reversal_seeds_free(struct reversal_seeds *seeds)
{
    free(seeds->words.last);
    for (size_t i = 0; i < PAIR_QUEUES; i++) {
        free(seeds->queues[i].list.items);
        free(seeds->queues[i].islands.list.items);
    }
}

void abelrun_reversal_seeds_reset(struct reversal_seeds *seeds, uint64_t length)
{
    seeds->epoch += (uint32_t)length + seeds->reach;
    for (struct pair_queue *queue = seeds->queues; queue < seeds->queues + PAIR_QUEUES; queue++) {
        queue->list.count = queue->front = queue->arm = 0;
        islands_reset(&queue->islands);
    }
}

/* A bit for each letter around one middle that pairs with its counterpart around the other. */
ALWAYS_INLINE uint32_t paired_letters(const uint8_t *earlier, const uint8_t *later,
                                      bool complements)
{
    uint32_t bits = 0;
#pragma GCC unroll 2
    for (ptrdiff_t half = 0; half < 2 * BAND; half += BAND) {
        const two_words words = (two_words)sixteen_at(earlier + SIDE - half - (BAND - 1));
        two_words turned = {__builtin_bswap64(words[1]), __builtin_bswap64(words[0])};
        turned = complements ? COMPLEMENTS(turned) : turned;
        const sixteen_bytes own = sixteen_at(later - SIDE + half);
        bits |= truths_to_bits((sixteen_bytes)((own == (sixteen_bytes)turned) & (own != OUTSIDE)))
                << half;
    }
    return bits & UINT32_MAX >> 1;
}

/* The most that the letters on one side of the middle save, given a bit for each that pairs. */
ALWAYS_INLINE int32_t best_side(uint32_t paired, const uint8_t *middle, ptrdiff_t step,
                                struct estimate estimate, int32_t mismatch)
{
    const int32_t gains[] = {-mismatch, -mismatch, estimate.of_others, estimate.of_set};
    int32_t score = 0, best = 0;
#pragma GCC unroll 16
    for (ptrdiff_t i = 1; i <= SIDE; i++) {
        score += gains[2 * (paired >> (SIDE + i * step) & 1) + ((middle[i * step] & STRONG) != 0)];
        best = GREATER(best, score);
    }
    return best;
}

static int64_t score_around(const struct model *model, const uint8_t *earlier, const uint8_t *later,
                            uint32_t paired, bool is_unbroken)
{
    const struct strand strand = {model, earlier, .is_unbroken = is_unbroken};
    const struct estimate one = abelrun_estimate(&strand, 0),
                          other = abelrun_estimate(&strand, later - earlier),
                          both = {STRONG, (int16_t)((one.of_set + other.of_set) / 2),
                                  (int16_t)((one.of_others + other.of_others) / 2)};
    const int32_t mismatch = (int32_t)(model->levels[LENIENT].edit - model->uniform_bits / 2);
    return (*later & STRONG ? both.of_set : both.of_others) +
           best_side(paired, later, 1, both, mismatch) +
           best_side(paired, later, -1, both, mismatch);
}

/* Most words are alone. Could the letters beside this one add enough? */
static bool has_more_matches(const struct turned_words *words, uint32_t paired)
{
    const uint32_t word = ((1U << words->length) - 1) << (SIDE - words->length / 2);
    const uint32_t twos = paired & paired >> 1 & ~(word | word >> 1);
    const uint32_t near =
        0x1fU << (SIDE + words->length / 2) | 0x1fU << (SIDE - words->length / 2) >> 5;
    return ((paired & word) == word) & ((words->length > SIDE - 5) | ((twos & near) != 0));
}

bool abelrun_find_word_pairs(struct reversal_seeds *seeds, const struct history *history,
                             uint64_t from, size_t count)
{
    const struct turned_words *words = &seeds->words;
    const uint8_t *letters = history_at(history, from);
    struct recurrence found[SEED_TILE];
    const size_t recurring = abelrun_find_recurrences(
        words, letters, count, (uint32_t)from + seeds->epoch, seeds->reach, found);
    /* Few pass, and which is hard to foresee, so they are first picked out without a branch. */
    const uint32_t nearest = words->model->settings->keep_redundant ? 0 : words->length;
    struct recurrence *end = found;
    for (const struct recurrence *each = found; each < found + recurring; each++) {
        if (from + each->offset < PADDING + each->distance)
            continue;
        const uint8_t *middle = letters + each->offset + words->length / 2;
        const bool passes = has_more_matches(words, paired_letters(middle - each->distance, middle,
                                                                   words->complement)) &
                            (each->distance >= nearest);
        *end = *each;
        end += passes;
    }
    const size_t lead = seeds->reach + PADDING;
    const bool is_unbroken =
        from >= lead && !memchr(letters - lead, OUTSIDE, lead + count + PADDING);
    for (const struct recurrence *each = found; each < end; each++) {
        const uint64_t later = from + each->offset;
        const bool overlaps = each->distance < words->length;
        const uint8_t *middle = letters + each->offset + words->length / 2;
        const uint32_t paired = paired_letters(middle - each->distance, middle, words->complement);
        const int64_t score =
            score_around(words->model, middle - each->distance, middle, paired, is_unbroken);
        /* Among more places, chance gives better ones. */
        const uint32_t places = each->distance / (4 * (uint32_t)REVERSAL.arm_reach);
        struct pair_queue *queue = &seeds->queues[overlaps];
        if (score >= REVERSAL.seed_bits * BIT + spacer_price(words->model, places) &&
            !(ARRAY_PUSH(&queue->list,
                         ((struct word_pair){later, each->distance, (int32_t)score})) &&
              abelrun_islands_add(&queue->islands, later - each->distance, later + words->length)))
            return false;
    }
    return true;
}
