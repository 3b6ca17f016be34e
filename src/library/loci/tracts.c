#include "library/loci/tracts.h"

#include "library/loci/extension.h"

/* The drop that ends a tract. It is small, since ordinary DNA hardly loses as a tract of A and T.
 */
#define TRACT_DROP (TUNING.locus_bits / 2)

static bool is_in_tract(const struct candidates *all, ptrdiff_t position, uint8_t pair)
{
    FOR_EACH_CANDIDATE_NEAR (each, all, position)
        if (each->kind == TRACT && *columns_of(all, each) == pair &&
            span_holds(each->span, (struct span){position, position}))
            return true;
    return false;
}

/* What up to BAND letters from a position on gain in a tract. */
ALWAYS_INLINE int64_t block_gain(struct window *window, ptrdiff_t at, ptrdiff_t count, uint8_t pair,
                                 enum direction direction)
{
    const struct price *price = window->model->tract;
    const sixteen_bytes places = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    sixteen_bytes letters = sixteen_at(window->letters + at - (direction == BACKWARDS) * BAND);
    if (count < BAND)
        letters &= (sixteen_bytes)((direction == FORWARDS ? places : 15 - places) < (uint8_t)count);
    /* One sum has both counts. */
    unsigned both = byte_total(((sixteen_bytes)((letters & STRONG) != 0) & 1) |
                               ((sixteen_bytes)((letters & (uint8_t)~pair) != 0) & 32));
    struct estimate estimate = estimate_at(window, at);
    return count * (estimate.weak - price->letter) +
           (int64_t)(both % 32) * (estimate.strong - estimate.weak) - both / 32 * price->edit;
}

/* X-drop extension, a block of letters at a time. The parse finds the exact end. */
ALWAYS_INLINE ptrdiff_t extend_tract(struct candidates *all, ptrdiff_t at, ptrdiff_t limit,
                                     uint8_t pair, enum direction direction, int64_t *total)
{
    ptrdiff_t end = at;
    int64_t score = 0, best = 0;
    while (at != limit && best - score <= TRACT_DROP * BIT) {
        ptrdiff_t count = LESSER(BAND, (limit - at) * direction), next = at + direction * count;
        end = score == best ? next : end;
        score += block_gain(&all->window, at, count, pair, direction);
        end = score > best ? next : end;
        best = GREATER(best, score);
        at = next;
    }
    *total += best;
    return end;
}

/* Each of the other letters counts as an edit. */
static void fill_profile(struct candidates *all, struct span span, uint8_t pair)
{
    int32_t edits = 0;
    for (ptrdiff_t at = span.from; at <= span.to; edits += !fits(all->window.letters[at++], pair)) {
        all->profile.edits[at] = edits;
        all->profile.diagonals[at] = 0;
    }
}

void abelrun_add_tracts(struct candidates *all)
{
    if (!all->window.model->settings->alphabet.is_dna)
        return;
    for (size_t i = 0, count = all->list.count; i < count && !all->is_out_of_memory; i++) {
        const struct candidate *candidate = &all->list.items[i];
        struct span span = candidate->span;
        if (candidate->kind == ATTEMPT || candidate->verdict || span_length(span) == 0)
            continue;
        ptrdiff_t middle = (span.from + span.to) / 2;
        struct span room = abelrun_window_room(&all->window, middle);
        struct span around = span_shared(room, span_widened(span, BAND / 2));
        struct tract tract = abelrun_best_tract(&all->window, around);
        /* A candidate is safe if it pays to interrupt a tract for it. */
        int64_t bits = bits_in(all, candidate, span),
                as_tract = tract.cost * span_length(span) / span_length(around);
        int64_t cost = cost_in(all, candidate, span) + candidate->fixed_bits +
                       bits * candidate->paid_columns / span_length(span);
        int64_t fixed_bits =
            tract.pair == STRONG || !(tract.pair & STRONG) ? 0 : TUNING.skew_bits * BIT;
        if (as_tract >= bits || as_tract - cost > 3 * TUNING.locus_bits * BIT + fixed_bits ||
            is_in_tract(all, middle, tract.pair))
            continue;
        int64_t score = 0;
        struct candidate added = {TRACT, 1, .anchor = middle, .fixed_bits = fixed_bits};
        added.span.from = extend_tract(all, middle, room.from, tract.pair, BACKWARDS, &score);
        added.span.to = extend_tract(all, middle, room.to, tract.pair, FORWARDS, &score);
        /* The two blocks at its ends may each hide a little more. */
        if (score + TRACT_DROP * BIT / 2 <=
            GREATER(TUNING.locus_bits * BIT, bits - cost) + fixed_bits)
            continue;
        fill_profile(all, added.span, tract.pair);
        abelrun_candidates_add(all, &added, &tract.pair);
    }
}
