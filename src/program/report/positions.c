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
#define PILE_BINS 192
#define LEAST_PILE 20
#define BINS_TO_A_TIP 8

/* Tracks drawn to one scale. */
struct panel {
    const struct track *tracks[MOST_TRACKS];
    size_t count;
    struct interval span; /* of the longest */
    unsigned shift;
    struct noun noun;
};

static struct axis position_axis(struct interval span, struct short_text *label, const char *where)
{
    struct unit unit = unit_for(span.end);
    (void)snprintf(label->text, sizeof label->text, "Position%s (%s)", where, unit.name);
    return (struct axis){label->text, (double)span.start / unit.size, (double)span.end / unit.size,
                         .least_step = 1 / unit.size};
}

/* Bins of one width, side by side, whether of a track or of the pile. */
struct profile {
    struct interval span;
    uint64_t width;
    double whole; /* the bases in a bin: even in the last, so that a stub cannot set the scale */
    struct coverage bins[TRACK_BINS];
};

static void profile_track(struct profile *profile, const struct panel *panel,
                          const struct track *track)
{
    *profile =
        (struct profile){track->span, (uint64_t)1 << panel->shift, ldexp(1, (int)panel->shift)};
    for (size_t i = 0; i < track->used; i++)
        coverage_add(&profile->bins[i >> (panel->shift - track->shift)], &track->bins[i]);
}

/* Of the classes before this one, in so many bins. */
static double percent_below(const struct profile *profile, size_t bin, size_t count, size_t class)
{
    uint64_t bases = 0;
    for (size_t i = bin; i < bin + count; i++)
        for (size_t j = 0; j < class; j++)
            bases += profile->bins[i].bases[j];
    return 100 * (double)bases / profile->whole / (double)count;
}

static double highest_percent(const struct profile *profile)
{
    double most = 0;
    for (size_t bin = 0; bin < TRACK_BINS; bin++)
        most = fmax(most, percent_below(profile, bin, 1, PERIOD_CLASSES));
    return most;
}

static uint64_t bin_start(const struct profile *profile, size_t bin)
{
    return LESSER(profile->span.start + bin * profile->width, profile->span.end);
}

static void draw_profile(const struct chart *chart, const struct profile *profile, double unit)
{
    for (size_t class = 0; class < PERIOD_CLASSES; class ++) {
        chart_begin_skyline(chart, period_classes[class].colour);
        for (size_t bin = 0; bin < TRACK_BINS; bin++)
            chart_skyline_step(chart, (struct box){(double)bin_start(profile, bin) / unit,
                                                   (double)bin_start(profile, bin + 1) / unit,
                                                   percent_below(profile, bin, 1, class),
                                                   percent_below(profile, bin, 1, class + 1)});
        chart_end_skyline(chart);
    }
    for (size_t bin = 0; bin < TRACK_BINS; bin += BINS_TO_A_TIP) {
        uint64_t start = bin_start(profile, bin), end = bin_start(profile, bin + BINS_TO_A_TIP),
                 most = 0;
        size_t main_class = 0, count = (end - start + profile->width - 1) / profile->width;
        struct coverage sum = {{0}};
        for (size_t i = bin; i < bin + count; i++)
            coverage_add(&sum, &profile->bins[i]);
        for (size_t class = 0; class < PERIOD_CLASSES; class ++) {
            main_class = sum.bases[class] > most ? class : main_class;
            most = GREATER(most, sum.bases[class]);
        }
        if (!most)
            continue;
        char tip[160];
        (void)snprintf(tip, sizeof tip, "%.30s-%.30s: %.3g%% covered, most by period %s",
                       with_commas(start + 1).text, with_commas(end).text,
                       percent_below(profile, bin, count, PERIOD_CLASSES),
                       period_classes[main_class].label);
        chart_tip(chart, (double)start / unit, (double)end / unit, tip);
    }
}

static void write_track_title(const struct chart *chart, const struct track *track,
                              struct noun noun)
{
    char name[NAME_LETTERS + 8];
    escape(name, sizeof name, track->name.text, strlen(track->name.text));
    write_format(chart->writer, "<text x=\"%.1f\" y=\"%.1f\"><tspan class=\"name\">", chart->left,
                 chart->top - 5);
    write_html(chart->writer, name);
    write_format(chart->writer, "</tspan><tspan dx=\"10\">%s, %s of its bases</tspan></text>\n",
                 counted_as(track->runs, noun).text,
                 percentage(track->covered, track->wanted).text);
}

static void draw_track(const struct chart *chart, const struct panel *panel,
                       const struct track *track)
{
    double unit = unit_for(panel->span.end).size;
    write_track_title(chart, track, panel->noun);
    write_format(chart->writer,
                 "<rect class=\"extent\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>"
                 "<text class=\"end\" x=\"%.1f\" y=\"%.1f\">%g</text><text class=\"end\" "
                 "x=\"%.1f\" y=\"%.1f\">0</text>\n",
                 chart->left, chart->top,
                 chart->width * (double)interval_length(track->span) /
                     (double)interval_length(panel->span),
                 chart->height, chart->left - 5, chart->top + 9, chart->y.high, chart->left - 5,
                 chart->top + chart->height);
    struct profile profile;
    profile_track(&profile, panel, track);
    draw_profile(chart, &profile, unit);
}

static void draw_panel(struct writer *writer, const struct panel *panel)
{
    double most = 0;
    for (size_t i = 0; i < panel->count; i++) {
        struct profile profile;
        profile_track(&profile, panel, panel->tracks[i]);
        most = fmax(most, highest_percent(&profile));
    }
    struct short_text label;
    struct chart chart = {writer,
                          position_axis(panel->span, &label, ""),
                          {"Bases covered (%)", .high = most > 0 ? round_up_nicely(most) : 1},
                          .left = LEFT_ROOM,
                          .width = PAGE_WIDTH - LEFT_ROOM - RIGHT_ROOM,
                          .height = panel->count == 1   ? 140
                                    : panel->count <= 4 ? 70
                                                        : 30};
    double pitch = TITLE_ROOM + chart.height, total = pitch * (double)panel->count;
    write_text(writer, "<figure>\n");
    begin_svg(writer, PAGE_WIDTH, total + AXIS_ROOM, "Bases covered along each sequence");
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
    /* Were a bin's share taken of the records that reach it, the last few would set the scale. */
    size_t width = (length + PILE_BINS - 1) / PILE_BINS;
    struct profile profile = {{0, length}, width, (double)width * (double)landscape->short_records};
    int64_t covering[PERIOD_CLASSES] = {0};
    for (size_t position = 0; position < length; position++)
        for (size_t class = 0; class < PERIOD_CLASSES; class ++)
            profile.bins[position / width].bases[class] +=
                (uint64_t)(covering[class] += landscape->steps[position][class]);
    double most = highest_percent(&profile);
    struct short_text label;
    write_text(writer, "<figure>\n");
    struct chart chart = chart_begin(
        writer, PAGE_WIDTH, position_axis((struct interval){0, length}, &label, " in the record"),
        (struct axis){"Records covered there (%)", .high = most > 0 ? 1.05 * most : 1});
    draw_profile(&chart, &profile, unit_for(length).size);
    end_svg(writer);
    write_format(writer,
                 "<figcaption>All %s of up to %d kb, laid side by side from their first base, as "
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
    for (struct panel panel; (panel = next_panel(landscape, drawn)).count;) {
        panel.noun = page->noun;
        draw_panel(page->writer, &panel);
    }
    /* A few scraps beside chromosomes are no picture of anything. */
    bool has_pile = landscape->short_records >= (landscape->long_records ? LEAST_PILE : 1);
    size_t length = has_pile ? pile_length(landscape) : 0;
    if (length)
        draw_pile(page->writer, landscape, length);
}
