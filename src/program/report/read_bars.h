/* One read's repeat as a bar, coloured by motif. */
#ifndef ABELRUN_READ_BARS_H
#define ABELRUN_READ_BARS_H

#include "program/output/format.h"
#include "program/report/chart.h"

/* Pixels, of the mark for a side with no flank. */
#define ARROW 7

/* The motifs of a locus, in the order of their colours. Any more share the last. */
struct legend {
    const char *motifs[COLOURS];
    size_t count;
};

size_t colour_of(struct legend *legend, const char *motif);
void write_motif_legend(struct writer *writer, const struct legend *legend);

struct bar {
    double top, height;
    size_t most_stretches; /* it loses detail until it has no more */
};

void draw_read(const struct chart *chart, struct legend *legend, const struct measured_read *read,
               struct bar bar);

#endif
