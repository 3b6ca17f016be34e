/* BED12, with more columns or without. The thick part is the blocks. */
#include "program/output/format.h"

#define BED12_COLUMNS(name)                        \
    "chrom\tstart\tend\t" name "\tscore\tstrand\t" \
    "thickStart\tthickEnd\titemRgb\tblockCount\tblockSizes\tblockStarts"
#define SHAPE_COLUMNS "\thead\ttail\tperiod\tcopies\tbits"

static char *put_bed12(struct writer *writer, const struct record *record, const abelrun_run *run)
{
    const char *colour = period_classes[class_of_period(run->period)].colour;
    char *at = put_label(begin_line(writer, record, run->start, run->end), run);
    struct interval blocks = record->placement
                                 ? record->placement->blocks
                                 : (struct interval){run->start + run->head, run->end - run->tail};
    at = put_number(put_number(at, blocks.start), blocks.end);
    at = put_text(put_text(at, colour, strlen(colour)), "1", 1);
    return put_text(put_number(at, run->end - run->start), "0", 1);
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
    end_with_fields((struct printer *)consumer, record, AS_COLUMNS);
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
