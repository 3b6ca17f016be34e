#include "program/cli/invocation.h"

const struct command loci_command = {
    .name = "loci",
    .bit = LOCI,
    .search = &search_kinds[FOR_LOCI],
    .summary = "list whole repeats, tandem or shuffled, mutations and all",
    .synopsis = "[-p PERIODS] [options] [FILE...]",
    .description = "Lists each repeat on one line, with its kind, motif and identity, as sorted "
                   "BED12+8.\n" FILES_HELP,
    .example = "loci -t 4 genome.fa.gz -o loci.bed.gz --index --report loci.html",
};
