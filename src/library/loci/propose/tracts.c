#include "library/loci/propose/tracts.h"

/* What up to BAND letters from a position on gain in a tract. */
static int64_t block_gain(const struct strand *strand, struct estimate estimate, struct span span,
                          uint8_t pair)
{
    const struct price *price = strand->model->tract;
    const sixteen_bytes places = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    sixteen_bytes letters = sixteen_at(strand->letters + span.from) &
                            (sixteen_bytes)(places < (uint8_t)span_length(span));
    /* One sum has both counts. */
    unsigned both = byte_total(((sixteen_bytes)((letters & STRONG) != 0) & 1) |
                               ((sixteen_bytes)((letters & (uint8_t)~pair) != 0) & 32));
    return span_length(span) * (estimate.of_others - price->letter) +
           (int64_t)(both % 32) * (estimate.of_set - estimate.of_others) - both / 32 * price->edit;
}

/* X-drop extension, a block of letters at a time. The parse finds the exact end. The drop is small,
 * since ordinary DNA hardly loses as a tract of A and T. */
static ptrdiff_t extend_tract(const struct strand *strand, struct estimate estimate, ptrdiff_t at,
                              uint8_t pair, int64_t *total)
{
    ptrdiff_t end = at, estimated = at;
    int64_t score = 0, best = 0;
    while (at < strand->length && best - score <= TUNING.least_drop * BIT) {
        if (at > estimated + TUNING.gc_radius / 2)
            estimate = abelrun_estimate(strand, estimated = at);
        struct span block = {at, LESSER(at + BAND, strand->length)};
        end = score == best ? block.to : end;
        score += block_gain(strand, estimate, block, pair);
        end = score > best ? block.to : end;
        best = GREATER(best, score);
        at = block.to;
    }
    *total += best;
    return end;
}

/* Is there such a tract already, or a longer candidate that does better for each letter? */
static bool is_explained(const struct competitors *all, const struct strand *strand,
                         struct span span, struct tract tract)
{
    const struct span middle = {span_middle(span), span_middle(span) + 1},
                      wide = span_widened(span, TUNING.margin);
    FOR_EACH_COMPETITOR(each, all, strand, middle.from)
    {
        const struct candidate *candidate = &all->candidates.items[each->candidate];
        const struct motif motif = candidate->alignment.motif;
        const uint8_t pair =
            *(candidate->alignment.strand == strand ? motif.columns : motif.reversed);
        if (each->kind == TRACT && pair == tract.pair && covers(each, strand, middle))
            return true;
        if (each->kind != TRACT && !candidate->verdict && covers(each, strand, wide) &&
            cost_in(each, strand, wide) * span_length(span) < tract.cost * span_length(wide))
            return true;
    }
    return false;
}

/* Each of the other letters counts as an edit. */
static bool align_tract(struct alignment *tract, edit_list *edits)
{
    const struct span span = tract->span;
    edits->count = 0;
    for (ptrdiff_t at = span.from; at < span.to; at += BAND) {
        if (!ARRAY_RESERVE(edits, edits->count + BAND))
            return false;
        uint32_t others = ~fitting_bytes(tract->strand->letters + at, tract->motif.columns) &
                          ((1U << LESSER(BAND, span.to - at)) - 1);
        for (; others; others &= others - 1)
            edits->items[edits->count++] = letter_edit(at + __builtin_ctz(others), false);
    }
    return alignment_end(tract, span.to, edits);
}

static void try_tract(struct competitors *all, const struct candidate *candidate, edit_list *edits)
{
    const struct strand *strand = candidate->alignment.strand;
    const struct span span = candidate->alignment.span,
                      around = clipped(strand, span_widened(span, BAND / 2));
    const ptrdiff_t middle = span_middle(span), length = span_length(span);
    const struct tract best = abelrun_best_tract(strand, around);
    const struct estimate estimate = abelrun_estimate(strand, middle);
    const int64_t background = estimated_price(strand, estimate, span),
                  as_tract = best.cost * length / span_length(around), fee = tract_fee(best.pair);
    const int64_t cost =
        least_cost(strand->model, length, (int64_t)candidate->alignment.edit_count) +
        length * candidate->letter_bits + candidate->fixed_bits +
        background * candidate->paid_columns / length;
    if (as_tract >= background || is_explained(all, strand, around, best))
        return;
    struct alignment tract = {strand, abelrun_motif(&all->arena, strand->model, &best.pair, 1)};
    if (!has_room(all, tract.motif.period))
        return;
    int64_t score = 0;
    tract.span.from =
        strand->length - extend_tract(other_strand(strand), estimate, strand->length - middle,
                                      *tract.motif.reversed, &score);
    tract.span.to = extend_tract(strand, estimate, middle, best.pair, &score);
    /* The two blocks at its ends may each hide a little more. */
    if (score + TUNING.least_drop * BIT / 2 >
            GREATER(TUNING.locus_bits * BIT, background - cost) + fee &&
        has_room(all, align_tract(&tract, edits)))
        abelrun_add_candidate(all, tract_candidate(tract));
}

void abelrun_add_tracts(struct competitors *all, edit_list *edits)
{
    for (size_t i = 0, count = all->candidates.count; i < count && !all->is_out_of_memory; i++) {
        const struct candidate *candidate = &all->candidates.items[i];
        if (!candidate->verdict && span_length(candidate->alignment.span) > 0 &&
            candidate->alignment.strand->model->settings->alphabet.is_dna)
            try_tract(all, candidate, edits);
    }
}
