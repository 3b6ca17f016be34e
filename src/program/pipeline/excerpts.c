/* How much to read around a region is found by a trial search. It must start early enough that its
 * handover comes before the region, and read on until it has settled past the region. The results
 * that an excerpt's ends cut or distort then lie outside the region, and are never shown. */
#include "program/pipeline/excerpts.h"

#include "library/common/search.h"

#define FETCH_SIZE ((size_t)1 << 16)

/* What to read of one record. */
struct plan {
    size_t record;
    interval_list parts;
};

struct excerpts {
    struct record_stream stream;
    struct indexed *indexed;
    struct excerpt_options options;
    struct diagnostics *diagnostics;
    uint64_t margin; /* before a region, at the first try */

    /* The record at hand. */
    struct place place;
    uint64_t length;
    size_t next_part;

    ARRAY(struct plan) plans;
    size_t next_plan;
    bool has_mismatch; /* between the index and the file */

    abelrun_search *trial;
    uint64_t trial_origin, settled;
    /* What the trial must get right: its target and, if they are merged, results that touch it. */
    struct interval needed;
    struct interval merged; /* the latest results that touch each other */
    uint8_t letters[FETCH_SIZE + KERNEL_SLACK];
};

static bool fetch(struct excerpts *excerpts, uint64_t start, uint64_t count, uint8_t *letters)
{
    excerpts->has_mismatch |=
        !indexed_fetch(excerpts->indexed, excerpts->place.record - 1, start, count, letters);
    return !excerpts->has_mismatch;
}

static int take_trial_run(const abelrun_run *run, void *context)
{
    struct excerpts *excerpts = context;
    struct interval *merged = &excerpts->merged, *needed = &excerpts->needed;
    uint64_t start = excerpts->trial_origin + run->start, end = excerpts->trial_origin + run->end;
    if (start > merged->end || merged->end == 0)
        merged->start = start;
    merged->end = GREATER(merged->end, end);
    if (excerpts->options.joins_runs && merged->start <= needed->end &&
        merged->end >= needed->start)
        *needed = (struct interval){LESSER(needed->start, merged->start),
                                    GREATER(needed->end, merged->end)};
    return 0;
}

/* Searches from `origin`. Returns how far it had to read, or 0 if it must start earlier. */
static uint64_t try_from(struct excerpts *excerpts, uint64_t origin, struct interval target)
{
    abelrun_search_reset(excerpts->trial);
    excerpts->trial_origin = origin;
    excerpts->needed = target;
    excerpts->merged = (struct interval){0, 0};
    uint64_t position = origin, stride = excerpts->margin / 2;
    for (uint64_t goal = target.end + stride;; goal = position + (stride *= 2)) {
        for (size_t count; position < LESSER(goal, excerpts->length); position += count) {
            count = LESSER(LESSER(goal, excerpts->length) - position, FETCH_SIZE);
            if (!fetch(excerpts, position, count, excerpts->letters) ||
                !allocated(excerpts->diagnostics,
                           abelrun_search_feed(excerpts->trial, (const char *)excerpts->letters,
                                               count) == ABELRUN_OK))
                return excerpts->length;
        }
        uint64_t handover = abelrun_search_handover(excerpts->trial);
        excerpts->settled = origin + abelrun_search_settled(excerpts->trial);
        if (position == excerpts->length) {
            allocated(excerpts->diagnostics, abelrun_search_finish(excerpts->trial) == ABELRUN_OK);
            excerpts->settled = UINT64_MAX;
        }
        if (origin > 0 && handover >= excerpts->needed.start - origin)
            return 0;
        if (excerpts->settled > excerpts->needed.end)
            return position;
    }
}

static struct interval excerpt_around(struct excerpts *excerpts, struct interval target)
{
    for (uint64_t margin = excerpts->margin;; margin *= 4) {
        uint64_t origin = target.start - LESSER(margin, target.start);
        uint64_t end = try_from(excerpts, origin, target);
        if (end)
            return (struct interval){origin, end};
    }
}

static struct interval excerpt_for(struct excerpts *excerpts, struct interval region)
{
    if (interval_length(region) < 2 * excerpts->margin)
        return excerpt_around(excerpts, region);
    uint64_t start = excerpt_around(excerpts, (struct interval){region.start, region.start}).start;
    struct interval last = excerpt_around(excerpts, (struct interval){region.end, region.end});
    return (struct interval){LESSER(start, last.start), last.end};
}

/* Within the record, and out to whole windows. */
static struct interval fitted(const struct excerpts *excerpts, struct interval region)
{
    uint64_t window = excerpts->options.window, length = excerpts->length;
    region.end = LESSER(region.end, length);
    region.start = LESSER(region.start, region.end);
    if (window) {
        region.start -= region.start % window;
        region.end = LESSER(region.end + (window - region.end % window), length);
    }
    return region;
}

static void plan_parts(struct excerpts *excerpts, const interval_list *regions,
                       interval_list *parts)
{
    uint64_t served = 0; /* the parts so far will do for a region that ends before this */
    for (size_t i = 0; i < regions->count && excerpts->length && !excerpts->has_mismatch &&
                       !excerpts->diagnostics->failed;
         i++) {
        /* Trials between close regions would cost more than reading what lies between them. */
        struct interval group = regions->items[i];
        while (i + 1 < regions->count &&
               regions->items[i + 1].start - group.end < 6 * excerpts->margin)
            group.end = regions->items[++i].end;
        group = fitted(excerpts, group);
        if (group.end < served)
            continue;
        struct interval part = {0, excerpts->length};
        served = UINT64_MAX;
        if (!excerpts->options.request->search->needs_whole_records) {
            part = excerpt_for(excerpts, group);
            served = excerpts->options.joins_runs ? excerpts->needed.end : excerpts->settled;
        }
        allocated(excerpts->diagnostics, ARRAY_PUSH(parts, part));
    }
    intervals_merge(parts);
    for (size_t i = 0; i < parts->count; i++)
        fetch(excerpts, parts->items[i].start, interval_length(parts->items[i]), NULL);
}

static void turn_to(struct excerpts *excerpts, size_t record)
{
    excerpts->place.record = record + 1;
    excerpts->place.name = indexed_name(excerpts->indexed, record);
    excerpts->length = indexed_length(excerpts->indexed, record);
    excerpts->stream.position = excerpts->next_part = 0;
}

/* All is planned and checked before any output, while the file can still be streamed instead. */
static void plan_records(struct excerpts *excerpts)
{
    for (size_t record = 0; record < indexed_count(excerpts->indexed) && !excerpts->has_mismatch;
         record++) {
        turn_to(excerpts, record);
        const interval_list *regions =
            regions_select(excerpts->options.regions, excerpts->place.name);
        if (regions->count &&
            allocated(excerpts->diagnostics, ARRAY_PUSH(&excerpts->plans, (struct plan){record})))
            plan_parts(excerpts, regions, &excerpts->plans.items[excerpts->plans.count - 1].parts);
    }
}

static const struct place *next_record(struct record_stream *stream)
{
    struct excerpts *excerpts = (struct excerpts *)stream;
    if (excerpts->next_plan == excerpts->plans.count)
        return NULL;
    turn_to(excerpts, excerpts->plans.items[excerpts->next_plan++].record);
    return &excerpts->place;
}

static const interval_list *parts_at_hand(const struct excerpts *excerpts)
{
    return &excerpts->plans.items[excerpts->next_plan - 1].parts;
}

static bool has_letters(struct record_stream *stream)
{
    struct excerpts *excerpts = (struct excerpts *)stream;
    const interval_list *parts = parts_at_hand(excerpts);
    if (excerpts->next_part < parts->count &&
        stream->position == parts->items[excerpts->next_part].end)
        excerpts->next_part++;
    bool has_part = excerpts->next_part < parts->count;
    stream->position = has_part ? GREATER(stream->position, parts->items[excerpts->next_part].start)
                                : excerpts->length;
    return has_part;
}

static size_t take_letters(struct record_stream *stream, uint8_t *letters, size_t room)
{
    struct excerpts *excerpts = (struct excerpts *)stream;
    size_t count =
        LESSER(room, parts_at_hand(excerpts)->items[excerpts->next_part].end - stream->position);
    if (!fetch(excerpts, stream->position, count, letters))
        return fail_at(excerpts->diagnostics, &excerpts->place,
                       "the file changed while it was read");
    stream->position += count;
    return count;
}

struct record_stream *excerpts_new(struct indexed *indexed, const char *path,
                                   const struct excerpt_options *options,
                                   struct diagnostics *diagnostics)
{
    struct excerpts *excerpts = calloc(1, sizeof *excerpts);
    const struct request *request = options->request;
    if (!allocated(diagnostics,
                   excerpts && request->search->create(&excerpts->trial, request, take_trial_run,
                                                       excerpts) == ABELRUN_OK)) {
        free(excerpts);
        return NULL;
    }
    excerpts->stream = (struct record_stream){next_record, has_letters, take_letters, 0};
    excerpts->indexed = indexed;
    excerpts->options = *options;
    excerpts->diagnostics = diagnostics;
    excerpts->margin = 12 * (uint64_t)request_longest_period(request) + 256;
    excerpts->place.file = path;
    plan_records(excerpts);
    if (!excerpts->has_mismatch)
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
    abelrun_search_free(excerpts->trial);
    for (size_t i = 0; i < excerpts->plans.count; i++)
        free(excerpts->plans.items[i].parts.items);
    free(excerpts->plans.items);
    free(excerpts);
}
