/* The parse gives each letter to one locus. A tandem one also takes those letters of its neighbours
 * that cost it no edit, and a shuffled one gets a head and a tail as a run does. */
#include "library/loci/explain/ends.h"

/* How many letters from a position on, up to `most`, could be the start of a block. */
static ptrdiff_t partial_block(const struct strand *strand, struct motif block, ptrdiff_t from,
                               ptrdiff_t most)
{
    const uint8_t *code_of = strand->model->code_of;
    int32_t lacking[ABELRUN_LETTERS + 1] = {0};
    for (size_t i = 0; i < block.period; i++)
        lacking[code_of[block.columns[i]]]++;
    ptrdiff_t count = 0;
    while (count < LESSER(most, block.period - 1) &&
           lacking[code_of[strand->letters[from + count]]]-- > 0)
        count++;
    return count;
}

/* How far a locus goes on from its end on a strand, within limits. Neither it nor its neighbour,
 * which may be empty, is then half covered. */
static ptrdiff_t shared_letters(const struct locus *locus, const struct strand *strand,
                                struct span neighbour, struct span limits)
{
    const struct alignment *alignment = &locus->part.alignment;
    const bool is_leftwards = strand != alignment->strand;
    const struct span span = is_leftwards ? mirrored(strand, alignment->span) : alignment->span;
    ptrdiff_t most = is_leftwards ? alignment->span.from - limits.from : limits.to - span.to;
    if (span_length(neighbour) > 0) {
        struct span next = is_leftwards ? mirrored(strand, neighbour) : neighbour;
        most = next.from - span.to + (LESSER(span_length(span), span_length(next)) - 1) / 3;
    }
    if (most <= 0)
        return 0;
    const struct motif motif = is_leftwards ? reversed_motif(alignment->motif) : alignment->motif;
    if (locus->part.kind == SHUFFLED)
        return partial_block(strand, motif, span.to, most);
    ptrdiff_t offset = is_leftwards ? -(alignment->span.from + alignment->diagonal)
                                    : span.to + abelrun_last_diagonal(alignment);
    const uint8_t *letters = strand->letters + span.to;
    ptrdiff_t count = fitting_length(motif, letters, offset, most);
    const uint8_t *outside = count ? memchr(letters, OUTSIDE, (size_t)count) : NULL;
    return outside ? outside - letters : count;
}

static void score(struct locus *locus, const struct price_sums *prices)
{
    const struct candidate *part = &locus->part;
    const struct span span = locus_span(locus);
    const ptrdiff_t paid = part->paid_columns;
    locus->score =
        price_of_span(prices, span) - abelrun_locus_cost(locus) -
        (part->continues ? 0 : part->fixed_bits + half_motif_at(prices, span.from, paid));
    locus->end_price = half_motif_at(prices, span.to, -paid);
}

void abelrun_settle_ends(struct locus *loci, size_t count, const struct price_sums *prices)
{
    struct span before = {0};
    for (struct locus *locus = loci; locus < loci + count; locus++) {
        struct alignment *alignment = &locus->part.alignment;
        const struct span own = alignment->span, none = {0},
                          after = locus + 1 < loci + count && locus[1].part.kind != TRACT
                                      ? locus_span(locus + 1)
                                      : none;
        if (locus->part.kind == TRACT) {
            before = none;
            continue;
        }
        const struct span span = {
            own.from - shared_letters(locus, other_strand(alignment->strand), before, prices->span),
            own.to + shared_letters(locus, alignment->strand, after, prices->span)};
        /* The head and the tail of a shuffled locus earn nothing. */
        alignment->span = locus->part.kind == TANDEM ? span : own;
        score(locus, prices);
        alignment->span = span;
        before = own;
    }
}
