#include "program/report/survey.h"

#include <ctype.h>
#include <math.h>

#include "library/common/rank.h"
#include "program/output/format.h"

/* Returns its bin. */
static size_t count_value(struct histogram *histogram, double value)
{
    value = fmax(value, 1);
    size_t bin = (size_t)(log10(value) * BINS_PER_DECADE + 1e-9);
    histogram->counts[bin]++;
    histogram->least = histogram->most > 0 ? fmin(histogram->least, value) : value;
    histogram->most = fmax(histogram->most, value);
    return bin;
}

static uint64_t length_of(const struct record *record, const abelrun_run *run)
{
    return record->placement ? length_in_read(record->placement) : run->end - run->start;
}

static struct sample sample_of(const struct survey *survey, const struct record *record,
                               const abelrun_run *run)
{
    struct sample sample = {""};
    const struct placement *placement = record->placement;
    uint64_t length = length_of(record, run);
    size_t count = LESSER(SAMPLE_LETTERS, run->motif ? run->period : length - run->head);
    const uint8_t *letters = run->motif  ? (const uint8_t *)run->motif
                             : placement ? placement->letters + run->head
                                         : held_at(&survey->held, run->start + run->head, count);
    for (size_t i = 0; letters && i < count; i++)
        sample.letters[i] = (char)toupper(letters[i]);
    return sample;
}

static bool comes_before(const abelrun_run *later, uint64_t length, const struct named_run *earlier)
{
    return later->motif ? length > earlier->length : LATER_OUTRANKS(&earlier->run, later);
}

static void rank(struct ranking *ranking, const struct record *record, const abelrun_run *run,
                 const struct sample *sample)
{
    size_t place = ranking->count;
    while (place > 0 && comes_before(run, length_of(record, run), &ranking->items[place - 1]))
        place--;
    if (place == RANKED)
        return;
    struct named_run *named =
        array_insert_capped(ranking->items, &ranking->count, RANKED, place, sizeof *named);
    *named = (struct named_run){.name = result_name(record, run),
                                .sample = *sample,
                                .run = *run,
                                .length = length_of(record, run)};
    named->run.motif = NULL;
    escape(named->record.text, sizeof named->record.text, record->name, record->name_length);
}

static void add_run(struct consumer *consumer, const struct record *record, const abelrun_run *run)
{
    struct survey *survey = (struct survey *)consumer;
    struct sample sample = sample_of(survey, record, run);
    uint64_t length = length_of(record, run);
    if (run->kind == ABELRUN_KIND_RUN) {
        struct vector_total total = {
            abelrun_canonical_vector(&run->vector, survey->settings->alphabet.is_dna),
            1,
            length,
            length,
            run->period,
            sample};
        require_memory(survey->diagnostics, frequent_add(&survey->vectors, &total));
    }
    size_t bin = count_value(&survey->lengths, (double)length);
    survey->by_identity[bin][run->identity_tenths / 10 / IDENTITY_STEP]++;
    count_value(&survey->scores, (double)run->score_tenths / 10);
    rank(run->motif ? &survey->largest : &survey->best, record, run, &sample);
    landscape_add_run(&survey->landscape, record, run);
}

static void add_letters(struct consumer *consumer, const struct record *record, uint64_t start,
                        const uint8_t *letters, size_t count)
{
    struct survey *survey = (struct survey *)consumer;
    require_memory(survey->diagnostics, held_add(&survey->held, start, letters, count));
    landscape_add_letters(&survey->landscape, record, survey->settings,
                          (struct interval){start, start + count}, letters);
}

static void settle(struct consumer *consumer, const struct record *record, uint64_t position)
{
    (void)record;
    struct survey *survey = (struct survey *)consumer;
    held_settle(&survey->held, position, survey->most_held);
}

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    landscape_end_record(&((struct survey *)consumer)->landscape, record, length);
}

static void release(struct consumer *consumer)
{
    struct survey *survey = (struct survey *)consumer;
    frequent_free(&survey->vectors);
    free(survey->held.bytes.items);
}

struct survey *survey_new(const struct settings *settings, uint32_t longest_period,
                          struct diagnostics *diagnostics)
{
    struct survey *survey = calloc(1, sizeof *survey);
    if (survey) {
        survey->consumer = (struct consumer){.letters = add_letters,
                                             .run = add_run,
                                             .settle = settle,
                                             .end_record = end_record,
                                             .release = release};
        survey->diagnostics = diagnostics;
        survey->settings = settings;
        /* A result starts near the start of a long one that held it up, or near its end. */
        survey->most_held = ((size_t)1 << 20) + 8 * (size_t)longest_period;
    }
    return survey;
}
