/* The tables of vectors and of motifs. */
#include <inttypes.h>

#include "program/output/format.h"
#include "program/report/markup.h"
#include "program/report/sections.h"

#define LISTED 15
#define PAIRS_LISTED 5

static void end_with_bar(struct writer *writer, uint64_t weight, uint64_t heaviest, size_t period)
{
    write_format(
        writer, "<td class=\"share\"><i style=\"width:%.1f%%;background:rgb(%s)\"></i></td></tr>\n",
        100.0 * (double)weight / (double)heaviest,
        period_classes[class_of_period((uint32_t)period)].colour);
}

void write_commonest_vectors(const struct page *page)
{
    struct writer *writer = page->writer;
    const struct frequent *frequent = &page->survey->vectors;
    write_format(writer, "<caption>%s",
                 page->survey->settings->alphabet.is_dna
                     ? "A vector and its complement (grey) are counted together."
                     : "");
    if (frequent->most_missed)
        write_format(writer,
                     " There were too many to count exactly: a count may be low by up to %s.",
                     counted(frequent->most_missed, "run").text);
    write_text(writer, "</caption>\n");
    struct vector_total totals[LISTED];
    for (size_t i = 0, count = frequent_list(frequent, totals, LISTED); i < count; i++) {
        const struct vector_total *total = &totals[i];
        abelrun_vector complement = abelrun_vector_complement(&total->vector);
        write_format(writer, "<tr><td><code>%s</code>", vector_text(&total->vector).text);
        if (page->survey->settings->alphabet.is_dna &&
            abelrun_vector_compare(&complement, &total->vector) != 0)
            write_format(writer, " <code class=\"other\">/ %s</code>",
                         vector_text(&complement).text);
        write_text(writer, "</td>");
        write_sample(writer, total->sample.letters, total->period, total->period, 20);
        write_format(writer, "<td>%" PRIu32 "</td><td>%s</td><td>%s</td><td>%s</td>", total->period,
                     with_commas(total->bases).text, with_commas(total->runs).text,
                     percentage(total->runs, page->tally->runs).text);
        end_with_bar(writer, total->runs, totals->runs, total->period);
    }
}

struct total {
    uint64_t loci, bases;
};

static struct total total_of(const abelrun_family *family, bool of_pairs)
{
    return of_pairs ? (struct total){family->pair_loci, family->pair_bases}
                    : (struct total){family->loci - family->pair_loci,
                                     family->bases - family->pair_bases};
}

static void write_family_table(const struct page *page, bool of_pairs, size_t most,
                               const char *caption)
{
    const abelrun_family *listed[LISTED];
    size_t count = 0;
    for (size_t i = 0; i < page->families.count; i++) {
        const uint64_t bases = total_of(page->families.items[i], of_pairs).bases;
        size_t rank = count;
        while (rank > 0 && bases > total_of(listed[rank - 1], of_pairs).bases)
            rank--;
        if (bases && rank < most)
            *(const abelrun_family **)array_insert_capped(listed, &count, most, rank,
                                                          sizeof(const abelrun_family *)) =
                page->families.items[i];
    }
    if (!count)
        return;
    struct writer *writer = page->writer;
    write_format(writer,
                 "<table id=\"%s\">\n<caption>%s</caption>\n<thead><tr><th>Family</th><th "
                 "class=\"text\">Consensus</th><th>%s</th><th>Bases</th><th></th></tr></thead>\n",
                 of_pairs ? "pairs" : "arrays", caption, of_pairs ? "Pairs" : "Loci");
    for (size_t i = 0; i < count; i++) {
        const abelrun_family *family = listed[i];
        const struct total total = total_of(family, of_pairs);
        write_format(writer, "<tr><td><code>%s</code></td>", family->name);
        write_sample(writer, family->consensus, family->period, family->period, SAMPLE_LETTERS);
        write_format(writer, "<td>%s</td><td title=\"%s of all bases\">%s</td>",
                     with_commas(total.loci).text, percentage(total.bases, page->tally->bases).text,
                     with_commas(total.bases).text);
        end_with_bar(writer, total.bases, total_of(listed[0], of_pairs).bases, family->period);
    }
    write_text(writer, "</table>\n");
}

void write_families(const struct page *page)
{
    write_family_table(
        page, false, LISTED,
        "Loci of three copies or more. A family takes in a motif's rotations, on "
        "both strands of DNA. Motifs of over 12 letters join one that they are like.");
    write_family_table(page, true, PAIRS_LISTED,
                       "Loci of two copies. Long ones are often two transposons side by side.");
}
