/* Axes and bars in inline SVG. Lengths are pixels; everything else is in the axes' own units. */
#ifndef ABELRUN_CHART_H
#define ABELRUN_CHART_H

#include "program/output/writer.h"

#define PAGE_WIDTH 960
/* Beside and below a plot, for its axes. */
#define LEFT_ROOM 72
#define RIGHT_ROOM 22
#define AXIS_ROOM 46

struct axis {
    const char *label;
    double low, high;
    bool is_logarithmic;
    double least_step; /* between ticks on a linear axis */
};

struct chart {
    struct writer *writer;
    struct axis x, y;
    double left, top, width, height; /* of the plot */
};

struct box {
    double left, right, bottom, top;
};

/* The least of 1, 2, 5, 10, 20, ... or their tenths, hundredths, ... that is at least `value`. */
double round_up_nicely(double value);

/* From 0 at its low end to 1 at its high end. */
double share_of_axis(const struct axis *axis, double value);

void begin_svg(struct writer *writer, double width, double height, const char *description);
void end_svg(struct writer *writer);

/* Begins an SVG of its own that holds one plot, with both axes drawn. */
struct chart chart_begin(struct writer *writer, double width, struct axis x, struct axis y);
double chart_x(const struct chart *chart, double value);
void chart_x_axis(const struct chart *chart);
void chart_y_label(const struct chart *chart, double middle);
/* `colour` is "R,G,B", or NULL for the page's own. Any box with a height is visible. `tip` may be
 * NULL. */
void chart_box(const struct chart *chart, struct box box, const char *colour, const char *tip);
/* An unseen strip of the plot's height, with a tooltip. */
void chart_tip(const struct chart *chart, double from, double to, const char *tip);

/* Many thin boxes as one path, which is several times smaller. */
void chart_begin_skyline(const struct chart *chart, const char *colour);
void chart_skyline_step(const struct chart *chart, struct box box);
void chart_end_skyline(const struct chart *chart);

#endif
