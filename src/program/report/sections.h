/* The parts of the page, each of which fills a {{placeholder}} in page.html. */
#ifndef ABELRUN_SECTIONS_H
#define ABELRUN_SECTIONS_H

#include "program/output/tally.h"
#include "program/output/writer.h"
#include "program/report/alleles.h"
#include "program/report/satellites.h"
#include "program/report/sites.h"
#include "program/report/survey.h"
#include "program/support/request.h"

struct page {
    struct writer *writer;
    const struct request *request;
    const struct tally *tally;
    const struct survey *survey;
    struct family_list families; /* of loci */
    const struct sites *sites;   /* or NULL */
    struct noun noun;
    const struct tally *control;         /* or NULL */
    const struct alleles *alleles;       /* of measure, which has nothing else */
    const struct satellites *satellites; /* or NULL */
};

/* summary.c */
void write_title(const struct page *page);
void write_totals(const struct page *page);
void write_settings_table(const struct page *page);

/* allele_plots.c */
void write_alleles(const struct page *page);
/* chance.c */
void write_chance(const struct page *page);

/* read_lengths.c */
void write_read_lengths(const struct page *page);

/* satellite_plots.c */
void write_satellites(const struct page *page);
/* positions.c */
void write_positions(const struct page *page);

/* distributions.c */
void write_period_charts(const struct page *page);
void write_legend(const struct page *page);
void write_histograms(const struct page *page);
void write_identity_map(const struct page *page);

/* commonest.c */
void write_commonest_vectors(const struct page *page);
void write_families(const struct page *page);

/* rankings.c */
void write_best_runs(const struct page *page);
void write_largest_arrays(const struct page *page);
void write_best_shuffled(const struct page *page);

#endif
