#include "library/reversals/results.h"

/* Moves it to the forward strand, with the motif as its first copy reads there. */
static bool face_forwards(struct scene *scene, struct reversal *reversal)
{
    const struct strand *strand = scene->strand;
    if (strand->is_reversed) {
        ARRAY_REVERSE(struct copy, reversal->copies, reversal->count);
        reversal->motif = reversed_motif(reversal->motif);
        scene->strand = other_strand(strand);
        scene->turned = other_strand(scene->turned);
    }
    const bool turns = reversal->copies->is_turned;
    for (struct copy *copy = reversal->copies; copy < reversal->copies + reversal->count; copy++) {
        copy->span = span_on(strand, copy->span);
        copy->is_turned ^= turns;
        if (turns != strand->is_reversed)
            abelrun_flip_edits(copy);
    }
    reversal->motif = turns ? abelrun_turned_motif(scene, reversal->motif) : reversal->motif;
    return reversal->motif.period;
}

/* Of their copies. */
static uint64_t shared_letters(const abelrun_run *one, const abelrun_run *other)
{
    uint64_t shared = 0;
    for (size_t i = 0, j = 0; i < one->copies && j < other->copies;) {
        const uint64_t start = GREATER(one->start + one->copy_list[i].start,
                                       other->start + other->copy_list[j].start),
                       own_end = one->start + one->copy_list[i].end,
                       other_end = other->start + other->copy_list[j].end;
        shared += GREATER(start, LESSER(own_end, other_end)) - start;
        i += own_end <= other_end;
        j += own_end > other_end;
    }
    return shared;
}

/* Of two equal ones from one queue of seeds the earlier is better. Between the queues, the order
 * depends on how the letters were fed. */
static bool is_better(const struct results *results, size_t one, size_t other)
{
    const struct standing *mine = &results->standings.items[one],
                          *theirs = &results->standings.items[other];
    if (mine->score != theirs->score)
        return mine->score > theirs->score;
    if (mine->has_rival != theirs->has_rival)
        return theirs->has_rival;
    return !mine->do_overlap && theirs->do_overlap;
}

/* A dropped one still drops others, so that its fate changes nothing further on. One that has a
 * rival drops none without, so that --all only adds. */
static void compete(struct results *results, size_t earlier, size_t later)
{
    const abelrun_run *runs = results->waiting.items;
    struct standing *standings = results->standings.items;
    const bool is_later_better = is_better(results, later, earlier);
    const size_t better = is_later_better ? later : earlier, worse = earlier + later - better;
    standings[worse].is_dropped |=
        standings[better].has_rival <= standings[worse].has_rival &&
        shared_letters(&runs[better], &runs[worse]) * (uint64_t)REVERSAL.shared_part >=
            shared_letters(&runs[worse], &runs[worse]);
}

static bool may_share(const struct standing *one, const struct standing *other)
{
    bool may = false;
    for (size_t i = 0; i < 4; i++)
        may |= span_length(span_shared(one->parts[i / 2], other->parts[i % 2])) > 0;
    return may;
}

bool abelrun_results_add(struct results *results, struct scene *scene, struct reversal reversal,
                         uint64_t origin, bool has_rival)
{
    const struct strand *strand = scene->strand, *turned = scene->turned;
    const size_t count = results->waiting.count;
    abelrun_run run;
    const bool has_memory =
        ARRAY_RESERVE(&results->standings, count + 1) && face_forwards(scene, &reversal) &&
        abelrun_describe_reversal(&results->describer, scene, &reversal, origin, &run) &&
        abelrun_runs_add(&results->waiting, &run, 0);
    scene->strand = strand;
    scene->turned = turned;
    if (!has_memory)
        return false;
    const ptrdiff_t start = (ptrdiff_t)run.start;
    struct standing *standings = results->standings.items;
    standings[count] =
        (struct standing){has_rival,
                          scene->do_overlap,
                          false,
                          reversal.score,
                          {{start, start + (ptrdiff_t)run.copy_list[0].end},
                           {start + (ptrdiff_t)run.copy_list[1].start, (ptrdiff_t)run.end}},
                          GREATER(run.end, count ? standings[count - 1].reach : 0)};
    const abelrun_run *runs = results->waiting.items;
    for (size_t i = count; i-- > 0 && standings[i].reach > run.start;)
        if (may_share(&standings[i], &standings[count]) && runs[i].kind == run.kind)
            compete(results, i, count);
    return true;
}

abelrun_status abelrun_results_release(struct results *results, uint64_t position)
{
    run_list *waiting = &results->waiting;
    struct standing *standings = results->standings.items;
    abelrun_status status = ABELRUN_OK;
    size_t kept = 0;
    for (size_t i = 0; i < waiting->count; i++) {
        if (waiting->items[i].end > position || status != ABELRUN_OK) {
            standings[kept] = standings[i];
            waiting->items[kept++] = waiting->items[i];
            continue;
        }
        if (!standings[i].is_dropped)
            status = abelrun_report_result(&results->describer.reporter, &waiting->items[i]);
        abelrun_run_release(&waiting->items[i]);
    }
    waiting->count = kept;
    return status;
}

void abelrun_results_clear(struct results *results)
{
    abelrun_runs_truncate(&results->waiting, 0);
    abelrun_reporter_forget(&results->describer.reporter, UINT64_MAX);
}

void abelrun_results_free(struct results *results)
{
    abelrun_reversal_describer_free(&results->describer);
    abelrun_runs_free(&results->waiting);
    free(results->standings.items);
}
