/* The prices of the objective. docs/loci-model.md defines it. */
#ifndef ABELRUN_LOCI_MODEL_H
#define ABELRUN_LOCI_MODEL_H

#include "library/common/array.h"
#include "library/common/defaults.h"
#include "library/common/invariant.h"
#include "library/common/settings.h"
#include "library/loci/model/tuning.h"

/* Scores are whole numbers of these units, so that no sum depends on the order of its terms. */
#define BIT ((int64_t)256)
/* Below any score, and safe to add a few scores to. */
#define IMPOSSIBLE (INT64_MIN / 4)

/* The history has this many outside positions at each end of a record. Nothing reads further. */
#define PADDING ((uint64_t)256)

/* The level that allows most edits without a fee. Alignments are extended at its prices. */
#define LENIENT 2
#define USUAL 1
#define SATELLITE 3

struct price {
    int64_t letter, edit, section;
};

/* By code. An outside position costs nothing. */
struct letter_prices {
    uint16_t of[ABELRUN_LETTERS + 1];
};

struct model {
    const struct settings *settings;
    uint32_t longest_period;
    struct price levels[LEVELS], rough;

    uint8_t code_of[256];            /* by set; the alphabet's size if it is no single letter */
    uint8_t set_of[ABELRUN_LETTERS]; /* by code */
    struct letter_prices background; /* if not DNA */
    int64_t uniform_bits;
    uint64_t weights[ABELRUN_LETTERS + 1]; /* by code; blocks that weigh the same are anagrams */
    int16_t logs[3 * PADDING];             /* of whole numbers, in units */
    /* By set and then by the count of strong bases: the background, far from outside positions. */
    uint16_t base_bits[BASE_SETS][4 * PADDING];
};

void abelrun_model_init(struct model *model, const struct settings *settings);

static inline int64_t in_units(double bits)
{
    return (int64_t)(bits * BIT + 0.5);
}

/* A base costs one bit for its strand, and the rest for being strong or weak here. The counts
 * include the prior. */
static inline int64_t price_of_base(const struct model *model, ptrdiff_t alike, ptrdiff_t all)
{
    return BIT + model->logs[all] - model->logs[alike];
}

/* As a line gives a score. */
static inline uint64_t in_tenths(int64_t score)
{
    return (uint64_t)(10 * GREATER(score, 0) + BIT / 2) / BIT;
}

/* What a motif costs beyond its letters. */
static inline int64_t surcharge(uint32_t period)
{
    return GREATER(0, (int64_t)period - TUNING.long_motif) * BIT;
}

static inline int64_t section_cost(const struct price *price, int64_t letters, int64_t edits)
{
    return letters * price->letter + edits * price->edit + price->section;
}

/* Of one section, at the level that suits it. */
static inline int64_t least_cost(const struct model *model, int64_t letters, int64_t edits)
{
    int64_t least = INT64_MAX;
    for (const struct price *price = model->levels; price < model->levels + LEVELS; price++)
        least = LESSER(least, section_cost(price, letters, edits));
    return least;
}

static inline bool fits(uint8_t letter, uint8_t column)
{
    return (letter & column) == letter;
}

/* A position outside the alphabet is spelt as databases spell an unknown letter. */
static inline char letter_of(const struct model *model, uint8_t set)
{
    const struct alphabet *alphabet = &model->settings->alphabet;
    return (char)(set != OUTSIDE     ? 'A' + alphabet->place[model->code_of[set]]
                  : alphabet->is_dna ? 'N'
                                     : 'X');
}

/* Indels make the lags of one array differ by this much. */
static inline uint32_t lag_slack(uint32_t lag)
{
    return lag / LIKE_PERIOD_SHARE;
}

/* Could a motif of the longer period hold about two copies of the shorter? */
static inline bool is_much_shorter(uint32_t shorter, uint32_t longer)
{
    return 2 * shorter <= longer + lag_slack(longer);
}

/* They differ by at most the shorter one's slack. */
static inline bool are_like_lags(uint32_t one, uint32_t other)
{
    uint32_t below = one / (LIKE_PERIOD_SHARE + 1);
    return other - (one - below) <= below + lag_slack(one);
}

#endif
