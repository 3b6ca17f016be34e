/* The `copies` format: BED6 of each block, one result after another. */
#include "program/output/format.h"

static void print_blocks(struct consumer *consumer, const struct record *record,
                         const abelrun_run *run)
{
    const struct printer *printer = (struct printer *)consumer;
    struct writer *writer = printer->writer;
    const abelrun_details *details = printer->options.annotator->details;
    for (size_t i = 0; !writer->file.diagnostics->failed && i < details->block_count; i++) {
        const abelrun_copy copy =
            is_reversal(run)
                ? run->copy_list[i]
                : (abelrun_copy){details->boundaries[i], details->boundaries[i + 1], run->strand};
        char *at = begin_line(writer, record, run->start + copy.start, run->start + copy.end);
        at = put_number(stpcpy(put_result_name(at, record, run), "_"), i + 1);
        end_line(writer, put_score_and_strand(at, run->score_tenths, copy.orientation));
    }
}

const struct format copies_format = {
    .name = "copies",
    .columns = "chrom\tstart\tend\tname\tscore\tstrand",
    .size = sizeof(struct printer),
    .consumer = {.run = print_blocks},
    .needs = NEEDS_DETAILS,
    .lacks_order = true,
};
