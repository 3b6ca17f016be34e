#include "library/loci/outlet.h"

abelrun_status abelrun_outlet_init(struct outlet *outlet, struct finder *finder,
                                   const struct model *model,
                                   const struct period_question *question,
                                   const abelrun_options *options)
{
    if (finder->settings->use_paper || finder->settings->anchored ||
        (unsigned)options->kind > ABELRUN_KIND_SHUFFLED ||
        !(options->min_identity >= 0 && options->min_identity <= 100))
        return ABELRUN_BAD_ARGUMENT;
    finder->only_kind = options->kind;
    outlet->finder = finder;
    outlet->model = model;
    outlet->min_identity_tenths = least_tenths(options->min_identity);
    return abelrun_periods_merge(&outlet->periods, question->ranges, question->count);
}

void abelrun_outlet_forget(struct outlet *outlet, uint64_t position)
{
    for (; outlet->first_kept < outlet->kept.count &&
           outlet->kept.items[outlet->first_kept].start < position;
         outlet->first_kept++)
        free(outlet->kept.items[outlet->first_kept].text);
    ARRAY_COMPACT(&outlet->kept, &outlet->first_kept);
}

void abelrun_outlet_free(struct outlet *outlet)
{
    abelrun_outlet_forget(outlet, UINT64_MAX);
    free(outlet->kept.items);
    free(outlet->periods.items);
}

static bool passes_filters(const struct outlet *outlet, const abelrun_run *run)
{
    const struct settings *settings = outlet->model->settings;
    return run->score_tenths >= settings->min_score_tenths &&
           run->copies >= least_copies(settings, run->period) &&
           run->end - run->start >= settings->min_length &&
           run->identity_tenths >= outlet->min_identity_tenths &&
           abelrun_periods_have(&outlet->periods, run->period);
}

abelrun_status abelrun_outlet_deliver(struct outlet *outlet, abelrun_run *run,
                                      struct spelling spelling)
{
    if (!passes_filters(outlet, run))
        return ABELRUN_OK;
    abelrun_outlet_forget(outlet, outlet->finder->passed_on);
    const struct model *model = outlet->model;
    uint32_t period = run->period, column = spelling.first;
    char *text = run->kind == ABELRUN_KIND_TANDEM ? calloc((size_t)period + 1, 1) : NULL;
    if (run->kind == ABELRUN_KIND_TANDEM &&
        (!text || !ARRAY_PUSH(&outlet->kept, ((struct kept_motif){run->start, text})))) {
        free(text);
        return ABELRUN_NO_MEMORY;
    }
    for (uint32_t i = 0; i < period; i++) {
        uint8_t set = spelling.is_reversed ? complement_of(spelling.columns[column])
                                           : spelling.columns[column];
        uint8_t place = model->settings->alphabet.place[model->code_of[set]];
        run->vector.counts[place]++;
        if (text)
            text[i] = (char)('A' + place);
        column = spelling.is_reversed  ? (column ? column : period) - 1
                 : column + 1 < period ? column + 1
                                       : 0;
    }
    run->motif = text;
    return deliver(&outlet->finder->receiver, run);
}
