/* For each locus and sample that is shown: a bar for each read, and beside those a histogram. */
#include <math.h>
#include <stdio.h>

#include "program/report/chart.h"
#include "program/report/markup.h"
#include "program/report/read_bars.h"
#include "program/report/sections.h"

/* Pixels. */
#define BARS_WIDTH 620
#define BARS_HEIGHT 420
#define THICKEST_BAR 9
#define THINNEST_BAR 2
#define GROUP_ROOM 22

#define HISTOGRAM_BARS 30
/* In all the bars of a locus. With the table, so many keep the page under 5 MB. */
#define MOST_STRETCHES 2000

/* The bars of one sample. */
struct panel {
    const struct shown_locus *locus;
    const struct measured_read *bars;
    size_t count;
    struct axis lengths;
};

static bool starts_group(const struct panel *panel, size_t bar)
{
    return !bar || compare_groups_of(&panel->bars[bar - 1], &panel->bars[bar]) != 0;
}

static void draw_group_title(const struct chart *chart, const struct measured_read *read, double y)
{
    write_format(chart->writer, "<text class=\"name\" x=\"%.0f\" y=\"%.1f\">", chart->left + 4, y);
    write_name(chart->writer, read->sample);
    if (strcmp(read->haplotype, ".") != 0) {
        write_text(chart->writer, ", haplotype ");
        write_name(chart->writer, read->haplotype);
    }
    write_text(chart->writer, "</text>\n");
}

static void draw_bars(struct writer *writer, const struct panel *panel, struct legend *legend)
{
    const double pitch =
        fmax(THINNEST_BAR, fmin(THICKEST_BAR, floor(BARS_HEIGHT / (double)panel->count)));
    struct chart chart = {writer, panel->lengths, .left = 2 * ARROW,
                          .width = BARS_WIDTH - 2 * ARROW - RIGHT_ROOM, .height = ARROW};
    for (size_t i = 0; i < panel->count; i++)
        chart.height += pitch + starts_group(panel, i) * GROUP_ROOM;
    begin_svg(writer, BARS_WIDTH, chart.height + AXIS_ROOM, "The repeat in each read, by motif");
    double top = 0;
    for (size_t i = 0; i < panel->count; i++) {
        if (starts_group(panel, i))
            draw_group_title(&chart, &panel->bars[i], (top += GROUP_ROOM) - 6);
        draw_read(&chart, legend, &panel->bars[i],
                  (struct bar){top, 0.8 * pitch, MOST_STRETCHES / panel->locus->bar_count});
        top += pitch;
    }
    write_format(writer, "<path class=\"reference\" d=\"M%.1f %dV%.1f\"/>\n",
                 chart_x(&chart, (double)panel->locus->length), GROUP_ROOM, chart.height);
    chart_x_axis(&chart);
    end_svg(writer);
}

static void draw_histogram(struct writer *writer, const struct panel *panel)
{
    struct axis lengths = panel->lengths;
    const double width = ceil(lengths.high / HISTOGRAM_BARS);
    double counts[HISTOGRAM_BARS] = {0}, most = 1;
    for (const struct measured_read *read = panel->bars; read < panel->bars + panel->count; read++)
        if (is_whole(read))
            most = fmax(most, ++counts[(size_t)((double)read->parsed->length / width)]);
    lengths.high = ceil(lengths.high / width) * width;
    const struct chart chart = chart_begin(writer, PAGE_WIDTH - BARS_WIDTH, lengths,
                                           (struct axis){"Whole reads", 0, most, .least_step = 1});
    for (size_t bin = 0; bin < HISTOGRAM_BARS; bin++)
        chart_box(&chart,
                  (struct box){(double)bin * width, (double)(bin + 1) * width, 0, counts[bin]},
                  NULL, counted((uint64_t)counts[bin], "read").text);
    end_svg(writer);
}

static void draw_locus(struct writer *writer, const struct shown_locus *locus)
{
    write_text(writer, "<section class=\"locus\">\n<h2>");
    write_name(writer, locus->id);
    write_text(writer, " <code class=\"place\">");
    write_name(writer, locus->place);
    write_format(writer, "</code></h2>\n<p>%s", counted(locus->read_count, "read").text);
    if (locus->read_count > locus->bar_count)
        write_format(writer, ", of which %zu are drawn, evenly picked", locus->bar_count);
    if (locus->has_more_samples)
        write_format(writer, ", in the %d samples that differ most from the reference",
                     MOST_SAMPLES);
    write_format(writer, ". The reference has %s.</p>\n", counted(locus->length, "base").text);

    struct legend legend = {.count = 0};
    for (size_t i = 0; locus->bar_count && i < locus->bars->parsed->allele.known_count; i++)
        colour_of(&legend, locus->bars->parsed->allele.motifs[i].text);
    uint64_t longest = locus->length;
    for (size_t i = 0; i < locus->bar_count; i++)
        longest = GREATER(longest, locus->bars[i].parsed->length);
    const struct axis lengths = {"Length (bases)", 0, 1.02 * (double)longest + 1, .least_step = 1};
    for (size_t start = 0, end = 0; start < locus->bar_count; start = end) {
        while (end < locus->bar_count &&
               strcmp(locus->bars[end].sample, locus->bars[start].sample) == 0)
            end++;
        const struct panel panel = {locus, locus->bars + start, end - start, lengths};
        write_text(writer, "<div class=\"beside\">\n");
        draw_bars(writer, &panel, &legend);
        draw_histogram(writer, &panel);
        write_text(writer, "</div>\n");
    }
    write_motif_legend(writer, &legend);
    write_text(writer, "</section>\n");
}

void write_alleles(const struct page *page)
{
    const struct alleles *alleles = page->alleles;
    write_allele_table(page->writer, &alleles->table);
    if (alleles->shown_count)
        write_text(
            page->writer,
            "<h2>Reads</h2>\n<p>Each bar is one read, from one flank of the repeat to the other. "
            "An "
            "arrow marks a side on which the read shows no flank, so the repeat is at least that "
            "long. The dashed line is the reference's length.</p>\n");
    if (alleles->loci_with_reads > alleles->shown_count)
        write_format(page->writer,
                     "<p>Of %s loci with reads, these %zu differ most from the reference. "
                     "The others are not drawn; pick them with <code>-r</code>.</p>\n",
                     with_commas(alleles->loci_with_reads).text, alleles->shown_count);
    for (size_t i = 0; i < alleles->shown_count; i++)
        draw_locus(page->writer, &alleles->shown[i]);
}
