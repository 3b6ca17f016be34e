#include "program/cli/outputs.h"

#include <strings.h>

#include "program/cli/command_line.h"
#include "program/cli/option_table.h"
#include "program/output/short_records.h"
#include "program/output/stats.h"
#include "program/output/tabix.h"
#include "program/report/page.h"

/* Takes over a consumer, and returns it. NULL if it could not be made or kept. */
static void *add(struct outputs *outputs, void *consumer, struct diagnostics *diagnostics)
{
    if (require_memory(diagnostics, consumer && ARRAY_PUSH(&outputs->consumers, consumer)))
        return consumer;
    consumer_free(consumer);
    return NULL;
}

static struct consumer *new_own_consumer(const struct outputs *outputs,
                                         const struct invocation *invocation)
{
    if (invocation->command->new_consumer)
        return invocation->command->new_consumer(invocation, outputs->writers[RESULTS]);
    return printer_new(invocation->format, outputs->writers[RESULTS],
                       (struct format_options){
                           .header = has_option(invocation, OPTION_HEADER),
                           .is_dna = invocation->settings.alphabet.is_dna,
                           .first_kind = invocation->request.search->first_kind,
                           .is_aligned = invocation->request.is_aligned,
                           .window = invocation->window,
                           .gap = invocation->format->joins_runs ? invocation_region_gap(invocation)
                                                                 : invocation->gap,
                           .has_library = invocation->request.library.path != NULL,
                           .longest_period = request_longest_period(&invocation->request),
                           .fields = invocation->fields,
                           .annotator = outputs->annotator,
                           .ends = outputs->ends});
}

static void advise_on_format(const struct invocation *invocation, const char *name,
                             struct diagnostics *diagnostics)
{
    static const char *const suffixes[][2] = {
        {"gff3", "gff3"},    {"gff", "gff3"},    {"gtf", "gff3"},
        {"tsv", "tsv"},      {"csv", "tsv"},     {"bedgraph", "bedgraph"},
        {"bdg", "bedgraph"}, {"bg", "bedgraph"}, {"vcf", "vcf"}};
    const bool is_measure = invocation->request.is_measure;
    size_t length =
        names_compressed_file(name) ? (size_t)(strrchr(name, '.') - name) : strlen(name);
    if (has_option(invocation, OPTION_FORMAT) || has_option(invocation, OPTION_CANDIDATES) ||
        invocation->command->new_consumer)
        return;
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        size_t size = strlen(suffixes[i][0]);
        if (is_measure == (strcmp(suffixes[i][1], "vcf") == 0) && length > size &&
            name[length - size - 1] == '.' &&
            strncasecmp(name + length - size, suffixes[i][0], size) == 0)
            warn_at(diagnostics, &(struct place){.file = name},
                    "this will be %s, whatever its name; add -O %s, or -O %s to confirm",
                    is_measure ? "TSV" : "BED", suffixes[i][1], invocation->format->name);
    }
}

static void add_search_consumers(struct outputs *outputs, const struct invocation *invocation,
                                 struct diagnostics *diagnostics)
{
    const struct request *request = &invocation->request;
    unsigned needs = invocation_needs(invocation);
    if (invocation->families || (invocation->report && request_is_for_loci(&invocation->request)))
        needs |= NEEDS_FAMILIES;
    if (needs || invocation->fields.count)
        outputs->annotator =
            add(outputs, annotator_new(needs, &invocation->request, diagnostics), diagnostics);
    /* Arrays and ends are those of whole records. */
    const bool reports_arrays = invocation->report && request_is_for_loci(request) &&
                                !request->is_aligned && !request_has_regions(request);
    if (reports_arrays || request->asks_for_ends)
        outputs->ends =
            add(outputs, ends_new(request, &invocation->settings, diagnostics), diagnostics);
    outputs->own = add(outputs, new_own_consumer(outputs, invocation), diagnostics);
    if (invocation->request.control_window)
        require_memory(diagnostics, (outputs->control = tally_new(&invocation->settings,
                                                                  invocation->request.is_aligned,
                                                                  diagnostics)) != NULL);
    if (invocation->stats || invocation->report || outputs->control ||
        invocation->command->bit == MASK)
        outputs->tally = add(
            outputs, tally_new(&invocation->settings, invocation->request.is_aligned, diagnostics),
            diagnostics);
    if (invocation->report)
        outputs->survey = add(outputs,
                              survey_new(&invocation->settings,
                                         request_longest_period(&invocation->request), diagnostics),
                              diagnostics);
    if (reports_arrays && outputs->annotator && outputs->ends)
        outputs->satellites =
            add(outputs, satellites_new(outputs->annotator, outputs->ends, invocation->gap),
                diagnostics);
    if (request_longest_motif(request) > LONGEST_SPELLED_MOTIF && !request->options.partial &&
        !request_is_exact(request) && invocation->format != &ends_format)
        add(outputs, short_records_new(request_longest_motif(request), diagnostics), diagnostics);
    if (invocation->report && request_plots_reads(&invocation->request))
        outputs->sites = add(outputs, sites_new(diagnostics), diagnostics);
}

bool outputs_open(struct outputs *outputs, const struct invocation *invocation,
                  struct hts_tpool *pool, struct diagnostics *diagnostics)
{
    advise_on_format(invocation, invocation->output, diagnostics);
    const char *paths[OUTPUT_FILES] = {invocation->output, invocation->stats, invocation->report,
                                       invocation->families};
    for (size_t i = 0; i < OUTPUT_FILES; i++)
        if (paths[i] &&
            !(outputs->writers[i] = writer_open(paths[i], i == RESULTS ? pool : NULL, diagnostics)))
            return false;
    bool indexes = has_option(invocation, OPTION_INDEX);
    if (indexes && !outputs->writers[RESULTS]->file.temporary)
        return fail_usage(diagnostics, "--index needs the output to be a regular file");

    if (!invocation->request.is_measure) {
        add_search_consumers(outputs, invocation, diagnostics);
    } else {
        outputs->own = add(outputs, new_own_consumer(outputs, invocation), diagnostics);
        if (invocation->report)
            outputs->alleles = add(outputs, alleles_new(diagnostics), diagnostics);
    }
    if (indexes)
        outputs->tabix = add(outputs, tabix_new(invocation->format, diagnostics), diagnostics);
    return !diagnostics->failed;
}

/* An old index would give wrong answers about the new file, so it goes first. */
static bool move_into_place(struct outputs *outputs, struct diagnostics *diagnostics)
{
    static const char *const suffixes[] = {".tbi", ".csi"};
    const struct writer *results = outputs->writers[RESULTS];
    const char *names[] = {results->file.name, results->file.final};
    size_t count = 0, name_count = !results->file.temporary || !results->compressor ? 0
                                   : strcmp(names[0], names[1])                     ? 2
                                                                                    : 1;
    struct target_file old[COUNT_OF(names) * COUNT_OF(suffixes)],
        *files[COUNT_OF(old) + OUTPUT_FILES + 1];
    for (; count < name_count * COUNT_OF(suffixes); count++)
        target_file_obsolete(files[count] = &old[count], names[count / 2], suffixes[count % 2],
                             diagnostics);
    size_t old_count = count;
    for (size_t i = 0; i < OUTPUT_FILES; i++)
        if (outputs->writers[i])
            files[count++] = &outputs->writers[i]->file;
    if (outputs->tabix)
        files[count++] = tabix_file(outputs->tabix);
    bool is_published = !diagnostics->failed && target_files_publish(files, count);
    for (size_t i = 0; i < old_count; i++)
        target_file_release(&old[i]);
    return is_published;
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
        write_stats(writers[STATS], &invocation->request, outputs->tally, outputs->control,
                    invocation->request.asks_for_ends ? outputs->ends : NULL);
    const struct family_list families =
        outputs->annotator ? outputs->annotator->listed : (struct family_list){0};
    if (writers[FAMILIES])
        write_family_library(writers[FAMILIES], families);
    if (writers[REPORT])
        write_report(&(struct page){writers[REPORT], &invocation->request, outputs->tally,
                                    outputs->survey, families, outputs->sites,
                                    request_noun(&invocation->request), outputs->control,
                                    outputs->alleles, outputs->satellites});
    for (size_t i = RESULTS + 1; i < OUTPUT_FILES; i++)
        if (writers[i] && !writer_close(writers[i]))
            return false;

    return move_into_place(outputs, diagnostics);
}

void outputs_free(struct outputs *outputs)
{
    for (size_t i = 0; i < outputs->consumers.count; i++)
        consumer_free(outputs->consumers.items[i]);
    free(outputs->consumers.items);
    consumer_free((struct consumer *)outputs->control);
    for (size_t i = 0; i < OUTPUT_FILES; i++)
        writer_free(outputs->writers[i]);
}
