/* The `records` format: totals for every read or chromosome. */
#include "program/output/coverage.h"
#include "program/output/format.h"

struct totaller {
    struct printer printer;
    uint64_t count, covered, reach;
};

static void add_run(struct consumer *consumer, const struct record *record, const abelrun_run *run)
{
    (void)record;
    struct totaller *totaller = (struct totaller *)consumer;
    totaller->count++;
    totaller->covered += interval_length(newly_covered(&totaller->reach, run));
}

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    struct totaller *totaller = (struct totaller *)consumer;
    char *at = put_number(begin_table_row(&totaller->printer, record), length);
    end_line(totaller->printer.writer,
             put_number(put_number(at, totaller->count), totaller->covered));
    totaller->count = totaller->covered = totaller->reach = 0;
}

const struct format records_format = {
    .name = "records",
    .columns = "record\tlength\tcount\tcovered_bases",
    .always_has_header = true,
    .size = sizeof(struct totaller),
    .consumer = {.run = add_run, .end_record = end_record},
    .lacks_coordinates = true,
};
