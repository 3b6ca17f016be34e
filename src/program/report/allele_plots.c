/* For each locus that is shown: a bar for each read, and beside those a histogram. */
#include <math.h>
#include <stdio.h>

#include "program/report/chart.h"
#include "program/report/markup.h"
#include "program/report/sections.h"

/* Pixels. */
#define BARS_WIDTH 620
#define BARS_HEIGHT 420
#define THICKEST_BAR 9
#define THINNEST_BAR 2
#define GROUP_ROOM 22
#define ARROW 7

#define HISTOGRAM_BARS 30
#define UNIQUE_COLOUR "200,206,214"

/* The motifs of a locus, in the order of their colours. Any more share the last. */
struct legend {
    const char *motifs[COLOURS];
    size_t count;
};

static size_t colour_of(struct legend *legend, const char *motif)
{
    size_t index = 0;
    while (index < legend->count && strcmp(legend->motifs[index], motif) != 0)
        index++;
    if (index == legend->count && index < COLOURS)
        legend->motifs[legend->count++] = index + 1 < COLOURS ? motif : "others";
    return LESSER(index, COLOURS - 1);
}

static void draw_stretch(const struct chart *chart, double top, double height,
                         struct interval letters, const char *colour)
{
    const double left = chart_x(chart, (double)letters.start);
    write_format(chart->writer,
                 "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"rgb(%s)\"/>",
                 left, top, fmax(chart_x(chart, (double)letters.end) - left, 1), height, colour);
}

static void draw_read(const struct chart *chart, struct legend *legend,
                      const struct measured_read *read, double top, double height)
{
    struct writer *writer = chart->writer;
    const struct allele *allele = &read->parsed->allele;
    write_format(writer, "<g class=\"%s\"><title>", is_whole(read) ? "read" : "read bound");
    write_name(writer, read->name);
    write_format(writer, ": %s%s", is_whole(read) ? "" : "at least ",
                 counted(read->parsed->length, "base").text);
    for (size_t i = 0; i < allele->motif_count; i++)
        write_format(writer, ", %s &times; %s", shortened(allele->motifs[i].text).text,
                     with_commas(allele->motifs[i].copies).text);
    write_text(writer, "</title>");
    draw_stretch(chart, top, height, (struct interval){0, read->parsed->length},
                 read->parsed->length ? UNIQUE_COLOUR : "0,0,0");
    /* Parts of one motif with less than a pixel between them are drawn as one. */
    const double pixel = chart->x.high / chart->width;
    const struct allele_part *end = allele->parts + allele->part_count;
    for (const struct allele_part *first = allele->parts, *last = first; first < end;
         first = ++last) {
        while (last + 1 < end && last[1].motif == first->motif && last[1].start - last->end < pixel)
            last++;
        draw_stretch(chart, top, height, (struct interval){first->start, last->end},
                     palette[colour_of(legend, allele->motifs[first->motif].text)]);
    }
    const char *arrow = "<path class=\"arrow\" d=\"M%.1f %.1fv%.1fl%d %.1fz\"/>";
    if (!read->has_left)
        write_format(writer, arrow, chart->left - 1, top, height, -ARROW, -height / 2);
    if (!read->has_right)
        write_format(writer, arrow, chart_x(chart, (double)read->parsed->length) + 1, top, height,
                     ARROW, -height / 2);
    write_text(writer, "</g>\n");
}

static bool starts_group(const struct shown_locus *locus, size_t bar)
{
    return !bar || compare_groups_of(&locus->bars[bar - 1], &locus->bars[bar]) != 0;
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

static void draw_bars(struct writer *writer, const struct shown_locus *locus, struct axis lengths,
                      struct legend *legend)
{
    const double pitch =
        fmax(THINNEST_BAR, fmin(THICKEST_BAR, floor(BARS_HEIGHT / (double)locus->bar_count)));
    struct chart chart = {writer, lengths, .left = 2 * ARROW,
                          .width = BARS_WIDTH - 2 * ARROW - RIGHT_ROOM, .height = ARROW};
    for (size_t i = 0; i < locus->bar_count; i++)
        chart.height += pitch + starts_group(locus, i) * GROUP_ROOM;
    begin_svg(writer, BARS_WIDTH, chart.height + AXIS_ROOM, "The repeat in each read, by motif");
    double top = 0;
    for (size_t i = 0; i < locus->bar_count; i++) {
        if (starts_group(locus, i))
            draw_group_title(&chart, &locus->bars[i], (top += GROUP_ROOM) - 6);
        draw_read(&chart, legend, &locus->bars[i], top, 0.8 * pitch);
        top += pitch;
    }
    write_format(writer, "<path class=\"reference\" d=\"M%.1f %dV%.1f\"/>\n",
                 chart_x(&chart, (double)locus->length), GROUP_ROOM, chart.height);
    chart_x_axis(&chart);
    end_svg(writer);
}

static void draw_histogram(struct writer *writer, const struct shown_locus *locus,
                           struct axis lengths)
{
    const double width = ceil(lengths.high / HISTOGRAM_BARS);
    double counts[HISTOGRAM_BARS] = {0}, most = 1;
    for (size_t i = 0; i < locus->bar_count; i++)
        if (is_whole(&locus->bars[i]))
            most = fmax(most, ++counts[(size_t)((double)locus->bars[i].parsed->length / width)]);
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
    write_format(writer, ". The reference has %s.</p>\n<div class=\"beside\">\n",
                 counted(locus->length, "base").text);

    struct legend legend = {.count = 0};
    const struct allele *first = &locus->bars->parsed->allele;
    for (size_t i = 0; i < first->known_count; i++)
        colour_of(&legend, first->motifs[i].text);
    uint64_t longest = locus->length;
    for (size_t i = 0; i < locus->bar_count; i++)
        longest = GREATER(longest, locus->bars[i].parsed->length);
    const struct axis lengths = {"Length (bases)", 0, 1.02 * (double)longest + 1, .least_step = 1};
    draw_bars(writer, locus, lengths, &legend);
    draw_histogram(writer, locus, lengths);

    write_text(writer, "</div>\n<p class=\"legend\">");
    for (size_t i = 0; i < legend.count; i++) {
        char motif[SAMPLE_LETTERS];
        escape(motif, sizeof motif, legend.motifs[i], strlen(legend.motifs[i]));
        write_swatch(writer, palette[i], motif);
    }
    write_swatch(writer, UNIQUE_COLOUR, "no motif");
    write_text(writer, "</p>\n</section>\n");
}

void write_alleles(const struct page *page)
{
    const struct alleles *alleles = page->alleles;
    if (!alleles->shown_count)
        write_text(page->writer, "<p>No read reaches a locus of the catalogue.</p>\n");
    if (alleles->loci_with_reads > alleles->shown_count)
        write_format(page->writer,
                     "<p>Of %s loci with reads, these %zu differ most from the reference, in two "
                     "reads or more.</p>\n",
                     with_commas(alleles->loci_with_reads).text, alleles->shown_count);
    for (size_t i = 0; i < alleles->shown_count; i++)
        draw_locus(page->writer, &alleles->shown[i]);
}
