#include <htslib/sam.h>

#include "program/cli/option_table.h"

static void drop_folded_fields(struct field_list *list)
{
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] != FIELD_PURE && list->items[i] != FIELD_STRUCTURE)
            list->items[kept++] = list->items[i];
    list->count = kept;
}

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
    else if (!invocation->format->is_of_measure)
        return fail_usage(diagnostics, "measure writes -O %s, not -O %s",
                          option_choices(OPTION_FORMAT, invocation->command).text,
                          invocation->format->name);
    request->needs_genotypes = invocation->format->needs_genotypes || invocation->report;
    request->needs_bases = invocation->format == &vcf_file_format;
    request->skips_motifs_of_reads = invocation->format->needs_genotypes && !invocation->report;
    if (request->needs_bases && !invocation->reference)
        return fail_usage(diagnostics,
                          "-O vcf needs --reference FASTA, since each record spells out "
                          "the reference's bases; -O alleles needs none");
    /* The table of alleles has the other two fields already. */
    if (invocation->format == &alleles_format)
        drop_folded_fields(&invocation->fields);
    return request->region_files.count ||
           fail_usage(diagnostics, "measure needs a catalogue: -R FILE, with a line such as "
                                   "'chr4 3074876 3074933 CAG' for each repeat");
}

const struct command measure_command = {
    .name = "measure",
    .bit = MEASURE,
    .search = &search_kinds[FOR_LOCI],
    .summary = "measure known repeats in each aligned read, or give each sample's alleles",
    .synopsis = "-R CATALOGUE [options] FILE...",
    .description =
        "Writes a row for each read at each locus of the catalogue, or each sample's alleles\n"
        "with -O alleles or -O vcf. FILE is SAM, BAM or CRAM, sorted by coordinate.",
    .example = "measure -R repeats.bed --reference genome.fa -O alleles reads.bam",
    .complete = complete,
};
