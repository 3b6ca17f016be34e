/* measure's tables: a row for each read, for each sample and haplotype, or for each allele. */
#include <inttypes.h>

#include "program/output/format.h"

#define LOCUS_COLUMNS "chrom\tstart\tend\tid\tsample\t"

static void write_cell(struct printer *printer, const char *text)
{
    writer_commit(printer->writer, put_cell(printer, text, strlen(text)));
}

struct tabulator {
    struct printer printer;
    ARRAY(char) start; /* of each row of the locus at hand */
    ARRAY(struct measured_read) sorted;
};

/* Writes the locus's own columns, which are spelt out for its first row and then copied. */
static void begin_row(struct tabulator *table, const struct record *record,
                      const struct known_locus *locus, const char *sample)
{
    struct printer *printer = &table->printer;
    if (!table->start.count) {
        char *id = locus->id ? NULL : region_text(record->name, locus->place);
        const char *text = locus->id ? locus->id : id;
        const size_t room = 2 * (record->name_length + (text ? strlen(text) : 0)) + LINE_ROOM;
        if (require_memory(printer->writer->file.diagnostics,
                           text && ARRAY_RESERVE(&table->start, room))) {
            char *at = spell_cell(printer, table->start.items, record->name, record->name_length);
            at = put_number(put_number(at, locus->place.start), locus->place.end);
            table->start.count =
                (size_t)(spell_cell(printer, at, text, strlen(text)) - table->start.items);
        }
        free(id);
    }
    write_bytes(printer->writer, table->start.items, table->start.count);
    write_cell(printer, sample);
}

static void write_field(struct writer *writer, enum field_id id,
                        const struct measured_allele *parsed)
{
    write_text(writer, "\t");
    if (id == FIELD_PURE && parsed && parsed->letters)
        write_format(writer, "%" PRIu64, parsed->allele.pure);
    else if (!parsed || !parsed->length || !parsed->letters)
        write_text(writer, ".");
    else if (id == FIELD_SEQUENCE)
        write_bytes(writer, parsed->letters, parsed->length);
    else
        write_text(writer, parsed->allele.structure);
}

static void end_row(struct printer *printer, const struct measured_allele *parsed)
{
    for (size_t i = 0; i < printer->options.fields.count; i++)
        write_field(printer->writer, printer->options.fields.items[i], parsed);
    write_text(printer->writer, "\n");
}

/* Span, length, change and motifs. */
static void write_makeup(struct writer *writer, const char *span,
                         const struct measured_locus *locus, const struct measured_allele *parsed)
{
    const struct allele *allele = &parsed->allele;
    const int64_t change = length_change(locus, parsed);
    char *at = put_text(writer_reserve(writer, LINE_ROOM), span, strlen(span));
    at = put_number(at, parsed->length);
    *at = '-';
    writer_commit(writer, put_number(at + (change < 0), (uint64_t)llabs(change)));
    if (!allele->motif_count)
        write_text(writer, ".");
    for (size_t i = 0; i < allele->motif_count; i++) {
        write_text(writer, allele->motifs[i].text);
        at = writer_reserve(writer, LINE_ROOM);
        *at = ':';
        *(at = put_decimal(at + 1, allele->motifs[i].copies)) = ',';
        writer_commit(writer, at + (i + 1 < allele->motif_count));
    }
}

static void print_reads(struct consumer *consumer, const struct record *record,
                        const struct measured_locus *locus)
{
    static const char *const spans[2][2] = {{"none", "right"}, {"left", "whole"}};
    struct tabulator *table = (struct tabulator *)consumer;
    struct writer *writer = table->printer.writer;
    table->start.count = 0;
    for (size_t i = 0; i < locus->read_count; i++) {
        const struct measured_read *read = &locus->reads[i];
        begin_row(table, record, locus->known, read->sample);
        write_cell(&table->printer, read->name);
        write_bytes(writer, (char[]){read->strand, '\t'}, 2);
        write_cell(&table->printer, read->haplotype);
        write_makeup(writer, spans[read->has_left][read->has_right], locus, read->parsed);
        end_row(&table->printer, read->parsed);
    }
}

static void print_alleles(struct consumer *consumer, const struct record *record,
                          const struct measured_locus *locus)
{
    struct tabulator *table = (struct tabulator *)consumer;
    struct writer *writer = table->printer.writer;
    table->start.count = 0;
    for (const struct genotype *each = locus->genotypes;
         each < locus->genotypes + locus->genotype_count; each++) {
        for (size_t i = 0; i < (each->is_called ? each->ploidy : 1); i++) {
            const struct called_allele *allele = &each->alleles[i];
            begin_row(table, record, locus->known, each->sample);
            writer_commit(writer, put_number(put_number(writer_reserve(writer, LINE_ROOM), i + 1),
                                             each->is_called ? allele->reads : each->reads));
            if (allele->parsed) {
                write_makeup(writer, span_of(allele), locus, allele->parsed);
                write_field(writer, FIELD_PURE, allele->parsed);
                write_field(writer, FIELD_STRUCTURE, allele->parsed);
                write_format(writer, "\t%" PRIu64 "\t%" PRIu64, allele->low, allele->high);
            } else {
                write_text(writer, ".\t.\t.\t.\t.\t.\t.\t.");
            }
            end_row(&table->printer, allele->parsed);
        }
    }
}

/* Quartiles lie between two lengths, as in R and pandas. The reads are whole, and in order. */
static void write_quartiles(struct writer *writer, const struct measured_read *reads, size_t count)
{
    static const char *const fractions[] = {"", ".25", ".5", ".75"};
    for (size_t quartile = 0; quartile <= 4; quartile++) {
        if (!count) {
            write_text(writer, ".\t");
            continue;
        }
        const size_t rank = quartile * (count - 1);
        const uint64_t quarters = (4 - rank % 4) * reads[rank / 4].parsed->length +
                                  rank % 4 * reads[(rank + 3) / 4].parsed->length;
        write_format(writer, "%" PRIu64 "%s\t", quarters / 4, fractions[quarters % 4]);
    }
}

/* It overwrites the reads, which are in order. */
static void write_group(struct printer *printer, struct measured_read *reads, size_t count)
{
    write_cell(printer, count ? reads->haplotype : ".");
    size_t whole = 0;
    const struct measured_allele *bound = NULL;
    for (size_t i = 0; i < count; i++)
        if (is_whole(&reads[i]))
            reads[whole++] = reads[i];
        else if (is_bound(&reads[i]))
            bound = reads[i].parsed;
    write_format(printer->writer, "%zu\t%zu\t", count, whole);
    write_quartiles(printer->writer, reads, whole);
    write_format(printer->writer, bound ? "%" PRIu64 "\n" : ".\n", bound ? bound->length : 0);
}

static void print_summary(struct consumer *consumer, const struct record *record,
                          const struct measured_locus *locus)
{
    struct tabulator *table = (struct tabulator *)consumer;
    table->start.count = 0;
    if (!require_memory(table->printer.writer->file.diagnostics,
                        ARRAY_RESERVE(&table->sorted, locus->read_count + 1)))
        return;
    struct measured_read *reads = table->sorted.items;
    size_t count = 0;
    for (size_t i = 0; i < locus->read_count; i++)
        if (!locus->reads[i].is_spare_mate)
            reads[count++] = locus->reads[i];
    SORT(struct measured_read, reads, count, compare_measured);
    for (size_t first = 0, end = 0, listed = 0; first < count || listed < locus->samples->count;
         first = end) {
        const char *of_read = first < count ? reads[first].sample : NULL,
                   *sample = next_sample(locus, &listed, of_read);
        while (sample == of_read && end < count &&
               compare_groups_of(&reads[first], &reads[end]) == 0)
            end++;
        begin_row(table, record, locus->known, sample);
        write_group(&table->printer, reads + first, end - first);
    }
}

static void release(struct consumer *consumer)
{
    free(((struct tabulator *)consumer)->start.items);
    free(((struct tabulator *)consumer)->sorted.items);
}

const struct format reads_format = {
    .name = "tsv",
    .columns = LOCUS_COLUMNS "read\tstrand\thaplotype\tspan\tlength\tchange\tmotifs",
    .always_has_header = true,
    .size = sizeof(struct tabulator),
    .consumer = {.locus = print_reads, .release = release},
    .takes_fields = true,
};

const struct format summary_format = {
    .name = "summary",
    .columns = LOCUS_COLUMNS "haplotype\treads\twhole\tmin\tq1\tmedian\tq3\tmax\tlower_bound",
    .always_has_header = true,
    .size = sizeof(struct tabulator),
    .consumer = {.locus = print_summary, .release = release},
    .is_of_measure = true,
};

const struct format alleles_format = {
    .name = "alleles",
    .columns =
        LOCUS_COLUMNS "allele\treads\tspan\tlength\tchange\tmotifs\tpure\tstructure\tlow\thigh",
    .always_has_header = true,
    .size = sizeof(struct tabulator),
    .consumer = {.locus = print_alleles, .release = release},
    .takes_fields = true,
    .is_of_measure = true,
    .needs_genotypes = true,
};
