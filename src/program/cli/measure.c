#include <htslib/sam.h>

#include "program/cli/option_table.h"

static bool complete(struct invocation *invocation, struct diagnostics *diagnostics)
{
    struct request *request = &invocation->request;
    request->is_measure = true;
    request->is_one_based = has_option(invocation, OPTION_ONE_BASED);
    if (!has_option(invocation, OPTION_MIN_MAPQ))
        request->min_mapq = MEASURE_MIN_MAPQ;
    if (!has_option(invocation, OPTION_EXCLUDE_FLAGS))
        request->excluded_flags = BAM_FDUP | BAM_FQCFAIL;
    if (!has_option(invocation, OPTION_FORMAT) || invocation->format == &tsv_format)
        invocation->format = &reads_format;
    else if (invocation->format != &summary_format)
        return fail_usage(diagnostics, "measure writes -O tsv or -O summary, not -O %s",
                          invocation->format->name);
    return request->region_files.count ||
           fail_usage(diagnostics, "measure needs a catalogue: -R FILE, with a line such as "
                                   "'chr4 3074876 3074933 CAG' for each repeat");
}

const struct command measure_command = {
    .name = "measure",
    .bit = MEASURE,
    .search = &search_kinds[FOR_LOCI],
    .summary = "give the length and motifs of known repeats in each aligned read",
    .synopsis = "-R CATALOGUE [options] FILE...",
    .description =
        "Writes a row for each read at each locus of the catalogue, as TSV. It calls no\n"
        "genotypes. FILE is SAM, BAM or CRAM, sorted by coordinate.",
    .example = "measure -R repeats.bed --reference genome.fa --report alleles.html reads.bam",
    .complete = complete,
};
