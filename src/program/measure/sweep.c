/* The loci are visited in the order of the files, and each file is read only as far as the locus at
 * hand. A batch is some loci with the alignments near each. Any thread may measure it, and batches
 * are written in order. So memory follows the depth, and not the size of the files. */
#include "program/measure/sweep.h"

#include "program/measure/measurer.h"
#include "program/support/task_queue.h"

/* A batch is full once so many letters have been read for it, which is about a millisecond. Each of
 * its loci and alignments counts as the second number. */
#define BATCH_LETTERS ((size_t)1 << 19)
#define ITEM_LETTERS 256

struct visit {
    const struct known_locus *locus;
    const char *name; /* of its sequence */
    struct flank_bases flanks[2];
    size_t reads_end, rows_end; /* in the batch's lists */
};

struct batch {
    ARRAY(struct visit) visits;
    held_list reads; /* NULL after those of each file */
    struct measurer measurer;
    ARRAY(read_pointer) pieces;
    bool has_failed;
};

struct sweep {
    const struct sweep_options *options;
    struct diagnostics *diagnostics;
    struct catalogue catalogue;
    struct cohort cohort;
    struct task_queue *queue;
    uint64_t letters_queued;
};

/* Takes the alignments of the read at `*next`. Records of one name are different reads unless one
 * is supplementary. */
static bool measure_next_read(struct batch *batch, size_t *next)
{
    const held_pointer *reads = batch->reads.items + *next;
    size_t count = 1;
    bool is_split = reads[0]->read.alignment->is_supplementary;
    for (; reads[count] &&
           strcmp(reads[count]->read.alignment->name, reads[0]->read.alignment->name) == 0;
         count++)
        is_split |= reads[count]->read.alignment->is_supplementary;
    *next += count;
    if (!ARRAY_RESERVE(&batch->pieces, count))
        return false;
    for (size_t i = 0; i < count; i++)
        batch->pieces.items[i] = &reads[i]->read;
    for (size_t i = 0; i < count; i += is_split ? count : 1)
        if (!measure_read(&batch->measurer, batch->pieces.items + i, is_split ? count : 1))
            return false;
    return true;
}

static void measure_batch(void *task)
{
    struct batch *batch = task;
    for (size_t i = 0, next = 0; i < batch->visits.count && !batch->has_failed; i++) {
        struct visit *visit = &batch->visits.items[i];
        batch->has_failed = !measurer_begin_locus(&batch->measurer, visit->locus, visit->flanks);
        while (next < visit->reads_end && !batch->has_failed) {
            if (batch->reads.items[next])
                batch->has_failed = !measure_next_read(batch, &next);
            else
                next++;
        }
        visit->rows_end = batch->measurer.rows.count;
    }
}

static void clear_batch(struct batch *batch)
{
    for (size_t i = 0; i < batch->visits.count; i++)
        FOR_EACH_SIDE (side)
            free(batch->visits.items[i].flanks[side].bases);
    for (size_t i = 0; i < batch->reads.count; i++)
        let_go(batch->reads.items[i]);
    batch->visits.count = batch->reads.count = 0;
    measurer_clear(&batch->measurer);
}

static void release_batch(void *task)
{
    struct batch *batch = task;
    clear_batch(batch);
    free(batch->visits.items);
    free(batch->reads.items);
    free(batch->pieces.items);
    measurer_release(&batch->measurer);
}

static void write_batches(struct sweep *sweep, bool waits)
{
    for (struct batch *batch; (batch = task_queue_collect(sweep->queue, waits));
         clear_batch(batch)) {
        allocated(sweep->diagnostics, !batch->has_failed);
        for (size_t i = 0, done = 0; i < batch->visits.count && !sweep->diagnostics->failed; i++) {
            const struct visit *visit = &batch->visits.items[i];
            const size_t count = visit->rows_end - done;
            const struct record record = {visit->name, strlen(visit->name)};
            const struct measured_locus locus = {visit->locus, &sweep->cohort.samples,
                                                 count ? batch->measurer.rows.items + done : NULL,
                                                 count};
            TELL(sweep->options->consumers, true, locus, &record, &locus)
            done = visit->rows_end;
        }
    }
}

/* Could a flank lie in its clip? */
static bool is_clipped_near(const struct mapped_read *read, struct interval place)
{
    FOR_EACH_SIDE (side)
        if (stored_letters(read, side).to - aligned_letters(read, side).to > 0 &&
            facing(side, read->map.span).to < facing(side, place).to + LONG_FLANK)
            return true;
    return false;
}

/* The reference is read here, since only one thread may do that. */
static void add_visit(struct sweep *sweep, struct batch *batch, size_t sequence,
                      const struct known_locus *locus)
{
    struct visit visit = {locus, sweep->catalogue.sequences.items[sequence].name};
    bool has_fetched = !sweep->options->files.reference;
    for (size_t file = 0; file < sweep->cohort.count && !sweep->diagnostics->failed; file++) {
        struct read_window *window = &sweep->cohort.windows[file];
        const size_t number = *number_in(&sweep->cohort, file, sequence),
                     first = batch->reads.count;
        if (number == NOT_IN_FILE || !window_gather(window, number, locus->place, &batch->reads))
            continue;
        for (size_t i = first; i < batch->reads.count && !has_fetched; i++)
            if ((has_fetched = is_clipped_near(&batch->reads.items[i]->read, locus->place)))
                FOR_EACH_SIDE (side)
                    visit.flanks[side] = fetch_flank(&window->aligned, number, side, locus->place);
        allocated(sweep->diagnostics, ARRAY_PUSH(&batch->reads, NULL));
    }
    visit.reads_end = batch->reads.count;
    if (!allocated(sweep->diagnostics, ARRAY_PUSH(&batch->visits, visit)))
        FOR_EACH_SIDE (side)
            free(visit.flanks[side].bases);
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
    ((struct batch *)task_queue_next(sweep->queue))->measurer.request = options->files.request;
    task_queue_submit(sweep->queue);
    write_batches(sweep, false);
    sweep->letters_queued = letters_read(&sweep->cohort);
    uint64_t bytes = 0;
    for (size_t i = 0; i < sweep->cohort.count; i++)
        bytes += sweep->cohort.windows[i].input.offset;
    if (options->on_progress)
        options->on_progress(options->context, bytes, name, sweep->letters_queued);
}

static void visit_sequence(struct sweep *sweep, size_t number)
{
    const struct catalogue_sequence *sequence = &sweep->catalogue.sequences.items[number];
    const size_t size = sweep->options->batch_size ? sweep->options->batch_size : BATCH_LETTERS;
    for (size_t i = 0; i < sequence->loci.count && !sweep->diagnostics->failed; i++) {
        struct batch *batch = task_queue_next(sweep->queue);
        add_visit(sweep, batch, number, &sequence->loci.items[i]);
        if (i + 1 == sequence->loci.count || letters_read(&sweep->cohort) - sweep->letters_queued +
                                                     ITEM_LETTERS * batch->reads.count >=
                                                 size)
            queue_batch(sweep, sequence->name);
    }
}

uint64_t sweep(const struct sweep_options *options, struct diagnostics *diagnostics)
{
    struct sweep sweep = {options, diagnostics};
    const struct cohort_options *files = &options->files;
    if (catalogue_read(&sweep.catalogue, files->request, files->picked,
                       diagnostics) &&
        cohort_open(&sweep.cohort, &sweep.catalogue, files, diagnostics) &&
        allocated(diagnostics, (sweep.queue = task_queue_new(files->pool, measure_batch,
                                                             sizeof(struct batch), diagnostics)))) {
        for (size_t i = 0; i < sweep.cohort.order.count; i++)
            visit_sequence(&sweep, sweep.cohort.order.items[i]);
        write_batches(&sweep, true);
        for (size_t i = 0; i < sweep.cohort.count && !diagnostics->failed; i++)
            window_finish(&sweep.cohort.windows[i]);
    }
    const uint64_t letters = letters_read(&sweep.cohort);
    task_queue_free(sweep.queue, release_batch);
    cohort_release(&sweep.cohort);
    catalogue_release(&sweep.catalogue);
    return letters;
}
