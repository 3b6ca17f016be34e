#include "program/report/allele_table.h"

#include <inttypes.h>
#include <stdio.h>

#include "program/report/markup.h"

/* With the figures, so many keep the page under 5 MB. */
#define MOST_ROWS 2000
#define MOST_UNREACHED 500
/* Letters. A longer motif is named by its length. */
#define LONGEST_NAMED_MOTIF 12

struct brief_text {
    char text[96];
};

struct table_row {
    uint64_t number, difference;
    struct brief_text id, place, sample, alleles[2], reads;
};

static struct brief_text brief(const char *text)
{
    struct brief_text escaped;
    escape(escaped.text, sizeof escaped.text, text, strlen(text));
    return escaped;
}

uint64_t genotype_difference(const struct measured_locus *locus, const struct genotype *genotype)
{
    int64_t most = 0;
    for (const struct called_allele *each = genotype->alleles; each < genotype->alleles + 2;
         each++) {
        const int64_t change = each->parsed ? length_change(locus, each->parsed) : 0;
        most = GREATER(most, each->is_partial ? change : llabs(change));
    }
    return (uint64_t)most;
}

/* Such as "21 CAG + 9 CCG". One with no copy is given in bases. */
static struct brief_text in_copies(const struct called_allele *called)
{
    if (!called->parsed)
        return brief("unknown");
    char text[2 * sizeof(struct brief_text)];
    const int start = sprintf(text, "%s", called->is_partial ? "at least " : "");
    int length = start;
    const struct allele *allele = &called->parsed->allele;
    for (size_t i = 0; i < allele->motif_count && length < (int)sizeof(struct brief_text); i++) {
        const struct allele_motif motif = allele->motifs[i];
        if (!motif.copies)
            continue;
        length += sprintf(text + length, "%s%.26s ", length > start ? " + " : "",
                          with_commas(motif.copies).text);
        length += strlen(motif.text) > LONGEST_NAMED_MOTIF
                      ? sprintf(text + length, "of a %zu-mer", strlen(motif.text))
                      : sprintf(text + length, "%.12s", motif.text);
    }
    if (length == start)
        (void)sprintf(text + length, "%.40s", counted(called->parsed->length, "base").text);
    return brief(text);
}

static void spell_alleles(struct table_row *row, const struct genotype *genotype)
{
    const struct called_allele *alleles = genotype->alleles;
    for (size_t i = 0; genotype->is_called && i < genotype->ploidy; i++)
        row->alleles[i] = in_copies(&alleles[i]);
    if (!genotype->is_called)
        row->alleles[0] = brief("too few reads");
    const bool has_two = genotype->is_called && genotype->ploidy == 2;
    (void)snprintf(
        row->reads.text, sizeof row->reads.text, has_two ? "%" PRIu64 " + %" PRIu64 : "%" PRIu64,
        genotype->is_called ? alleles[0].reads : (uint64_t)genotype->reads, alleles[1].reads);
}

static int compare_numbers(const void *left, const void *right)
{
    return COMPARE(((const struct table_row *)left)->number,
                   ((const struct table_row *)right)->number);
}

static int compare_differences(const void *left, const void *right)
{
    const struct table_row *one = left, *other = right;
    return one->difference != other->difference ? COMPARE(other->difference, one->difference)
                                                : compare_numbers(one, other);
}

static void keep_most_different(struct allele_table *table)
{
    if (table->rows.count <= MOST_ROWS)
        return;
    qsort(table->rows.items, table->rows.count, sizeof *table->rows.items, compare_differences);
    table->rows.count = MOST_ROWS;
    table->least_difference = table->rows.items[MOST_ROWS - 1].difference + 1;
}

bool allele_table_add(struct allele_table *table, const struct record *record,
                      const struct measured_locus *locus)
{
    const struct known_locus *known = locus->known;
    char *place = region_text(record->name, known->place);
    bool has_memory = place != NULL;
    if (has_memory && !locus->read_count && table->unreached_count++ < MOST_UNREACHED)
        has_memory = ARRAY_PUSH(&table->unreached, brief(known->id ? known->id : place));
    for (size_t i = 0; has_memory && locus->read_count && i < locus->genotype_count; i++) {
        const struct genotype *genotype = &locus->genotypes[i];
        const uint64_t number = table->row_count++,
                       difference = genotype_difference(locus, genotype);
        if (difference < table->least_difference)
            continue;
        struct table_row row = {number, difference, brief(known->id ? known->id : ""), brief(place),
                                brief(genotype->sample)};
        spell_alleles(&row, genotype);
        has_memory = ARRAY_PUSH(&table->rows, row);
        if (table->rows.count == 2 * (size_t)MOST_ROWS)
            keep_most_different(table);
    }
    free(place);
    return has_memory;
}

void allele_table_finish(struct allele_table *table)
{
    keep_most_different(table);
    if (table->rows.count)
        qsort(table->rows.items, table->rows.count, sizeof *table->rows.items, compare_numbers);
}

static void write_row(struct writer *writer, const struct table_row *row)
{
    write_text(writer, "<tr><td>");
    write_html(writer, row->id.text);
    write_text(writer, " <code>");
    write_html(writer, row->place.text);
    write_text(writer, "</code>");
    const struct brief_text *cells[] = {&row->sample, &row->alleles[0], &row->alleles[1],
                                        &row->reads};
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        write_text(writer, "</td><td>");
        write_html(writer, cells[i]->text);
    }
    write_text(writer, "</td></tr>\n");
}

static void write_unreached(struct writer *writer, const struct allele_table *table)
{
    write_format(writer,
                 "<section id=\"unreached\">\n<h2>No read reaches %s</h2>\n<p class=\"scrolls\">",
                 counted_as(table->unreached_count, (struct noun){"locus", "loci"}).text);
    for (size_t i = 0; i < table->unreached.count; i++) {
        write_text(writer, i ? ", " : "");
        write_html(writer, table->unreached.items[i].text);
    }
    if (table->unreached_count > table->unreached.count)
        write_format(writer, ", and %s more that are left out",
                     with_commas(table->unreached_count - table->unreached.count).text);
    write_text(writer, "</p>\n</section>\n");
}

void write_allele_table(struct writer *writer, const struct allele_table *table)
{
    if (table->rows.count) {
        write_text(writer, "<section id=\"alleles\">\n<h2>Alleles, in copies</h2>\n");
        if (table->row_count > table->rows.count)
            write_format(
                writer,
                "<p>Of %s rows, these %s differ most from the reference. The others are left "
                "out; <code>-O alleles</code> has all.</p>\n",
                with_commas(table->row_count).text, with_commas(table->rows.count).text);
        write_text(
            writer,
            "<div class=\"scrolls\"><table>\n<thead><tr><th>Locus</th><th>Sample</th><th>Allele "
            "1</th><th>Allele 2</th><th>Reads</th></tr></thead>\n");
        for (size_t i = 0; i < table->rows.count; i++)
            write_row(writer, &table->rows.items[i]);
        write_text(writer, "</table></div>\n</section>\n");
    }
    if (table->unreached_count)
        write_unreached(writer, table);
}

void allele_table_release(struct allele_table *table)
{
    free(table->rows.items);
    free(table->unreached.items);
}
