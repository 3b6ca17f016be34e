#include "library/loci/describe/reporter.h"

abelrun_status abelrun_reporter_init(struct reporter *reporter, struct finder *finder,
                                     const struct period_question *question,
                                     const abelrun_options *options, abelrun_kind first_kind)
{
    if (finder->settings->use_paper || finder->settings->anchored ||
        finder->settings->scorer.is_own ||
        (options->kind && (unsigned)options->kind - first_kind > 1) ||
        !(options->min_identity >= 0 && options->min_identity <= 100))
        return ABELRUN_BAD_ARGUMENT;
    finder->shown_kinds = options->kind ? 1U << options->kind : 0;
    reporter->finder = finder;
    reporter->min_identity_tenths = least_tenths(options->min_identity);
    return abelrun_periods_merge(&reporter->periods, question->ranges, question->count);
}

void abelrun_reporter_forget(struct reporter *reporter, uint64_t position)
{
    run_list *kept = &reporter->kept;
    while (reporter->first_kept < kept->count && kept->items[reporter->first_kept].start < position)
        abelrun_run_release(&kept->items[reporter->first_kept++]);
    ARRAY_COMPACT(kept, &reporter->first_kept);
}

void abelrun_reporter_free(struct reporter *reporter)
{
    abelrun_reporter_forget(reporter, UINT64_MAX);
    free(reporter->kept.items);
    free(reporter->text.items);
    free(reporter->periods.items);
}

static bool passes_filters(const struct reporter *reporter, const abelrun_run *run)
{
    const struct settings *settings = reporter->finder->settings;
    return !reporter->periods.count || (has_enough_bits(reporter, run->score_tenths) &&
                                        GREATER(run->copies, 2 * (uint64_t)reporter->is_partial) >=
                                            least_copies(settings, run->period) &&
                                        run->end - run->start >= settings->min_length &&
                                        run->identity_tenths >= reporter->min_identity_tenths &&
                                        abelrun_periods_have(&reporter->periods, run->period));
}

bool abelrun_result_of(struct reporter *reporter, struct line *line, abelrun_run *run,
                       abelrun_alignment *alignment)
{
    if (!abelrun_line_alignment(line, alignment) ||
        !ARRAY_RESERVE(&reporter->text, line->motif.count + 1))
        return false;
    *run = abelrun_line_run(line);
    char *text = reporter->text.items;
    for (size_t i = 0; i < run->period; i++)
        run->vector.counts[(text[i] = letter_of(line->model, line->motif.items[i])) - 'A']++;
    text[run->period] = '\0';
    run->motif = run->kind == ABELRUN_KIND_TANDEM ? text : NULL;
    run->alignment = line->keeps_alignment ? alignment : NULL;
    return true;
}

abelrun_status abelrun_report_result(struct reporter *reporter, const abelrun_run *run)
{
    if (!passes_filters(reporter, run))
        return ABELRUN_OK;
    abelrun_reporter_forget(reporter, reporter->finder->passed_on);
    if (!abelrun_runs_add(&reporter->kept, run, 0))
        return ABELRUN_NO_MEMORY;
    return deliver(&reporter->finder->receiver, &reporter->kept.items[reporter->kept.count - 1]);
}

abelrun_status abelrun_report(struct reporter *reporter, struct line *line)
{
    abelrun_run run;
    abelrun_alignment alignment;
    return abelrun_result_of(reporter, line, &run, &alignment)
               ? abelrun_report_result(reporter, &run)
               : ABELRUN_NO_MEMORY;
}
