#include "program/report/survey.h"

#include <math.h>

#include "library/common/rank.h"
#include "program/output/format.h"

static void count_value(struct histogram *histogram, double value)
{
    value = fmax(value, 1);
    histogram->counts[(size_t)(log10(value) * BINS_PER_DECADE + 1e-9)]++;
    histogram->least = histogram->most > 0 ? fmin(histogram->least, value) : value;
    histogram->most = fmax(histogram->most, value);
}

static void rank_run(struct survey *survey, const struct record *record, const abelrun_run *run)
{
    size_t rank = survey->best_count;
    while (rank > 0 && LATER_OUTRANKS(&survey->best[rank - 1].run, run))
        rank--;
    if (rank == BEST_RUNS)
        return;
    struct named_run *best =
        array_insert_capped(survey->best, &survey->best_count, BEST_RUNS, rank, sizeof *best);
    escape(best->name.text, sizeof best->name.text, record->name, record->name_length);
    best->run = *run;
}

static void add_run(struct consumer *consumer, const struct record *record, const abelrun_run *run)
{
    struct survey *survey = (struct survey *)consumer;
    abelrun_vector canonical = abelrun_canonical_vector(&run->vector, survey->is_dna);
    allocated(survey->diagnostics,
              frequent_add(&survey->vectors, &canonical, run->end - run->start));
    count_value(&survey->lengths, (double)(run->end - run->start));
    count_value(&survey->scores, (double)run->score_tenths / 10);
    rank_run(survey, record, run);
    landscape_add_run(&survey->landscape, record, run);
}

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    landscape_end_record(&((struct survey *)consumer)->landscape, record, length);
}

static void release(struct consumer *consumer)
{
    frequent_free(&((struct survey *)consumer)->vectors);
}

struct survey *survey_new(bool is_dna, struct diagnostics *diagnostics)
{
    struct survey *survey = calloc(1, sizeof *survey);
    if (survey) {
        survey->consumer =
            (struct consumer){.run = add_run, .end_record = end_record, .release = release};
        survey->diagnostics = diagnostics;
        survey->is_dna = is_dna;
    }
    return survey;
}
