#include "program/output/ends.h"

#include "program/output/format.h"

static void keep_if_longer(struct ends *ends, struct record_end *end, const struct array *array,
                           uint64_t bases)
{
    if (interval_length(array->place) <= end->length || !array->motif)
        return;
    free(end->motif);
    *end = (struct record_end){interval_length(array->place), bases, strdup(array->motif)};
    require_memory(ends->diagnostics, end->motif != NULL);
}

static void take_array(void *context, const struct array *array)
{
    struct ends *ends = context;
    if (ends->needs_given && !array->is_given)
        return;
    if (array->place.start <= END_REACH)
        keep_if_longer(ends, &ends->left, array, array->place.end);
    if (ends->record_length && array->place.end + END_REACH >= ends->record_length)
        keep_if_longer(ends, &ends->right, array, ends->record_length - array->place.start);
}

void ends_init(struct ends *ends, uint64_t gap, bool needs_given, struct diagnostics *diagnostics)
{
    *ends = (struct ends){{gap, END_REACH, END_REACH, take_array, ends}, needs_given, diagnostics};
}

void ends_add(struct ends *ends, const abelrun_run *locus, struct group group)
{
    require_memory(ends->diagnostics, joiner_add(&ends->joiner, locus, group));
}

void ends_finish(struct ends *ends, uint64_t record_length)
{
    ends->record_length = record_length;
    joiner_settle(&ends->joiner, UINT64_MAX);
}

void ends_clear(struct ends *ends)
{
    free(ends->left.motif);
    free(ends->right.motif);
    ends->left = ends->right = (struct record_end){0};
    ends->record_length = 0;
}

void ends_release(struct ends *ends)
{
    ends_clear(ends);
    joiner_release(&ends->joiner);
}

struct end_printer {
    struct printer printer;
    struct ends ends;
};

static struct ends *ends_of(struct consumer *consumer)
{
    struct end_printer *own = (struct end_printer *)consumer;
    const struct format_options *options = &own->printer.options;
    if (!own->ends.diagnostics)
        ends_init(&own->ends, options->gap, options->has_motifs, options->annotator->diagnostics);
    return &own->ends;
}

static void add_locus(struct consumer *consumer, const struct record *record,
                      const abelrun_run *run)
{
    const struct annotator *annotator = ((struct printer *)consumer)->options.annotator;
    if (run->motif && wants_any(record->regions) && !annotator->diagnostics->failed)
        ends_add(ends_of(consumer), run, annotator->group);
}

static void print_ends(struct consumer *consumer, const struct record *record, uint64_t length)
{
    if (!wants_any(record->regions))
        return;
    struct printer *printer = (struct printer *)consumer;
    struct ends *ends = ends_of(consumer);
    ends_finish(ends, length);
    writer_commit(printer->writer, put_number(begin_table_row(printer, record), length));
    for (const struct record_end *end = &ends->left; end;
         end = end == &ends->left ? &ends->right : NULL) {
        writer_commit(printer->writer,
                      put_number(writer_reserve(printer->writer, LINE_ROOM), end->bases));
        write_text(printer->writer, end->motif ? end->motif : ".");
        write_text(printer->writer, end == &ends->left ? "\t" : "\n");
    }
    ends_clear(ends);
}

static void release(struct consumer *consumer)
{
    ends_release(&((struct end_printer *)consumer)->ends);
}

const struct format ends_format = {
    .name = "ends",
    .columns = "record\tlength\tleft_bases\tleft_motif\tright_bases\tright_motif",
    .always_has_header = true,
    .size = sizeof(struct end_printer),
    .consumer = {.run = add_locus,
                 .end_record = print_ends,
                 .release = release,
                 .applies_regions_itself = true},
    .needs = NEEDS_GROUPS,
    .needs_tandem_loci = true,
    .joins_arrays = true,
    .lacks_coordinates = true,
};
