/* A tract matters only where it could take letters from a candidate. So each candidate is looked at
 * piece by piece. Where a piece's letters frequencies explain it about as well as the candidate
 * does, they are followed outwards, fitted to what they reached, and followed again. */
#include "library/loci/propose/tracts.h"

#include "library/loci/propose/order.h"

/* Stretches settle in two or three rounds. */
#define MOST_FITS 4
/* Letters that are followed at once. The parse finds the exact ends. */
#define STEP 8

/* A stretch with its letters' frequencies. */
struct fit {
    struct span span;
    struct composition composition;
    struct letter_prices prices;
    int64_t cost;
};

static struct fit fit_of(struct span span, struct composition composition)
{
    struct fit fit = {span, composition, abelrun_letter_prices(&composition, TUNING.tract_share)};
    fit.cost = cost_at(&fit.prices, &fit.composition);
    return fit;
}

static struct fit fit_to(const struct strand *strand, struct span span)
{
    return fit_of(span, composition_of(strand, span));
}

/* Each different letter pays for its frequency, which is known better the longer the tract is. */
static int64_t fee_of(const struct fit *fit)
{
    int64_t letters = 0;
    for (size_t code = 0; code < fit->composition.size; code++)
        letters += fit->composition.counts[code] > 0;
    return TUNING.tract_bits * BIT +
           in_units((double)letters * log2((double)span_length(fit->span)) / 2);
}

/* Does a candidate do clearly better than these prices, over a span and a margin on each side? */
static bool is_outdone(const struct competitors *all, const struct strand *strand, struct span span,
                       const struct letter_prices *prices)
{
    const struct span wide = span_widened(span, TUNING.margin);
    FOR_EACH_COMPETITOR (each, all, strand, span_middle(span)) {
        if (each->kind == TRACT || !covers(each, strand, wide) ||
            all->candidates.items[each->candidate].verdict)
            continue;
        const struct composition letters = composition_of(strand, wide);
        if (cost_in(each, strand, wide) + TUNING.tract_restart * BIT < cost_at(prices, &letters))
            return true;
    }
    return false;
}

/* What letters gain over the background near a position, by set. */
struct letter_gains {
    int16_t of[UINT8_MAX + 1];
};

static void set_gains(struct letter_gains *gains, const struct strand *strand, ptrdiff_t position,
                      const struct letter_prices *prices)
{
    const struct model *model = strand->model;
    const struct letter_prices background = abelrun_background_near(strand, position);
    gains->of[OUTSIDE] = 0;
    for (size_t code = 0; code < model->settings->alphabet.size; code++)
        gains->of[model->set_of[code]] = (int16_t)(background.of[code] - prices->of[code]);
}

/* X-drop extension from a position, by steps of STEP or -STEP letters. Returns the best end, which
 * may lie a little outside the strand, and adds its gain. It stops well inside a better candidate.
 */
static ptrdiff_t follow(const struct competitors *all, const struct strand *strand,
                        const struct letter_prices *prices, const struct letter_gains *gains,
                        ptrdiff_t at, ptrdiff_t step, int64_t *gain)
{
    const uint8_t *letters = strand->letters + LESSER(step, 0);
    struct letter_gains further;
    ptrdiff_t end = at, estimated = at;
    int64_t score = *gain;
    while ((step < 0 ? at > 0 : at < strand->length) &&
           *gain - score + llabs(at - end) * in_units(TUNING.tract_stall) <=
               TUNING.least_drop * BIT +
                   LESSER(*gain / TUNING.drop_share, TUNING.tract_restart * BIT)) {
        if (llabs(at - estimated) >= TUNING.gc_radius / 2) {
            if (is_outdone(all, strand,
                           (struct span){LESSER(estimated, at), GREATER(estimated, at)}, prices))
                break;
            set_gains(&further, strand, estimated = at, prices);
            gains = &further;
        }
#pragma GCC unroll 8
        for (ptrdiff_t i = 0; i < STEP; i++)
            score += gains->of[letters[at + i]];
        at += step;
        end = score > *gain ? at : end;
        *gain = GREATER(*gain, score);
    }
    return end;
}

/* Does a tract hold these letters, at so little more than their own prices that no other would
 * pay?
 */
static bool has_tract(const struct competitors *all, const struct strand *strand,
                      const struct fit *fit)
{
    FOR_EACH_COMPETITOR (each, all, strand, span_middle(fit->span)) {
        const struct span shared = shared_with(each, strand, fit->span);
        if (each->kind == TRACT && span_length(shared) >= span_length(fit->span) - BAND &&
            cost_at(tract_prices(&all->candidates.items[each->candidate], strand),
                    &fit->composition) <= fit->cost + TUNING.locus_bits * BIT + fee_of(fit))
            return true;
    }
    return false;
}

/* The parse stops only at edits, so each letter that loses against the background is one. */
static bool mark_losses(struct alignment *tract, const struct letter_prices *prices,
                        edit_list *edits)
{
    const struct strand *strand = tract->strand;
    edits->count = 0;
    for (ptrdiff_t at = tract->span.from; at < tract->span.to;) {
        const ptrdiff_t stop = LESSER(at + TUNING.gc_radius, tract->span.to);
        const struct letter_prices background = abelrun_background_near(strand, (at + stop) / 2);
        if (!ARRAY_RESERVE(edits, edits->count + (size_t)TUNING.gc_radius))
            return false;
        for (; at < stop; at++) {
            const uint8_t code = strand->model->code_of[strand->letters[at]];
            edits->items[edits->count] = letter_edit(at, false);
            edits->count += prices->of[code] > background.of[code];
        }
    }
    return alignment_end(tract, tract->span.to, edits);
}

struct commonest {
    ptrdiff_t count, total;
};

static struct commonest commonest_of(const struct composition *letters)
{
    struct commonest commonest = {0};
    for (size_t code = 0; code < letters->size; code++) {
        commonest.count = GREATER(commonest.count, letters->counts[code]);
        commonest.total += letters->counts[code];
    }
    return commonest;
}

static bool is_homopolymer(const struct composition *letters)
{
    const struct commonest commonest = commonest_of(letters);
    return (double)commonest.count > TUNING.tract_share * (double)commonest.total;
}

/* No letter of a piece is cheaper in a tract. This rules most pieces out, and needs no logarithm.
 */
static int64_t least_price(const struct model *model, const struct composition *letters)
{
    const struct commonest commonest = commonest_of(letters);
    return model->logs[commonest.total] - model->logs[commonest.count] - 1;
}

/* A barred one stays out of the parse, and only keeps its letters from being grown again. */
static void add_tract(struct competitors *all, const struct strand *strand, const struct fit *fit,
                      bool is_barred, edit_list *edits)
{
    const struct model *model = strand->model;
    struct letter_prices both[2] = {fit->prices, fit->prices};
    if (model->settings->alphabet.is_dna)
        ARRAY_REVERSE(uint16_t, both[!strand->is_reversed].of, fit->composition.size);
    struct candidate tract = {
        TRACT,
        {strand, abelrun_motif(&all->arena, model, model->set_of, 1), fit->span},
        .fixed_bits = fee_of(fit),
        .verdict = is_barred || is_homopolymer(&fit->composition) ? ABELRUN_VERDICT_OUTSCORED
                                                                  : ABELRUN_VERDICT_NONE,
        .tract_prices = arena_copy(&all->arena, both, sizeof both)};
    if (note_memory(&all->is_out_of_memory, tract.alignment.motif.period && tract.tract_prices &&
                                                mark_losses(&tract.alignment, &fit->prices, edits)))
        abelrun_add_candidate(all, tract);
}

/* Adds the parts of a stretch in which order does not matter. */
static void add_unordered(struct competitors *all, const struct strand *strand,
                          const struct fit *whole, edit_list *edits)
{
    span_list ordered = {0};
    note_memory(&all->is_out_of_memory, abelrun_find_ordered(all, strand, whole->span, &ordered));
    add_tract(all, strand, whole, ordered.count, edits);
    ptrdiff_t from = whole->span.from;
    for (size_t i = 0; ordered.count && i <= ordered.count; i++) {
        const struct span next =
            i < ordered.count ? ordered.items[i] : (struct span){whole->span.to};
        if (next.from >= from + BAND) {
            const struct fit part = fit_to(strand, (struct span){from, next.from});
            add_tract(all, strand, &part, false, edits);
        }
        from = GREATER(from, next.to);
    }
    free(ordered.items);
}

/* Grows a tract from a piece, and adds it if it saves more than a candidate does there. */
static void grow_tract(struct competitors *all, const struct strand *strand, struct fit fit,
                       int64_t rival_gain, edit_list *edits)
{
    const ptrdiff_t middle = span_middle(fit.span);
    int64_t gain = 0;
    for (int round = 0; round < MOST_FITS; round++) {
        const ptrdiff_t before = span_length(fit.span);
        struct letter_gains gains;
        set_gains(&gains, strand, middle, &fit.prices);
        struct span span;
        gain = 0;
        span.to = follow(all, strand, &fit.prices, &gains, middle, STEP, &gain);
        span.from = follow(all, strand, &fit.prices, &gains, middle, -STEP, &gain);
        span = clipped(strand, span_widened(span, STEP / 2));
        if (gain < GREATER(rival_gain, TUNING.locus_bits * BIT) + TUNING.tract_bits * BIT)
            return;
        const struct letter_prices followed = fit.prices;
        fit = fit_to(strand, span);
        gain += cost_at(&followed, &fit.composition) - fit.cost;
        if (span_length(span) <= before + BAND)
            break;
    }
    /* The steps at its ends may each hide a little more. */
    if (gain + TUNING.least_drop * BIT / 2 - fee_of(&fit) >
            GREATER(rival_gain, TUNING.locus_bits * BIT) &&
        !has_tract(all, strand, &fit))
        add_unordered(all, strand, &fit, edits);
}

static void try_candidate(struct competitors *all, struct candidate candidate, edit_list *edits)
{
    struct alignment rest = candidate.alignment;
    const struct strand *strand = rest.strand;
    const struct span whole = rest.span;
    const ptrdiff_t length = span_length(whole), pieces = length / TUNING.margin + 1;
    const int64_t fees = motif_price(&candidate);
    for (ptrdiff_t i = 0; i < pieces && !all->is_out_of_memory; i++) {
        const struct span piece = {whole.from + length * i / pieces,
                                   whole.from + length * (i + 1) / pieces};
        const int64_t cost = least_cost(strand->model, span_length(piece),
                                        (int64_t)next_part(&rest, piece).edit_count) +
                             span_length(piece) * candidate.letter_bits + fees / pieces;
        const struct span wide = clipped(strand, span_widened(piece, BAND / 2));
        const struct composition around = composition_of(strand, wide);
        const int64_t most = cost + TUNING.locus_bits * BIT / pieces;
        if (count_inside(strand, piece) * least_price(strand->model, &around) >= most)
            continue;
        const struct fit fit = fit_of(wide, around);
        const struct composition letters = composition_of(strand, piece);
        const struct letter_prices background = abelrun_background_near(strand, span_middle(piece));
        const int64_t plain = cost_at(&background, &letters),
                      in_tract = cost_at(&fit.prices, &letters);
        if (in_tract < LESSER(plain, most) && !has_tract(all, strand, &fit) &&
            !is_outdone(all, strand, fit.span, &fit.prices))
            grow_tract(all, strand, fit, plain - cost, edits);
    }
}

void abelrun_add_tracts(struct competitors *all, edit_list *edits)
{
    for (size_t i = 0, count = all->candidates.count; i < count; i++) {
        const struct candidate *candidate = &all->candidates.items[i];
        if (!candidate->verdict && span_length(candidate->alignment.span) > 0)
            try_candidate(all, *candidate, edits);
    }
}
