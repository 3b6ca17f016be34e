/* The figures of where runs lie. */
#include <math.h>
#include <stdio.h>

#include "program/report/gaps.h"
#include "program/report/markup.h"
#include "program/report/sections.h"

#define TITLE_ROOM 34 /* above each track */
#define NAME_LETTERS 56
/* Records share an x axis while the longest is at most this many times as long. */
#define PANEL_RANGE 8
#define PILE_BINS 192
#define BINS_TO_A_TIP 8
/* So that a few peaks cannot flatten the rest, the y axis ends at no more than HEADROOM times the
 * height that this share of the bars stays under. */
#define USUAL_SHARE 0.9
#define HEADROOM 2
#define PEAK_SIZE 3 /* pixels from the middle of the mark over a bar that is cut */

/* Tracks drawn to one scale. */
struct panel {
    const struct track *tracks[MOST_TRACKS];
    size_t count;
    struct interval span; /* of the longest */
    unsigned shift;
    struct noun noun;
    const struct names *names; /* of all panels */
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

/* A bar that is too tall is shrunk to fit, so that it keeps all its colours. */
static struct box part_of_bar(const struct chart *chart, const struct profile *profile, size_t bin,
                              size_t class, double unit)
{
    const double excess = fmax(1, percent_below(profile, bin, 1, PERIOD_CLASSES) / chart->y.high);
    return (struct box){(double)bin_start(profile, bin) / unit,
                        (double)bin_start(profile, bin + 1) / unit,
                        percent_below(profile, bin, 1, class) / excess,
                        percent_below(profile, bin, 1, class + 1) / excess};
}

static void mark_peaks(const struct chart *chart, const struct profile *profile, double unit)
{
    for (size_t bin = 0; bin < TRACK_BINS; bin++) {
        const double percent = percent_below(profile, bin, 1, PERIOD_CLASSES);
        if (percent <= chart->y.high)
            continue;
        const uint64_t start = bin_start(profile, bin), end = bin_start(profile, bin + 1);
        write_format(chart->writer,
                     "<path class=\"peak\" d=\"M%.1f %.0fl%d %dh-%dz\"><title>%s-%s: %.3g%% "
                     "covered</title></path>\n",
                     chart_x(chart, (double)(start + end) / 2 / unit), chart->top - 2 * PEAK_SIZE,
                     PEAK_SIZE, 2 * PEAK_SIZE - 1, 2 * PEAK_SIZE, with_commas(start + 1).text,
                     with_commas(end).text, percent);
    }
}

static void draw_profile(const struct chart *chart, const struct profile *profile, double unit)
{
    for (size_t class = 0; class < PERIOD_CLASSES; class ++) {
        chart_begin_skyline(chart, period_classes[class].colour);
        for (size_t bin = 0; bin < TRACK_BINS; bin++)
            chart_skyline_step(chart, part_of_bar(chart, profile, bin, class, unit));
        chart_end_skyline(chart);
    }
    mark_peaks(chart, profile, unit);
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

static void write_track_title(const struct chart *chart, const struct panel *panel,
                              const struct track *track)
{
    const struct label label = label_of(panel->names, &track->name, NAME_LETTERS);
    const uint64_t between_regions = interval_length(track->span) - track->wanted;
    uint64_t outside = 0;
    for (size_t bin = 0; bin < track->used; bin++)
        outside += track->bins[bin].unsearched;
    outside -= between_regions;
    write_format(chart->writer, "<text x=\"%.1f\" y=\"%.1f\">", chart->left,
                 chart->top - 2 * PEAK_SIZE - 3);
    write_label(chart->writer, &label, &track->name);
    write_format(chart->writer, "<tspan dx=\"10\">%s, %s of its bases",
                 counted_as(track->runs, panel->noun).text,
                 percentage(track->covered, track->wanted).text);
    if (outside)
        write_format(chart->writer, "; %s%s not searched", percentage(outside, track->wanted).text,
                     between_regions ? " of the regions" : "");
    write_text(chart->writer, "</tspan></text>\n");
}

static void draw_track(const struct chart *chart, const struct panel *panel,
                       const struct track *track)
{
    double unit = unit_for(panel->span.end).size;
    write_track_title(chart, panel, track);
    write_format(chart->writer,
                 "<rect class=\"extent\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>"
                 "<text class=\"end\" x=\"%.1f\" y=\"%.1f\">%g%%</text><text class=\"end\" "
                 "x=\"%.1f\" y=\"%.1f\">0</text>\n",
                 chart->left, chart->top,
                 chart->width * (double)interval_length(track->span) /
                     (double)interval_length(panel->span),
                 chart->height, chart->left - 5, chart->top + 9, chart->y.high, chart->left - 5,
                 chart->top + chart->height);
    draw_gaps(chart, track, unit);
    struct profile profile;
    profile_track(&profile, panel, track);
    draw_profile(chart, &profile, unit);
}

static int compare_heights(const void *left, const void *right)
{
    return COMPARE(*(const double *)left, *(const double *)right);
}

/* In percent. */
struct scale {
    double top, tallest;
};

/* The least number of one digit, or 15, 150 and so on, that is at least `value`. */
static double round_up_closely(double value)
{
    const double decade = pow(10, floor(log10(value))), lead = value / decade - 1e-9;
    return decade * (lead > 1 && lead <= 1.5 ? 1.5 : ceil(lead));
}

static struct scale scale_of(const struct panel *panel, struct diagnostics *diagnostics)
{
    ARRAY(double) heights = {0};
    for (size_t i = 0; i < panel->count; i++) {
        struct profile profile;
        profile_track(&profile, panel, panel->tracks[i]);
        for (size_t bin = 0; bin < TRACK_BINS; bin++) {
            const double height = percent_below(&profile, bin, 1, PERIOD_CLASSES);
            if (height > 0)
                require_memory(diagnostics, ARRAY_PUSH(&heights, height));
        }
    }
    struct scale scale = {1, 0};
    if (heights.count) {
        qsort(heights.items, heights.count, sizeof *heights.items, compare_heights);
        const double usual = heights.items[(size_t)(USUAL_SHARE * (double)heights.count)];
        scale.tallest = heights.items[heights.count - 1];
        scale.top = round_up_closely(fmin(scale.tallest, HEADROOM * usual));
    }
    free(heights.items);
    return scale;
}

static void draw_panel(struct writer *writer, const struct panel *panel)
{
    const struct scale scale = scale_of(panel, writer->file.diagnostics);
    struct short_text label;
    struct chart chart = {writer,
                          position_axis(panel->span, &label, ""),
                          {"Bases covered (%)", .high = scale.top},
                          .left = LEFT_ROOM,
                          .width = PAGE_WIDTH - LEFT_ROOM - RIGHT_ROOM,
                          .height = panel->count == 1   ? 140
                                    : panel->count <= 4 ? 70
                                                        : 36};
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
    write_format(writer, "<figcaption>In bins of %s.",
                 counted((uint64_t)1 << panel->shift, "base").text);
    if (scale.tallest > scale.top)
        write_format(writer, " &#9650; marks a bar too tall for the axis. The tallest is %.3g%%.",
                     scale.tallest);
    write_text(writer, "</figcaption>\n</figure>\n");
}

static int compare_numbers(const void *left, const void *right)
{
    const struct track *const *one = left, *const *other = right;
    return COMPARE((*one)->name.number, (*other)->name.number);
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
    struct names names = {.count = landscape->track_count};
    for (size_t i = 0; i < names.count; i++)
        names.items[i] = &landscape->tracks[i].name;
    bool drawn[MOST_TRACKS] = {false};
    for (struct panel panel; (panel = next_panel(landscape, drawn)).count;) {
        panel.noun = page->noun;
        panel.names = &names;
        draw_panel(page->writer, &panel);
    }
    size_t length = landscape->short_records >= LEAST_PILE ? pile_length(landscape) : 0;
    if (length)
        draw_pile(page->writer, landscape, length);
    else if (landscape->long_records && landscape->short_records)
        write_format(page->writer, "<p class=\"legend\">Not drawn: %s of up to %d kb.</p>\n",
                     counted(landscape->short_records, "record").text, SHORT_RECORD / 1000);
}
