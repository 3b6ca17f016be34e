#include "program/report/alleles.h"

#include "program/support/text.h"

/* The most that two reads differ by, since one alone may be an error. A lower bound can only show a
 * gain. */
static uint64_t difference_of(const struct measured_locus *locus)
{
    uint64_t first = 0, second = 0;
    for (size_t i = 0; i < locus->read_count; i++) {
        const struct measured_read *read = &locus->reads[i];
        const int64_t change = read->is_spare_mate ? 0 : length_change(locus, read->parsed);
        const uint64_t own =
            (uint64_t)(is_whole(read) ? llabs(change) : is_bound(read) * GREATER(change, 0));
        second = GREATER(second, LESSER(first, own));
        first = GREATER(first, own);
    }
    return locus->read_count > 1 ? second : first;
}

static bool copy_read(struct arena *arena, struct measured_read *read)
{
    return (read->sample = arena_text(arena, read->sample)) &&
           (read->name = arena_text(arena, read->name)) &&
           (read->haplotype = arena_text(arena, read->haplotype)) &&
           (read->parsed = copy_allele(arena, *read->parsed));
}

struct ranked_sample {
    const char *name;
    uint64_t difference;
};

/* Copies the reads of the samples that differ most from the reference. */
static void pick_samples(struct shown_locus *shown, const struct measured_locus *locus)
{
    struct ranked_sample picked[MOST_SAMPLES];
    size_t count = 0;
    for (const struct genotype *each = locus->genotypes;
         each < locus->genotypes + locus->genotype_count; each++) {
        /* One with no reads comes last. */
        const uint64_t difference = genotype_difference(locus, each) + (each->reads > 0);
        size_t rank = count;
        while (rank > 0 && difference > picked[rank - 1].difference)
            rank--;
        if (rank < MOST_SAMPLES)
            *(struct ranked_sample *)array_insert_capped(picked, &count, MOST_SAMPLES, rank,
                                                         sizeof *picked) =
                (struct ranked_sample){each->sample, difference};
    }
    for (const struct measured_read *read = locus->reads; read < locus->reads + locus->read_count;
         read++)
        for (size_t i = 0; i < count; i++)
            if (strcmp(read->sample, picked[i].name) == 0)
                shown->bars[shown->read_count++] = *read;
    shown->has_more_samples = shown->read_count < locus->read_count;
}

static bool fill(struct shown_locus *shown, const struct record *record,
                 const struct measured_locus *locus)
{
    char *place = region_text(record->name, locus->known->place);
    shown->place = place ? arena_text(&shown->arena, place) : NULL;
    free(place);
    shown->id = arena_text(&shown->arena, locus->known->id ? locus->known->id : "");
    shown->length = interval_length(locus->known->place);
    shown->bars = arena_take(&shown->arena, locus->read_count * sizeof *locus->reads);
    if (!shown->place || !shown->id || !shown->bars)
        return false;
    pick_samples(shown, locus);
    const size_t count = shown->read_count;
    SORT(struct measured_read, shown->bars, count, compare_measured);
    const size_t bars = LESSER(count, MOST_BARS);
    for (size_t i = 0; i < bars; i++) {
        shown->bars[i] = shown->bars[i ? i * (count - 1) / (bars - 1) : 0];
        if (!copy_read(&shown->arena, &shown->bars[i]))
            return false;
    }
    shown->bar_count = bars;
    return true;
}

static void add_locus(struct consumer *consumer, const struct record *record,
                      const struct measured_locus *locus)
{
    struct alleles *alleles = (struct alleles *)consumer;
    alleles->loci++;
    alleles->loci_with_reads += locus->read_count > 0;
    alleles->rows += locus->read_count;
    for (size_t i = 0; i < locus->read_count; i++)
        alleles->whole_rows += is_whole(&locus->reads[i]);
    require_memory(alleles->diagnostics, allele_table_add(&alleles->table, record, locus));
    const uint64_t difference = difference_of(locus);
    size_t rank = alleles->shown_count;
    while (rank > 0 && difference > alleles->shown[rank - 1].difference)
        rank--;
    if (rank == MOST_SHOWN || !locus->read_count)
        return;
    if (alleles->shown_count == MOST_SHOWN)
        abelrun_arena_free(&alleles->shown[MOST_SHOWN - 1].arena);
    struct shown_locus *shown =
        array_insert_capped(alleles->shown, &alleles->shown_count, MOST_SHOWN, rank, sizeof *shown);
    *shown = (struct shown_locus){.difference = difference};
    require_memory(alleles->diagnostics, fill(shown, record, locus));
}

static void finish(struct consumer *consumer)
{
    allele_table_finish(&((struct alleles *)consumer)->table);
}

static void release(struct consumer *consumer)
{
    struct alleles *alleles = (struct alleles *)consumer;
    for (size_t i = 0; i < alleles->shown_count; i++)
        abelrun_arena_free(&alleles->shown[i].arena);
    allele_table_release(&alleles->table);
}

struct alleles *alleles_new(struct diagnostics *diagnostics)
{
    struct alleles *alleles = malloc(sizeof *alleles);
    if (alleles)
        *alleles = (struct alleles){{.locus = add_locus, .finish = finish, .release = release},
                                    diagnostics};
    return alleles;
}
