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

/* Its columns are those of its copies side by side, as a tandem locus with a section for each. */
static bool describe(struct results *results, struct scene *scene, const struct reversal *reversal,
                     uint64_t origin)
{
    const struct span span = span_of(reversal);
    struct strand joined;
    struct alignment path;
    struct section *sections = arena_take(&scene->arena, reversal->count * sizeof *sections);
    if (!sections || !ARRAY_RESERVE(&results->copies, reversal->count) ||
        !abelrun_join_copies(scene, reversal, &joined, &path))
        return false;
    for (size_t i = 0, place = 0; i < reversal->count; i++) {
        const struct copy *copy = &reversal->copies[i];
        results->copies.items[i] =
            (abelrun_copy){(uint64_t)(copy->span.from - span.from),
                           (uint64_t)(copy->span.to - span.from), copy->is_turned ? '-' : '+'};
        sections[i].place = (int32_t)place;
        abelrun_copy_cost(joined.model, copy, &sections[i].level);
        place += 2 * (size_t)span_length(copy->span);
    }
    const struct locus locus = {tandem_candidate(path), 0, sections, reversal->count};
    struct line *line = &results->line;
    abelrun_line_begin(line, &locus.part, origin + (uint64_t)span.from, 0, 0);
    if (line->is_out_of_memory)
        return false;
    abelrun_line_extend(line, &locus);
    line->score = reversal->score;
    abelrun_run run;
    abelrun_alignment alignment;
    if (!abelrun_result_of(&results->reporter, line, &run, &alignment))
        return false;
    run.end = origin + (uint64_t)span.to;
    run.kind = scene->kind;
    run.head = run.tail = 0;
    run.copies = reversal->count;
    run.copy_list = results->copies.items;
    return abelrun_runs_add(&results->waiting, &run, 0);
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

bool abelrun_results_add(struct results *results, struct scene *scene, struct reversal reversal,
                         uint64_t origin, bool has_rival)
{
    const struct strand *strand = scene->strand, *turned = scene->turned;
    const size_t count = results->waiting.count;
    const bool has_memory = ARRAY_RESERVE(&results->standings, count + 1) &&
                            face_forwards(scene, &reversal) &&
                            describe(results, scene, &reversal, origin);
    scene->strand = strand;
    scene->turned = turned;
    if (!has_memory)
        return false;
    results->standings.items[count] =
        (struct standing){has_rival, scene->do_overlap, false, reversal.score};
    const abelrun_run *runs = results->waiting.items, *added = &runs[count];
    for (size_t i = 0; i < count; i++)
        if (runs[i].kind == added->kind && runs[i].start < added->end && added->start < runs[i].end)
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
            status = abelrun_report_result(&results->reporter, &waiting->items[i]);
        abelrun_run_release(&waiting->items[i]);
    }
    waiting->count = kept;
    return status;
}

void abelrun_results_clear(struct results *results)
{
    abelrun_runs_truncate(&results->waiting, 0);
    abelrun_reporter_forget(&results->reporter, UINT64_MAX);
}

void abelrun_results_free(struct results *results)
{
    abelrun_reporter_free(&results->reporter);
    abelrun_runs_free(&results->waiting);
    abelrun_line_free(&results->line);
    free(results->standings.items);
    free(results->copies.items);
}
