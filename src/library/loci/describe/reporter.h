/* Where lines become results: the filters, and the text of their motifs. */
#ifndef ABELRUN_LOCI_REPORTER_H
#define ABELRUN_LOCI_REPORTER_H

#include "library/common/periods.h"
#include "library/common/run_list.h"
#include "library/common/search.h"
#include "library/loci/describe/line.h"

/* The question of a finder that has a reporter. */
struct period_question {
    const abelrun_period_range *ranges;
    size_t count;
};

struct reporter {
    const struct finder *finder;
    period_list periods; /* with none, nothing is filtered */
    uint64_t min_identity_tenths;
    ARRAY(char) text;
    /* From `first_kept` on, the results that the search has not passed on yet. */
    run_list kept;
    size_t first_kept;
};

/* Checks the question and the options that are for loci. `reporter` starts zeroed. */
abelrun_status abelrun_reporter_init(struct reporter *reporter, struct finder *finder,
                                     const struct period_question *question,
                                     const abelrun_options *options);
/* Frees the results that start before a position. */
void abelrun_reporter_forget(struct reporter *reporter, uint64_t position);
void abelrun_reporter_free(struct reporter *reporter);

static inline uint32_t longest_reported(const struct reporter *reporter)
{
    return reporter->periods.items[reporter->periods.count - 1].last;
}

static inline bool has_enough_bits(const struct reporter *reporter, uint64_t tenths)
{
    return !reporter->periods.count || tenths >= reporter->finder->settings->min_score_tenths;
}

/* Delivers a finished line, if it passes the filters. */
abelrun_status abelrun_report(struct reporter *reporter, struct line *line);

#endif
