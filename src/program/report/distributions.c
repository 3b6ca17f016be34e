/* The charts by period, length and score. Counts span many decades, so their axes are logarithmic.
 */
#include <math.h>

#include "program/output/format.h"
#include "program/report/chart.h"
#include "program/report/sections.h"

#define HALF_WIDTH (PAGE_WIDTH / 2.0 - 10)
#define PERIOD_BARS 200

static struct axis count_axis(const char *label, const uint64_t *counts, size_t size)
{
    double most = 5;
    for (size_t i = 0; i < size; i++)
        most = fmax(most, (double)counts[i]);
    return (struct axis){label, 0.6, 1.3 * most, .is_logarithmic = true};
}

struct period_bars {
    uint32_t first, width; /* the periods in a bar */
    size_t count;
    uint64_t runs[PERIOD_BARS], bases[PERIOD_BARS];
};

static void draw_period_chart(struct writer *writer, const struct period_bars *bars,
                              const uint64_t *counts, const char *label)
{
    double start = bars->first - 0.5, end = start + (double)bars->count * bars->width;
    double margin = bars->count < 10 ? 2 : 0; /* so that a few bars do not fill the plot */
    write_text(writer, "<figure>\n");
    struct chart chart = chart_begin(
        writer, HALF_WIDTH,
        (struct axis){"Period (bases)", fmax(start - margin, 0.5), end + margin, .least_step = 1},
        count_axis(label, counts, bars->count));
    for (uint32_t bar = 0; bar < bars->count; bar++)
        chart_bar(&chart, start + bar * bars->width, start + (bar + 1) * bars->width,
                  (double)counts[bar],
                  period_classes[class_of_period(bars->first + bar * bars->width)].colour);
    end_svg(writer);
    write_text(writer, "</figure>\n");
}

void write_period_charts(const struct page *page)
{
    const struct subtotal *periods = page->tally->periods.items;
    size_t count = page->tally->periods.count;
    uint32_t first = periods[0].period, last = periods[count - 1].period;
    struct period_bars bars = {.first = first, .width = (last - first) / PERIOD_BARS + 1};
    bars.count = (last - first) / bars.width + 1;
    for (size_t i = 0; i < count; i++) {
        bars.runs[(periods[i].period - first) / bars.width] += periods[i].runs;
        bars.bases[(periods[i].period - first) / bars.width] += periods[i].covered_bases;
    }
    draw_period_chart(page->writer, &bars, bars.runs, "Runs (log scale)");
    draw_period_chart(page->writer, &bars, bars.bases, "Bases in runs (log scale)");

    write_text(page->writer, "<p class=\"legend\">Period, coloured as in the BED file:");
    for (size_t i = class_of_period(first); i <= class_of_period(last); i++)
        write_format(page->writer, " <span><i style=\"background:rgb(%s)\"></i>%s</span>",
                     period_classes[i].colour, period_classes[i].label);
    if (bars.width > 1)
        write_format(page->writer, " Each bar sums %u periods.", (unsigned)bars.width);
    write_text(page->writer, "</p>\n");
}

static double bin_start(size_t bin)
{
    return pow(10, (double)bin / BINS_PER_DECADE);
}

static void draw_histogram(struct writer *writer, const struct histogram *histogram,
                           const char *label)
{
    struct axis values = {label, histogram->least / 1.3,
                          fmax(histogram->most * 1.5, histogram->least * 5),
                          .is_logarithmic = true};
    write_text(writer, "<figure>\n");
    struct chart chart =
        chart_begin(writer, HALF_WIDTH, values,
                    count_axis("Runs (log scale)", histogram->counts, COUNT_OF(histogram->counts)));
    for (size_t bin = 0; bin < COUNT_OF(histogram->counts); bin++)
        chart_bar(&chart, fmax(bin_start(bin), histogram->least), bin_start(bin + 1),
                  (double)histogram->counts[bin], NULL);
    end_svg(writer);
    write_text(writer, "</figure>\n");
}

void write_histograms(const struct page *page)
{
    draw_histogram(page->writer, &page->survey->lengths, "Length (bases, log scale)");
    draw_histogram(page->writer, &page->survey->scores, "Score (bits, log scale)");
}
