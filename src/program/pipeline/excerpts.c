#include "program/pipeline/excerpts.h"

#include "program/output/consumer.h"

struct excerpts {
    struct record_stream stream;
    struct indexed *indexed;
    struct diagnostics *diagnostics;
    ARRAY(struct plan) plans;
    size_t next_plan;

    /* The record at hand. */
    const struct plan *plan;
    struct place place;
    size_t next_part, next_known;
};

static const struct place *next_record(struct record_stream *stream)
{
    struct excerpts *excerpts = (struct excerpts *)stream;
    if (excerpts->next_plan == excerpts->plans.count)
        return NULL;
    excerpts->plan = &excerpts->plans.items[excerpts->next_plan++];
    excerpts->place.record = excerpts->plan->record + 1;
    excerpts->place.name = indexed_name(excerpts->indexed, excerpts->plan->record);
    stream->position = excerpts->next_part = excerpts->next_known = 0;
    return &excerpts->place;
}

static bool has_letters(struct record_stream *stream)
{
    struct excerpts *excerpts = (struct excerpts *)stream;
    const interval_list *parts = &excerpts->plan->parts;
    if (excerpts->next_part < parts->count &&
        stream->position == parts->items[excerpts->next_part].end)
        excerpts->next_part++;
    bool has_part = excerpts->next_part < parts->count;
    stream->position = has_part ? GREATER(stream->position, parts->items[excerpts->next_part].start)
                                : indexed_length(excerpts->indexed, excerpts->plan->record);
    return has_part;
}

/* A result waits for its letters and its flank, and the later ones wait with it. */
static void pass_known(struct excerpts *excerpts, struct interval part)
{
    struct record_stream *stream = &excerpts->stream;
    const run_list *known = &excerpts->plan->known;
    size_t first = excerpts->next_known, next = first;
    while (next < known->count && known->items[next].end <= part.end &&
           LESSER(known->items[next].end + FLANK_LETTERS, part.end) <= stream->position)
        next++;
    excerpts->next_known = next;
    stream->known_count = stream->is_known ? next - first : 0;
    stream->known = next > first ? &known->items[first] : NULL;
    stream->known_settled = next < known->count ? known->items[next].start : UINT64_MAX;
}

static size_t take_letters(struct record_stream *stream, uint8_t *letters, size_t room)
{
    struct excerpts *excerpts = (struct excerpts *)stream;
    const struct plan *plan = excerpts->plan;
    struct interval part = plan->parts.items[excerpts->next_part];
    size_t count = LESSER(room, part.end - stream->position);
    if (!indexed_fetch(excerpts->indexed, plan->record, stream->position, count, letters))
        return fail_at(excerpts->diagnostics, &excerpts->place,
                       "the file changed while it was read");
    stream->position += count;
    stream->is_known = plan_knows(plan, part);
    pass_known(excerpts, part);
    return count;
}

/* All is planned and checked before any output, while the file can still be streamed instead. */
static bool plan_records(struct excerpts *excerpts, struct regions *regions,
                         const struct excerpt_options *options)
{
    struct planner *planner = planner_new(excerpts->indexed, options, excerpts->diagnostics);
    bool fits = true;
    for (size_t record = 0; planner && fits && record < indexed_count(excerpts->indexed);
         record++) {
        const interval_list *wanted =
            regions_select(regions, indexed_name(excerpts->indexed, record));
        /* A record with no region is passed on too, without letters, since GFF3 counts records. */
        if (require_memory(excerpts->diagnostics,
                           ARRAY_PUSH(&excerpts->plans, (struct plan){record})))
            fits = plan_make(planner, wanted, &excerpts->plans.items[excerpts->plans.count - 1]);
    }
    planner_free(planner);
    return fits;
}

struct record_stream *excerpts_new(struct indexed *indexed, const char *path,
                                   struct regions *regions, const struct excerpt_options *options,
                                   struct diagnostics *diagnostics)
{
    struct excerpts *excerpts = malloc(sizeof *excerpts);
    if (!require_memory(diagnostics, excerpts != NULL))
        return NULL;
    *excerpts = (struct excerpts){.stream = {next_record, has_letters, take_letters},
                                  .indexed = indexed,
                                  .diagnostics = diagnostics,
                                  .place.file = path};
    if (plan_records(excerpts, regions, options))
        return &excerpts->stream;
    indexed_give_up(indexed);
    excerpts_free(&excerpts->stream);
    return NULL;
}

void excerpts_free(struct record_stream *stream)
{
    struct excerpts *excerpts = (struct excerpts *)stream;
    if (!excerpts)
        return;
    for (size_t i = 0; i < excerpts->plans.count; i++)
        plan_release(&excerpts->plans.items[i]);
    free(excerpts->plans.items);
    free(excerpts);
}
