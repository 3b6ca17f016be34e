/* The loci are visited in the order of the files, and each file is read only as far as the locus at
 * hand. A batch is some loci with the alignments near each. Any thread may measure it, and batches
 * are written in order. So memory follows the depth, and not the size of the files. */
#include "program/measure/sweep.h"

#include "program/genotype/genotyper.h"
#include "program/measure/measurer.h"
#include "program/measure/neighbours.h"
#include "program/measure/warnings.h"
#include "program/support/task_queue.h"

/* A batch is full once so many letters have been read for it, which is about a millisecond. Each of
 * its loci and alignments counts as the second number. */
#define BATCH_LETTERS ((size_t)1 << 19)
#define ITEM_LETTERS 256

struct visit {
    const struct known_locus *locus;
    const char *name;                                     /* of its sequence */
    size_t rank;                                          /* of that, in the cohort's order */
    const char *motifs;                                   /* as a measured_locus has them */
    size_t target;                                        /* among its sites */
    size_t sites_end, reads_end, rows_end, genotypes_end; /* in the batch's lists */
};

struct batch {
    const struct cohort *cohort;
    ARRAY(struct visit) visits;
    site_list sites;
    held_list held;            /* NULL after those of each file */
    ARRAY(read_pointer) reads; /* the same, for the visit at hand */
    struct measurer measurer;
    struct genotyper genotyper;
    bool has_failed;
};

struct sweep {
    const struct sweep_options *options;
    struct diagnostics *diagnostics;
    struct catalogue catalogue;
    struct cohort cohort;
    struct task_queue *queue;
    uint64_t letters_queued;
    struct warnings warnings;
};

/* The visit before it says where its part of the lists starts. */
static bool measure_visit(struct batch *batch, struct visit *visit, const struct visit *before)
{
    const size_t count = visit->reads_end - before->reads_end;
    if (!ARRAY_RESERVE(&batch->reads, count))
        return false;
    read_pointer *reads = batch->reads.items;
    for (size_t i = 0; i < count; i++) {
        const struct held_read *held = batch->held.items[before->reads_end + i];
        reads[i] = held ? &held->read : NULL;
    }
    if (count > batch->cohort->count &&
        !measurer_begin_locus(&batch->measurer, visit->locus,
                              batch->sites.items + before->sites_end,
                              visit->sites_end - before->sites_end, visit->target, reads, count))
        return false;
    visit->motifs = count > batch->cohort->count
                        ? batch->sites.items[before->sites_end + visit->target].motifs
                        : visit->locus->motifs;
    for (size_t file = 0, first = 0, end = 0; first < count; file++, first = ++end) {
        while (reads[end])
            end++;
        if (!measure_reads(&batch->measurer, &batch->cohort->windows[file].aligned, reads + first,
                           end - first))
            return false;
    }
    return true;
}

/* With as much as has been worked out. */
static struct measured_locus locus_of(const struct batch *batch, const struct visit *visit,
                                      const struct visit *before)
{
    const size_t rows = visit->rows_end - before->rows_end,
                 genotypes = visit->genotypes_end - before->genotypes_end;
    return (struct measured_locus){
        visit->locus,
        &batch->cohort->samples,
        rows ? batch->measurer.rows.items + before->rows_end : NULL,
        rows,
        visit->motifs,
        genotypes ? batch->genotyper.genotypes.items + before->genotypes_end : NULL,
        genotypes,
        batch->cohort->sequences[visit->rank].name};
}

static const struct visit no_visit;

static void measure_batch(void *task)
{
    struct batch *batch = task;
    for (size_t i = 0; i < batch->visits.count && !batch->has_failed; i++) {
        struct visit *visit = &batch->visits.items[i];
        const struct visit *before = i ? visit - 1 : &no_visit;
        batch->has_failed = !measure_visit(batch, visit, before);
        visit->rows_end = batch->measurer.rows.count;
        visit->genotypes_end = before->genotypes_end;
        if (batch->has_failed || !batch->measurer.request->needs_genotypes)
            continue;
        const struct measured_locus locus = locus_of(batch, visit, before);
        batch->has_failed =
            !call_genotypes(&batch->genotyper, &locus, batch->cohort->is_haploid[visit->rank],
                            batch->measurer.parser);
        visit->genotypes_end = batch->genotyper.genotypes.count;
    }
}

static void clear_batch(struct batch *batch)
{
    for (size_t i = 0; i < batch->held.count; i++)
        let_go(batch->held.items[i]);
    batch->visits.count = batch->sites.count = batch->held.count = 0;
    measurer_clear(&batch->measurer);
    genotyper_clear(&batch->genotyper);
}

static void release_batch(void *task)
{
    struct batch *batch = task;
    clear_batch(batch);
    free(batch->visits.items);
    free(batch->reads.items);
    free(batch->sites.items);
    free(batch->held.items);
    measurer_release(&batch->measurer);
    genotyper_release(&batch->genotyper);
}

static void write_visit(struct sweep *sweep, const struct batch *batch, const struct visit *visit,
                        const struct visit *before)
{
    const struct record record = {visit->name, strlen(visit->name)};
    struct measured_locus locus = locus_of(batch, visit, before);
    char *bases = NULL;
    if (sweep->options->files.request->needs_bases &&
        !(locus.bases = bases = padded_bases(&sweep->cohort, visit->rank, visit->locus->place)))
        return;
    note_locus(&sweep->warnings, visit->name, &locus);
    TELL(sweep->options->consumers, true, locus, &record, &locus)
    free(bases);
}

static void write_batches(struct sweep *sweep, bool waits)
{
    for (struct batch *batch; (batch = task_queue_collect(sweep->queue, waits));
         clear_batch(batch)) {
        chain_report(&batch->measurer.near.chain, sweep->diagnostics);
        require_memory(sweep->diagnostics, !batch->has_failed);
        for (size_t i = 0; i < batch->visits.count && !sweep->diagnostics->failed; i++)
            write_visit(sweep, batch, &batch->visits.items[i],
                        i ? &batch->visits.items[i - 1] : &no_visit);
    }
}

static void add_visit(struct sweep *sweep, struct batch *batch, struct neighbours *neighbours,
                      size_t rank, const struct known_locus *locus)
{
    struct visit visit = {locus, neighbours->sequence->name, rank};
    const size_t first = batch->held.count;
    for (size_t file = 0; file < sweep->cohort.count && !sweep->diagnostics->failed; file++) {
        const size_t number = *number_in(&sweep->cohort, file, sweep->cohort.order.items[rank]);
        if (number == NOT_IN_FILE ||
            window_gather(&sweep->cohort.windows[file], number, locus->place, &batch->held))
            require_memory(sweep->diagnostics, ARRAY_PUSH(&batch->held, NULL));
    }
    const bool has_reads = batch->held.count > first + sweep->cohort.count;
    require_memory(sweep->diagnostics,
                   !has_reads || add_sites(neighbours, locus, &batch->sites, &visit.target));
    visit.sites_end = batch->sites.count;
    visit.reads_end = batch->held.count;
    require_memory(sweep->diagnostics, ARRAY_PUSH(&batch->visits, visit));
}

static uint64_t letters_read(const struct cohort *cohort)
{
    uint64_t letters = 0;
    for (size_t i = 0; i < cohort->count; i++)
        letters += cohort->windows[i].letters;
    return letters;
}

static void queue_batch(struct sweep *sweep, const char *name)
{
    const struct sweep_options *options = sweep->options;
    if (sweep->diagnostics->failed)
        return;
    struct batch *batch = task_queue_next(sweep->queue);
    batch->cohort = &sweep->cohort;
    measurer_init(&batch->measurer, options->files.request);
    task_queue_submit(sweep->queue);
    write_batches(sweep, false);
    sweep->letters_queued = letters_read(&sweep->cohort);
    uint64_t bytes = 0;
    for (size_t i = 0; i < sweep->cohort.count; i++)
        bytes += sweep->cohort.windows[i].input.offset;
    if (options->on_progress)
        options->on_progress(options->context, bytes, name, sweep->letters_queued);
}

static void visit_sequence(struct sweep *sweep, size_t rank)
{
    const struct catalogue_sequence *sequence =
        &sweep->catalogue.sequences.items[sweep->cohort.order.items[rank]];
    const size_t size = sweep->options->batch_size ? sweep->options->batch_size : BATCH_LETTERS;
    struct neighbours neighbours = {sequence};
    for (size_t i = 0; i < sequence->loci.count && !sweep->diagnostics->failed; i++) {
        struct batch *batch = task_queue_next(sweep->queue);
        if (is_picked(sequence, &sequence->loci.items[i]))
            add_visit(sweep, batch, &neighbours, rank, &sequence->loci.items[i]);
        if (i + 1 == sequence->loci.count || letters_read(&sweep->cohort) - sweep->letters_queued +
                                                     ITEM_LETTERS * batch->held.count >=
                                                 size)
            queue_batch(sweep, sequence->name);
    }
    free(neighbours.near.items);
}

uint64_t sweep(const struct sweep_options *options, struct diagnostics *diagnostics)
{
    struct sweep sweep = {options, diagnostics};
    const struct cohort_options *files = &options->files;
    if (catalogue_read(&sweep.catalogue, files->request, files->picked, diagnostics) &&
        cohort_open(&sweep.cohort, &sweep.catalogue, files, diagnostics) &&
        require_memory(diagnostics,
                       (sweep.queue = task_queue_new(files->pool, measure_batch,
                                                     sizeof(struct batch), diagnostics)))) {
        const struct measured_files headers = {&sweep.cohort.samples, sweep.cohort.sequences,
                                               sweep.cohort.order.count};
        TELL(options->consumers, true, begin_loci, &headers)
        for (size_t rank = 0; rank < sweep.cohort.order.count; rank++)
            visit_sequence(&sweep, rank);
        write_batches(&sweep, true);
        for (size_t i = 0; i < sweep.cohort.count && !diagnostics->failed; i++)
            window_finish(&sweep.cohort.windows[i]);
        give_warnings(&sweep.warnings, diagnostics);
    }
    const uint64_t letters = letters_read(&sweep.cohort);
    task_queue_free(sweep.queue, release_batch);
    cohort_release(&sweep.cohort);
    catalogue_release(&sweep.catalogue);
    return letters;
}
