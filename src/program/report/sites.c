#include "program/report/sites.h"

#include "library/common/canonical.h"
#include "program/output/locus_text.h"

static void keep_if_large(struct sites *sites, const struct site *site)
{
    size_t rank = sites->largest_count;
    while (rank > 0 && site->bases > sites->largest[rank - 1].bases)
        rank--;
    sites->count++;
    if (sites->largest_count == MOST_SITES)
        free((rank < MOST_SITES ? &sites->largest[MOST_SITES - 1] : site)->measurements.items);
    if (rank < MOST_SITES)
        *(struct site *)array_insert_capped(sites->largest, &sites->largest_count, MOST_SITES, rank,
                                            sizeof *site) = *site;
}

static void close_before(struct sites *sites, uint64_t position)
{
    size_t kept = 0;
    for (size_t i = 0; i < sites->open.count; i++)
        if (sites->open.items[i].place.end <= position)
            keep_if_large(sites, &sites->open.items[i]);
        else if (kept++ < i)
            sites->open.items[kept - 1] = sites->open.items[i];
    sites->open.count = kept;
}

/* NULL if out of memory. */
static struct site *site_for(struct sites *sites, const struct record *record,
                             const abelrun_run *run)
{
    struct site site = {.place = {run->start, run->end}};
    /* A short motif counts in any rotation, and a long one by its name, which is its period. */
    abelrun_run turned = *run;
    char *motif = run->motif ? abelrun_canonical_motif(run->motif, false) : NULL;
    if (!(turned.motif = motif) && run->motif)
        return NULL;
    site.key = result_name(record, &turned);
    free(motif);
    close_before(sites, run->start);
    for (size_t i = 0; i < sites->open.count; i++)
        if (strcmp(sites->open.items[i].key.text, site.key.text) == 0)
            return &sites->open.items[i];
    escape(site.record.text, sizeof site.record.text, record->name, record->name_length);
    return ARRAY_PUSH(&sites->open, site) ? &sites->open.items[sites->open.count - 1] : NULL;
}

static void add_line(struct consumer *consumer, const struct record *record, const abelrun_run *run)
{
    struct sites *sites = (struct sites *)consumer;
    const struct placement *placement = record->placement;
    struct site *site = site_for(sites, record, run);
    if (!require_memory(sites->diagnostics, site != NULL))
        return;
    struct measurement measurement = {"", "", length_in_read(placement), run->copies,
                                      placement->is_whole};
    escape(measurement.read, sizeof measurement.read, placement->read, strlen(placement->read));
    escape(measurement.haplotype, sizeof measurement.haplotype, placement->haplotype,
           strlen(placement->haplotype));
    if (measurement.length > site->longest)
        site->name = result_name(record, run);
    site->longest = GREATER(site->longest, measurement.length);
    site->place.end = GREATER(site->place.end, run->end);
    site->bases += measurement.length;
    require_memory(sites->diagnostics, site->lines++ >= MOST_MEASUREMENTS ||
                                           ARRAY_PUSH(&site->measurements, measurement));
}

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    (void)record;
    close_before((struct sites *)consumer, length);
}

static void release(struct consumer *consumer)
{
    struct sites *sites = (struct sites *)consumer;
    close_before(sites, UINT64_MAX);
    for (size_t i = 0; i < sites->largest_count; i++)
        free(sites->largest[i].measurements.items);
    free(sites->open.items);
}

struct sites *sites_new(struct diagnostics *diagnostics)
{
    struct sites *sites = malloc(sizeof *sites);
    if (sites)
        *sites = (struct sites){{.run = add_line, .end_record = end_record, .release = release},
                                diagnostics};
    return sites;
}
