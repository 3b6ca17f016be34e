#include "program/cli/outputs.h"

#include "program/cli/option_table.h"
#include "program/output/stats.h"
#include "program/output/tabix.h"
#include "program/report/page.h"

/* Takes over a consumer, which is NULL if it could not be made. Room is reserved for all. */
static void *add(struct outputs *outputs, void *consumer, struct diagnostics *diagnostics)
{
    if (allocated(diagnostics, consumer != NULL))
        outputs->consumers.items[outputs->consumers.count++] = consumer;
    return consumer;
}

bool outputs_open(struct outputs *outputs, const struct invocation *invocation,
                  struct hts_tpool *pool, struct diagnostics *diagnostics)
{
    const char *paths[OUTPUT_FILES] = {invocation->output, invocation->stats, invocation->report};
    for (size_t i = 0; i < OUTPUT_FILES; i++)
        if (paths[i] &&
            !(outputs->writers[i] = writer_open(paths[i], i == RESULTS ? pool : NULL, diagnostics)))
            return false;
    bool indexes = has_option(invocation, OPTION_INDEX);
    if (indexes && !outputs->writers[RESULTS]->file.temporary)
        return fail_usage(diagnostics, "--index needs the output to be a regular file");
    if (!allocated(diagnostics, ARRAY_RESERVE(&outputs->consumers, OUTPUT_FILES + 1)))
        return false;

    add(outputs, invocation->command->new_consumer(invocation, outputs->writers[RESULTS]),
        diagnostics);
    if (invocation->stats || invocation->report)
        outputs->tally = add(outputs, tally_new(&invocation->settings, diagnostics), diagnostics);
    if (invocation->report)
        outputs->survey = add(
            outputs, survey_new(invocation->settings.alphabet.is_dna, diagnostics), diagnostics);
    if (indexes)
        outputs->tabix = add(outputs, tabix_new(invocation->format, diagnostics), diagnostics);
    return !diagnostics->failed;
}

bool outputs_publish(struct outputs *outputs, const struct invocation *invocation,
                     struct diagnostics *diagnostics)
{
    struct writer **writers = outputs->writers;
    for (size_t i = 0; i < outputs->consumers.count; i++)
        if (outputs->consumers.items[i]->finish)
            outputs->consumers.items[i]->finish(outputs->consumers.items[i]);
    if (diagnostics->failed || !writer_close(writers[RESULTS]) ||
        (outputs->tabix && !tabix_build(outputs->tabix, &writers[RESULTS]->file)))
        return false;
    if (writers[STATS])
        write_stats(writers[STATS], &invocation->request, outputs->tally);
    if (writers[REPORT])
        write_report(
            &(struct page){writers[REPORT], &invocation->request, outputs->tally, outputs->survey});
    for (size_t i = RESULTS + 1; i < OUTPUT_FILES; i++)
        if (writers[i] && !writer_close(writers[i]))
            return false;

    for (size_t i = 0; i < OUTPUT_FILES; i++)
        if (writers[i] && !target_file_publish(&writers[i]->file))
            return false;
    return !outputs->tabix || tabix_publish(outputs->tabix);
}

void outputs_free(struct outputs *outputs)
{
    for (size_t i = 0; i < outputs->consumers.count; i++) {
        struct consumer *consumer = outputs->consumers.items[i];
        if (consumer->release)
            consumer->release(consumer);
        free(consumer);
    }
    free(outputs->consumers.items);
    for (size_t i = 0; i < OUTPUT_FILES; i++)
        writer_free(outputs->writers[i]);
}
