#include "library/loci/propose/competitors.h"

bool abelrun_competitors_begin(struct competitors *all, ptrdiff_t length)
{
    size_t bins = (size_t)length / BIN_LETTERS + 1;
    abelrun_arena_clear(&all->arena);
    all->candidates.count = 0;
    all->is_out_of_memory = !ARRAY_RESERVE(&all->bins, bins);
    if (!all->is_out_of_memory)
        memset(all->bins.items, 0, bins * sizeof *all->bins.items);
    return !all->is_out_of_memory;
}

void abelrun_competitors_free(struct competitors *all)
{
    free(all->candidates.items);
    free(all->bins.items);
    abelrun_arena_free(&all->arena);
}

static const struct edit_marks *mark_edits(const struct alignment *alignment, struct arena *arena)
{
    const struct span span = forward_span(alignment);
    const size_t count = (size_t)span_length(span) / 64 + 1;
    struct edit_marks *marks = arena_take(arena, count * sizeof *marks);
    if (!marks)
        return NULL;
    memset(marks, 0, count * sizeof *marks);
    FOR_EACH_EDIT (edit, alignment) {
        size_t index = (size_t)(position_on(alignment->strand, edit_from(*edit)) - span.from);
        marks[index / 64].bits |= (uint64_t)1 << index % 64;
    }
    for (size_t i = 1; i < count; i++)
        marks[i].before = marks[i - 1].before + count_bits(marks[i - 1].bits);
    return marks;
}

/* Chance makes long, poor candidates in a tract. A locus there need not pay their fee. */
static bool is_satellite(const struct alignment *alignment)
{
    const struct model *model = alignment->strand->model;
    const int64_t length = span_length(alignment->span), edits = (int64_t)alignment->edit_count,
                  cost = section_cost(&model->levels[SATELLITE], length, edits);
    if (least_cost(model, length, edits) < cost)
        return false;
    const struct composition letters = composition_of(alignment->strand, alignment->span);
    return cost < composition_cost(&letters, TUNING.tract_share);
}

/* Rule 1 would bar these motifs anywhere in a long array. To know that beforehand saves 8% of the
 * time on satellites. */
static uint32_t least_multiple(const struct candidate *candidate)
{
    const struct alignment *path = &candidate->alignment;
    const int64_t length = span_length(path->span);
    if (length < TUNING.long_array || candidate->kind != TANDEM || candidate->letter_bits)
        return UINT32_MAX;
    const struct composition letters = composition_of(path->strand, path->span);
    const double plain = (double)composition_cost(&letters, TUNING.tract_share),
                 saved =
                     TUNING.sure_share * (plain - (double)least_cost(path->strand->model, length,
                                                                     (int64_t)path->edit_count));
    return saved <= TUNING.unit_share * plain
               ? UINT32_MAX
               : period_of(candidate) +
                     GREATER(period_of(candidate),
                             (uint32_t)((double)(TUNING.unit_bits * BIT * length) / saved));
}

bool abelrun_add_candidate(struct competitors *all, struct candidate candidate)
{
    struct alignment *alignment = &candidate.alignment;
    const struct span span = forward_span(alignment);
    const size_t first_bin = (size_t)span.from / BIN_LETTERS,
                 bins = (size_t)span.to / BIN_LETTERS + 1 - first_bin;
    struct competitor added = {span,
                               mark_edits(alignment, &all->arena),
                               (uint32_t)all->candidates.count,
                               period_of(&candidate),
                               candidate.kind,
                               candidate.verdict != ABELRUN_VERDICT_NONE,
                               candidate.given.motif != NULL,
                               candidate.continues &&
                                   !alignment->strand->model->settings->keep_redundant,
                               candidate.kind != TRACT && is_satellite(alignment),
                               candidate.letter_bits,
                               least_multiple(&candidate)};
    const struct competitor *kept = arena_copy(&all->arena, &added, sizeof added);
    struct bin_entry *entries = arena_take(&all->arena, bins * sizeof *entries);
    if (!note_memory(&all->is_out_of_memory,
                     added.edited && kept && entries &&
                         abelrun_motif_copy_to(&alignment->motif, &all->arena) &&
                         abelrun_alignment_copy_to(alignment, alignment->strand, &all->arena) &&
                         ARRAY_PUSH(&all->candidates, candidate)))
        return false;
    for (size_t i = 0; i < bins; i++) {
        entries[i] = (struct bin_entry){kept, all->bins.items[first_bin + i].first};
        all->bins.items[first_bin + i].first = &entries[i];
    }
    abelrun_charge(all, alignment->strand, alignment->span, TUNING.keeping_work);
    return true;
}

void abelrun_charge(struct competitors *all, const struct strand *strand, struct span span,
                    ptrdiff_t times)
{
    span = span_on(strand, span);
    for (ptrdiff_t from = span.from, to; from < span.to; from = to) {
        to = LESSER(span.to, (from | (BIN_LETTERS - 1)) + 1);
        all->bins.items[(size_t)from / BIN_LETTERS].work += times * (to - from);
    }
}

/* A letter that a competitor lacks counts as half an edit. */
const struct competitor *abelrun_best_competitor(const struct competitors *all,
                                                 const struct strand *strand, struct span span,
                                                 uint32_t period, ptrdiff_t margin)
{
    const struct competitor *best = NULL;
    int64_t fewest = INT64_MAX;
    FOR_EACH_COMPETITOR (each, all, strand, span.from) {
        if (!competes(each, strand, span, period))
            continue;
        struct span shared = shared_with(each, strand, span_widened(span, margin));
        int64_t edits = 2 * edits_in(each, strand, shared) - span_length(shared);
        best = edits < fewest ? each : best;
        fewest = LESSER(fewest, edits);
    }
    return best;
}
