#include "program/cli/invocation.h"

const struct command reversals_command = {
    .name = "reversals",
    .bit = REVERSALS,
    .search = &search_kinds[FOR_REVERSALS],
    .summary = "list hairpins, palindromes and other reversed copies",
    .synopsis = "[--kind NAME] [options] [FILE...]",
    .description = "Lists copies of a unit of which some run the other way, as sorted BED12+10:\n"
                   "reversed (mirror), or reversed and complemented (inverted).\n" FILES_HELP,
    .example = "reversals --kind inverted genome.fa.gz -o hairpins.bed.gz --index",
};
