/* Hatches what was not searched, which would otherwise look like sequence without repeats. */
#ifndef ABELRUN_GAPS_H
#define ABELRUN_GAPS_H

#include "program/report/chart.h"
#include "program/report/landscape.h"

/* Over the chart's height. Its x axis counts in units of `unit` bases. */
void draw_gaps(const struct chart *chart, const struct track *track, double unit);
/* The entry of a legend, if any track has gaps that are drawn. */
void write_gap_swatch(struct writer *writer, const struct landscape *landscape);

#endif
