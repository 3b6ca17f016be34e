#include "program/report/read_bars.h"

#include <math.h>

#include "library/common/alphabet.h"
#include "program/report/markup.h"

#define UNIQUE_COLOUR "200,206,214"
/* As many as a bar has pixels. */
#define MOST_CELLS 600

/* What a letter is drawn as: no motif, or twice its colour and one more for a changed copy. */
#define NO_MOTIF UINT8_MAX

size_t colour_of(struct legend *legend, const char *motif)
{
    size_t index = 0;
    while (index < legend->count && strcmp(legend->motifs[index], motif) != 0)
        index++;
    if (index == legend->count && index < COLOURS)
        legend->motifs[legend->count++] = index + 1 < COLOURS ? motif : "others";
    return LESSER(index, COLOURS - 1);
}

void write_motif_legend(struct writer *writer, const struct legend *legend)
{
    write_text(writer, "<p class=\"legend\">");
    for (size_t i = 0; i < legend->count; i++) {
        char motif[32];
        escape(motif, sizeof motif, legend->motifs[i], strlen(legend->motifs[i]));
        write_swatch(writer, palette[i], motif);
    }
    if (legend->count)
        write_format(writer,
                     " <span><i class=\"changed\" style=\"background:rgb(%s)\"></i>a changed copy "
                     "is darker</span>",
                     palette[0]);
    write_swatch(writer, UNIQUE_COLOUR, "no motif");
    write_text(writer, "</p>\n");
}

static bool fits_motif(const char *letters, const char *motif, size_t count)
{
    size_t i = 0;
    while (i < count && (set_of_code(letters[i]) & set_of_code(motif[i])))
        i++;
    return i == count;
}

/* The letters of the exact copy at a place, or 0. The ends of the part may cut one short. */
static size_t exact_copy_at(const char *letters, const struct allele_part *part, size_t at,
                            const char *motif, size_t period)
{
    const size_t rest = part->end - at;
    if (fits_motif(letters + at, motif, LESSER(period, rest)))
        return LESSER(period, rest);
    for (size_t head = LESSER(period - 1, rest); at == part->start && head; head--)
        if (fits_motif(letters + at, motif + period - head, head))
            return head;
    return 0;
}

static void paint_letters(struct legend *legend, const struct measured_allele *parsed,
                          uint8_t *paints)
{
    const struct allele *allele = &parsed->allele;
    memset(paints, NO_MOTIF, parsed->length);
    for (const struct allele_part *part = allele->parts; part < allele->parts + allele->part_count;
         part++) {
        const char *motif = allele->motifs[part->motif].text;
        const size_t period = strlen(motif), colour = colour_of(legend, motif);
        for (size_t at = part->start, exact; at < part->end; at += GREATER(exact, 1)) {
            exact = exact_copy_at(parsed->letters, part, at, motif, period);
            memset(paints + at, (int)(2 * colour + !exact), GREATER(exact, 1));
        }
    }
}

/* Each of so many cells has the paint of its middle letter. */
static uint8_t paint_of(const uint8_t *paints, size_t length, size_t cell, size_t cells)
{
    return paints[(2 * cell + 1) * length / (2 * cells)];
}

static size_t count_stretches(const uint8_t *paints, size_t length, size_t cells)
{
    size_t count = 1;
    for (size_t i = 1; i < cells; i++)
        count += paint_of(paints, length, i, cells) != paint_of(paints, length, i - 1, cells);
    return count;
}

static void draw_stretch(const struct chart *chart, struct bar bar, double from, double to,
                         const char *colour, bool is_changed)
{
    const double left = chart_x(chart, from);
    write_format(chart->writer,
                 "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"rgb(%s)\"%s/>",
                 left, bar.top, fmax(chart_x(chart, to) - left, 1), bar.height, colour,
                 is_changed ? " class=\"changed\"" : "");
}

static void draw_copies(const struct chart *chart, struct legend *legend,
                        const struct measured_allele *parsed, struct bar bar)
{
    const size_t length = parsed->length;
    uint8_t *paints = malloc(length);
    if (!require_memory(chart->writer->file.diagnostics, paints != NULL))
        return;
    paint_letters(legend, parsed, paints);
    size_t cells = LESSER(length, MOST_CELLS);
    while (count_stretches(paints, length, cells) > bar.most_stretches)
        cells = cells * 3 / 4;
    const double letters = (double)length / (double)cells;
    for (size_t first = 0, end = 0; first < cells; first = end) {
        const uint8_t paint = paint_of(paints, length, first, cells);
        while (end < cells && paint_of(paints, length, end, cells) == paint)
            end++;
        if (paint != NO_MOTIF)
            draw_stretch(chart, bar, (double)first * letters, (double)end * letters,
                         palette[paint / 2], paint % 2);
    }
    free(paints);
}

static void write_tip(struct writer *writer, const struct measured_read *read)
{
    const struct allele *allele = &read->parsed->allele;
    char text[64];
    escape(text, sizeof text, read->name, strlen(read->name));
    write_text(writer, "<title>");
    write_html(writer, text);
    write_format(writer, ": %s%s", is_whole(read) ? "" : "at least ",
                 counted(read->parsed->length, "base").text);
    for (size_t i = 0; i < LESSER(allele->motif_count, 4); i++) {
        escape(text, 24, allele->motifs[i].text, strlen(allele->motifs[i].text));
        write_format(writer, ", %s &times; %s", text, with_commas(allele->motifs[i].copies).text);
    }
    write_text(writer, allele->motif_count > 4 ? ", &hellip;</title>" : "</title>");
}

void draw_read(const struct chart *chart, struct legend *legend, const struct measured_read *read,
               struct bar bar)
{
    struct writer *writer = chart->writer;
    const double length = (double)read->parsed->length;
    write_format(writer, "<g class=\"%s\">", is_whole(read) ? "read" : "read bound");
    write_tip(writer, read);
    draw_stretch(chart, bar, 0, length, length > 0 ? UNIQUE_COLOUR : "0,0,0", false);
    if (read->parsed->allele.part_count)
        draw_copies(chart, legend, read->parsed, bar);
    const char *arrow = "<path class=\"arrow\" d=\"M%.1f %.1fv%.1fl%d %.1fz\"/>";
    if (!read->has_left)
        write_format(writer, arrow, chart->left - 1, bar.top, bar.height, -ARROW, -bar.height / 2);
    if (!read->has_right)
        write_format(writer, arrow, chart_x(chart, length) + 1, bar.top, bar.height, ARROW,
                     -bar.height / 2);
    write_text(writer, "</g>\n");
}
