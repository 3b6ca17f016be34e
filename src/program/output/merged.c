/* The `regions` format: BED6 of runs that lie within the gap of each other, named and scored by the
 * best. */
#include "library/common/rank.h"
#include "program/output/format.h"

struct merger {
    struct printer printer;
    struct interval open; /* empty if there is none */
    abelrun_run best;
    char motif[LONGEST_SPELLED_MOTIF + 1]; /* as much of the best one's as its name needs */
};

static void settle(struct consumer *consumer, const struct record *record, uint64_t position)
{
    struct merger *merger = (struct merger *)consumer;
    struct interval open = merger->open;
    if (open.end == 0 || (position != UINT64_MAX &&
                          position - LESSER(position, open.end) <= merger->printer.options.gap))
        return;
    struct writer *writer = merger->printer.writer;
    if (record_selects(record, open.start, open.end))
        end_line(writer, put_label(begin_line(writer, record, open.start, open.end), record,
                                   &merger->best));
    merger->open = (struct interval){0, 0};
}

static void add_run(struct consumer *consumer, const struct record *record, const abelrun_run *run)
{
    struct merger *merger = (struct merger *)consumer;
    settle(consumer, record, run->start);
    bool is_first = merger->open.end == 0;
    if (is_first)
        merger->open.start = run->start;
    if (is_first || LATER_OUTRANKS(&merger->best, run)) {
        merger->best = *run;
        merger->best.motif =
            strncpy(merger->motif, run->motif ? run->motif : "", LONGEST_SPELLED_MOTIF);
    }
    merger->open.end = GREATER(merger->open.end, run->end);
}

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    (void)length;
    settle(consumer, record, UINT64_MAX);
}

const struct format regions_format = {
    .name = "regions",
    .columns = "chrom\tstart\tend\tvector\tscore\tstrand",
    .locus_columns = "chrom\tstart\tend\tname\tscore\tstrand",
    .size = sizeof(struct merger),
    .consumer = {.run = add_run,
                 .settle = settle,
                 .end_record = end_record,
                 .applies_regions_itself = true},
    .joins_runs = true,
};
