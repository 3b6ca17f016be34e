/* The tables of vectors and of runs. */
#include <inttypes.h>

#include "program/output/format.h"
#include "program/report/markup.h"
#include "program/report/sections.h"

#define COMMONEST 15

static void write_vector_row(const struct page *page, const struct vector_count *count,
                             uint64_t most_runs)
{
    abelrun_vector complement = abelrun_vector_complement(&count->vector);
    uint32_t period = (uint32_t)abelrun_vector_period(&count->vector);
    write_format(page->writer, "<tr><td><code>%s</code>", vector_text(&count->vector).text);
    if (page->survey->is_dna && abelrun_vector_compare(&complement, &count->vector) != 0)
        write_format(page->writer, " <code class=\"other\">/ %s</code>",
                     vector_text(&complement).text);
    write_format(
        page->writer,
        "</td><td>%" PRIu32 "</td><td>%s</td><td>%s</td><td>%s</td>"
        "<td class=\"share\"><i style=\"width:%.1f%%;background:rgb(%s)\"></i></td></tr>\n",
        period, with_commas(count->bases).text, with_commas(count->runs).text,
        percentage(count->runs, page->tally->runs).text,
        100.0 * (double)count->runs / (double)most_runs,
        period_classes[class_of_period(period)].colour);
}

void write_commonest_vectors(const struct page *page)
{
    const struct frequent *vectors = &page->survey->vectors;
    write_format(page->writer, "<caption>%s",
                 page->survey->is_dna ? "A vector and its complement (grey) are counted together. "
                                      : "");
    if (vectors->most_missed)
        write_format(
            page->writer,
            "There were too many vectors to count exactly: a count may be low by up to %s.",
            counted(vectors->most_missed, "run").text);
    write_text(page->writer, "</caption>\n");
    struct vector_count counts[COMMONEST];
    for (size_t i = 0, listed = frequent_list(vectors, counts, COMMONEST); i < listed; i++)
        write_vector_row(page, &counts[i], counts[0].runs);
}

void write_best_runs(const struct page *page)
{
    for (size_t i = 0; i < page->survey->best_count; i++) {
        const abelrun_run *run = &page->survey->best[i].run;
        write_text(page->writer, "<tr><td><code class=\"place\">");
        write_html(page->writer, page->survey->best[i].name.text);
        write_format(page->writer,
                     ":%" PRIu64 "-%" PRIu64
                     "</code></td><td class=\"text\"><code>%s</code></td><td>%" PRIu32
                     "</td><td>%s</td><td>%s</td><td>%s.%d</td></tr>\n",
                     run->start + 1, run->end, vector_text(&run->vector).text, run->period,
                     with_commas(run->copies).text, with_commas(run->end - run->start).text,
                     with_commas(run->score_tenths / 10).text, (int)(run->score_tenths % 10));
    }
}
