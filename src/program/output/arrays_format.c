/* The `arrays` format: BED12+3, with a line for each array. */
#include "program/output/arrays.h"
#include "program/output/format.h"

struct array_printer {
    struct printer printer;
    struct joiner joiner;
    const struct record *record; /* during a call */
};

/* UCSC's tools take few more, and a browser cannot show more. */
#define MOST_BLOCKS 1000

/* The blocks that are left if all gaps up to this length are closed. */
static size_t blocks_over(const interval_list *blocks, uint64_t closed)
{
    size_t count = 1;
    for (size_t i = 1; i < blocks->count; i++)
        count += blocks->items[i].start - blocks->items[i - 1].end > closed;
    return count;
}

/* Closes the shortest gaps, until the blocks are few enough. */
static void limit_blocks(struct array *array)
{
    interval_list *blocks = &array->blocks;
    uint64_t closed = 0;
    for (uint64_t most = interval_length(array->place);
         blocks->count > MOST_BLOCKS && closed < most;) {
        const uint64_t middle = (closed + most) / 2;
        if (blocks_over(blocks, middle) > MOST_BLOCKS)
            closed = middle + 1;
        else
            most = middle;
    }
    size_t kept = 1;
    for (size_t i = 1; i < blocks->count; i++)
        if (blocks->items[i].start - blocks->items[kept - 1].end > closed)
            blocks->items[kept++] = blocks->items[i];
        else
            blocks->items[kept - 1].end = blocks->items[i].end;
    blocks->count = kept;
}

static void write_blocks(struct writer *writer, const struct array *array, bool writes_sizes)
{
    for (size_t i = 0; i < array->blocks.count; i++) {
        const struct interval block = array->blocks.items[i];
        char *at =
            put_number(writer_reserve(writer, LINE_ROOM),
                       writes_sizes ? interval_length(block) : block.start - array->place.start);
        at[-1] = i + 1 < array->blocks.count ? ',' : '\t';
        writer_commit(writer, at);
    }
}

static void print_array(void *context, struct array *array)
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
    at = put_score_and_strand(at, array->tenths, array->group.strand);
    at = put_text(put_number(put_number(at, place.start), place.end), colour.text,
                  strlen(colour.text));
    limit_blocks(array);
    writer_commit(writer, put_number(at, array->blocks.count));
    write_blocks(writer, array, true);
    write_blocks(writer, array, false);
    at = writer_reserve(writer, LINE_ROOM);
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
    .columns = BED12_COLUMNS("name") "\tperiod\tbases\tlines",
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
