#include "program/cli/invocation.h"

static bool complete(struct invocation *invocation, struct diagnostics *diagnostics)
{
    return invocation->request.vectors.count > 0 ||
           fail_usage(diagnostics, "find needs a vector, such as -v A2C1G1 or -m CAG; 'abelrun "
                                   "scan' searches without one");
}

const struct command find_command = {
    .name = "find",
    .bit = FIND,
    .search = &search_kinds[BY_VECTORS],
    .summary = "list every exact run of the given letter counts",
    .synopsis = "(-v VECTOR | -m MOTIF)... [options] [FILE...]",
    .description =
        "Lists every exact run whose blocks have the given letter counts, in any order,\n"
        "as sorted BED12+5. Runs may overlap. For one line per repeat, use loci -m.\n" FILES_HELP,
    .example = "find -m CAG --both-strands -k 10 genome.fa.gz > cag.bed",
    .complete = complete,
};
