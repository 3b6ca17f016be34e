/* The tables of single results. */
#include <inttypes.h>

#include "library/common/kinds.h"
#include "program/report/markup.h"
#include "program/report/sections.h"

#define LOCI_LISTED 10

static bool has_motif(const abelrun_run *run)
{
    return run->kind == ABELRUN_KIND_TANDEM || is_reversal(run);
}

static void write_row(struct writer *writer, const struct named_run *named)
{
    const abelrun_run *run = &named->run;
    write_text(writer, "<tr><td><code class=\"place\">");
    write_html(writer, named->record.text);
    write_format(writer, ":%" PRIu64 "-%" PRIu64 "</code></td><td class=\"text\"><code>",
                 run->start + 1, run->end);
    write_name(writer, named->name.text);
    write_format(writer, "</code>%s%s</td>", is_reversal(run) ? " " : "",
                 is_reversal(run) ? kind_name(run->kind) : "");
    write_sample(writer, named->sample.letters,
                 has_motif(run) ? run->period : named->length - run->head, run->period,
                 run->kind ? 42 : 24);
    write_format(writer, "<td>%s</td><td>%s</td><td>%s</td>", with_commas(run->period).text,
                 with_commas(run->copies).text, with_commas(named->length).text);
    if (has_motif(run))
        write_format(writer, "<td>%s%%</td></tr>\n", tenths_text(run->identity_tenths).text);
    else
        write_format(writer, "<td>%s.%d</td></tr>\n", with_commas(run->score_tenths / 10).text,
                     (int)(run->score_tenths % 10));
}

static void write_ranking(const struct page *page, const struct ranking *ranking, size_t most)
{
    if (ranking->count == 0) {
        write_text(page->writer, "<p>There are none.</p>\n");
        return;
    }
    const abelrun_run *first = &ranking->items[0].run;
    write_format(page->writer,
                 "<table>\n<caption>Places start at 1. Click one to select it, then paste it into "
                 "a genome browser or "
                 "<code>abelrun show%s</code>.</caption>\n<thead><tr><th>Place</th><th "
                 "class=\"text\">%s</th><th class=\"text\">%s</th>"
                 "<th>Period</th><th>Copies</th><th>Length</th><th title=\"%s</th></tr></thead>\n",
                 is_reversal(first) ? " --reversals"
                 : first->kind      ? " --loci"
                                    : "",
                 has_motif(first) ? "Name" : "Vector", has_motif(first) ? "Motif" : "First blocks",
                 has_motif(first) ? "How well the copies match the motif\">Identity"
                                  : "How unlikely it is by chance\">Bits");
    for (size_t i = 0; i < LESSER(ranking->count, most); i++)
        write_row(page->writer, &ranking->items[i]);
    write_text(page->writer, "</table>\n");
}

void write_best_runs(const struct page *page)
{
    write_ranking(page, &page->survey->best, RANKED);
}

void write_largest_arrays(const struct page *page)
{
    write_ranking(page, &page->survey->largest, LOCI_LISTED);
}

void write_best_shuffled(const struct page *page)
{
    write_ranking(page, &page->survey->best, LOCI_LISTED);
}
