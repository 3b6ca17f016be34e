/* The largest arrays along each record, and the table of those records. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "program/report/gaps.h"
#include "program/report/markup.h"
#include "program/report/sections.h"

/* Pixels. */
#define ROW_PITCH 20
#define ROW_HEIGHT 14
#define FAMILY_ROOM 18 /* above a record with arrays, for their names */
#define LEAST_WIDTH 1.5
#define LEAST_NAMED_WIDTH 8 /* of all but a family's largest array: a sliver's name misleads */
#define MARK_ROOM 12        /* at each end of a record, for its telomere */

#define NAME_LETTERS 34
#define FAMILY_LETTERS 24
#define MOTIF_LETTERS 14
/* So many arrays of a record are named, where there is room. */
#define MOST_NAMED 20
#define ANY_CLASS PERIOD_CLASSES

static size_t count_drawn(const struct drawn_record *record)
{
    size_t count = 0;
    while (count < record->count && record->arrays[count].bases >= LEAST_DRAWN)
        count++;
    return count;
}

static const char *colour_of(const struct drawn_array *array)
{
    return period_classes[class_of_period(array->group.period)].colour;
}

static bool has_mark(const struct drawn_record *record, enum side side)
{
    return record->ends[side].state == END_TELOMERE ||
           is_misassembled(record->ends, side, record->length);
}

/* A telomere is far too short to draw to scale, so it is a cap beside its end. */
static void draw_end(struct writer *writer, const struct drawn_record *record, enum side side,
                     double x, double top)
{
    const struct record_end *end = &record->ends[side];
    if (!has_mark(record, side))
        return;
    const double y = top + ROW_HEIGHT / 2.0;
    if (end->state == END_TELOMERE)
        write_format(writer, "<circle class=\"telomere\" cx=\"%.1f\" cy=\"%.1f\" r=\"4\">", x, y);
    else
        write_format(writer, "<path class=\"reversed\" d=\"M%.1f %.1fl8 8m0 -8l-8 8\">", x - 4,
                     y - 4);
    write_format(writer, "<title>%s: %s bases, %s from the end</title></%s>\n",
                 end_states[end->state], with_commas(end->bases).text,
                 with_commas(end->offset).text, end->state == END_TELOMERE ? "circle" : "path");
}

/* An array's claim to be named. The largest of a family counts the bases of them all, since a
 * family may be many small arrays. */
struct claim {
    const struct drawn_array *array;
    uint64_t bases;
    bool is_largest;
};

static int compare_claims(const void *left, const void *right)
{
    const struct claim *one = left, *other = right;
    return one->bases != other->bases ? COMPARE(other->bases, one->bases)
                                      : COMPARE(one->array, other->array);
}

static void rank_claims(const struct drawn_record *record, struct claim claims[MOST_DRAWN])
{
    const size_t count = count_drawn(record);
    for (size_t i = 0; i < count; i++) {
        size_t first = 0;
        while (record->arrays[first].group.number != record->arrays[i].group.number)
            first++;
        claims[i] = (struct claim){&record->arrays[i], record->arrays[i].bases, first == i};
        claims[first].bases += first < i ? claims[i].bases : 0;
    }
    qsort(claims, count, sizeof *claims, compare_claims);
}

/* Colour is period, so families are told apart by name. */
static void name_arrays(const struct chart *chart, const struct drawn_record *record, double unit)
{
    struct claim claims[MOST_DRAWN];
    rank_claims(record, claims);
    struct box taken[MOST_NAMED];
    for (size_t i = 0, count = 0, most = LESSER(count_drawn(record), MOST_NAMED); i < most; i++) {
        const struct drawn_array *array = claims[i].array;
        char name[FAMILY_LETTERS + 8];
        escape(name, sizeof name, array->group.name, strlen(array->group.name));
        const double middle =
                         chart_x(chart, (double)(array->place.start + array->place.end) / 2 / unit),
                     half = LETTER_WIDTH * (double)strlen(name) / 2,
                     x = fmin(fmax(middle, half), PAGE_WIDTH - half);
        bool is_named =
            claims[i].is_largest ||
            chart_x(chart, (double)interval_length(array->place) / unit) - chart->left >=
                LEAST_NAMED_WIDTH;
        for (size_t j = 0; j < count; j++)
            is_named &= x + half <= taken[j].left || taken[j].right <= x - half;
        if (!is_named)
            continue;
        taken[count++] = (struct box){x - half, x + half};
        write_format(chart->writer,
                     "<path stroke=\"rgb(%s)\" stroke-width=\"1.5\" d=\"M%.1f %.0fv-5\"/><text "
                     "class=\"middle family\" x=\"%.1f\" y=\"%.0f\">",
                     colour_of(array), middle, chart->top, x, chart->top - 7);
        write_html(chart->writer, name);
        write_text(chart->writer, "</text>\n");
    }
}

static void draw_arrays(const struct chart *chart, const struct drawn_record *record, double unit)
{
    /* The smaller come later, so that none is hidden. */
    for (size_t i = 0, count = count_drawn(record); i < count; i++) {
        const struct drawn_array *array = &record->arrays[i];
        const double left = chart_x(chart, (double)array->place.start / unit),
                     width = chart_x(chart, (double)array->place.end / unit) - left;
        /* A pixel is left free, to part neighbours of one colour. */
        write_format(chart->writer,
                     "<rect class=\"array\" x=\"%.1f\" y=\"%.0f\" width=\"%.1f\" height=\"%d\" "
                     "fill=\"rgb(%s)\"><title>",
                     left, chart->top, fmax(width - 1, LEAST_WIDTH), ROW_HEIGHT, colour_of(array));
        write_name(chart->writer, array->group.name);
        write_format(chart->writer, ": %s-%s</title></rect>\n",
                     with_commas(array->place.start + 1).text, with_commas(array->place.end).text);
    }
    name_arrays(chart, record, unit);
}

/* The chart is the record's row. */
static void draw_record(const struct chart *chart, const struct landscape *landscape,
                        const struct drawn_record *record, const struct label *label, double unit)
{
    struct writer *writer = chart->writer;
    const double top = chart->top, right = chart_x(chart, (double)record->length / unit);
    write_format(writer, "<text class=\"end\" x=\"%.0f\" y=\"%.0f\">", chart->left - MARK_ROOM - 6,
                 top + ROW_HEIGHT - 3);
    write_label(writer, label, &record->name);
    write_format(
        writer,
        "</text><rect class=\"extent\" x=\"%.0f\" y=\"%.0f\" width=\"%.1f\" height=\"%d\"/>\n",
        chart->left, top, fmax(right - chart->left, LEAST_WIDTH), ROW_HEIGHT);
    for (size_t i = 0; i < landscape->track_count; i++)
        if (landscape->tracks[i].name.number == record->name.number)
            draw_gaps(chart, &landscape->tracks[i], unit);
    draw_end(writer, record, LEFT, chart->left - MARK_ROOM / 2.0, top);
    draw_end(writer, record, RIGHT, right + MARK_ROOM / 2.0, top);
    draw_arrays(chart, record, unit);
}

static bool has_telomeres(const struct satellites *satellites)
{
    for (size_t i = 0; i < satellites->count; i++)
        if (has_mark(&satellites->records[i], LEFT) || has_mark(&satellites->records[i], RIGHT))
            return true;
    return false;
}

static bool has_arrays(const struct satellites *satellites, size_t class)
{
    for (const struct drawn_record *record = satellites->records;
         record < satellites->records + satellites->count; record++)
        for (size_t i = 0, count = count_drawn(record); i < count; i++)
            if (class == ANY_CLASS || class == class_of_period(record->arrays[i].group.period))
                return true;
    return false;
}

static void write_records_legend(const struct page *page)
{
    struct writer *writer = page->writer;
    write_text(writer, "<p class=\"legend\">");
    if (has_arrays(page->satellites, ANY_CLASS))
        write_format(writer,
                     "Period of arrays of %s bases or more:", with_commas(LEAST_DRAWN).text);
    for (size_t class = 0; class < PERIOD_CLASSES; class ++)
        if (has_arrays(page->satellites, class))
            write_swatch(writer, period_classes[class].colour, period_classes[class].label);
    write_gap_swatch(writer, &page->survey->landscape);
    if (has_telomeres(page->satellites))
        write_text(writer, " <span>&#9675; telomere</span> <span><b>&#10005;</b> reversed "
                           "telomere</span>");
    write_text(writer, "</p>\n");
}

static double room_above(const struct drawn_record *record)
{
    return count_drawn(record) ? FAMILY_ROOM : 0;
}

static void draw_records(const struct page *page, const struct names *names)
{
    const struct satellites *satellites = page->satellites;
    struct writer *writer = page->writer;
    struct label labels[MOST_TRACKS];
    uint64_t longest = 0;
    double left = LEFT_ROOM, height = 0;
    for (size_t i = 0; i < satellites->count; i++) {
        labels[i] = label_of(names, &satellites->records[i].name, NAME_LETTERS);
        longest = GREATER(longest, satellites->records[i].length);
        left = fmax(left, ceil(LETTER_WIDTH * (double)labels[i].width) + MARK_ROOM + 6);
        height += room_above(&satellites->records[i]) + ROW_PITCH;
    }
    const struct unit unit = unit_for(longest);
    char label[32];
    (void)snprintf(label, sizeof label, "Position (%s)", unit.name);
    struct chart chart = {writer,
                          {label, 0, (double)longest / unit.size, .least_step = 1 / unit.size},
                          .left = left,
                          .width = PAGE_WIDTH - left - RIGHT_ROOM,
                          .height = ROW_HEIGHT};
    write_text(writer, "<figure>\n");
    begin_svg(writer, PAGE_WIDTH, height + AXIS_ROOM, "Telomeres and arrays along each record");
    for (size_t i = 0; i < satellites->count; i++) {
        chart.top += room_above(&satellites->records[i]);
        draw_record(&chart, &page->survey->landscape, &satellites->records[i], &labels[i],
                    unit.size);
        chart.top += ROW_PITCH;
    }
    chart.height = 0;
    chart_x_axis(&chart);
    end_svg(writer);
    write_records_legend(page);
    write_text(writer, "</figure>\n");
}

static void write_record_row(struct writer *writer, const struct drawn_record *record,
                             const struct names *names)
{
    write_text(writer, "<tr><td><code>");
    write_html(writer, label_of(names, &record->name, sizeof record->name.escaped).text);
    write_format(writer, "</code></td><td>%s</td><td class=\"text\"><code>",
                 with_commas(record->length).text);
    const struct drawn_array *largest = record->arrays;
    if (record->count) {
        write_name(writer, largest->group.name);
        write_format(writer, "</code></td><td>%s-%s</td>",
                     with_commas(largest->place.start + 1).text,
                     with_commas(largest->place.end).text);
    } else {
        write_text(writer, "</code></td><td></td>");
    }
    for (size_t i = 0; i < COUNT_OF(record->motifs); i++) {
        const char *motif = record->motifs[i].text;
        const struct record_end *end = &record->ends[i];
        write_format(writer, "<td class=\"text %s\">%s</td>", end_states[end->state],
                     end_states[end->state]);
        write_sample(writer, motif, strlen(motif), 1, MOTIF_LETTERS);
        write_format(writer, "<td>%s</td>", with_commas(end->bases).text);
    }
    write_text(writer, "</tr>\n");
}

void write_satellites(const struct page *page)
{
    const struct satellites *satellites = page->satellites;
    struct names names = {.count = satellites->count};
    for (size_t i = 0; i < names.count; i++)
        names.items[i] = &satellites->records[i].name;
    char count[TELOMERE_COUNT_SIZE];
    spell_telomere_count(satellites->ends, count);
    if (satellites->ends->telomeres.motifs.count)
        write_format(page->writer, "<p id=\"telomeres\">R%s.</p>\n", count + 1);
    if (has_arrays(satellites, ANY_CLASS) || has_telomeres(satellites))
        draw_records(page, &names);
    write_text(page->writer,
               "<table>\n<caption>An array joins the loci of one family that have three copies or "
               "more. A reversed telomere runs the wrong way, which marks a misassembly.");
    if (satellites->record_count > satellites->count)
        write_format(page->writer, " These are the longest %zu of %s.", satellites->count,
                     counted(satellites->record_count, "record").text);
    write_text(
        page->writer,
        "</caption>\n<thead><tr><th>Record</th><th>Length</th><th class=\"text\">Largest "
        "array</th><th>at</th><th class=\"text\">Left end</th><th "
        "class=\"text\">Motif</th><th>Bases</th><th "
        "class=\"text\">Right end</th><th class=\"text\">Motif</th><th>Bases</th></tr></thead>\n");
    for (size_t i = 0; i < satellites->count; i++)
        write_record_row(page->writer, &satellites->records[i], &names);
    write_text(page->writer, "</table>\n");
}
