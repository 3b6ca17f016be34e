#include "program/report/satellites.h"

/* An array's loci must cover one part in so many of it. Common microsatellites lie so close
 * together that they join, but they cover less. */
#define LEAST_DENSITY 4

static void take_array(void *context, struct array *array)
{
    struct drawn_record *record = &((struct satellites *)context)->current;
    if (array->bases * LEAST_DENSITY < interval_length(array->place))
        return;
    size_t rank = record->count;
    while (rank > 0 && array->bases > record->arrays[rank - 1].bases)
        rank--;
    if (rank == 0 || (rank < MOST_DRAWN && array->bases >= LEAST_DRAWN))
        *(struct drawn_array *)array_insert_capped(record->arrays, &record->count, MOST_DRAWN, rank,
                                                   sizeof *record->arrays) =
            (struct drawn_array){array->place, array->group, array->bases};
}

/* Two copies of a long unit are mostly a pair of transposons, and no array. */
static void add_locus(struct consumer *consumer, const struct record *record,
                      const abelrun_run *run)
{
    (void)record;
    struct satellites *own = (struct satellites *)consumer;
    const struct annotator *annotator = own->annotator;
    if (!run->motif || run->copies < 3 || annotator->diagnostics->failed)
        return;
    require_memory(annotator->diagnostics, joiner_add(&own->joiner, run, annotator->group));
}

static void keep_current(struct satellites *own, const struct record *record, uint64_t length)
{
    size_t rank = own->count;
    while (rank > 0 && length > own->records[rank - 1].length)
        rank--;
    if (rank == MOST_TRACKS)
        return;
    struct drawn_record *kept =
        array_insert_capped(own->records, &own->count, MOST_TRACKS, rank, sizeof *kept);
    *kept = own->current;
    kept->name.number = own->record_count;
    kept->length = length;
    escape(kept->name.escaped.text, sizeof kept->name.escaped.text, record->name,
           record->name_length);
    const struct record_end *ends = own->ends->of;
    for (size_t i = 0; i < SIDES; i++) {
        kept->ends[i] = (struct record_end){ends[i].state, ends[i].offset, ends[i].bases};
        kept->motifs[i] = (struct short_text){""};
        strncat(kept->motifs[i].text, ends[i].motif ? ends[i].motif : "",
                sizeof kept->motifs[i].text - 1);
    }
}

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    struct satellites *own = (struct satellites *)consumer;
    joiner_settle(&own->joiner, UINT64_MAX);
    if (length)
        keep_current(own, record, length);
    own->record_count++;
    own->current.count = 0;
}

static int compare_numbers(const void *left, const void *right)
{
    return COMPARE(((const struct drawn_record *)left)->name.number,
                   ((const struct drawn_record *)right)->name.number);
}

static void finish(struct consumer *consumer)
{
    struct satellites *own = (struct satellites *)consumer;
    qsort(own->records, own->count, sizeof *own->records, compare_numbers);
}

static void release(struct consumer *consumer)
{
    joiner_release(&((struct satellites *)consumer)->joiner);
}

struct satellites *satellites_new(const struct annotator *annotator, const struct ends *ends,
                                  uint64_t gap)
{
    struct satellites *own = calloc(1, sizeof *own);
    if (!own)
        return NULL;
    own->consumer = (struct consumer){
        .run = add_locus, .end_record = end_record, .finish = finish, .release = release};
    own->annotator = annotator;
    own->joiner = (struct joiner){gap, .take = take_array, own};
    own->ends = ends;
    return own;
}
