/* How much to read around a region is found by a trial search. It must start early enough that its
 * handover comes before the region, and read on until it has settled past the region. The results
 * that an excerpt's ends cut or distort then lie outside the region, and are never shown.
 *
 * The trial of a small region finds all its results, so they are kept and nothing is searched
 * twice. A large one has a trial at each end, and is left to the pipeline and its threads. */
#include "program/pipeline/excerpt_plan.h"

#include "library/common/search.h"

#define FETCH_SIZE ((size_t)1 << 16)
#define SMALL_REGION 8               /* margins */
#define MOST_KNOWN ((size_t)1 << 14) /* results, over all plans */

struct planner {
    struct indexed *indexed;
    struct excerpt_options options;
    struct diagnostics *diagnostics;
    uint64_t margin;      /* before a region, at the first try */
    size_t earlier_known; /* results in the plans before this one */

    /* The record at hand. */
    struct plan *plan;
    uint64_t length;
    uint64_t known_to; /* results that start before this are an earlier trial's to keep */
    bool has_mismatch; /* between the index and the file */

    abelrun_search *trial;
    uint64_t trial_origin, settled;
    bool has_kept_all;
    /* What the trial must get right: its target and, if they are merged, results that join it. */
    struct interval needed;
    struct interval merged; /* the latest results that join each other, and the gap after */
    uint8_t letters[FETCH_SIZE + KERNEL_SLACK];
};

static bool fetch(struct planner *planner, uint64_t start, uint64_t count, uint8_t *letters)
{
    planner->has_mismatch |=
        !indexed_fetch(planner->indexed, planner->plan->record, start, count, letters);
    return !planner->has_mismatch;
}

/* Letters that may lie between results that the output merges. */
static uint64_t joined_gap(const struct planner *planner)
{
    return planner->options.joins_runs ? LESSER(planner->options.gap, planner->length) : 0;
}

static void widen_needed(struct planner *planner, uint64_t start, uint64_t end)
{
    struct interval *merged = &planner->merged, *needed = &planner->needed;
    if (start > merged->end || merged->end == 0)
        merged->start = start;
    merged->end = GREATER(merged->end, end);
    if (merged->start <= needed->end && merged->end >= needed->start)
        *needed = (struct interval){LESSER(needed->start, merged->start),
                                    GREATER(needed->end, merged->end)};
}

static int take_trial_run(const abelrun_run *run, void *context)
{
    struct planner *planner = context;
    uint64_t start = planner->trial_origin + run->start, end = planner->trial_origin + run->end;
    if (planner->options.joins_runs)
        widen_needed(planner, start, end + joined_gap(planner));
    else if (end < planner->needed.start)
        return 0;
    run_list *known = &planner->plan->known;
    if (start >= planner->known_to && planner->has_kept_all)
        planner->has_kept_all = planner->earlier_known + known->count < MOST_KNOWN &&
                                abelrun_runs_add(known, run, planner->trial_origin);
    return 0;
}

/* Searches from `origin`. Returns how far it had to read, or 0 if it must start earlier. */
static uint64_t try_from(struct planner *planner, uint64_t origin, struct interval target)
{
    abelrun_search_reset(planner->trial);
    if (origin > 0)
        abelrun_search_begin_midway(planner->trial);
    abelrun_runs_drop_from(&planner->plan->known, planner->known_to);
    planner->has_kept_all = true;
    planner->trial_origin = origin;
    planner->needed = target;
    planner->merged = (struct interval){0, 0};
    uint64_t position = origin, stride = planner->margin / 8;
    for (uint64_t goal = target.end + stride;; goal = position + (stride += stride / 8)) {
        for (size_t count; position < LESSER(goal, planner->length); position += count) {
            count = LESSER(LESSER(goal, planner->length) - position, FETCH_SIZE);
            if (!fetch(planner, position, count, planner->letters) ||
                !require_memory(planner->diagnostics,
                                abelrun_search_feed(planner->trial, (const char *)planner->letters,
                                                    count) == ABELRUN_OK))
                return planner->length;
        }
        uint64_t handover = abelrun_search_handover(planner->trial);
        planner->settled = origin + abelrun_search_settled(planner->trial);
        if (position == planner->length) {
            require_memory(planner->diagnostics,
                           abelrun_search_finish(planner->trial) == ABELRUN_OK);
            planner->settled = UINT64_MAX;
        }
        /* An open result can keep a handover unknown for any distance, so waiting has a limit. */
        bool may_yet_come = handover == NO_HANDOVER && planner->settled <= target.start &&
                            position - target.start < 2 * (target.start - origin);
        const uint64_t lead = planner->needed.start - origin;
        if (origin > 0 && handover >= lead - LESSER(lead, joined_gap(planner)) && !may_yet_come)
            return 0;
        if (planner->settled > planner->needed.end)
            return position;
    }
}

static struct interval excerpt_around(struct planner *planner, struct interval target)
{
    for (uint64_t margin = planner->margin;; margin += margin / 2) {
        uint64_t origin = target.start - LESSER(margin, target.start);
        uint64_t end = try_from(planner, origin, target);
        if (end)
            return (struct interval){origin, end};
    }
}

static struct interval excerpt_for(struct planner *planner, struct interval region)
{
    if (planner->options.request->search->needs_whole_records) {
        planner->needed.end = planner->settled = UINT64_MAX;
        planner->has_kept_all = false;
        return (struct interval){0, planner->length};
    }
    if (interval_length(region) < SMALL_REGION * planner->margin)
        return excerpt_around(planner, region);
    uint64_t start = excerpt_around(planner, (struct interval){region.start, region.start}).start;
    struct interval last = excerpt_around(planner, (struct interval){region.end, region.end});
    planner->has_kept_all = false;
    return (struct interval){LESSER(start, last.start), last.end};
}

/* Returns the position before which any later region is served too. */
static uint64_t add_part(struct planner *planner, struct interval region)
{
    struct plan *plan = planner->plan;
    struct interval part = excerpt_for(planner, region);
    if (planner->has_kept_all)
        planner->known_to = GREATER(planner->known_to, planner->settled);
    abelrun_runs_drop_from(&plan->known, planner->known_to);
    require_memory(planner->diagnostics,
                   ARRAY_PUSH(&plan->parts, part) &&
                       (planner->has_kept_all || ARRAY_PUSH(&plan->unsearched, part)));
    return planner->options.joins_runs ? planner->needed.end : planner->settled;
}

/* Within the record, and out to whole windows. */
static struct interval fitted(const struct planner *planner, struct interval region)
{
    uint64_t window = planner->options.window, length = planner->length;
    region.end = LESSER(region.end, length);
    region.start = LESSER(region.start, region.end);
    if (window) {
        region.start -= region.start % window;
        region.end = LESSER(region.end + (window - region.end % window), length);
    }
    return region;
}

bool plan_make(struct planner *planner, const interval_list *regions, struct plan *plan)
{
    planner->plan = plan;
    planner->length = indexed_length(planner->indexed, plan->record);
    planner->known_to = 0;
    uint64_t served = 0;
    for (size_t i = 0; i < regions->count && planner->length && !planner->has_mismatch &&
                       !planner->diagnostics->failed;
         i++) {
        /* Trials between close regions would cost more than reading what lies between them. */
        struct interval group = regions->items[i];
        while (i + 1 < regions->count &&
               regions->items[i + 1].start - group.end < 2 * planner->margin)
            group.end = regions->items[++i].end;
        group = fitted(planner, group);
        if (group.end >= served)
            served = add_part(planner, group);
    }
    planner->earlier_known += plan->known.count;
    intervals_merge(&plan->parts);
    intervals_merge(&plan->unsearched);
    /* The trials have checked the rest against the index. */
    for (size_t i = 0; i < plan->unsearched.count; i++)
        fetch(planner, plan->unsearched.items[i].start, interval_length(plan->unsearched.items[i]),
              NULL);
    return !planner->has_mismatch;
}

bool plan_knows(const struct plan *plan, struct interval part)
{
    size_t next = intervals_after(&plan->unsearched, part.start);
    return next == plan->unsearched.count || plan->unsearched.items[next].start >= part.end;
}

void plan_release(struct plan *plan)
{
    free(plan->parts.items);
    free(plan->unsearched.items);
    abelrun_runs_free(&plan->known);
}

struct planner *planner_new(struct indexed *indexed, const struct excerpt_options *options,
                            struct diagnostics *diagnostics)
{
    struct planner *planner = calloc(1, sizeof *planner);
    const struct request *request = options->request;
    if (!require_memory(diagnostics,
                        planner && request->search->create(&planner->trial, request, take_trial_run,
                                                           planner) == ABELRUN_OK)) {
        free(planner);
        return NULL;
    }
    planner->indexed = indexed;
    planner->options = *options;
    planner->diagnostics = diagnostics;
    planner->margin = request_margin(request);
    return planner;
}

void planner_free(struct planner *planner)
{
    if (planner)
        abelrun_search_free(planner->trial);
    free(planner);
}
