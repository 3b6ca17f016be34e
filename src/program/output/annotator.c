#include "program/output/annotator.h"

static bool has_need(const struct annotator *annotator, enum need need)
{
    return (annotator->needs & need) == need;
}

static void add_letters(struct consumer *consumer, const struct record *record, uint64_t start,
                        const uint8_t *letters, size_t count)
{
    (void)record;
    struct annotator *annotator = (struct annotator *)consumer;
    if (has_need(annotator, NEEDS_LETTERS))
        require_memory(annotator->diagnostics, held_add(&annotator->held, start, letters, count));
}

static void settle(struct consumer *consumer, const struct record *record, uint64_t position)
{
    (void)record;
    held_settle(&((struct annotator *)consumer)->held, position - LESSER(position, FLANK_LETTERS),
                SIZE_MAX);
}

static bool find_group(struct annotator *annotator, const abelrun_run *locus)
{
    const struct motif_library *library = annotator->library;
    const bool is_named = library->names.count && locus->motif_number;
    if (!is_named || has_need(annotator, NEEDS_FAMILIES)) {
        const abelrun_family *family;
        char strand;
        if (abelrun_families_add(annotator->families, locus, &family, &strand) != ABELRUN_OK)
            return false;
        annotator->group = annotator->family = (struct group){library->names.count + family->number,
                                                              family->name, family->period, strand};
    }
    if (is_named) {
        const size_t index = library_record(library, locus);
        annotator->group =
            (struct group){index, library->names.items[index],
                           (uint32_t)strlen(library->motifs.items[index]), locus->strand};
    }
    return true;
}

static void annotate(struct consumer *consumer, const struct record *record, const abelrun_run *run)
{
    struct annotator *annotator = (struct annotator *)consumer;
    if (annotator->diagnostics->failed)
        return;
    annotator->result = run = record->placement ? record->placement->in_read : run;
    if (record->placement)
        annotator->letters = record->placement->letters;
    else if (has_need(annotator, NEEDS_LETTERS))
        annotator->letters = held_at(&annotator->held, run->start, run->end - run->start);
    annotator->details = record->details;
    if (has_need(annotator, NEEDS_DETAILS) && !record->details)
        require_memory(annotator->diagnostics,
                       abelrun_inspect(annotator->inspector, run, (const char *)annotator->letters,
                                       &annotator->details) == ABELRUN_OK);
    if (run->motif && (annotator->needs & (NEEDS_FAMILIES | NEEDS_GROUPS)))
        require_memory(annotator->diagnostics, find_group(annotator, run));
}

static void finish(struct consumer *consumer)
{
    struct annotator *annotator = (struct annotator *)consumer;
    if (annotator->families)
        require_memory(annotator->diagnostics,
                       abelrun_families_list(annotator->families, &annotator->listed.items,
                                             &annotator->listed.count) == ABELRUN_OK);
}

static void release(struct consumer *consumer)
{
    struct annotator *annotator = (struct annotator *)consumer;
    free(annotator->held.bytes.items);
    abelrun_inspector_free(annotator->inspector);
    abelrun_families_free(annotator->families);
}

struct annotator *annotator_new(unsigned needs, const struct request *request,
                                struct diagnostics *diagnostics)
{
    struct annotator *annotator = malloc(sizeof *annotator);
    if (!annotator)
        return NULL;
    *annotator = (struct annotator){{.letters = add_letters,
                                     .run = annotate,
                                     .settle = settle,
                                     .finish = finish,
                                     .release = release},
                                    .diagnostics = diagnostics,
                                    .needs = needs,
                                    .library = &request->library};
    /* An array that overlaps a region may have loci that do not. */
    annotator->consumer.applies_regions_itself = has_need(annotator, NEEDS_GROUPS);
    if ((!request->needs_details || request_inspector(request, &annotator->inspector)) &&
        (!(needs & (NEEDS_FAMILIES | NEEDS_GROUPS)) ||
         abelrun_families_new(&annotator->families, &request->options) == ABELRUN_OK))
        return annotator;
    release(&annotator->consumer);
    free(annotator);
    return NULL;
}
