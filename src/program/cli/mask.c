#include "program/cli/option_table.h"
#include "program/output/masker.h"

static struct consumer *new_consumer(const struct invocation *invocation, struct writer *writer)
{
    uint8_t unknown = invocation->settings.alphabet.is_dna ? 'N' : 'X';
    return masker_new(writer, has_option(invocation, OPTION_HARD) ? unknown : 0,
                      has_option(invocation, OPTION_UNMASK));
}

const struct command mask_command = {
    .name = "mask",
    .bit = MASK,
    .search = &search_kinds[BY_PERIODS],
    .summary = "copy the input with its repeats masked; use it with --loci",
    .synopsis = "[--hard] [options] [FILE...]",
    .description =
        "Copies FASTA or FASTQ with its repeats in lower case, and all else unchanged.\n"
        "It selects as loci does with --loci, as reversals does with --reversals, as find\n"
        "does with -v or -m, and else as scan.",
    .example = "mask --loci --hard genome.fa.gz -o masked.fa.gz",
    .new_consumer = new_consumer,
};
