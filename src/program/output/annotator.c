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
        allocated(annotator->diagnostics, held_add(&annotator->held, start, letters, count));
}

static void settle(struct consumer *consumer, const struct record *record, uint64_t position)
{
    (void)record;
    held_settle(&((struct annotator *)consumer)->held, position - LESSER(position, FLANK_LETTERS),
                SIZE_MAX);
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
        allocated(annotator->diagnostics,
                  abelrun_inspect(annotator->inspector, run, (const char *)annotator->letters,
                                  &annotator->details) == ABELRUN_OK);
    if (annotator->families && run->motif)
        allocated(annotator->diagnostics,
                  families_join(annotator->families, run, &annotator->membership));
}

static void finish(struct consumer *consumer)
{
    struct annotator *annotator = (struct annotator *)consumer;
    if (annotator->families)
        families_sort(annotator->families);
}

static void release(struct consumer *consumer)
{
    struct annotator *annotator = (struct annotator *)consumer;
    free(annotator->held.bytes.items);
    abelrun_inspector_free(annotator->inspector);
    families_free(annotator->families);
}

struct annotator *annotator_new(unsigned needs, const struct request *request,
                                const struct settings *settings, struct diagnostics *diagnostics)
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
                                    .needs = needs};
    if ((!request->needs_details || request_inspector(request, &annotator->inspector)) &&
        (!has_need(annotator, NEEDS_FAMILIES) || (annotator->families = families_new(settings))))
        return annotator;
    release(&annotator->consumer);
    free(annotator);
    return NULL;
}
