/* A letter copies its column of the motif, or at some rate is drawn by the composition instead. So
 * an error costs only the bits of that rate, whichever letter it gives, and shuffled letters save
 * n bits at no more than one place in 2^n. */
#include "library/loci/propose/order.h"

/* A number for each rate. */
typedef int32_t by_rate __attribute__((vector_size(4 * sizeof(int32_t))));
_Static_assert(COPYING_RATES <= 4, "each rate has a lane");

/* What each step of an alignment saves over the composition. */
struct savings {
    by_rate match[ABELRUN_LETTERS + 1], substitution, indel;
};

static void set_savings(struct savings *savings, const struct composition *composition,
                        ptrdiff_t length)
{
    memset(savings->match, 0, (composition->size + 1) * sizeof *savings->match);
#pragma GCC unroll 4
    for (size_t i = 0; i < COPYING_RATES; i++) {
        const double rate = TUNING.copying_rates[i], indels = rate * TUNING.copying_indel_share,
                     kept = log2(1 - indels);
        savings->substitution[i] = (int32_t)-in_units(-kept - log2(rate));
        savings->indel[i] = (int32_t)-in_units(-log2(indels / 2));
        for (size_t code = 0; code < composition->size; code++)
            if (composition->counts[code])
                savings->match[code][i] =
                    (int32_t)(BIT * (kept + log2(rate + (1 - rate) * (double)length /
                                                            (double)composition->counts[code])));
    }
}

/* The stretch that saves most since the total was last 0. */
struct climb {
    struct span span;
    int64_t total, best, needed;
};

/* Ends a climb that has fallen back, and starts the next at a position. */
ALWAYS_INLINE bool settle(struct climb *climb, ptrdiff_t position, const struct strand *strand,
                          span_list *ordered)
{
    const bool has_memory =
        climb->best < climb->needed || ARRAY_PUSH(ordered, span_on(strand, climb->span));
    *climb = (struct climb){{position, position}, .needed = climb->needed};
    return has_memory;
}

/* So many letters save less than a lane can hold. */
#define LONGEST_SUM (1 << 16)

/* Adds spans of the forward strand. */
static bool walk_path(const struct alignment *path, const struct savings *savings,
                      int64_t letter_bits, int64_t needed, span_list *ordered)
{
    const struct strand *strand = path->strand;
    struct climb climbs[COPYING_RATES];
    for (size_t i = 0; i < COPYING_RATES; i++)
        climbs[i] = (struct climb){{path->span.from}, .needed = needed};
    bool has_memory = true;
    const struct edit *edit = path->edits, *end = edit + path->edit_count;
    for (ptrdiff_t at = path->span.from;;) {
        const ptrdiff_t last = edit < end ? edit_from(*edit) : path->span.to, from = at;
        by_rate run = {0};
        for (const ptrdiff_t stop = LESSER(last, at + LONGEST_SUM); at < stop; at++)
            run += savings->match[strand->model->code_of[strand->letters[at]]];
#pragma GCC unroll 4
        for (size_t i = 0; i < COPYING_RATES; i++) {
            struct climb *climb = &climbs[i];
            climb->total += run[i] - (at - from) * letter_bits;
            climb->span.to = climb->total > climb->best ? at : climb->span.to;
            climb->best = GREATER(climb->best, climb->total);
            if (at < last)
                continue;
            if (edit < end)
                climb->total += edit->shift ? (int64_t)edit_weight(*edit) * savings->indel[i]
                                            : savings->substitution[i];
            if (edit == end || climb->total <= GREATER(0, climb->best - needed))
                has_memory &= settle(climb, edit < end ? edit_to(*edit) : at, strand, ordered);
        }
        if (at < last)
            continue;
        if (edit == end)
            return has_memory;
        at = edit_to(*edit++);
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
    const struct strand *forward = strand - strand->is_reversed;
    span = span_on(strand, span);
    const struct composition letters = composition_of(forward, span);
    struct letter_prices prices[2] = {abelrun_letter_prices(&letters, 1)};
    struct savings savings[2];
    set_savings(savings, &letters, count_inside(forward, span));
    prices[1] = prices[0];
    savings[1] = savings[0];
    if (strand->model->settings->alphabet.is_dna) {
        ARRAY_REVERSE(uint16_t, prices[1].of, letters.size);
        ARRAY_REVERSE(by_rate, savings[1].match, letters.size);
    }
    const int64_t least = TUNING.locus_bits * BIT + in_units(log2((double)span_length(span)));
    bool has_memory = true;
    ordered->count = 0;
    for (ptrdiff_t at = span.from; at < span.to; at = (at | (BIN_LETTERS - 1)) + 1)
        FOR_EACH_COMPETITOR (competitor, all, forward, at) {
            const struct candidate *each = &all->candidates.items[competitor->candidate];
            const struct span shared = span_shared(competitor->span, span);
            /* One that reaches into several bins is taken in the first. */
            if (each->kind != TANDEM || each->verdict || span_length(shared) <= 0 ||
                shared.from < at)
                continue;
            const size_t side = each->alignment.strand->is_reversed;
            const struct alignment path =
                abelrun_alignment_part(&each->alignment, span_on(forward + side, span));
            const struct composition motif =
                abelrun_composition(strand->model, path.motif.columns, each->paid_columns);
            has_memory &= walk_path(&path, &savings[side], each->letter_bits,
                                    least + cost_at(&prices[side], &motif), ordered);
        }
    for (size_t i = 0; i < ordered->count; i++)
        ordered->items[i] = span_on(strand, ordered->items[i]);
    SORT(struct span, ordered->items, ordered->count, by_start);
    return has_memory;
}
