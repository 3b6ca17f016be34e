#include "program/cli/invocation.h"

const struct command scan_command = {
    .name = "scan",
    .bit = SCAN,
    .search = &search_kinds[BY_PERIODS],
    .summary = "discover exact runs of any letter counts",
    .synopsis = "[-p PERIODS] [options] [FILE...]",
    .description =
        "Lists the exact runs that are unlikely to be chance, as sorted BED12+5.\n" FILES_HELP,
    .example = "scan -t 4 genome.fa.gz -o runs.bed.gz --index --report runs.html",
};
