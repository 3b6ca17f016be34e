/* The figures of where runs lie. */
#include <math.h>
#include <stdio.h>

#include "program/report/chart.h"
#include "program/report/markup.h"
#include "program/report/sections.h"

#define TITLE_ROOM 24 /* above each track */
#define NAME_LETTERS 56
/* Records share an x axis while the longest is at most this many times as long. */
#define PANEL_RANGE 8
#define PILE_BINS 200

/* Tracks drawn to one scale. */
struct panel {
    const struct track *tracks[MOST_TRACKS];
    size_t count;
    struct interval span; /* of the longest */
    unsigned shift;
};

static struct axis position_axis(struct interval span, struct short_text *label, const char *where)
{
    struct unit unit = unit_for(span.end);
    (void)snprintf(label->text, sizeof label->text, "Position%s (%s)", where, unit.name);
    return (struct axis){label->text, (double)span.start / unit.size, (double)span.end / unit.size,
                         .least_step = 1 / unit.size};
}

static struct interval bin_span(const struct panel *panel, const struct track *track, size_t bin)
{
    uint64_t start = track->span.start + ((uint64_t)bin << panel->shift);
    return (struct interval){start, LESSER(start + ((uint64_t)1 << panel->shift), track->span.end)};
}

/* Of a whole bin, so that the stub at a record's end cannot set the scale. */
static double percent_covered(const struct panel *panel, const struct track *track, size_t bin)
{
    unsigned extra = panel->shift - track->shift;
    uint64_t covered = 0;
    for (size_t i = bin << extra; i < LESSER((bin + 1) << extra, track->used); i++)
        covered += track->bins[i];
    return 100 * ldexp((double)covered, -(int)panel->shift);
}

static void write_track_title(const struct chart *chart, const struct track *track)
{
    char name[NAME_LETTERS + 8];
    escape(name, sizeof name, track->name.text, strlen(track->name.text));
    write_format(chart->writer, "<text x=\"%.1f\" y=\"%.1f\"><tspan class=\"name\">", chart->left,
                 chart->top - 5);
    write_html(chart->writer, name);
    write_format(chart->writer, "</tspan><tspan dx=\"10\">%s, %s of its bases</tspan></text>\n",
                 counted(track->runs, "run").text,
                 percentage(track->covered, interval_length(track->span)).text);
}

static void draw_track(const struct chart *chart, const struct panel *panel,
                       const struct track *track)
{
    double unit = unit_for(panel->span.end).size;
    write_track_title(chart, track);
    write_format(chart->writer,
                 "<rect class=\"extent\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>"
                 "<text class=\"end\" x=\"%.1f\" y=\"%.1f\">%g</text><text class=\"end\" "
                 "x=\"%.1f\" y=\"%.1f\">0</text>\n",
                 chart->left, chart->top,
                 chart->width * (double)interval_length(track->span) /
                     (double)interval_length(panel->span),
                 chart->height, chart->left - 5, chart->top + 9, chart->y.high, chart->left - 5,
                 chart->top + chart->height);
    chart_begin_skyline(chart);
    for (size_t bin = 0; bin < TRACK_BINS; bin++) {
        struct interval span = bin_span(panel, track, bin);
        chart_skyline_step(chart, (double)span.start / unit, (double)span.end / unit,
                           percent_covered(panel, track, bin));
    }
    chart_end_skyline(chart);
}

static void draw_panel(struct writer *writer, const struct panel *panel)
{
    double most = 0;
    for (size_t i = 0; i < panel->count; i++)
        for (size_t bin = 0; bin < TRACK_BINS; bin++)
            most = fmax(most, percent_covered(panel, panel->tracks[i], bin));
    struct short_text label;
    struct chart chart = {writer,
                          position_axis(panel->span, &label, ""),
                          {"Bases in runs (%)", .high = most > 0 ? round_up_nicely(most) : 1},
                          .left = LEFT_ROOM,
                          .width = PAGE_WIDTH - LEFT_ROOM - RIGHT_ROOM,
                          .height = panel->count == 1   ? 140
                                    : panel->count <= 4 ? 70
                                                        : 30};
    double pitch = TITLE_ROOM + chart.height, total = pitch * (double)panel->count;
    write_text(writer, "<figure>\n");
    begin_svg(writer, PAGE_WIDTH, total + AXIS_ROOM, "Bases in runs along each sequence");
    chart_y_label(&chart, (total + TITLE_ROOM) / 2);
    for (size_t i = 0; i < panel->count; i++) {
        chart.top = pitch * (double)i + TITLE_ROOM;
        draw_track(&chart, panel, panel->tracks[i]);
    }
    chart_x_axis(&chart);
    end_svg(writer);
    write_format(writer, "<figcaption>In bins of %s.</figcaption>\n</figure>\n",
                 counted((uint64_t)1 << panel->shift, "base").text);
}

static int compare_numbers(const void *left, const void *right)
{
    const struct track *const *one = left, *const *other = right;
    return COMPARE((*one)->number, (*other)->number);
}

/* The longest track not yet drawn, and those that can share its axis. */
static struct panel next_panel(const struct landscape *landscape, bool *drawn)
{
    struct panel panel = {.count = 0};
    for (size_t i = 0; i < landscape->track_count; i++) {
        const struct track *track = &landscape->tracks[i];
        if (!drawn[i] && interval_length(track->span) > interval_length(panel.span)) {
            panel.span = track->span;
            panel.shift = track->shift;
        }
    }
    for (size_t i = 0; i < landscape->track_count; i++) {
        const struct track *track = &landscape->tracks[i];
        if (!drawn[i] && track->span.start == panel.span.start &&
            interval_length(track->span) >= interval_length(panel.span) / PANEL_RANGE) {
            drawn[i] = true;
            panel.tracks[panel.count++] = track;
        }
    }
    qsort(panel.tracks, panel.count, sizeof(const struct track *), compare_numbers);
    return panel;
}

/* Leaves out the far end that under one record in a hundred reaches, which would be noise. */
static size_t pile_length(const struct landscape *landscape)
{
    size_t length = SHORT_RECORD;
    uint64_t reaching = landscape->ends[length];
    while (length > 0 && reaching * 100 < landscape->short_records)
        reaching += landscape->ends[--length];
    return length;
}

static void draw_pile(struct writer *writer, const struct landscape *landscape, size_t length)
{
    size_t width = (length + PILE_BINS - 1) / PILE_BINS, bins = (length + width - 1) / width;
    double percents[PILE_BINS], most = 0;
    uint64_t reaching = landscape->short_records;
    int64_t covering = 0;
    for (size_t bin = 0; bin < bins; bin++) {
        double bases = 0, covered = 0;
        for (size_t position = bin * width; position < LESSER((bin + 1) * width, length);
             position++) {
            bases += (double)(reaching -= landscape->ends[position]);
            covered += (double)(covering += landscape->steps[position]);
        }
        most = fmax(most, percents[bin] = 100 * covered / bases);
    }
    struct short_text label;
    write_text(writer, "<figure>\n");
    struct chart chart = chart_begin(
        writer, PAGE_WIDTH, position_axis((struct interval){0, length}, &label, " in the record"),
        (struct axis){"Bases in runs (%)", .high = most > 0 ? 1.05 * most : 1});
    double unit = unit_for(length).size;
    chart_begin_skyline(&chart);
    for (size_t bin = 0; bin < bins; bin++)
        chart_skyline_step(&chart, (double)(bin * width) / unit,
                           (double)LESSER((bin + 1) * width, length) / unit, percents[bin]);
    chart_end_skyline(&chart);
    end_svg(writer);
    write_format(writer,
                 "<figcaption>The %s of up to %d kb, laid side by side from their first base, as "
                 "far as 1%% of them reach.</figcaption>\n</figure>\n",
                 counted(landscape->short_records, "record").text, SHORT_RECORD / 1000);
}

void write_positions(const struct page *page)
{
    const struct landscape *landscape = &page->survey->landscape;
    if (landscape->long_records > landscape->track_count)
        write_format(page->writer, "<p>The %zu longest of %s.</p>\n", landscape->track_count,
                     counted(landscape->long_records, "long sequence").text);
    bool drawn[MOST_TRACKS] = {false};
    for (struct panel panel; (panel = next_panel(landscape, drawn)).count;)
        draw_panel(page->writer, &panel);
    size_t length = landscape->short_records ? pile_length(landscape) : 0;
    if (length)
        draw_pile(page->writer, landscape, length);
}
