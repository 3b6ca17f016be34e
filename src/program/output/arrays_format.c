/* The `arrays` format: BED9+3, with a line for each array. */
#include "program/output/arrays.h"
#include "program/output/format.h"

struct array_printer {
    struct printer printer;
    struct joiner joiner;
    const struct record *record; /* during a call */
};

static void print_array(void *context, const struct array *array)
{
    const struct array_printer *own = context;
    const struct interval place = array->place;
    struct writer *writer = own->printer.writer;
    if (!record_selects(own->record, place.start, place.end))
        return;
    const char *name = array->group.name;
    const struct short_text colour = colour_of_name(name);
    char *at =
        put_text(begin_line(writer, own->record, place.start, place.end), name, strlen(name));
    at = put_score_and_strand(at, array->tenths, array->strand);
    at = put_text(put_number(put_number(at, place.start), place.end), colour.text,
                  strlen(colour.text));
    end_line(writer, put_number(put_number(put_number(at, array->group.period), array->bases),
                                array->lines));
}

static struct joiner *joiner_for(struct consumer *consumer, const struct record *record)
{
    struct array_printer *own = (struct array_printer *)consumer;
    own->record = record;
    own->joiner.gap = own->printer.options.gap;
    own->joiner.take = print_array;
    own->joiner.context = own;
    return &own->joiner;
}

static void add_locus(struct consumer *consumer, const struct record *record,
                      const abelrun_run *run)
{
    const struct annotator *annotator = ((struct printer *)consumer)->options.annotator;
    if (run->motif && !annotator->diagnostics->failed)
        require_memory(annotator->diagnostics,
                       joiner_add(joiner_for(consumer, record), run, annotator->group));
}

static void settle(struct consumer *consumer, const struct record *record, uint64_t position)
{
    joiner_settle(joiner_for(consumer, record), position);
}

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    (void)length;
    settle(consumer, record, UINT64_MAX);
}

static void release(struct consumer *consumer)
{
    joiner_release(&((struct array_printer *)consumer)->joiner);
}

const struct format arrays_format = {
    .name = "arrays",
    .columns = "chrom\tstart\tend\tname\tscore\tstrand\tthickStart\tthickEnd\titemRgb\tperiod\tbase"
               "s\tlines",
    .size = sizeof(struct array_printer),
    .consumer = {.run = add_locus,
                 .settle = settle,
                 .end_record = end_record,
                 .release = release,
                 .applies_regions_itself = true},
    .needs = NEEDS_GROUPS,
    .needs_tandem_loci = true,
    .joins_arrays = true,
};
