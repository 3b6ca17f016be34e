/* The share of each window that runs cover. */
#include <stdio.h>

#include "program/output/coverage.h"
#include "program/output/format.h"

struct grapher {
    struct printer printer;
    uint64_t start, covered; /* of the first window not yet printed */
    uint64_t reach;
};

static void print_window(struct grapher *grapher, const struct record *record, uint64_t end)
{
    if (record_selects(record, grapher->start, end)) {
        char *at = begin_line(grapher->printer.writer, record, grapher->start, end);
        at += sprintf(at, "%.6g\t", (double)grapher->covered / (double)(end - grapher->start));
        end_line(grapher->printer.writer, at);
    }
    grapher->start = end;
    grapher->covered = 0;
}

static void settle(struct consumer *consumer, const struct record *record, uint64_t position)
{
    struct grapher *grapher = (struct grapher *)consumer;
    while (grapher->start + grapher->printer.options.window <= position)
        print_window(grapher, record, grapher->start + grapher->printer.options.window);
}

static void add_run(struct consumer *consumer, const struct record *record, const abelrun_run *run)
{
    struct grapher *grapher = (struct grapher *)consumer;
    for (struct interval part = newly_covered(&grapher->reach, run); part.start < part.end;) {
        settle(consumer, record, part.start);
        uint64_t end = LESSER(part.end, grapher->start + grapher->printer.options.window);
        grapher->covered += end - part.start;
        part.start = end;
    }
}

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    struct grapher *grapher = (struct grapher *)consumer;
    settle(consumer, record, length);
    if (grapher->start < length)
        print_window(grapher, record, length);
    grapher->start = grapher->reach = 0;
}

const struct format bedgraph_format = {
    .name = "bedgraph",
    .columns = "chrom\tstart\tend\tcovered",
    .size = sizeof(struct grapher),
    .consumer = {.run = add_run,
                 .settle = settle,
                 .end_record = end_record,
                 .applies_regions_itself = true},
    .uses_windows = true,
};
