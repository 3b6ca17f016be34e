#include "library/loci/candidates.h"

bool abelrun_candidates_begin(struct candidates *all)
{
    size_t length = (size_t)all->window.length, bins = length / BIN_LETTERS + 1;
    all->list.count = all->columns.count = all->bits.count = all->entries.count = 0;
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
    free(all->bits.items);
    free(all->edits.items);
    free(all->diagonals.items);
    free(all->bins.items);
    free(all->entries.items);
    free(all->profile.room.items);
    free(all->motif.room.items);
}

static bool copy_profile(struct candidates *all, struct candidate *candidate,
                         const uint8_t *columns)
{
    struct span span = candidate->span;
    size_t first = all->bits.count, count = (size_t)span_length(span) + 1;
    candidate->columns = all->columns.count;
    candidate->points = first;
    if (!ARRAY_RESERVE(&all->columns, all->columns.count + candidate->period) ||
        !ARRAY_RESERVE(&all->bits, first + count) ||
        !ARRAY_RESERVE(&all->edits, first + count + BAND) ||
        !ARRAY_RESERVE(&all->diagonals, first + count + BAND))
        return false;
    memcpy(all->columns.items + all->columns.count, columns, candidate->period);
    all->columns.count += candidate->period;

    abelrun_window_price(&all->window, span, all->bits.items + first);
    /* Whole pieces are copied and read, for which all profiles have room. */
    const int32_t *edits = all->profile.edits + span.from,
                  *diagonals = all->profile.diagonals + span.from;
    int32_t *own_edits = all->edits.items + first, *own_diagonals = all->diagonals.items + first;
    for (size_t done = 0; done < count; done += BAND) {
        memcpy(own_edits + done, edits + done, BAND * sizeof *edits);
        memcpy(own_diagonals + done, diagonals + done, BAND * sizeof *diagonals);
    }
    all->bits.count += count;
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
    ptrdiff_t inside = count_inside(window, span),
              counts[] = {count_in(window, span, sets[0]), count_in(window, span, sets[1]),
                          count_in(window, span, sets[2]), inside};
    counts[3] -= counts[0] + counts[1] + counts[2];
    /* The two largest keys name the commonest letters, and of equals the first. */
    ptrdiff_t first = 0, second = 0;
#pragma GCC unroll 4
    for (ptrdiff_t code = 0; code < 4; code++) {
        ptrdiff_t key = 4 * counts[code] + 3 - code;
        second = GREATER(second, LESSER(first, key));
        first = GREATER(first, key);
    }
    return (struct tract){sets[~first & 3] | sets[~second & 3],
                          span_length(span) * model->tract->letter +
                              (inside - first / 4 - second / 4) * model->tract->edit};
}
