/* A letter copies its column of the motif, or at some rate is drawn by the composition instead. So
 * an error costs only the bits of that rate, whichever letter it gives, and shuffled letters save
 * n bits at no more than one place in 2^n. */
#include "library/loci/propose/order.h"

/* What each step of an alignment saves over the composition, at one rate. */
struct savings {
    int64_t match[ABELRUN_LETTERS + 1], substitution, indel;
};

static struct savings savings_at(double rate, const struct composition *composition,
                                 ptrdiff_t length)
{
    const double indels = rate * TUNING.copying_indel_share, kept = log2(1 - indels);
    struct savings savings = {{0}, -in_units(-kept - log2(rate)), -in_units(-log2(indels / 2))};
    for (size_t code = 0; code < composition->size; code++)
        if (composition->counts[code])
            savings.match[code] =
                (int64_t)(BIT * (kept + log2(rate + (1 - rate) * (double)length /
                                                        (double)composition->counts[code])));
    return savings;
}

/* The stretch that saves most since the total was last 0. */
struct climb {
    struct span span;
    int64_t total, best, needed;
};

/* Ends a climb that has fallen back, and starts the next at a position. */
static bool settle(struct climb *climb, ptrdiff_t position, const struct strand *strand,
                   span_list *ordered)
{
    const bool has_memory =
        climb->best < climb->needed || ARRAY_PUSH(ordered, span_on(strand, climb->span));
    *climb = (struct climb){{position, position}, .needed = climb->needed};
    return has_memory;
}

/* Adds spans of the forward strand. */
static bool walk_path(const struct alignment *path, const struct savings *savings,
                      int64_t letter_bits, int64_t needed, span_list *ordered)
{
    const struct strand *strand = path->strand;
    struct climb climb = {{path->span.from}, .needed = needed};
    bool has_memory = true;
    const struct edit *edit = path->edits, *end = edit + path->edit_count;
    for (ptrdiff_t at = path->span.from;; at = edit_to(*edit++)) {
        for (const ptrdiff_t stop = edit < end ? edit_from(*edit) : path->span.to; at < stop; at++)
            climb.total +=
                savings->match[strand->model->code_of[strand->letters[at]]] - letter_bits;
        climb.span.to = climb.total > climb.best ? at : climb.span.to;
        climb.best = GREATER(climb.best, climb.total);
        if (edit == end)
            return settle(&climb, at, strand, ordered) && has_memory;
        climb.total += edit->shift ? edit_weight(*edit) * savings->indel : savings->substitution;
        if (climb.total <= GREATER(0, climb.best - needed))
            has_memory &= settle(&climb, edit_to(*edit), strand, ordered);
    }
}

static int by_start(const void *left, const void *right)
{
    return COMPARE(((const struct span *)left)->from, ((const struct span *)right)->from);
}

bool abelrun_find_ordered(const struct competitors *all, const struct strand *strand,
                          struct span span, span_list *ordered)
{
    /* The candidates lie on both strands. */
    struct letter_prices prices[2];
    struct savings savings[2][COPYING_RATES];
    const struct strand *forward = strand - strand->is_reversed;
    span = span_on(strand, span);
    for (size_t side = 0; side < 2; side++) {
        const struct composition letters =
            composition_of(forward + side, span_on(forward + side, span));
        prices[side] = abelrun_letter_prices(&letters, 1);
        for (size_t i = 0; i < COPYING_RATES; i++)
            savings[side][i] =
                savings_at(TUNING.copying_rates[i], &letters, count_inside(forward, span));
    }
    bool has_memory = true;
    ordered->count = 0;
    for (size_t index = 0; index < all->candidates.count; index++) {
        const struct candidate *each = &all->candidates.items[index];
        if (each->kind != TANDEM || each->verdict ||
            span_length(span_shared(forward_span(&each->alignment), span)) <= 0)
            continue;
        const size_t side = each->alignment.strand->is_reversed;
        const struct alignment path =
            abelrun_alignment_part(&each->alignment, span_on(forward + side, span));
        const struct composition motif =
            abelrun_composition(strand->model, path.motif.columns, each->paid_columns);
        const int64_t needed = TUNING.locus_bits * BIT + in_units(log2((double)span_length(span))) +
                               cost_at(&prices[side], &motif);
        for (size_t i = 0; i < COPYING_RATES; i++)
            has_memory &= walk_path(&path, &savings[side][i], each->letter_bits, needed, ordered);
    }
    for (size_t i = 0; i < ordered->count; i++)
        ordered->items[i] = span_on(strand, ordered->items[i]);
    SORT(struct span, ordered->items, ordered->count, by_start);
    return has_memory;
}
