#include "program/cli/execution.h"

#include <htslib/thread_pool.h>
#include <stdio.h>
#include <unistd.h>

#include "library/common/numbers.h"
#include "program/cli/command_line.h"
#include "program/cli/messages.h"
#include "program/cli/option_table.h"
#include "program/cli/outputs.h"
#include "program/cli/progress.h"
#include "program/input/gapless.h"
#include "program/input/reader.h"
#include "program/input/shuffler.h"
#include "program/measure/sweep.h"
#include "program/pipeline/control.h"
#include "program/pipeline/excerpts.h"
#include "program/pipeline/pipeline.h"
#include "program/pipeline/placer.h"
#include "program/report/markup.h"
#include "program/support/paths.h"
#include "program/support/signal_mask.h"

struct execution {
    const struct invocation *invocation;
    struct diagnostics *diagnostics;
    struct input input;
    struct regions *regions;
    struct outputs outputs;
    /* With --aligned the pipeline sees whole reads, and the placer alone takes its results. */
    struct aligned aligned;
    struct consumer *placer, *control; /* either may be NULL */
    consumer_list consumers;           /* that the pipeline tells */
    struct pipeline *pipeline;
    struct reader *reader;
    struct progress progress;
    bool shows_progress;
    uint64_t total_bytes, earlier_bytes; /* of all files (0 if unknown), and of those done */
    uint64_t letters;                    /* that were read in all */
};

/* Tests shrink buffers and batches through the environment, so that boundaries fall everywhere. */
static size_t size_for_tests(const char *variable)
{
    const char *text = getenv(variable);
    uint64_t size;
    return text && abelrun_parse_count(text, &size) ? (size_t)size : 0;
}

/* A mistyped last file should not wait for the search of those before it. */
static bool size_up_inputs(struct execution *execution)
{
    const string_list *files = &execution->invocation->request.files;
    bool all_have_sizes = true;
    for (size_t i = 0; i < files->count && !execution->diagnostics->failed; i++) {
        struct stat status = {0};
        if (!input_status(files->items[i], &status) || S_ISDIR(status.st_mode))
            source_close(source_open(files->items[i], &execution->input)); /* says what is wrong */
        all_have_sizes &= S_ISREG(status.st_mode);
        execution->total_bytes =
            all_have_sizes ? execution->total_bytes + (uint64_t)status.st_size : 0;
    }
    return !execution->diagnostics->failed;
}

static bool load_regions(struct execution *execution)
{
    const struct request *request = &execution->invocation->request;
    const size_t files = request->is_measure ? 0 : request->region_files.count;
    if (!request->regions.count && !files)
        return true;
    if (!(execution->regions = regions_new(execution->diagnostics)))
        return false;
    for (size_t i = 0; i < request->regions.count; i++)
        if (!regions_add(execution->regions, request->regions.items[i]))
            return false;
    for (size_t i = 0; i < files; i++)
        if (!regions_add_file(execution->regions, request->region_files.items[i],
                              execution->diagnostics))
            return false;
    return regions_prepare(execution->regions);
}

static bool start_threads(struct execution *execution)
{
    int workers = (int)execution->invocation->threads - 1;
    /* Only this thread takes signals, so that it can put them off while it moves files. */
    sigset_t before = hold_signals();
    execution->input.pool = workers ? hts_tpool_init(workers) : NULL;
    release_signals(&before);
    return workers == 0 || execution->input.pool ||
           fail_at(execution->diagnostics, NULL,
                   "cannot start %d threads: out of memory or processes; try fewer", workers + 1);
}

static void on_pause(void *context)
{
    struct execution *execution = context;
    pipeline_drain(execution->pipeline);
    writer_flush(execution->outputs.writers[RESULTS]);
}

static void on_progress(void *context, const char *name, uint64_t letters)
{
    struct execution *execution = context;
    progress_update(&execution->progress, execution->earlier_bytes + execution->input.offset, name,
                    letters);
}

static void on_text(void *context, const uint8_t *bytes, size_t count, bool is_sequence)
{
    struct execution *execution = context;
    if (execution->outputs.own->text(execution->outputs.own, bytes, count, is_sequence))
        pipeline_drain(execution->pipeline);
}

static bool wants_progress(const struct execution *execution)
{
    /* A status line would be mixed up with results on the same screen. */
    bool has_screen =
        isatty(STDERR_FILENO) && !isatty(execution->outputs.writers[RESULTS]->file.descriptor);
    return !has_option(execution->invocation, OPTION_QUIET) &&
           (has_screen || has_option(execution->invocation, OPTION_PROGRESS));
}

/* False if out of memory. */
static bool list_consumers(struct execution *execution, const struct pipeline_options *options)
{
    const struct invocation *invocation = execution->invocation;
    const struct outputs *outputs = &execution->outputs;
    struct aligned *aligned = invocation->request.is_aligned ? &execution->aligned : NULL;
    consumer_list *list = &execution->consumers;
    if (outputs->control && !((execution->control = control_new(options, aligned, outputs->control,
                                                                execution->diagnostics)) &&
                              ARRAY_PUSH(list, execution->control)))
        return false;
    for (size_t i = 0; i < outputs->consumers.count && !aligned; i++)
        if (!ARRAY_PUSH(list, outputs->consumers.items[i]))
            return false;
    const bool needs_letters = invocation->report || (invocation_needs(invocation) & NEEDS_LETTERS);
    return !aligned || ((execution->placer = placer_new(aligned, &outputs->consumers, needs_letters,
                                                        execution->diagnostics)) &&
                        ARRAY_PUSH(list, execution->placer));
}

static bool connect_stages(struct execution *execution)
{
    const struct invocation *invocation = execution->invocation;
    struct pipeline_options options = {
        .request = &invocation->request,
        .consumers = &execution->consumers,
        .regions = invocation->request.is_aligned ? NULL : execution->regions,
        .pool = execution->input.pool,
        .batch_size = size_for_tests("ABELRUN_TEST_BATCH_SIZE"),
        .on_progress = execution->shows_progress ? on_progress : NULL,
        .context = execution,
    };
    execution->aligned.regions = execution->regions;
    if (list_consumers(execution, &options))
        execution->pipeline = pipeline_new(&options, execution->diagnostics);
    if (!require_memory(execution->diagnostics, execution->pipeline != NULL))
        return false;
    execution->input.on_pause = on_pause;
    execution->input.context = execution;
    execution->reader =
        reader_new(&execution->input, &invocation->settings,
                   (struct tap){execution->outputs.own->text ? on_text : NULL, execution},
                   size_for_tests("ABELRUN_TEST_READ_SIZE"));
    return execution->reader != NULL;
}

/* False if the file has to be read whole. */
static bool read_by_index(struct execution *execution, const char *path)
{
    const struct invocation *invocation = execution->invocation;
    struct indexed *indexed =
        execution->regions && !execution->placer && !execution->outputs.own->text &&
                !invocation->request.shuffle.window && !execution->control &&
                !invocation->format->joins_arrays && !invocation->request.asks_for_ends &&
                !invocation->format->drops_gaps
            ? indexed_open(path, invocation->settings.kernels, execution->diagnostics)
            : NULL;
    if (!indexed)
        return false;
    struct excerpt_options options = {
        .request = &invocation->request,
        .window = invocation->format->uses_windows ? invocation->window : 0,
        .joins_runs = invocation->format->joins_runs,
        .gap = invocation_region_gap(invocation),
    };
    struct record_stream *excerpts =
        excerpts_new(indexed, path, execution->regions, &options, execution->diagnostics);
    bool is_read = excerpts || execution->diagnostics->failed;
    if (excerpts)
        pipeline_run(execution->pipeline, excerpts);
    excerpts_free(excerpts);
    indexed_close(indexed);
    return is_read;
}

static void read_whole(struct execution *execution, const char *path)
{
    const struct invocation *invocation = execution->invocation;
    struct record_stream *records = reader_open(
        execution->reader, &(struct opening){path, invocation->reference,
                                             execution->placer ? &execution->aligned : NULL});
    if (!records)
        return;
    if (execution->regions && reader_has_alignments(execution->reader))
        regions_note_alignments(execution->regions);
    struct gapless gapless = gapless_for(records);
    records = invocation->format->drops_gaps ? &gapless.stream : records;
    const struct shuffling how = invocation->request.shuffle;
    struct shuffler shuffler =
        shuffler_for(records, how, &invocation->settings.alphabet, execution->diagnostics);
    pipeline_run(execution->pipeline, how.window ? &shuffler.stream : records);
    shuffler_release(&shuffler);
    reader_close(execution->reader);
}

/* What has begun to go down a pipe should end at a whole line, with the last sound record. */
static void salvage(struct execution *execution)
{
    struct writer *results = execution->outputs.writers[RESULTS];
    if (results->file.temporary)
        return;
    struct diagnostics fault = *execution->diagnostics;
    *execution->diagnostics = (struct diagnostics){0};
    if (execution->pipeline)
        pipeline_salvage(execution->pipeline);
    writer_flush(results);
    *execution->diagnostics = fault;
}

static bool search_inputs(struct execution *execution)
{
    const string_list *files = &execution->invocation->request.files;
    struct diagnostics *diagnostics = execution->diagnostics;
    for (size_t i = 0; i < files->count && !diagnostics->failed; i++) {
        execution->earlier_bytes += execution->input.offset;
        execution->input.offset = 0;
        if (execution->outputs.own->begin_file)
            execution->outputs.own->begin_file(execution->outputs.own);
        if (!read_by_index(execution, files->items[i]))
            read_whole(execution, files->items[i]);
    }
    if (execution->regions && !execution->placer && !diagnostics->failed)
        regions_check(execution->regions, files->count == 1 && !is_standard_stream(files->items[0])
                                              ? files->items[0]
                                              : "the input");
    pipeline_drain(execution->pipeline);
    if (execution->control)
        execution->control->finish(execution->control);
    if (execution->placer)
        execution->placer->finish(execution->placer);
    return !diagnostics->failed;
}

static void on_measured(void *context, uint64_t bytes, const char *name, uint64_t letters)
{
    progress_update(context, bytes, name, letters);
}

static uint64_t measure_inputs(struct execution *execution)
{
    const struct invocation *invocation = execution->invocation;
    const struct sweep_options options = {{&invocation->request, &invocation->settings,
                                           invocation->reference, execution->regions,
                                           execution->input.pool},
                                          &execution->outputs.consumers,
                                          size_for_tests("ABELRUN_TEST_BATCH_SIZE"),
                                          execution->shows_progress ? on_measured : NULL,
                                          &execution->progress};
    return sweep(&options, execution->diagnostics);
}

static bool do_work(struct execution *execution)
{
    const struct invocation *invocation = execution->invocation;
    execution->shows_progress = wants_progress(execution);
    progress_start(&execution->progress, execution->total_bytes,
                   has_option(invocation, OPTION_PROGRESS));
    if (invocation->request.is_measure)
        execution->letters = measure_inputs(execution);
    else if (connect_stages(execution) && search_inputs(execution))
        execution->letters = pipeline_letters(execution->pipeline);
    if (execution->diagnostics->failed && execution->diagnostics->fault == FAULT_INPUT)
        salvage(execution);
    return !execution->diagnostics->failed;
}

static void tell_of_chance(const struct execution *execution)
{
    const struct noun noun = request_noun(&execution->invocation->request);
    const uint64_t real = execution->outputs.tally->runs,
                   control = execution->outputs.control->runs;
    char text[256];
    int length = snprintf(text, sizeof text, "%.40s, and %.30s in the control",
                          counted_as(real, noun).text, with_commas(control).text);
    if (real)
        (void)snprintf(text + length, sizeof text - (size_t)length, ": chance explains about %.20s",
                       percentage(LESSER(control, real), real).text);
    print_note(text);
}

/* Plain mask hides far less than --loci does, so it says what it went by. */
static void tell_of_masking(const struct execution *execution)
{
    const struct request *request = &execution->invocation->request;
    const struct tally *tally = execution->outputs.tally;
    const char *search = request_is_for_loci(request)        ? "loci"
                         : request_is_for_reversals(request) ? "reversals"
                         : request->vectors.count            ? "find"
                                                             : "scan";
    char text[512];
    (void)snprintf(text, sizeof text, "masked %.40s in %.40s, as '%s%s%s%.60s' lists them%s",
                   counted(tally->covered_bases, "base").text,
                   counted_as(tally->runs, request_noun(request)).text, search,
                   request_is_exact(request) ? " --exact" : "", request->kinds ? " --kind " : "",
                   kinds_text(request->search, request->kinds, ",", ",").text,
                   request_is_for_runs(request) && !request->vectors.count && !request->kinds
                       ? "; --loci masks whole repeats"
                       : "");
    print_note(text);
}

static void tell_of_telomeres(const struct ends *ends)
{
    char text[TELOMERE_COUNT_SIZE];
    spell_telomere_count(ends, text);
    print_note(text);
}

void execute(const struct invocation *invocation, struct diagnostics *diagnostics)
{
    struct execution execution = {.invocation = invocation,
                                  .diagnostics = diagnostics,
                                  .input = {.diagnostics = diagnostics},
                                  .aligned = {&invocation->request}};
    if (load_regions(&execution) && size_up_inputs(&execution) && start_threads(&execution) &&
        outputs_open(&execution.outputs, invocation, execution.input.pool, diagnostics) &&
        do_work(&execution) && outputs_publish(&execution.outputs, invocation, diagnostics)) {
        if (execution.shows_progress)
            progress_finish(&execution.progress, execution.letters);
        if (invocation->command->bit == MASK && !has_option(invocation, OPTION_QUIET))
            tell_of_masking(&execution);
        if (execution.control && !has_option(invocation, OPTION_QUIET))
            tell_of_chance(&execution);
        if (invocation->request.asks_for_ends && invocation->settings.alphabet.is_dna &&
            !has_option(invocation, OPTION_QUIET))
            tell_of_telomeres(execution.outputs.ends);
    }

    reader_free(execution.reader);
    pipeline_free(execution.pipeline);
    consumer_free(execution.control);
    consumer_free(execution.placer);
    free(execution.consumers.items);
    aligned_release(&execution.aligned);
    outputs_free(&execution.outputs);
    regions_free(execution.regions);
    if (execution.input.pool)
        hts_tpool_destroy(execution.input.pool);
}
