#include "cli/job.h"

#include <htslib/thread_pool.h>
#include <unistd.h>

#include "cli/collisions.h"
#include "cli/options.h"
#include "cli/outputs.h"
#include "cli/progress.h"
#include "input/reader.h"
#include "pipeline/excerpts.h"
#include "pipeline/pipeline.h"
#include "support/paths.h"

struct job {
    const struct invocation *invocation;
    struct diagnostics *diagnostics;
    struct input input;
    struct regions *regions;
    struct outputs outputs;
    struct consumer *own; /* the command's */
    struct pipeline *pipeline;
    struct reader *reader;
    struct progress progress;
    bool shows_progress;
    uint64_t total_bytes, earlier_bytes; /* of all files (0 if unknown), and of those done */
};

/* Tests shrink buffers and batches through the environment, so that boundaries fall everywhere. */
static size_t size_for_tests(const char *variable)
{
    const char *text = getenv(variable);
    uint64_t size;
    return text && parse_count(&text, &size) ? (size_t)size : 0;
}

/* A mistyped last file should not wait for the search of those before it. */
static bool measure_inputs(struct job *job)
{
    const string_list *files = &job->invocation->request.files;
    bool all_have_sizes = true;
    for (size_t i = 0; i < files->count && !job->diagnostics->failed; i++) {
        struct stat status = {0};
        if (!input_status(files->items[i], &status) || S_ISDIR(status.st_mode))
            source_close(source_open(files->items[i], &job->input)); /* says what is wrong */
        all_have_sizes &= S_ISREG(status.st_mode);
        job->total_bytes = all_have_sizes ? job->total_bytes + (uint64_t)status.st_size : 0;
    }
    return !job->diagnostics->failed;
}

static bool load_regions(struct job *job)
{
    const struct request *request = &job->invocation->request;
    if (!request_has_regions(request))
        return true;
    if (!(job->regions = regions_new(job->diagnostics)))
        return false;
    for (size_t i = 0; i < request->regions.count; i++)
        if (!regions_add(job->regions, request->regions.items[i]))
            return false;
    for (size_t i = 0; i < request->region_files.count; i++)
        if (!regions_add_bed(job->regions, request->region_files.items[i], job->diagnostics))
            return false;
    return regions_prepare(job->regions);
}

static bool start_threads(struct job *job)
{
    int workers = (int)job->invocation->threads - 1;
    return workers == 0 || (job->input.pool = hts_tpool_init(workers)) != NULL ||
           fail_at(job->diagnostics, NULL,
                   "cannot start %d threads: out of memory or processes; try fewer", workers + 1);
}

static void on_pause(void *context)
{
    struct job *job = context;
    pipeline_drain(job->pipeline);
    writer_flush(job->outputs.writers[RESULTS]);
}

static void on_progress(void *context, const char *name, uint64_t letters)
{
    struct job *job = context;
    progress_update(&job->progress, job->earlier_bytes + job->input.offset, name, letters);
}

static void on_text(void *context, const uint8_t *bytes, size_t count, bool is_sequence)
{
    struct job *job = context;
    if (job->own->text(job->own, bytes, count, is_sequence))
        pipeline_drain(job->pipeline);
}

static bool wants_progress(const struct job *job)
{
    /* A status line would be mixed up with results on the same screen. */
    bool has_screen =
        isatty(STDERR_FILENO) && !isatty(job->outputs.writers[RESULTS]->file.descriptor);
    return !has_option(job->invocation, OPTION_QUIET) &&
           (has_screen || has_option(job->invocation, OPTION_PROGRESS));
}

static bool connect_stages(struct job *job)
{
    const struct invocation *invocation = job->invocation;
    job->own = job->outputs.consumers.items[0];
    job->shows_progress = wants_progress(job);
    progress_start(&job->progress, job->total_bytes, has_option(invocation, OPTION_PROGRESS));
    struct pipeline_options options = {
        .request = &invocation->request,
        .consumers = &job->outputs.consumers,
        .regions = job->regions,
        .pool = job->input.pool,
        .batch_size = size_for_tests("ABELRUN_TEST_BATCH_SIZE"),
        .on_progress = job->shows_progress ? on_progress : NULL,
        .context = job,
    };
    job->pipeline = pipeline_new(&options, job->diagnostics);
    if (!allocated(job->diagnostics, job->pipeline != NULL))
        return false;
    job->input.on_pause = on_pause;
    job->input.context = job;
    job->reader = reader_new(&job->input, &invocation->settings, pipeline_sink(job->pipeline),
                             (struct tap){job->own->text ? on_text : NULL, job},
                             size_for_tests("ABELRUN_TEST_READ_SIZE"));
    return job->reader != NULL;
}

/* False if the file has to be read whole. */
static bool read_by_index(struct job *job, const char *path)
{
    const struct invocation *invocation = job->invocation;
    struct indexed *indexed =
        job->regions && !job->own->text
            ? indexed_open(path, invocation->settings.kernels, job->diagnostics)
            : NULL;
    if (!indexed)
        return false;
    struct excerpt_options options = {
        .request = &invocation->request,
        .regions = job->regions,
        .window = invocation->format->uses_windows ? invocation->window : 0,
        .joins_runs = invocation->format->joins_runs,
    };
    read_excerpts(indexed, path, &options, pipeline_sink(job->pipeline), job->diagnostics);
    indexed_close(indexed);
    return true;
}

/* What has begun to go down a pipe should end at a whole line, with the last sound record. */
static void salvage(struct job *job)
{
    struct writer *results = job->outputs.writers[RESULTS];
    if (results->file.temporary)
        return;
    struct diagnostics fault = *job->diagnostics;
    *job->diagnostics = (struct diagnostics){0};
    pipeline_salvage(job->pipeline);
    writer_flush(results);
    *job->diagnostics = fault;
}

static bool search_inputs(struct job *job)
{
    const string_list *files = &job->invocation->request.files;
    struct diagnostics *diagnostics = job->diagnostics;
    for (size_t i = 0; i < files->count && !diagnostics->failed; i++) {
        job->earlier_bytes += job->input.offset;
        job->input.offset = 0;
        if (job->own->begin_file)
            job->own->begin_file(job->own);
        if (!read_by_index(job, files->items[i]))
            reader_read(job->reader, files->items[i]);
    }
    if (job->regions && !diagnostics->failed)
        regions_check(job->regions, files->count == 1 && !is_standard_stream(files->items[0])
                                        ? files->items[0]
                                        : "the input");
    pipeline_drain(job->pipeline);
    if (diagnostics->failed && diagnostics->fault == FAULT_INPUT)
        salvage(job);
    return !diagnostics->failed;
}

void run_job(const struct invocation *invocation, struct diagnostics *diagnostics)
{
    struct job job = {.invocation = invocation,
                      .diagnostics = diagnostics,
                      .input = {.diagnostics = diagnostics}};
    if (check_collisions(invocation, diagnostics) && load_regions(&job) && measure_inputs(&job) &&
        start_threads(&job) &&
        outputs_open(&job.outputs, invocation, job.input.pool, diagnostics) &&
        connect_stages(&job) && search_inputs(&job) &&
        outputs_publish(&job.outputs, invocation, diagnostics) && job.shows_progress)
        progress_finish(&job.progress, pipeline_letters(job.pipeline));

    reader_free(job.reader);
    pipeline_free(job.pipeline);
    outputs_free(&job.outputs);
    regions_free(job.regions);
    if (job.input.pool)
        hts_tpool_destroy(job.input.pool);
}
