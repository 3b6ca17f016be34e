/* A record has a shorter unit if `loci` gives that for an array of the record. Rule 1 of
 * docs/loci-model.md decides it. */
#include "program/input/library_units.h"

#include "library/common/canonical.h"
#include "library/common/text_table.h"

/* The copies in that array. With fewer, a long record does not pay for its own motif. */
#define COPIES 3
/* The percentage of the array that the unit must cover. */
#define LEAST_COVER 90
/* Letters. A shorter record is a microsatellite in its own right, as AAAAG is beside A. */
#define SHORTEST_RECORD 13

struct unit_search {
    struct motif_library *library;
    struct text_table known; /* by canonical motif */
    bool is_dna;
    uint32_t record, length;
};

/* False if out of memory. */
static bool note_motif(struct unit_search *units, const char *motif, bool *is_new)
{
    char *canonical = abelrun_canonical_motif(motif, units->is_dna);
    uint32_t *times = canonical ? abelrun_text_table_add(&units->known, canonical) : NULL;
    free(canonical);
    *is_new = times && !(*times)++;
    return times != NULL;
}

static int take_unit(const abelrun_run *locus, void *context)
{
    struct unit_search *units = context;
    if (locus->period >= units->length ||
        100 * (locus->end - locus->start) < (uint64_t)units->length * COPIES * LEAST_COVER)
        return 0;
    bool is_new;
    return !note_motif(units, locus->motif, &is_new) ||
           (is_new && !library_add(units->library, units->record, locus->motif));
}

bool add_library_units(struct motif_library *library, const abelrun_options *options)
{
    struct unit_search units = {library, .is_dna = options->letters == ABELRUN_DNA};
    abelrun_period_range periods = {1, 1};
    const size_t records = library->motifs.count;
    bool has_memory = true, is_new;
    for (size_t i = 0; i < records && has_memory; i++) {
        periods.last = GREATER(periods.last, (uint32_t)strlen(library->motifs.items[i]));
        has_memory = note_motif(&units, library->motifs.items[i], &is_new);
    }
    abelrun_options plain;
    abelrun_options_init(&plain);
    plain.letters = options->letters;
    plain.engine = options->engine;
    plain.kind = ABELRUN_KIND_TANDEM;
    abelrun_search *search = NULL;
    has_memory = has_memory && abelrun_search_new_loci(&search, &periods, 1, &plain, take_unit,
                                                       &units) == ABELRUN_OK;
    for (; units.record < records && has_memory; units.record++) {
        const char *motif = library->motifs.items[units.record];
        if ((units.length = (uint32_t)strlen(motif)) < SHORTEST_RECORD)
            continue;
        for (int copy = 0; copy < COPIES && has_memory; copy++)
            has_memory = abelrun_search_feed(search, motif, units.length) == ABELRUN_OK;
        has_memory = has_memory && abelrun_search_finish(search) == ABELRUN_OK;
    }
    abelrun_search_free(search);
    abelrun_text_table_free(&units.known);
    return has_memory;
}
