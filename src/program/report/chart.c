#include "program/report/chart.h"

#include <math.h>
#include <stdio.h>

#include "program/support/text.h"

#define PLOT_HEIGHT 190
#define TOP_ROOM 10
#define MOST_TICKS 64

double round_up_nicely(double value)
{
    double decade = pow(10, floor(log10(value))), lead = value / decade - 1e-9;
    return decade * (lead <= 1 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10);
}

double share_of_axis(const struct axis *axis, double value)
{
    if (axis->is_logarithmic)
        return log(value / axis->low) / log(axis->high / axis->low);
    return (value - axis->low) / (axis->high - axis->low);
}

double chart_x(const struct chart *chart, double value)
{
    return chart->left + chart->width * share_of_axis(&chart->x, value);
}

static double height_of(const struct chart *chart, double value)
{
    return chart->height * share_of_axis(&chart->y, value);
}

struct ticks {
    double values[MOST_TICKS];
    size_t count;
    int decimals;
};

static struct ticks choose_ticks(const struct axis *axis, double wanted)
{
    struct ticks ticks = {.count = 0};
    double high = axis->high * (1 + 1e-12);
    if (axis->is_logarithmic) {
        bool is_fine = 3 * log10(axis->high / axis->low) <= wanted + 1;
        double value =
            is_fine ? round_up_nicely(fmax(axis->low, 1)) : pow(10, ceil(log10(axis->low)));
        while (value <= high && ticks.count < MOST_TICKS) {
            ticks.values[ticks.count++] = value;
            value = is_fine ? round_up_nicely(1.5 * value) : 10 * value;
        }
        return ticks;
    }
    double step = fmax(round_up_nicely((axis->high - axis->low) / wanted), axis->least_step);
    ticks.decimals = (int)fmax(0, -floor(log10(step) + 1e-9));
    double first = ceil(axis->low / step);
    for (; (first + (double)ticks.count) * step <= high && ticks.count < MOST_TICKS; ticks.count++)
        ticks.values[ticks.count] = (first + (double)ticks.count) * step;
    return ticks;
}

static struct short_text tick_text(const struct axis *axis, const struct ticks *ticks, size_t index)
{
    double value = ticks->values[index];
    struct short_text text = with_commas((uint64_t)(value + 0.5));
    if (ticks->decimals)
        (void)snprintf(text.text, sizeof text.text, "%.*f", ticks->decimals, value);
    else if (axis->is_logarithmic && value >= 1e6)
        (void)snprintf(text.text, sizeof text.text, "%gM", value / 1e6);
    else if (axis->is_logarithmic && value >= 1e4)
        (void)snprintf(text.text, sizeof text.text, "%gk", value / 1e3);
    return text;
}

void begin_svg(struct writer *writer, double width, double height, const char *description)
{
    write_format(writer, "<svg viewBox=\"0 0 %.0f %.0f\" role=\"img\" aria-label=\"%s\">\n", width,
                 height, description);
}

void end_svg(struct writer *writer)
{
    write_text(writer, "</svg>\n");
}

void chart_x_axis(const struct chart *chart)
{
    double bottom = chart->top + chart->height;
    write_format(chart->writer, "<path class=\"axis\" d=\"M%.1f %.1fh%.1f\"/>\n", chart->left,
                 bottom, chart->width);
    struct ticks ticks = choose_ticks(
        &chart->x, chart->width / (chart->x.low > 0 && !chart->x.is_logarithmic ? 70 : 55));
    for (size_t i = 0; i < ticks.count; i++) {
        double x = chart_x(chart, ticks.values[i]);
        write_format(chart->writer,
                     "<path class=\"axis\" d=\"M%.1f %.1fv4\"/><text class=\"middle\" x=\"%.1f\" "
                     "y=\"%.1f\">%s</text>\n",
                     x, bottom, x, bottom + 18, tick_text(&chart->x, &ticks, i).text);
    }
    write_format(chart->writer, "<text class=\"middle label\" x=\"%.1f\" y=\"%.1f\">%s</text>\n",
                 chart->left + chart->width / 2, bottom + 38, chart->x.label);
}

void chart_y_label(const struct chart *chart, double middle)
{
    write_format(
        chart->writer,
        "<text class=\"middle label\" transform=\"translate(13 %.1f) rotate(-90)\">%s</text>\n",
        middle, chart->y.label);
}

static void draw_y_axis(const struct chart *chart)
{
    struct ticks ticks = choose_ticks(&chart->y, chart->height / 32);
    for (size_t i = 0; i < ticks.count; i++) {
        double y = chart->top + chart->height - height_of(chart, ticks.values[i]);
        write_format(chart->writer,
                     "<path class=\"grid\" d=\"M%.1f %.1fh%.1f\"/><text class=\"end\" x=\"%.1f\" "
                     "y=\"%.1f\">%s</text>\n",
                     chart->left, y, chart->width, chart->left - 6, y + 4,
                     tick_text(&chart->y, &ticks, i).text);
    }
    chart_y_label(chart, chart->top + chart->height / 2);
}

struct chart chart_begin(struct writer *writer, double width, struct axis x, struct axis y)
{
    struct chart chart = {writer,     x, y, LEFT_ROOM, TOP_ROOM, width - LEFT_ROOM - RIGHT_ROOM,
                          PLOT_HEIGHT};
    char description[160];
    (void)snprintf(description, sizeof description, "%s against %s", y.label, x.label);
    begin_svg(writer, width, TOP_ROOM + PLOT_HEIGHT + AXIS_ROOM, description);
    draw_y_axis(&chart);
    chart_x_axis(&chart);
    return chart;
}

static void end_rectangle(const struct chart *chart, const char *tip)
{
    write_format(chart->writer, tip ? "><title>%s</title></rect>\n" : "/>\n", tip);
}

void chart_box(const struct chart *chart, struct box box, const char *colour, const char *tip)
{
    if (box.top <= box.bottom)
        return;
    double left = chart_x(chart, box.left), width = chart_x(chart, box.right) - left,
           gap = fmin(0.15 * width, 1);
    double floor = height_of(chart, box.bottom),
           height = fmax(height_of(chart, box.top) - floor, 1);
    write_format(chart->writer, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" ",
                 left + gap / 2, chart->top + chart->height - floor - height, fmax(width - gap, 1),
                 height);
    write_format(chart->writer, colour ? "fill=\"rgb(%s)\"" : "class=\"data\"", colour);
    end_rectangle(chart, tip);
}

void chart_tip(const struct chart *chart, double from, double to, const char *tip)
{
    write_format(
        chart->writer, "<rect class=\"hover\" x=\"%.1f\" y=\"%.0f\" width=\"%.1f\" height=\"%.0f\"",
        chart_x(chart, from), chart->top, chart_x(chart, to) - chart_x(chart, from), chart->height);
    end_rectangle(chart, tip);
}

void chart_begin_skyline(const struct chart *chart, const char *colour)
{
    write_format(chart->writer, "<path fill=\"rgb(%s)\" d=\"M%.1f %.1f", colour, chart->left,
                 chart->top + chart->height);
}

void chart_skyline_step(const struct chart *chart, struct box box)
{
    double floor = height_of(chart, box.bottom), height = height_of(chart, box.top) - floor;
    height = box.bottom == 0 && height > 0 ? fmax(height, 1) : height;
    const double left = chart_x(chart, box.left);
    if (height >= 0.1)
        write_format(chart->writer, "M%.1f %.1fv%.1fH%.1fv%.1fz", left,
                     chart->top + chart->height - floor, -height,
                     fmax(chart_x(chart, box.right), left + 1), height);
}

void chart_end_skyline(const struct chart *chart)
{
    write_text(chart->writer, "\"/>\n");
}
