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

/* Does a candidate, which goes on for a margin each way, do better for each letter than a tract
 * does over this span? */
static bool is_outdone(const struct competitors *all, const struct strand *strand, struct span span,
                       int64_t tract_cost)
{
    const struct span wide = span_widened(span, TUNING.margin);
    FOR_EACH_COMPETITOR (each, all, strand, span_middle(span))
        if (each->kind != TRACT && covers(each, strand, wide) &&
            !all->candidates.items[each->candidate].verdict &&
            cost_in(each, strand, wide) * span_length(span) < tract_cost * span_length(wide))
            return true;
    return false;
}

/* X-drop extension, a block of letters at a time. The parse finds the exact end. The drop is small,
 * since ordinary DNA hardly loses as a tract of A and T. It stops well inside a better candidate.
 */
static ptrdiff_t extend_tract(const struct competitors *all, const struct strand *strand,
                              struct estimate estimate, ptrdiff_t at, uint8_t pair, int64_t *total)
{
    ptrdiff_t end = at, estimated = at;
    int64_t score = 0, best = 0;
    while (at < strand->length && best - score <= TUNING.least_drop * BIT) {
        if (at > estimated + TUNING.gc_radius / 2) {
            const struct span passed = {estimated, at};
            if (is_outdone(all, strand, passed, abelrun_best_tract(strand, passed).cost))
                break;
            estimate = abelrun_estimate(strand, estimated = at);
        }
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

static bool has_tract(const struct competitors *all, const struct strand *strand,
                      ptrdiff_t position, uint8_t pair)
{
    FOR_EACH_COMPETITOR (each, all, strand, position) {
        const struct alignment *own = &all->candidates.items[each->candidate].alignment;
        if (each->kind == TRACT && covers(each, strand, (struct span){position, position + 1}) &&
            *(own->strand == strand ? own->motif.columns : own->motif.reversed) == pair)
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
    if (has_tract(all, strand, span_middle(around), best.pair) ||
        is_outdone(all, strand, around, best.cost))
        return;
    const struct estimate estimate = abelrun_estimate(strand, middle);
    const int64_t background = estimated_price(strand, estimate, span);
    if (best.cost * length >= background * span_length(around))
        return;
    int64_t score = 0;
    struct alignment tract = {strand};
    tract.span.from =
        strand->length - extend_tract(all, other_strand(strand), estimate, strand->length - middle,
                                      (uint8_t)COMPLEMENTS((uint64_t)best.pair), &score);
    tract.span.to = extend_tract(all, strand, estimate, middle, best.pair, &score);
    /* The two blocks at its ends may each hide a little more. */
    score += TUNING.least_drop * BIT / 2 - tract_fee(best.pair);
    if (score <= TUNING.locus_bits * BIT ||
        score <= background - background * candidate->paid_columns / length -
                     least_cost(strand->model, length, (int64_t)candidate->alignment.edit_count) -
                     length * candidate->letter_bits - candidate->fixed_bits)
        return;
    tract.motif = abelrun_motif(&all->arena, strand->model, &best.pair, 1);
    if (has_room(all, tract.motif.period && align_tract(&tract, edits)))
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
