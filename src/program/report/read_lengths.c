/* For each repeat of the reference, a mark for each read, in a row for each haplotype. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "program/report/chart.h"
#include "program/report/markup.h"
#include "program/report/sections.h"

#define MOST_ROWS 8 /* and one for any others */
#define ROW_HEIGHT 56
#define MARK_ROOM 8

struct rows {
    const char *names[MOST_ROWS];
    size_t count;
    bool has_others;
};

/* Reads without a haplotype come last. */
static bool comes_before(const char *one, const char *other)
{
    return strcmp(one, ".") != 0 && (strcmp(other, ".") == 0 || strcmp(one, other) < 0);
}

static size_t row_of(const struct rows *rows, const char *haplotype)
{
    size_t row = 0;
    while (row < rows->count && strcmp(rows->names[row], haplotype) != 0)
        row++;
    return row;
}

static struct rows rows_of(const struct site *site)
{
    struct rows rows = {.count = 0};
    for (size_t i = 0; i < site->measurements.count; i++) {
        const char *name = site->measurements.items[i].haplotype;
        size_t rank = row_of(&rows, name);
        rows.has_others |= rank == MOST_ROWS;
        if (rank < rows.count || rank == MOST_ROWS)
            continue;
        while (rank > 0 && comes_before(name, rows.names[rank - 1]))
            rank--;
        *(const char **)array_insert_capped(rows.names, &rows.count, MOST_ROWS, rank, sizeof name) =
            name;
    }
    return rows;
}

static void draw_row(const struct chart *chart, size_t row, const char *name)
{
    double top = (double)(row * ROW_HEIGHT);
    write_format(chart->writer,
                 "<rect class=\"extent\" x=\"%.0f\" y=\"%.0f\" width=\"%.0f\" height=\"%d\"/>"
                 "<text class=\"end name\" x=\"%.0f\" y=\"%.0f\">",
                 chart->left, top + 2, chart->width, ROW_HEIGHT - 4, chart->left - 6,
                 top + ROW_HEIGHT / 2.0 + 4);
    write_text(chart->writer, !name ? "others" : strcmp(name, ".") == 0 ? "no HP" : "HP ");
    write_html(chart->writer, name && strcmp(name, ".") != 0 ? name : "");
    write_text(chart->writer, "</text>\n");
}

/* Steps of the golden ratio spread any number of marks evenly over their row. */
static void draw_mark(const struct chart *chart, const struct measurement *read, size_t row,
                      size_t number)
{
    double x = chart_x(chart, (double)read->length);
    double y = (double)(row * ROW_HEIGHT + MARK_ROOM) +
               fmod(0.5 + 0.618034 * (double)number, 1) * (ROW_HEIGHT - 2 * MARK_ROOM);
    write_format(chart->writer,
                 read->is_whole
                     ? "<circle class=\"whole\" cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\"><title>"
                     : "<path class=\"partial\" d=\"M%.1f %.1fv-4l8 4l-8 4z\"><title>",
                 x, y);
    write_html(chart->writer, read->read);
    write_format(chart->writer, ": %s%s, %s copies</title></%s>\n",
                 read->is_whole ? "" : "at least ", counted(read->length, "base").text,
                 with_commas(read->copies).text, read->is_whole ? "circle" : "path");
}

static void draw_site(struct writer *writer, const struct site *site)
{
    write_text(writer, "<figure>\n<figcaption><code>");
    write_name(writer, site->name.text);
    write_text(writer, "</code> at <code class=\"place\">");
    write_html(writer, site->record.text);
    write_format(writer, ":%" PRIu64 "-%" PRIu64 "</code>: %s", site->place.start + 1,
                 site->place.end, counted(site->lines, "line").text);
    if (site->lines > site->measurements.count)
        write_format(writer, ", of which the first %s are shown",
                     with_commas(site->measurements.count).text);
    write_text(writer, "</figcaption>\n");
    struct rows rows = rows_of(site);
    size_t count = rows.count + rows.has_others, drawn[MOST_ROWS + 1] = {0};
    struct chart chart = {
        writer,
        {"Length in the read (bases)", 0, 1.05 * (double)site->longest, .least_step = 1},
        .left = LEFT_ROOM,
        .width = PAGE_WIDTH - LEFT_ROOM - RIGHT_ROOM,
        .height = (double)(count * ROW_HEIGHT)};
    begin_svg(writer, PAGE_WIDTH, chart.height + AXIS_ROOM,
              "The repeat's length in each read, by haplotype");
    for (size_t row = 0; row < count; row++)
        draw_row(&chart, row, row < rows.count ? rows.names[row] : NULL);
    chart_x_axis(&chart);
    for (size_t i = 0; i < site->measurements.count; i++) {
        size_t row = row_of(&rows, site->measurements.items[i].haplotype);
        draw_mark(&chart, &site->measurements.items[i], row, drawn[row]++);
    }
    end_svg(writer);
    write_text(writer, "</figure>\n");
}

void write_read_lengths(const struct page *page)
{
    const struct sites *sites = page->sites;
    if (sites->count > sites->largest_count)
        write_format(page->writer, "<p>Of %s, these %zu have most bases in the reads.</p>\n",
                     counted(sites->count, "repeat").text, sites->largest_count);
    for (size_t i = 0; i < sites->largest_count; i++)
        draw_site(page->writer, &sites->largest[i]);
}
