/* The tables of vectors and of motifs. */
#include <inttypes.h>

#include "program/output/format.h"
#include "program/report/markup.h"
#include "program/report/sections.h"

#define LISTED 15

static void end_with_bar(struct writer *writer, const struct family *family,
                         const struct family *heaviest)
{
    write_format(
        writer, "<td class=\"share\"><i style=\"width:%.1f%%;background:rgb(%s)\"></i></td></tr>\n",
        100.0 * (double)family->weight / (double)heaviest->weight,
        period_classes[class_of_period(family->period)].colour);
}

static void write_caption(const struct page *page, const char *text, const char *unit)
{
    uint64_t missed = page->survey->families.most_missed;
    write_format(page->writer, "<caption>%s", text);
    if (missed)
        write_format(page->writer,
                     " There were too many to count exactly: a count may be low by up to %s.",
                     counted(missed, unit).text);
    write_text(page->writer, "</caption>\n");
}

void write_commonest_vectors(const struct page *page)
{
    struct writer *writer = page->writer;
    struct family families[LISTED];
    write_caption(page,
                  page->survey->is_dna ? "A vector and its complement (grey) are counted together."
                                       : "",
                  "run");
    for (size_t i = 0, count = frequent_list(&page->survey->families, families, LISTED); i < count;
         i++) {
        const struct family *family = &families[i];
        abelrun_vector complement = abelrun_vector_complement(&family->key.vector);
        write_format(writer, "<tr><td><code>%s</code>", vector_text(&family->key.vector).text);
        if (page->survey->is_dna && abelrun_vector_compare(&complement, &family->key.vector) != 0)
            write_format(writer, " <code class=\"other\">/ %s</code>",
                         vector_text(&complement).text);
        write_text(writer, "</td>");
        write_sample(writer, family->sample.letters, family->period, family->period, 20);
        write_format(writer, "<td>%" PRIu32 "</td><td>%s</td><td>%s</td><td>%s</td>",
                     family->period, with_commas(family->bases).text,
                     with_commas(family->results).text,
                     percentage(family->results, page->tally->runs).text);
        end_with_bar(writer, family, families);
    }
}

void write_families(const struct page *page)
{
    struct writer *writer = page->writer;
    struct family families[LISTED];
    write_caption(page,
                  "A family takes in a motif's rotations, on both strands of DNA. Motifs of over "
                  "12 letters are grouped "
                  "by length alone, and shown by that of the longest locus.",
                  "base");
    for (size_t i = 0, count = frequent_list(&page->survey->families, families, LISTED); i < count;
         i++) {
        const struct family *family = &families[i];
        write_format(writer, "<tr><td><code>%s</code></td>", family->key.name);
        write_sample(writer, family->sample.letters, family->period, family->period,
                     SAMPLE_LETTERS);
        write_format(writer, "<td>%s</td><td title=\"%s of all bases\">%s</td>",
                     with_commas(family->results).text,
                     percentage(family->bases, page->tally->bases).text,
                     with_commas(family->bases).text);
        end_with_bar(writer, family, families);
    }
}
