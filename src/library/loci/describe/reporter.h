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

/* A question without periods is a bad argument. */
static inline abelrun_status search_of_periods(abelrun_search **search,
                                               const struct finder_type *type,
                                               struct period_question question,
                                               const abelrun_options *options,
                                               struct receiver receiver)
{
    return abelrun_search_new(search, type, question.ranges && question.count ? &question : NULL,
                              options, receiver);
}

struct reporter {
    const struct finder *finder;
    period_list periods; /* with none, nothing is filtered */
    uint64_t min_identity_tenths;
    bool is_partial; /* the line at hand needs no two copies */
    ARRAY(char) text;
    /* From `first_kept` on, the results that the search has not passed on yet. */
    run_list kept;
    size_t first_kept;
};

/* Checks the question and the options that are for loci. The search finds a kind and the next.
 * `reporter` starts zeroed. */
abelrun_status abelrun_reporter_init(struct reporter *reporter, struct finder *finder,
                                     const struct period_question *question,
                                     const abelrun_options *options, abelrun_kind first_kind);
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

/* The result of a finished line. It lasts as long as the line and `*alignment`, and until the next
 * call. False if out of memory. */
bool abelrun_result_of(struct reporter *reporter, struct line *line, abelrun_run *run,
                       abelrun_alignment *alignment);

/* Both deliver it, if it passes the filters. */
abelrun_status abelrun_report_result(struct reporter *reporter, const abelrun_run *run);
abelrun_status abelrun_report(struct reporter *reporter, struct line *line);

#endif
