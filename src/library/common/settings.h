/* The caller's options, checked and put in the form that the algorithms use. */
#ifndef ABELRUN_SETTINGS_H
#define ABELRUN_SETTINGS_H

#include <math.h>

#include "abelrun.h"
#include "library/common/alphabet.h"
#include "library/common/score.h"
#include "library/kernels/kernels.h"

struct settings {
    struct alphabet alphabet;
    struct scorer scorer;
    const struct kernels *kernels;
    bool use_paper, anchored, keep_redundant, partial, variants;
    uint64_t min_score_tenths, min_length;
    uint64_t unruled_copies; /* see least_copies() */
    size_t copies_rule_count;
    abelrun_copies_rule copies_rules[ABELRUN_MAX_COPIES_RULES];
};

static inline uint64_t least_copies(const struct settings *settings, uint64_t period)
{
    const abelrun_copies_rule *rules = settings->copies_rules;
    for (size_t i = 0; i < settings->copies_rule_count; i++)
        if (rules[i].periods.first <= period && period <= rules[i].periods.last)
            return rules[i].min_copies;
    return settings->unruled_copies;
}

/* The first period that two of the rules name; 0 if there is none. */
uint32_t abelrun_period_ruled_twice(const abelrun_copies_rule *rules, size_t count);

/* The allowance lets 12.3 mean 123 tenths, though neither is exact in binary. */
static inline uint64_t least_tenths(double least)
{
    return (uint64_t)fmax(0, ceil(fmin(least, 1e18) * 10 - 1e-6));
}

/* With the defaults for the fields that the caller's release did not have. `options` may be NULL.
 */
abelrun_options abelrun_options_in_full(const abelrun_options *options);
/* So it may here. */
abelrun_status abelrun_settings_init(struct settings *settings, const abelrun_options *options);

/* Could `copies` blocks of `bits` each pass the score and copies filters? */
static inline bool enough_copies(const struct settings *settings, uint64_t period, double bits,
                                 uint64_t copies)
{
    return copies >= least_copies(settings, period) &&
           score_tenths(bits, copies) >= settings->min_score_tenths;
}

/* No run of up to this period that the filters reject is this long, nor any stretch with fewer than
 * two blocks between its head and tail. */
uint64_t abelrun_longest_filtered(const struct settings *settings, uint64_t period);

/* Where runs go. */
struct receiver {
    abelrun_callback callback;
    void *context;
};

static inline abelrun_status deliver(const struct receiver *receiver, const abelrun_run *run)
{
    return receiver->callback(run, receiver->context) ? ABELRUN_STOPPED : ABELRUN_OK;
}

/* For a receiver that stops only when it cannot store a result. */
static inline abelrun_status stopped_for_memory(abelrun_status status)
{
    return status == ABELRUN_STOPPED ? ABELRUN_NO_MEMORY : status;
}

/* Completes a run that has its start, end, tail, period and vector, and delivers it if it has two
 * blocks or more and passes the filters. */
static inline abelrun_status report(const struct settings *settings,
                                    const struct receiver *receiver, abelrun_run *run, double bits)
{
    uint64_t length = run->end - run->start;
    run->copies = (length - run->tail) / run->period;
    run->head = (uint32_t)((length - run->tail) % run->period);
    if (length < settings->min_length || !enough_copies(settings, run->period, bits, run->copies))
        return ABELRUN_OK;
    uint32_t counts[ABELRUN_LETTERS];
    counts_by_code(&settings->alphabet, &run->vector, counts);
    run->score_tenths = run_tenths(&settings->scorer, counts, bits, run->copies);
    return run->score_tenths < settings->min_score_tenths ? ABELRUN_OK : deliver(receiver, run);
}

#endif
