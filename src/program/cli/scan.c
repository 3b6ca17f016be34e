#include "program/cli/invocation.h"

const struct command scan_command = {
    .name = "scan",
    .bit = SCAN,
    .search = &search_kinds[BY_PERIODS],
    .summary = "discover runs of any letter counts, one line per locus",
    .synopsis = "[-p PERIODS] [options] [FILE...]",
    .description =
        "Lists the runs that are unlikely to be chance, one per locus, as sorted BED12+5.\n"
        "FILE is FASTA or FASTQ, plain or gzipped; the default is standard input.",
    .example = "scan -t 4 genome.fa.gz -o runs.bed.gz --index --report runs.html",
    .new_consumer = new_format_printer,
};
