/* The charts by period, length, score and identity. Counts span many decades, so their axes are
 * logarithmic.
 */
#include <math.h>
#include <stdio.h>

#include "program/output/format.h"
#include "program/report/gaps.h"
#include "program/report/markup.h"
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

/* A bar is one period, so that its colour is true. Of periods that would share a place, it is the
 * one with the highest count. */
struct period_bars {
    struct axis axis;
    bool is_crowded;
    uint32_t periods[PERIOD_BARS];
    uint64_t counts[PERIOD_BARS];
};

static struct period_bars period_bars_of(const struct tally *tally, bool of_bases)
{
    const struct subtotal *periods = tally->periods.items;
    const double first = periods[0].period, last = periods[tally->periods.count - 1].period;
    const double margin =
        last - first < 9 ? 2.5 : 0.5; /* so that a few bars do not fill the plot */
    const bool is_wide = last - first >= PERIOD_BARS && last >= 10 * first;
    struct period_bars bars = {{is_wide ? "Period (bases, log scale)" : "Period (bases)",
                                fmax(first - margin, 0.5), last + margin, is_wide, 1}};
    for (const struct subtotal *each = periods; each < periods + tally->periods.count; each++) {
        const size_t bar = (size_t)(PERIOD_BARS * share_of_axis(&bars.axis, each->period));
        const uint64_t count = of_bases ? each->covered_bases : each->runs;
        bars.is_crowded |= bars.counts[bar] > 0;
        if (count > bars.counts[bar]) {
            bars.periods[bar] = each->period;
            bars.counts[bar] = count;
        }
    }
    return bars;
}

static void draw_period_chart(struct writer *writer, const struct period_bars *bars,
                              struct noun noun)
{
    char label[40], tip[96];
    (void)snprintf(label, sizeof label, "%s (log scale)", noun.title);
    write_text(writer, "<figure>\n");
    struct chart chart =
        chart_begin(writer, HALF_WIDTH, bars->axis, count_axis(label, bars->counts, PERIOD_BARS));
    for (size_t bar = 0; bar < PERIOD_BARS; bar++) {
        const uint32_t period = bars->periods[bar];
        (void)snprintf(tip, sizeof tip, "Period %u: %.40s", (unsigned)period,
                       counted_as(bars->counts[bar], noun).text);
        /* A bar fills its place, since a thinner one would lose its colour. */
        const struct axis *x = &bars->axis;
        const double place = x->is_logarithmic ? period * log(x->high / x->low) : x->high - x->low,
                     half = fmax(place / PERIOD_BARS, 1) / 2;
        chart_box(
            &chart,
            (struct box){period - half, period + half, chart.y.low, (double)bars->counts[bar]},
            period_classes[class_of_period(period)].colour, tip);
    }
    end_svg(writer);
    write_text(writer, "</figure>\n");
}

void write_period_charts(const struct page *page)
{
    const struct period_bars runs = period_bars_of(page->tally, false),
                             bases = period_bars_of(page->tally, true);
    draw_period_chart(page->writer, &runs, page->noun);
    draw_period_chart(page->writer, &bases, (struct noun){"base", "bases", "Bases covered"});
    if (runs.is_crowded)
        write_text(page->writer,
                   "<p class=\"legend\">Each bar is one period. Where they crowd, the "
                   "tallest is drawn.</p>\n");
}

void write_legend(const struct page *page)
{
    const struct subtotal *periods = page->tally->periods.items;
    write_text(page->writer, "<p class=\"legend\">Colour shows period throughout:");
    for (size_t i = class_of_period(periods[0].period);
         i <= class_of_period(periods[page->tally->periods.count - 1].period); i++)
        write_swatch(page->writer, period_classes[i].colour, period_classes[i].label);
    write_gap_swatch(page->writer, &page->survey->landscape);
    write_text(page->writer, "</p>\n");
}

static double bin_start(size_t bin)
{
    return pow(10, (double)bin / BINS_PER_DECADE);
}

static struct axis value_axis(const char *label, const struct histogram *histogram)
{
    return (struct axis){label, histogram->least / 1.3,
                         fmax(histogram->most * 1.5, histogram->least * 5), .is_logarithmic = true};
}

static void draw_histogram(struct writer *writer, const struct histogram *histogram,
                           const char *label)
{
    write_text(writer, "<figure>\n");
    struct chart chart =
        chart_begin(writer, HALF_WIDTH, value_axis(label, histogram),
                    count_axis("Runs (log scale)", histogram->counts, COUNT_OF(histogram->counts)));
    for (size_t bin = 0; bin < COUNT_OF(histogram->counts); bin++) {
        char tip[96];
        (void)snprintf(tip, sizeof tip, "%.3g to %.3g: %.40s", bin_start(bin), bin_start(bin + 1),
                       counted(histogram->counts[bin], "run").text);
        chart_box(&chart,
                  (struct box){fmax(bin_start(bin), histogram->least), bin_start(bin + 1),
                               chart.y.low, (double)histogram->counts[bin]},
                  NULL, tip);
    }
    end_svg(writer);
    write_text(writer, "</figure>\n");
}

void write_histograms(const struct page *page)
{
    draw_histogram(page->writer, &page->survey->lengths, "Length (bases, log scale)");
    draw_histogram(page->writer, &page->survey->scores, "Score (bits, log scale)");
}

static void draw_identity_cell(const struct chart *chart, const struct page *page, size_t bin,
                               size_t step, double most)
{
    uint64_t count = page->survey->by_identity[bin][step];
    double depth = log((double)count) / log(most), identity = (double)(step * IDENTITY_STEP);
    char colour[16], tip[160];
    (void)snprintf(colour, sizeof colour, "%.0f,%.0f,%.0f", 212 - 142 * depth, 216 - 138 * depth,
                   222 - 132 * depth);
    (void)snprintf(tip, sizeof tip, "%.30s to %.30s bases, identity %s%.0f%%: %.40s",
                   with_commas((uint64_t)ceil(bin_start(bin))).text,
                   with_commas((uint64_t)bin_start(bin + 1)).text, identity < 100 ? "from " : "",
                   identity, counted_as(count, page->noun).text);
    chart_box(chart,
              (struct box){bin_start(bin), bin_start(bin + 1), identity - 0.45 * IDENTITY_STEP,
                           identity + 0.45 * IDENTITY_STEP},
              colour, tip);
}

void write_identity_map(const struct page *page)
{
    const struct survey *survey = page->survey;
    double most = 2, lowest = 90;
    for (size_t bin = 0; bin < HISTOGRAM_BINS; bin++) {
        for (size_t step = 0; step < IDENTITY_BINS; step++) {
            most = fmax(most, (double)survey->by_identity[bin][step]);
            lowest = survey->by_identity[bin][step] ? fmin(lowest, (double)(step * IDENTITY_STEP))
                                                    : lowest;
        }
    }
    write_text(page->writer, "<figure>\n");
    struct chart chart = chart_begin(page->writer, PAGE_WIDTH,
                                     value_axis("Length (bases, log scale)", &survey->lengths),
                                     (struct axis){"Identity (%)", lowest - IDENTITY_STEP,
                                                   100 + IDENTITY_STEP / 2.0, .least_step = 1});
    for (size_t bin = 0; bin < HISTOGRAM_BINS; bin++)
        for (size_t step = 0; step < IDENTITY_BINS; step++)
            if (survey->by_identity[bin][step])
                draw_identity_cell(&chart, page, bin, step, most);
    end_svg(page->writer);
    write_format(page->writer,
                 "<figcaption>Darker cells hold more %s, on a log scale. The top row "
                 "is exact repeats.</figcaption>\n</figure>\n",
                 page->noun.many);
}
