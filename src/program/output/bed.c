/* BED12, with more columns or without. The thick part is the blocks. */
#include <inttypes.h>

#include "program/output/format.h"

#define SHAPE_COLUMNS "\thead\ttail\tperiod\tcopies\tbits"

/* The sizes or the starts of the stretches between a reversal's spacers. Returns how many, and
 * with no writer only that. */
static size_t write_blocks(struct writer *writer, const abelrun_run *run, bool writes_sizes)
{
    const abelrun_copy *copies = run->copy_list;
    size_t count = 0;
    for (size_t first = 0, last = 0; first < run->copies; first = ++last, count++) {
        while (last + 1 < run->copies && copies[last + 1].start == copies[last].end)
            last++;
        if (writer)
            write_format(writer, "%s%" PRIu64, count ? "," : "\t",
                         writes_sizes ? copies[last].end - copies[first].start
                                      : copies[first].start);
    }
    return count;
}

static char *put_bed12(struct writer *writer, const struct record *record, const abelrun_run *run)
{
    const char *colour = period_classes[class_of_period(run->period)].colour;
    char *at = put_label(begin_line(writer, record, run->start, run->end), record, run);
    struct interval blocks = record->placement
                                 ? record->placement->blocks
                                 : (struct interval){run->start + run->head, run->end - run->tail};
    at = put_number(put_number(at, blocks.start), blocks.end);
    if (library_name(record, run)) {
        const struct short_text own = colour_of_name(library_name(record, run));
        at = put_text(at, own.text, strlen(own.text));
    } else {
        at = put_text(at, colour, strlen(colour));
    }
    if (!is_reversal(run) || record->placement)
        return put_text(put_number(put_text(at, "1", 1), run->end - run->start), "0", 1);
    writer_commit(writer, put_decimal(at, write_blocks(NULL, run, false)));
    write_blocks(writer, run, true);
    write_blocks(writer, run, false);
    return put_text(writer_reserve(writer, LINE_ROOM), "", 0);
}

static void print_bed12(struct consumer *consumer, const struct record *record,
                        const abelrun_run *run)
{
    struct writer *writer = ((struct printer *)consumer)->writer;
    end_line(writer, put_bed12(writer, record, run));
}

static void print_bed(struct consumer *consumer, const struct record *record,
                      const abelrun_run *run)
{
    struct writer *writer = ((struct printer *)consumer)->writer;
    char *at = put_shape(put_bed12(writer, record, run), run);
    writer_commit(writer, (run->kind ? put_locus_fields(writer, at, run) : at) - 1);
    end_with_fields((struct printer *)consumer, record, run, AS_COLUMNS);
}

const struct format bed_format = {
    .name = "bed",
    .columns = BED12_COLUMNS("vector") SHAPE_COLUMNS,
    .locus_columns = BED12_COLUMNS("name") SHAPE_COLUMNS "\tkind\tmotif\tidentity",
    .size = sizeof(struct printer),
    .consumer = {.run = print_bed},
    .takes_fields = true,
};

const struct format bed12_format = {
    .name = "bed12",
    .columns = BED12_COLUMNS("vector"),
    .locus_columns = BED12_COLUMNS("name"),
    .size = sizeof(struct printer),
    .consumer = {.run = print_bed12},
};
