#include "program/report/gaps.h"

/* A bin is hatched in one of so many shades, by the share of it that is gap. */
#define SHADES 4

static uint64_t bin_start(const struct track *track, size_t bin)
{
    return LESSER(track->span.start + ((uint64_t)bin << track->shift), track->span.end);
}

static uint64_t shade_of(const struct track *track, size_t bin)
{
    const uint64_t width = bin_start(track, bin + 1) - bin_start(track, bin);
    return width ? (SHADES * track->bins[bin].unsearched + width / 2) / width : 0;
}

static bool has_shade(const struct track *track, uint64_t least, uint64_t most)
{
    for (size_t bin = 0; bin < track->used; bin++)
        if (least <= shade_of(track, bin) && shade_of(track, bin) <= most)
            return true;
    return false;
}

void draw_gaps(const struct chart *chart, const struct track *track, double unit)
{
    for (uint64_t shade = 1; shade <= SHADES; shade++) {
        if (!has_shade(track, shade, shade))
            continue;
        write_format(chart->writer, "<path class=\"gap\" opacity=\"%g\" d=\"",
                     (double)shade / SHADES);
        for (size_t bin = 0, end = 0; bin < track->used; bin = ++end) {
            while (end < track->used && shade_of(track, end) == shade)
                end++;
            if (end > bin)
                write_format(chart->writer, "M%.1f %.0fv%.0fH%.1fv-%.0fz",
                             chart_x(chart, (double)bin_start(track, bin) / unit), chart->top,
                             chart->height, chart_x(chart, (double)bin_start(track, end) / unit),
                             chart->height);
        }
        write_text(chart->writer, "\"/>\n");
    }
}

void write_gap_swatch(struct writer *writer, const struct landscape *landscape)
{
    bool has_gaps = false;
    for (size_t i = 0; i < landscape->track_count; i++)
        has_gaps |= has_shade(&landscape->tracks[i], 1, SHADES);
    if (has_gaps)
        write_text(writer, " <span title=\"Outside the alphabet, as N is, or between the regions\">"
                           "<i class=\"gap\"></i>gap, not searched</span>");
}
