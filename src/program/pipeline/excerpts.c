/* An excerpt must hold, with a letter to spare, every run that touches a region and every run that
 * touches one of those, since it could make that one redundant. Runs cut off by the excerpt's ends
 * then lie outside the region, and are never shown. */
#include "program/pipeline/excerpts.h"

#define FETCH_SIZE ((size_t)1 << 16)

/* A search that finds how far the runs that touch one position extend. */
struct probe {
    abelrun_search *search;
    uint64_t origin, position;
    struct interval extent;
};

struct surveyor {
    struct indexed *indexed;
    const struct excerpt_options *options;
    struct diagnostics *diagnostics;
    size_t record;
    uint64_t length;
    /* A filter could hide a run that a probe sees only in part, so the first has none. */
    struct probe any, passing;
    uint8_t letters[FETCH_SIZE + KERNEL_SLACK];
};

static int extend(const abelrun_run *run, void *context)
{
    struct probe *probe = context;
    uint64_t start = probe->origin + run->start, end = probe->origin + run->end;
    if (start <= probe->position && probe->position <= end)
        probe->extent =
            (struct interval){LESSER(probe->extent.start, start), GREATER(probe->extent.end, end)};
    return 0;
}

static struct interval widened(const struct surveyor *surveyor, struct interval interval,
                               uint64_t margin)
{
    return (struct interval){interval.start - LESSER(margin, interval.start),
                             interval.end + LESSER(margin, surveyor->length - interval.end)};
}

static struct interval run_probe(struct surveyor *surveyor, struct probe *probe, uint64_t position,
                                 struct interval part)
{
    *probe = (struct probe){probe->search, part.start, position, {position, position}};
    for (size_t count; part.start < part.end && !surveyor->diagnostics->failed;
         part.start += count) {
        count = LESSER(part.end - part.start, FETCH_SIZE);
        if (indexed_fetch(surveyor->indexed, surveyor->record, part.start, count,
                          surveyor->letters))
            abelrun_search_feed(probe->search, (const char *)surveyor->letters, count);
    }
    allocated(surveyor->diagnostics, abelrun_search_finish(probe->search) == ABELRUN_OK);
    return probe->extent;
}

/* The span of all runs that touch a position. One that reaches past a margin of three periods has
 * two whole blocks inside it, and so shows as a run that reaches the margin's edge. */
static struct interval extent_at(struct surveyor *surveyor, uint64_t position)
{
    for (uint64_t margin = 4 * (uint64_t)request_longest_period(surveyor->options->request) + 64;;
         margin *= 4) {
        struct interval part = widened(surveyor, (struct interval){position, position}, margin);
        struct interval extent = run_probe(surveyor, &surveyor->any, position, part);
        struct interval needed = widened(surveyor, extent, 1);
        if (needed.start >= part.start && needed.end <= part.end)
            return extent;
    }
}

/* The nearest position found, on one side, that no run which passes the filters reaches past. */
static uint64_t break_near(struct surveyor *surveyor, uint64_t position, bool leftwards)
{
    for (uint64_t step = 1;; step *= 2) {
        struct interval part = widened(surveyor, extent_at(surveyor, position), 1);
        struct interval extent = run_probe(surveyor, &surveyor->passing, position, part);
        if (position == (leftwards ? extent.start : extent.end))
            return position;
        extent = widened(surveyor, extent, step);
        position = leftwards ? extent.start : extent.end;
    }
}

static struct interval excerpt_for(struct surveyor *surveyor, struct interval region)
{
    const struct excerpt_options *options = surveyor->options;
    if (options->request->all_periods)
        return (struct interval){0, surveyor->length};
    region.end = LESSER(region.end, surveyor->length);
    region.start = LESSER(region.start, region.end);
    if (options->window) {
        region.start -= region.start % options->window;
        region.end =
            LESSER(region.end + (options->window - region.end % options->window), surveyor->length);
    }
    if (options->joins_runs)
        region = (struct interval){break_near(surveyor, region.start, true),
                                   break_near(surveyor, region.end, false)};
    for (int round = request_thins(options->request) ? 2 : 1; round > 0; round--)
        region = (struct interval){extent_at(surveyor, region.start).start,
                                   extent_at(surveyor, region.end).end};
    return widened(surveyor, region, 1);
}

static void read_record(struct surveyor *surveyor, const interval_list *regions, struct sink *sink)
{
    interval_list excerpts = {0};
    for (size_t i = 0; i < regions->count && !surveyor->diagnostics->failed; i++) {
        /* Probing between close regions would cost more than reading what lies between them. */
        struct interval group = regions->items[i];
        while (i + 1 < regions->count && regions->items[i + 1].start - group.end < FETCH_SIZE)
            group.end = regions->items[++i].end;
        struct interval excerpt = excerpt_for(surveyor, group);
        allocated(surveyor->diagnostics, ARRAY_PUSH(&excerpts, excerpt));
    }
    intervals_merge(&excerpts);
    for (size_t i = 0; i < excerpts.count; i++) {
        struct interval part = excerpts.items[i];
        sink->skip_to(sink, part.start);
        size_t count;
        for (uint8_t *letters; part.start < part.end && (letters = sink->reserve(sink, &count));
             part.start += count) {
            count = LESSER(count, part.end - part.start);
            if (indexed_fetch(surveyor->indexed, surveyor->record, part.start, count, letters))
                sink->commit(sink, count);
        }
    }
    sink->skip_to(sink, surveyor->length);
    free(excerpts.items);
}

static bool make_probes(struct surveyor *surveyor)
{
    const struct request *request = surveyor->options->request;
    abelrun_options passing = request->options;
    passing.keep_redundant = true;
    abelrun_options any = passing;
    any.anchored = false;
    any.min_score = 0;
    any.min_copies = any.min_length = 0;
    return request_search(request, &any, &surveyor->any.search, extend, &surveyor->any) ==
               ABELRUN_OK &&
           (!surveyor->options->joins_runs ||
            request_search(request, &passing, &surveyor->passing.search, extend,
                           &surveyor->passing) == ABELRUN_OK);
}

void read_excerpts(struct indexed *indexed, const char *path, const struct excerpt_options *options,
                   struct sink *sink, struct diagnostics *diagnostics)
{
    struct surveyor *surveyor = calloc(1, sizeof *surveyor);
    if (!allocated(diagnostics, surveyor != NULL))
        return;
    surveyor->indexed = indexed;
    surveyor->options = options;
    surveyor->diagnostics = diagnostics;
    allocated(diagnostics, make_probes(surveyor));
    for (size_t record = 0; record < indexed_count(indexed) && !diagnostics->failed; record++) {
        struct place place = {
            .file = path, .record = record + 1, .name = indexed_name(indexed, record)};
        const interval_list *regions = regions_select(options->regions, place.name);
        if (regions->count == 0)
            continue;
        surveyor->record = record;
        surveyor->length = indexed_length(indexed, record);
        sink->begin_record(sink, &place);
        read_record(surveyor, regions, sink);
        sink->end_record(sink);
    }
    abelrun_search_free(surveyor->any.search);
    abelrun_search_free(surveyor->passing.search);
    free(surveyor);
}
