#include "library/loci/candidates.h"

bool abelrun_candidates_begin(struct candidates *all)
{
    size_t length = (size_t)all->window.length, bins = length / BIN_LETTERS + 1;
    all->list.count = all->columns.count = all->points.count = all->entries.count = 0;
    all->steps = 0;
    all->is_out_of_memory =
        !abelrun_profile_reserve(&all->profile, length) || !ARRAY_RESERVE(&all->bins, bins);
    if (!all->is_out_of_memory)
        memset(all->bins.items, 0, bins * sizeof *all->bins.items);
    return !all->is_out_of_memory;
}

void abelrun_candidates_free(struct candidates *all)
{
    abelrun_window_free(&all->window);
    abelrun_consensus_free(&all->consensus);
    free(all->list.items);
    free(all->columns.items);
    free(all->points.items);
    free(all->bins.items);
    free(all->entries.items);
    free(all->profile.room.items);
    free(all->motif.room.items);
}

static bool copy_profile(struct candidates *all, struct candidate *candidate,
                         const uint8_t *columns)
{
    struct span span = candidate->span;
    candidate->columns = all->columns.count;
    candidate->points = all->points.count;
    if (!ARRAY_RESERVE(&all->columns, all->columns.count + candidate->period) ||
        !ARRAY_RESERVE(&all->points, all->points.count + (size_t)span_length(span) + 1))
        return false;
    memcpy(all->columns.items + all->columns.count, columns, candidate->period);
    all->columns.count += candidate->period;

    const int32_t *edits = all->profile.edits, *diagonals = all->profile.diagonals;
    struct point *point = all->points.items + all->points.count;
    abelrun_window_price(&all->window, span, point);
    for (ptrdiff_t at = span.from; at <= span.to; at++, point++) {
        point->edits = edits[at];
        point->diagonal = diagonals[at];
    }
    all->points.count += (size_t)span_length(span) + 1;
    return true;
}

struct candidate *abelrun_candidates_add(struct candidates *all, const struct candidate *candidate,
                                         const uint8_t *columns)
{
    uint32_t index = (uint32_t)all->list.count;
    struct candidate added = *candidate;
    if (!has_room(all, (added.kind == ATTEMPT || copy_profile(all, &added, columns)) &&
                           ARRAY_PUSH(&all->list, added)))
        return NULL;
    for (ptrdiff_t bin = added.span.from / BIN_LETTERS; bin <= added.span.to / BIN_LETTERS; bin++) {
        if (!has_room(all,
                      ARRAY_PUSH(&all->entries, ((struct bin_entry){index, all->bins.items[bin]}))))
            return NULL;
        all->bins.items[bin] = (uint32_t)all->entries.count;
    }
    return &all->list.items[index];
}

struct tract abelrun_best_tract(const struct window *window, struct span span)
{
    const struct model *model = window->model;
    const uint8_t *sets = model->set_of;
    if (!model->settings->alphabet.is_dna)
        return (struct tract){0, -IMPOSSIBLE};
    struct counts low = count_in(window, span, sets[0], sets[1]),
                  high = count_in(window, span, sets[2], sets[3]);
    const ptrdiff_t counts[] = {low.in_one, low.in_other, high.in_one, high.in_other};
    ptrdiff_t inside = 0;
    size_t first = 0;
    for (size_t code = 0; code < COUNT_OF(counts); code++) {
        inside += counts[code];
        first = counts[code] > counts[first] ? code : first;
    }
    size_t second = first == 0;
    for (size_t code = 0; code < COUNT_OF(counts); code++)
        second = code != first && counts[code] > counts[second] ? code : second;
    return (struct tract){model->set_of[first] | model->set_of[second],
                          span_length(span) * model->tract->letter +
                              (inside - counts[first] - counts[second]) * model->tract->edit};
}
