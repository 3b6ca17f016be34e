/* measure's alleles as VCF, with a record for each locus. The fields mean what TRGT's do. */
#include <errno.h>
#include <htslib/vcf.h>
#include <inttypes.h>

#include "program/output/format.h"

/* Stands for an allele whose letters are not all known. */
#define SYMBOLIC "<CNV:TR>"
#define PLOIDY 2

/* The fields of a sample that are numbers, and those that are text. */
enum {
    GENOTYPES,
    LENGTHS,
    DEPTHS,
    NUMBER_FIELDS
};
enum {
    RANGES,
    COPIES,
    SPANS,
    TEXT_FIELDS
};

struct vcf_printer {
    struct printer printer;
    bcf_hdr_t *header;
    bcf1_t *record;
    bool has_warned; /* of reads that are of no sample */

    /* The locus at hand. Each text is in `texts`, with a NUL after it. */
    kstring_t texts, line;
    ARRAY(size_t) alleles; /* where they start */
    int32_t *numbers[NUMBER_FIELDS];
    size_t *cells[TEXT_FIELDS];
    ARRAY(const char *) pointers;
};

static const char *const header_lines[] = {
    "##source=abelrun " ABELRUN_VERSION,
    "##ALT=<ID=CNV:TR,Description=\"A tandem repeat whose letters no read shows in full\">",
    "##INFO=<ID=TRID,Number=1,Type=String,Description=\"The locus's id\">",
    "##INFO=<ID=END,Number=1,Type=Integer,Description=\"The last position of REF, if an allele is "
    "symbolic\">",
    "##INFO=<ID=MOTIFS,Number=.,Type=String,Description=\"The motifs that MC counts\">",
    "##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">",
    "##FORMAT=<ID=AL,Number=.,Type=Integer,Description=\"Each allele's length, without padding\">",
    "##FORMAT=<ID=ALLR,Number=.,Type=String,Description=\"The least and greatest length among its "
    "reads\">",
    "##FORMAT=<ID=SD,Number=.,Type=Integer,Description=\"The reads behind it\">",
    "##FORMAT=<ID=MC,Number=.,Type=String,Description=\"Its copies of each motif, joined by _\">",
    "##FORMAT=<ID=SPAN,Number=.,Type=String,Description=\"whole, or partial if its numbers are "
    "lower bounds\">",
};

static struct diagnostics *diagnostics_of(const struct vcf_printer *vcf)
{
    return vcf->printer.writer->file.diagnostics;
}

/* htslib passes over some allocations that fail, and only errno tells. Clear that first. */
static void write_line(struct vcf_printer *vcf, bool has_memory)
{
    if (require_memory(diagnostics_of(vcf), has_memory && errno != ENOMEM))
        write_bytes(vcf->printer.writer, vcf->line.s, vcf->line.l);
}

/* These bytes end a name in a header line, and VCF has no way to escape them there. */
static bool check_name(const struct vcf_printer *vcf, const char *what, const char *name,
                       const char *barred)
{
    return !strpbrk(name, barred) ||
           fail_at(diagnostics_of(vcf), NULL,
                   "VCF cannot hold the %s '%s', which has a character that would end its name; "
                   "rename it, or use -O alleles",
                   what, shortened(name).text);
}

static void write_header(struct consumer *consumer, const struct measured_files *files)
{
    struct vcf_printer *vcf = (struct vcf_printer *)consumer;
    const size_t samples = files->samples->count;
    errno = 0;
    bool has_memory = (vcf->header = bcf_hdr_init("w")) && (vcf->record = bcf_init()) &&
                      bcf_hdr_set_version(vcf->header, "VCFv4.3") == 0;
    for (size_t i = 0; i < COUNT_OF(header_lines) && has_memory; i++)
        has_memory = bcf_hdr_append(vcf->header, header_lines[i]) == 0;
    for (size_t i = 0; i < files->sequence_count && has_memory; i++) {
        const struct named_sequence *sequence = &files->sequences[i];
        if (!check_name(vcf, "sequence", sequence->name, ",<>\"[] "))
            return;
        has_memory = bcf_hdr_printf(vcf->header, "##contig=<ID=%s,length=%" PRIu64 ">",
                                    sequence->name, sequence->length) == 0;
    }
    for (size_t i = 0; i < samples && has_memory; i++) {
        if (!check_name(vcf, "sample", files->samples->items[i], "\t\n\r"))
            return;
        has_memory = bcf_hdr_add_sample(vcf->header, files->samples->items[i]) == 0;
    }
    for (size_t i = 0; i < NUMBER_FIELDS && has_memory; i++)
        has_memory = (vcf->numbers[i] = calloc(samples, PLOIDY * sizeof(int32_t)));
    for (size_t i = 0; i < TEXT_FIELDS && has_memory; i++)
        has_memory = (vcf->cells[i] = calloc(samples, sizeof(size_t)));
    write_line(vcf, has_memory && bcf_hdr_sync(vcf->header) == 0 &&
                        bcf_hdr_format(vcf->header, 0, &vcf->line) == 0);
}

/* With the base that pads it. VCF knows no IUPAC code but N. */
static bool put_allele(kstring_t *text, const struct measured_locus *locus, const char *letters,
                       size_t count)
{
    const uint64_t length = interval_length(locus->known->place);
    const size_t before = locus->known->place.start > 0, start = text->l;
    if (kputsn(locus->bases, before, text) < 0 || kputsn(letters, count, text) < 0 ||
        kputs(locus->bases + before + length, text) < 0)
        return false;
    for (char *at = text->s + start; *(at += strspn(at, "ACGT"));)
        *at++ = 'N';
    return kputc('\0', text) >= 0;
}

/* Lists the last text among the alleles, unless it is there. Returns its number, or -1 if out of
 * memory. */
static int number_allele(struct vcf_printer *vcf, size_t start)
{
    size_t number = 0;
    while (number < vcf->alleles.count &&
           strcmp(vcf->texts.s + vcf->alleles.items[number], vcf->texts.s + start) != 0)
        number++;
    if (number < vcf->alleles.count)
        vcf->texts.l = start;
    return number < vcf->alleles.count || ARRAY_PUSH(&vcf->alleles, start) ? (int)number : -1;
}

static bool is_symbolic(const struct called_allele *allele)
{
    return allele->is_partial || !allele->parsed->letters;
}

static bool put_cell_part(kstring_t *text, int field, const struct called_allele *allele)
{
    if (!allele->parsed || (field == COPIES && !allele->parsed->allele.known_count))
        return kputc('.', text) >= 0;
    if (field == SPANS)
        return kputs(span_of(allele), text) >= 0;
    if (field == RANGES)
        return kputll((long long)allele->low, text) >= 0 && kputc('-', text) >= 0 &&
               kputll((long long)allele->high, text) >= 0;
    bool has_memory = true;
    for (size_t i = 0; i < allele->parsed->allele.known_count; i++)
        has_memory &= (!i || kputc('_', text) >= 0) &&
                      kputll((long long)allele->parsed->allele.motifs[i].copies, text) >= 0;
    return has_memory;
}

static bool add_sample(struct vcf_printer *vcf, const struct measured_locus *locus,
                       const struct genotype *genotype, size_t column)
{
    int numbers[PLOIDY] = {-1, -1};
    for (size_t i = 0; i < genotype->ploidy; i++) {
        const struct called_allele *allele = &genotype->alleles[i];
        const size_t start = vcf->texts.l;
        if (allele->parsed &&
            (!(is_symbolic(allele) ? kputsn(SYMBOLIC, sizeof SYMBOLIC, &vcf->texts) >= 0
                                   : put_allele(&vcf->texts, locus, allele->parsed->letters,
                                                allele->parsed->length)) ||
             (numbers[i] = number_allele(vcf, start)) < 0))
            return false;
    }
    /* One symbol for two alleles would say that they are equal. */
    if (numbers[0] > 0 && numbers[0] == numbers[1] && is_symbolic(&genotype->alleles[0]))
        numbers[0] = -1;
    const bool swaps = genotype->ploidy == PLOIDY && numbers[0] > numbers[1];
    for (size_t i = 0; i < PLOIDY; i++) {
        const struct called_allele *allele = &genotype->alleles[i ^ swaps];
        const int32_t values[NUMBER_FIELDS] = {
            numbers[i ^ swaps] < 0 ? bcf_gt_missing : bcf_gt_unphased(numbers[i ^ swaps]),
            allele->parsed ? (int32_t)LESSER(allele->parsed->length, INT32_MAX) : bcf_int32_missing,
            allele->parsed ? (int32_t)allele->reads : bcf_int32_missing};
        for (size_t field = 0; field < NUMBER_FIELDS; field++)
            vcf->numbers[field][PLOIDY * column + i] =
                i < genotype->ploidy ? values[field] : bcf_int32_vector_end;
    }
    bool has_memory = true;
    for (int field = 0; field < TEXT_FIELDS; field++) {
        vcf->cells[field][column] = vcf->texts.l;
        for (size_t i = 0; i < genotype->ploidy; i++)
            has_memory &= put_cell_part(&vcf->texts, field, &genotype->alleles[i ^ swaps]) &&
                          kputc(i + 1 < genotype->ploidy ? ',' : '\0', &vcf->texts) >= 0;
    }
    return has_memory;
}

static bool add_samples(struct vcf_printer *vcf, const struct measured_locus *locus)
{
    size_t column = 0;
    for (const struct genotype *each = locus->genotypes;
         each < locus->genotypes + locus->genotype_count; each++) {
        if (column < locus->samples->count &&
            strcmp(each->sample, locus->samples->items[column]) == 0) {
            if (!add_sample(vcf, locus, each, column++))
                return false;
        } else if (!vcf->has_warned) {
            warn_at(diagnostics_of(vcf), &(struct place){.file = each->sample},
                    "some reads have none of the header's read groups, so they are in no sample of "
                    "the VCF");
            vcf->has_warned = true;
        }
    }
    return true;
}

/* NULL if out of memory. It lasts until the next call. */
static const char **point_at(struct vcf_printer *vcf, const size_t *starts, size_t count)
{
    if (!ARRAY_RESERVE(&vcf->pointers, count))
        return NULL;
    for (size_t i = 0; i < count; i++)
        vcf->pointers.items[i] = vcf->texts.s + starts[i];
    return vcf->pointers.items;
}

/* Only such a record gets END. bcftools trims the alleles of others as it merges, and would leave
 * their END wrong. */
static bool has_symbol(const struct vcf_printer *vcf)
{
    for (size_t i = 0; i < vcf->alleles.count; i++)
        if (strcmp(vcf->texts.s + vcf->alleles.items[i], SYMBOLIC) == 0)
            return true;
    return false;
}

static bool put_id(kstring_t *text, const struct record *record, const struct known_locus *locus)
{
    char *place = locus->id ? NULL : region_text(record->name, locus->place);
    const char *id = locus->id ? locus->id : place;
    bool has_memory = id != NULL;
    for (; has_memory && *id; id++)
        has_memory =
            (is_plain_in_attribute((uint8_t)*id) ? kputc(*id, text)
                                                 : ksprintf(text, "%%%02X", (uint8_t)*id)) >= 0;
    free(place);
    return has_memory;
}

static bool fill_record(struct vcf_printer *vcf, const struct record *record,
                        const struct measured_locus *locus)
{
    const bcf_hdr_t *header = vcf->header;
    bcf1_t *line = vcf->record;
    const struct interval place = locus->known->place;
    const size_t before = place.start > 0;
    const int samples = (int)locus->samples->count;
    bcf_clear(line);
    vcf->texts.l = vcf->alleles.count = 0;
    line->rid = bcf_hdr_name2id(header, locus->sequence);
    line->pos = (hts_pos_t)(place.start - before);
    const int32_t end = (int32_t)(place.start - before + strlen(locus->bases));
    int passes = bcf_hdr_id2int(header, BCF_DT_ID, "PASS");
    const char **texts;
    if (!put_allele(&vcf->texts, locus, locus->bases + before, interval_length(place)) ||
        number_allele(vcf, 0) < 0 || !add_samples(vcf, locus) ||
        !(texts = point_at(vcf, vcf->alleles.items, vcf->alleles.count)) ||
        bcf_update_alleles(header, line, texts, (int)vcf->alleles.count) < 0 ||
        !put_id(ks_clear(&vcf->line), record, locus->known) ||
        bcf_update_id(header, line, vcf->line.s) < 0 ||
        bcf_update_filter(header, line, &passes, 1) < 0 ||
        bcf_update_info_string(header, line, "TRID", vcf->line.s) < 0 ||
        (has_symbol(vcf) && bcf_update_info_int32(header, line, "END", &end, 1) < 0) ||
        (*locus->motifs && bcf_update_info_string(header, line, "MOTIFS", locus->motifs) < 0))
        return false;
    static const struct {
        const char *name;
        bool is_text;
        int index;
    } order[] = {{"GT", false, GENOTYPES}, {"AL", false, LENGTHS}, {"ALLR", true, RANGES},
                 {"SD", false, DEPTHS},    {"MC", true, COPIES},   {"SPAN", true, SPANS}};
    for (size_t i = 0; i < COUNT_OF(order); i++)
        if (order[i].is_text
                ? !(texts = point_at(vcf, vcf->cells[order[i].index], (size_t)samples)) ||
                      bcf_update_format_string(header, line, order[i].name, texts, samples) < 0
                : bcf_update_format_int32(header, line, order[i].name, vcf->numbers[order[i].index],
                                          PLOIDY * samples) < 0)
            return false;
    return true;
}

static void print_locus(struct consumer *consumer, const struct record *record,
                        const struct measured_locus *locus)
{
    struct vcf_printer *vcf = (struct vcf_printer *)consumer;
    errno = 0;
    if (locus->known->place.end >= INT32_MAX)
        fail_at(diagnostics_of(vcf), NULL,
                "VCF cannot hold a position past 2,147,483,646, as in '%s'; use -O alleles",
                shortened(record->name).text);
    else
        write_line(vcf, fill_record(vcf, record, locus) &&
                            vcf_format(vcf->header, vcf->record, ks_clear(&vcf->line)) == 0);
}

static void release(struct consumer *consumer)
{
    struct vcf_printer *vcf = (struct vcf_printer *)consumer;
    if (vcf->header)
        bcf_hdr_destroy(vcf->header);
    if (vcf->record)
        bcf_destroy(vcf->record);
    ks_free(&vcf->texts);
    ks_free(&vcf->line);
    free(vcf->alleles.items);
    free(vcf->pointers.items);
    for (size_t i = 0; i < NUMBER_FIELDS; i++)
        free(vcf->numbers[i]);
    for (size_t i = 0; i < TEXT_FIELDS; i++)
        free(vcf->cells[i]);
}

const struct format vcf_file_format = {
    .name = "vcf",
    .size = sizeof(struct vcf_printer),
    .consumer = {.begin_loci = write_header, .locus = print_locus, .release = release},
    .is_of_measure = true,
    .needs_genotypes = true,
};
