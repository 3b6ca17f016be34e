/* The `ends` format: a row for each record. */
#include "program/output/ends.h"
#include "program/output/format.h"

static void write_cells(struct writer *writer, uint64_t number, const char *text, bool is_last)
{
    writer_commit(writer, put_number(writer_reserve(writer, LINE_ROOM), number));
    write_text(writer, text);
    write_text(writer, is_last ? "\n" : "\t");
}

static void print_ends(struct consumer *consumer, const struct record *record, uint64_t length)
{
    struct printer *printer = (struct printer *)consumer;
    const struct record_end *ends = printer->options.ends->of;
    writer_commit(printer->writer, put_number(begin_table_row(printer, record), length));
    FOR_EACH_SIDE (side)
        write_cells(printer->writer, ends[side].bases, ends[side].motif ? ends[side].motif : ".",
                    false);
    FOR_EACH_SIDE (side)
        write_cells(printer->writer, ends[side].offset, end_states[ends[side].state],
                    side == RIGHT);
}

const struct format ends_format = {
    .name = "ends",
    .columns = "record\tlength\tleft_bases\tleft_motif\tright_bases\tright_motif\t"
               "left_offset\tleft_state\tright_offset\tright_state",
    .always_has_header = true,
    .size = sizeof(struct printer),
    .consumer = {.end_record = print_ends},
    .needs_tandem_loci = true,
    .joins_arrays = true,
    .lacks_coordinates = true,
};
