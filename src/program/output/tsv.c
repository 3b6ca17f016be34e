#include "program/output/format.h"

static void print_run(struct consumer *consumer, const struct record *record,
                      const abelrun_run *run)
{
    const struct printer *printer = (struct printer *)consumer;
    abelrun_vector canonical = canonical_vector(&run->vector, printer->options.is_dna);
    char *at = put_vector(begin_line(printer->writer, record, run->start, run->end), &run->vector);
    at = put_number(put_shape(at, run), run->end - run->start);
    end_line(printer->writer, put_vector(at, &canonical));
}

const struct format tsv_format = {
    .name = "tsv",
    .columns = "chrom\tstart\tend\tvector\thead\ttail\tperiod\tcopies\tbits\tlength\tcanonical",
    .always_has_header = true,
    .size = sizeof(struct printer),
    .consumer = {.run = print_run},
};
