#include "library/common/period_text.h"

#include "library/common/numbers.h"

/* A comma here ends a period, so each is read apart. 0 if there is none. */
static uint64_t take_period(const char **text)
{
    char word[32] = "";
    size_t length = strcspn(*text, ",-");
    bool is_huge = length > 9 && strspn(*text, "0123456789") == length;
    uint64_t period = 0;
    strncat(word, *text, LESSER(length, sizeof word - 1));
    *text += length;
    return is_huge                                                      ? UINT64_MAX
           : length < sizeof word && abelrun_parse_count(word, &period) ? period
                                                                        : 0;
}

abelrun_status abelrun_periods_parse(period_list *periods, const char *text)
{
    for (const char *at = text; at == text || at[-1]; at++) {
        /* In "1,000" the comma is not a separator, and guessing would give another search. */
        bool starts_with_zero = *at == '0';
        uint64_t first = take_period(&at), last = first;
        if (*at == '-') {
            at++;
            last = take_period(&at);
        }
        if (GREATER(first, last) > ABELRUN_MAX_PERIOD)
            return ABELRUN_PERIOD_TOO_LARGE;
        if (starts_with_zero || first == 0 || first > last || (*at && *at != ','))
            return ABELRUN_BAD_ARGUMENT;
        if (!ARRAY_PUSH(periods, ((abelrun_period_range){(uint32_t)first, (uint32_t)last})))
            return ABELRUN_NO_MEMORY;
    }
    return ABELRUN_OK;
}

/* Such as 3-6:5, or 7-:3 for all periods from 7 on. */
static bool take_copies_rule(const char **text, abelrun_copies_rule *rule)
{
    char word[64] = "";
    size_t length = strcspn(*text, ",");
    strncat(word, *text, LESSER(length, sizeof word - 1));
    *text += length;
    char *colon = strchr(word, ':');
    if (!colon || length >= sizeof word)
        return false;
    *colon = '\0';
    const char *at = word;
    uint64_t first = take_period(&at), last = first;
    if (*at == '-')
        last = *++at ? take_period(&at) : ABELRUN_MAX_PERIOD;
    rule->periods = (abelrun_period_range){(uint32_t)first, (uint32_t)last};
    return !*at && word[0] != '0' && first > 0 && first <= last && last <= ABELRUN_MAX_PERIOD &&
           abelrun_parse_count(colon + 1, &rule->min_copies) && rule->min_copies >= 2;
}

bool abelrun_copies_rules_parse(abelrun_options *options,
                                abelrun_copies_rule rules[ABELRUN_MAX_COPIES_RULES],
                                const char *text)
{
    options->copies_rules = rules;
    options->copies_rule_count = 0;
    for (const char *at = text; at == text || at[-1]; at++)
        if (options->copies_rule_count == ABELRUN_MAX_COPIES_RULES ||
            !take_copies_rule(&at, &rules[options->copies_rule_count++]))
            return false;
    return true;
}
