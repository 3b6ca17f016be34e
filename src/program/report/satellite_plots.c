/* The largest families along each record, and the table of those records. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "program/report/chart.h"
#include "program/report/markup.h"
#include "program/report/sections.h"

/* Pixels. */
#define NAME_ROOM 150
#define ROW_PITCH 20
#define ROW_HEIGHT 14
#define LEAST_WIDTH 1.5
#define MARK_ROOM 12 /* at each end of a record, for its telomere */

#define NAME_LETTERS 20
#define MOTIF_LETTERS 14
#define OTHERS_COLOUR "150,158,168"

/* The groups with most bases in drawn arrays, which have colours of their own. */
struct ranked_groups {
    struct group groups[COLOURS];
    size_t count;
};

static size_t rank_of(const struct ranked_groups *ranked, struct group group)
{
    size_t rank = 0;
    while (rank < ranked->count && ranked->groups[rank].number != group.number)
        rank++;
    return rank;
}

static int compare_groups(const void *left, const void *right)
{
    return COMPARE(((const struct drawn_array *)left)->group.number,
                   ((const struct drawn_array *)right)->group.number);
}

static struct ranked_groups rank_groups(const struct page *page)
{
    const struct satellites *satellites = page->satellites;
    struct ranked_groups ranked = {.count = 0};
    ARRAY(struct drawn_array) all = {0};
    for (const struct drawn_record *record = satellites->records;
         record < satellites->records + satellites->count; record++)
        for (size_t i = 0; i < record->count && record->arrays[i].bases >= LEAST_DRAWN; i++)
            require_memory(page->writer->file.diagnostics, ARRAY_PUSH(&all, record->arrays[i]));
    SORT(struct drawn_array, all.items, all.count, compare_groups);
    uint64_t totals[COLOURS];
    for (size_t i = 0, end = 0; i < all.count; i = end) {
        uint64_t bases = 0;
        for (; end < all.count && compare_groups(&all.items[i], &all.items[end]) == 0; end++)
            bases += all.items[end].bases;
        size_t rank = ranked.count, count = ranked.count;
        while (rank > 0 && bases > totals[rank - 1])
            rank--;
        if (rank == COLOURS)
            continue;
        *(uint64_t *)array_insert_capped(totals, &count, COLOURS, rank, sizeof bases) = bases;
        *(struct group *)array_insert_capped(ranked.groups, &ranked.count, COLOURS, rank,
                                             sizeof(struct group)) = all.items[i].group;
    }
    free(all.items);
    return ranked;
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
        write_format(writer, "<circle class=\"telomere\" cx=\"%.1f\" cy=\"%.1f\" r=\"4.5\">", x, y);
    else
        write_format(writer, "<path class=\"reversed\" d=\"M%.1f %.1fl8 8m0 -8l-8 8\">", x - 4,
                     y - 4);
    write_format(writer, "<title>%s: %s bases, %s from the end</title></%s>\n",
                 end_states[end->state], with_commas(end->bases).text,
                 with_commas(end->offset).text, end->state == END_TELOMERE ? "circle" : "path");
}

static void draw_record(const struct chart *chart, const struct drawn_record *record, double top,
                        const struct ranked_groups *ranked, double unit)
{
    struct writer *writer = chart->writer;
    char name[NAME_LETTERS];
    escape(name, sizeof name, record->name.text, strlen(record->name.text));
    write_format(writer, "<text class=\"end\" x=\"%.0f\" y=\"%.0f\">", chart->left - MARK_ROOM - 6,
                 top + ROW_HEIGHT - 3);
    write_html(writer, name);
    write_format(
        writer,
        "</text><rect class=\"extent\" x=\"%.0f\" y=\"%.0f\" width=\"%.1f\" height=\"%d\"/>\n",
        chart->left, top, chart_x(chart, (double)record->length / unit) - chart->left, ROW_HEIGHT);
    draw_end(writer, record, LEFT, chart->left - MARK_ROOM / 2.0, top);
    draw_end(writer, record, RIGHT, chart_x(chart, (double)record->length / unit) + MARK_ROOM / 2.0,
             top);
    /* The smaller come later, so that none is hidden. */
    for (size_t i = 0; i < record->count && record->arrays[i].bases >= LEAST_DRAWN; i++) {
        const struct drawn_array *array = &record->arrays[i];
        const size_t rank = rank_of(ranked, array->group);
        const double left = chart_x(chart, (double)array->place.start / unit);
        write_format(writer,
                     "<rect class=\"array\" x=\"%.1f\" y=\"%.0f\" width=\"%.1f\" height=\"%d\" "
                     "fill=\"rgb(%s)\"><title>",
                     left, top,
                     fmax(chart_x(chart, (double)array->place.end / unit) - left, LEAST_WIDTH),
                     ROW_HEIGHT, rank < ranked->count ? palette[rank] : OTHERS_COLOUR);
        write_name(writer, array->group.name);
        write_format(writer, ": %s-%s</title></rect>\n", with_commas(array->place.start + 1).text,
                     with_commas(array->place.end).text);
    }
}

static bool has_telomeres(const struct satellites *satellites)
{
    for (size_t i = 0; i < satellites->count; i++)
        if (has_mark(&satellites->records[i], LEFT) || has_mark(&satellites->records[i], RIGHT))
            return true;
    return false;
}

static void draw_records(const struct page *page, const struct ranked_groups *ranked)
{
    const struct satellites *satellites = page->satellites;
    struct writer *writer = page->writer;
    uint64_t longest = 0;
    for (size_t i = 0; i < satellites->count; i++)
        longest = GREATER(longest, satellites->records[i].length);
    const struct unit unit = unit_for(longest);
    char label[32];
    (void)snprintf(label, sizeof label, "Position (%s)", unit.name);
    const struct chart chart = {
        writer,
        {label, 0, (double)longest / unit.size, .least_step = 1 / unit.size},
        .left = NAME_ROOM + MARK_ROOM,
        .width = PAGE_WIDTH - NAME_ROOM - MARK_ROOM - RIGHT_ROOM,
        .height = (double)(satellites->count * ROW_PITCH)};
    write_text(writer, "<figure>\n");
    begin_svg(writer, PAGE_WIDTH, chart.height + AXIS_ROOM,
              "Telomeres and arrays along each record");
    for (size_t i = 0; i < satellites->count; i++)
        draw_record(&chart, &satellites->records[i], (double)(i * ROW_PITCH), ranked, unit.size);
    chart_x_axis(&chart);
    end_svg(writer);
    write_text(writer, "<p class=\"legend\">");
    if (has_telomeres(satellites))
        write_text(writer, "<span>&#9679; telomere</span> <span><b class=\"reversed\">&#10005;</b> "
                           "reversed telomere</span> ");
    if (ranked->count)
        write_format(writer, "Arrays of %d bases or more:", LEAST_DRAWN);
    for (size_t i = 0; i < ranked->count; i++)
        write_swatch(writer, palette[i], ranked->groups[i].name);
    if (ranked->count == COLOURS)
        write_swatch(writer, OTHERS_COLOUR, "others");
    write_text(writer, "</p>\n</figure>\n");
}

static void write_record_row(struct writer *writer, const struct drawn_record *record)
{
    write_text(writer, "<tr><td><code>");
    write_html(writer, record->name.text);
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
    const struct ranked_groups ranked = rank_groups(page);
    char count[TELOMERE_COUNT_SIZE];
    spell_telomere_count(satellites->ends, count);
    if (satellites->ends->telomeres.motifs.count)
        write_format(page->writer, "<p id=\"telomeres\">R%s.</p>\n", count + 1);
    if (ranked.count || has_telomeres(satellites))
        draw_records(page, &ranked);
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
        write_record_row(page->writer, &satellites->records[i]);
    write_text(page->writer, "</table>\n");
}
