#include "program/output/format.h"

#define RUN_COLUMNS "chrom\tstart\tend\tvector\thead\ttail\tperiod\tcopies\tbits\tlength\tcanonical"

#define LOCUS_COLUMNS RUN_COLUMNS "\tkind\tmotif\tidentity\tcanonical_motif"

static const char *const verdict_names[] = {
    [ABELRUN_VERDICT_CHOSEN] = "chosen",
    [ABELRUN_VERDICT_OUTSCORED] = "outscored",
    [ABELRUN_VERDICT_HIGHER_ORDER] = "higher_order",
    [ABELRUN_VERDICT_LETTER_PAIRS] = "letter_pairs",
    [ABELRUN_VERDICT_COMPOSITION] = "composition",
    [ABELRUN_VERDICT_UNWANTED] = "unwanted",
};

static void print_run(struct consumer *consumer, const struct record *record,
                      const abelrun_run *run)
{
    struct printer *printer = (struct printer *)consumer;
    struct writer *writer = printer->writer;
    abelrun_vector canonical = abelrun_canonical_vector(&run->vector, printer->options.is_dna);
    char *at = put_number(put_number(begin_table_row(printer, record), run->start), run->end);
    at = put_number(put_shape(put_vector(at, &run->vector), run), run->end - run->start);
    at = put_vector(at, &canonical);
    writer_commit(writer, run->kind ? put_locus_fields(writer, at, run) : at - 1);
    if (run->kind)
        write_canonical_motif(printer, run);
    if (run->verdict)
        write_format(writer, "\t%s", verdict_names[run->verdict]);
    if (printer->options.has_library) {
        const struct short_text name = result_name(record, run);
        write_text(writer, "\t");
        writer_commit(
            writer, put_text(put_cell(printer, name.text, strlen(name.text)), &run->strand, 1) - 1);
    }
    end_with_fields(printer, record, run, AS_CELLS);
}

const struct format tsv_format = {
    .name = "tsv",
    .columns = RUN_COLUMNS,
    .locus_columns = LOCUS_COLUMNS,
    .always_has_header = true,
    .size = sizeof(struct printer),
    .consumer = {.run = print_run},
    .takes_fields = true,
};

const struct format candidates_format = {
    .name = "candidates",
    .columns = LOCUS_COLUMNS "\tverdict",
    .always_has_header = true,
    .size = sizeof(struct printer),
    .consumer = {.run = print_run},
    .takes_fields = true,
};
