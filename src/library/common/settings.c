#include "library/common/settings.h"

#include <math.h>
#include <string.h>

#include "library/common/array.h"
#include "library/common/defaults.h"

/* The size of the first release's options: no caller's can be smaller. */
#define OLDEST_OPTIONS_SIZE (offsetof(abelrun_options, min_length) + sizeof(uint64_t))

static const abelrun_options defaults = {
    .size = sizeof defaults, .min_copies = 2, .max_spacer = REVERSALS_SPACER};

void abelrun_options_init_sized(abelrun_options *options, size_t size)
{
    memset(options, 0, size);
    memcpy(options, &defaults, LESSER(size, sizeof defaults));
    options->size = size;
}

abelrun_options abelrun_options_in_full(const abelrun_options *options)
{
    abelrun_options given = defaults;
    if (options)
        memcpy(&given, options, LESSER(options->size, sizeof given));
    return given;
}

uint32_t abelrun_period_ruled_twice(const abelrun_copies_rule *rules, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            uint32_t first = GREATER(rules[i].periods.first, rules[j].periods.first);
            if (first <= LESSER(rules[i].periods.last, rules[j].periods.last))
                return first;
        }
    }
    return 0;
}

static bool take_copies_rules(struct settings *settings, const abelrun_options *options)
{
    size_t count = settings->copies_rule_count = options->copies_rule_count;
    if (count > ABELRUN_MAX_COPIES_RULES || (count && !options->copies_rules))
        return false;
    for (size_t i = 0; i < count; i++) {
        abelrun_copies_rule rule = options->copies_rules[i];
        if (rule.periods.first == 0 || rule.periods.first > rule.periods.last)
            return false;
        settings->copies_rules[i] =
            (abelrun_copies_rule){rule.periods, GREATER(rule.min_copies, 2)};
    }
    return !abelrun_period_ruled_twice(settings->copies_rules, count);
}

abelrun_status abelrun_settings_init(struct settings *settings, const abelrun_options *options)
{
    abelrun_options given = abelrun_options_in_full(options);
    if ((options && options->size < OLDEST_OPTIONS_SIZE) || !(given.min_score >= 0) ||
        !abelrun_engine_name(given.engine) || (unsigned)given.background > ABELRUN_BACKGROUND_OWN)
        return ABELRUN_BAD_ARGUMENT;

    *settings = (struct settings){
        .kernels = abelrun_kernels(given.engine),
        .use_paper = given.engine == ABELRUN_ENGINE_PAPER,
        .anchored = given.anchored,
        .keep_redundant = given.keep_redundant,
        .partial = given.partial,
        .variants = given.variants,
        .min_score_tenths = least_tenths(given.min_score),
        .unruled_copies = GREATER(given.min_copies, 2),
        .min_length = given.min_length,
    };
    if (!take_copies_rules(settings, &given))
        return ABELRUN_BAD_ARGUMENT;
    if (!settings->kernels)
        return ABELRUN_ENGINE_UNAVAILABLE;
    abelrun_status status =
        abelrun_alphabet_init(&settings->alphabet, given.letters, given.skip_masked);
    if (status == ABELRUN_OK)
        abelrun_scorer_init(&settings->scorer, &settings->alphabet, given.background);
    return status;
}

uint64_t abelrun_longest_filtered(const struct settings *settings, uint64_t period)
{
    double bits = abelrun_least_block_bits(&settings->scorer, period);
    /* The 4 is for shorter periods, whose letters for each bit do not quite rise with the period.
     * With no bits to earn, a score rejects every run, and so hides none. */
    double letters_per_bit = bits > 0 ? (double)period / bits + 4 : 0;
    double blocks = (double)settings->unruled_copies * (double)period;
    for (size_t i = 0; i < settings->copies_rule_count; i++) {
        const abelrun_copies_rule *rule = &settings->copies_rules[i];
        blocks =
            fmax(blocks, (double)rule->min_copies * (double)LESSER(period, rule->periods.last));
    }
    double length = (double)settings->min_length + blocks + 3 * (double)period +
                    (double)settings->min_score_tenths / 10 * letters_per_bit;
    return (uint64_t)fmin(length, 0x1p62);
}
