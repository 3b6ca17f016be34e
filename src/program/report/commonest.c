/* The tables of vectors and of motifs. */
#include <inttypes.h>

#include "program/output/format.h"
#include "program/report/markup.h"
#include "program/report/sections.h"

#define LISTED 15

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
                 page->survey->is_dna ? "A vector and its complement (grey) are counted together."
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
        if (page->survey->is_dna && abelrun_vector_compare(&complement, &total->vector) != 0)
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

void write_families(const struct page *page)
{
    struct writer *writer = page->writer;
    write_text(
        writer,
        "<caption>A family takes in a motif's rotations, on both strands of DNA. Motifs of "
        "over 12 letters join one that they are significantly like, and are shown by that of "
        "the longest locus.</caption>\n");
    const struct family *family;
    for (size_t i = 0; i < LISTED && (family = families_at(page->families, i)); i++) {
        size_t period = strlen(family->motif);
        write_format(writer, "<tr><td><code>%s</code></td>", family->name);
        write_sample(writer, family->motif, period, period, SAMPLE_LETTERS);
        write_format(writer, "<td>%s</td><td title=\"%s of all bases\">%s</td>",
                     with_commas(family->loci).text,
                     percentage(family->bases, page->tally->bases).text,
                     with_commas(family->bases).text);
        end_with_bar(writer, family->bases, families_at(page->families, 0)->bases, period);
    }
}
