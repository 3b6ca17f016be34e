/* The parse may end a locus and start another of the same motif, which costs the price of a locus
 * and of the motif. So an alignment that has dropped further than that below its best is of no more
 * use. The same holds against a competitor, which keeps a variant of an array's motif from being
 * aligned to the whole array. */
#include "library/loci/propose/extension.h"

/* One side of an extension, which goes rightwards on its strand. */
struct side {
    struct aligner *aligner;
    struct estimate estimate;
    ptrdiff_t limit;
    struct anchor start;
    int64_t earned, earned_edits; /* by the rest of the extension */

    ptrdiff_t best, leading; /* its best ends, against the background and the competitor too */
    int64_t score;
    struct cell cell; /* at `best` */
    int32_t leading_edits;
    bool is_cut;
    int64_t last_drop; /* that it was allowed, if it stopped for dropping further; or else 0 */
};

static int64_t motif_bits(const struct extension *extension)
{
    return LESSER((int)extension->motif.period, TUNING.jump_reach) *
           extension->strand->model->uniform_bits;
}

/* A repeat that has earned little has little to bridge a gap for. A long noisy one has the fee of
 * its level at stake too, as far as its edits would be cheaper there. */
static int64_t allowed_drop(const struct extension *extension, int64_t earned, int64_t edits)
{
    const struct model *model = extension->strand->model;
    const struct price *satellite = &model->levels[SATELLITE];
    const int64_t drop =
        TUNING.least_drop * BIT +
        LESSER(earned / TUNING.drop_share, motif_bits(extension) + BAND * model->uniform_bits) +
        2 * LESSER(edits * (model->levels[LENIENT].edit - satellite->edit), satellite->section);
    return extension->most_drop ? LESSER(drop, extension->most_drop) : drop;
}

/* What some letters gain over the competitor, given what they gain over the background. */
static int64_t lead_over(const struct extension *extension, const struct strand *strand,
                         struct span span, int64_t gain, int64_t edits)
{
    const struct competitor *competitor = extension->competitor;
    struct span shared = shared_with(competitor, strand, span);
    if (2 * span_length(shared) < span_length(span))
        return gain;
    int64_t letter = strand->model->levels[LENIENT].letter + competitor->letter_bits;
    return (edits_in(competitor, strand, shared) - edits) * extension->price.edit +
           span_length(span) * (letter - extension->price.letter);
}

static void extend_side(struct extender *extender, const struct extension *extension,
                        struct side *side)
{
    struct aligner *aligner = side->aligner;
    const struct strand *strand = aligner->traced.strand;
    const struct price price = extension->price;
    struct block_prices prices = {side->estimate, (int16_t)price.letter, (int16_t)price.edit};
    if (extension->most_drop)
        aligner_forbid_jumps(aligner);
    ptrdiff_t estimated = side->best = side->leading = aligner->at, judged = aligner->at;
    side->cell = best_cell(aligner, aligner->at);
    int64_t score = 0, lead = 0, best_lead = 0;
    const int64_t restart =
        extension->is_given
            ? LESSER(motif_bits(extension), TUNING.short_motif * strand->model->uniform_bits)
            : motif_bits(extension);
    while (!(side->is_cut = aligner->at >= side->limit)) {
        const ptrdiff_t from = aligner->at, count = LESSER(BAND, side->limit - from);
        const int32_t edits = aligner->band.top_edits;
        if (from > estimated + TUNING.gc_radius)
            prices.gains = abelrun_estimate(strand, estimated = from);
        struct gains gains = aligner_advance(aligner, &prices, (size_t)count);
        extender->steps += BAND;
        if (score + gains.peak > side->score) {
            side->score = score + gains.peak;
            side->cell = best_cell(aligner, side->best = from + gains.peak_letters);
        }
        score += gains.total;

        const ptrdiff_t at = from + count;
        const int32_t later_edits = best_cell(aligner, at).edits;
        /* Letters that are aligned again have been judged already. */
        const bool is_new = at > judged;
        judged = GREATER(judged, at);
        if (extension->competitor && is_new) {
            const struct span block = {from, at};
            lead += lead_over(extension, strand, block, gains.total, later_edits - edits);
            side->leading = lead >= best_lead ? at : side->leading;
            side->leading_edits = lead >= best_lead ? later_edits : side->leading_edits;
            best_lead = GREATER(best_lead, lead);
            if (best_lead - lead >
                TUNING.locus_bits * BIT + LESSER(best_lead + TUNING.change_bits * BIT, restart))
                break;
        }
        const int64_t drop = allowed_drop(extension, side->earned + side->score,
                                          side->earned_edits + side->cell.edits);
        /* A jump that would end the extension is of no use. The letters after it gain a little. */
        const bool has_jumped = at < side->limit && aligner_prepare(aligner, drop, price.edit);
        if (is_new && !has_jumped &&
            side->score - score + (at - side->best) * in_units(TUNING.stall_bits) > drop) {
            side->last_drop = drop;
            break;
        }
        if (aligner->at >= at)
            continue;
        struct span undone = {aligner->at, at};
        score += span_length(undone) * price.letter +
                 (later_edits - aligner->band.top_edits) * price.edit -
                 estimated_price(strand, prices.gains, undone);
        judged = has_jumped ? aligner->at : judged;
        if (has_jumped && side->best > aligner->at) {
            side->score = score;
            side->cell = best_cell(aligner, side->best = aligner->at);
        }
    }
    if (!extension->competitor || side->leading > side->best) {
        side->leading = side->best;
        side->leading_edits = side->cell.edits;
    }
}

/* A side that met a noisy stretch before it had earned much is aligned again, if the other side has
 * shown that this is a long array. */
static void resume_side(struct extender *extender, const struct extension *extension,
                        struct side *side, const struct side *other)
{
    const int64_t earned = other->earned + other->score, edits = other->cell.edits;
    if (!side->last_drop || other->best - other->start.position < TUNING.resume_letters ||
        allowed_drop(extension, earned, edits) < TUNING.resume_factor * side->last_drop)
        return;
    struct aligner *aligner = side->aligner;
    aligner_start(aligner, aligner->traced.strand, aligner->traced.motif, side->start);
    *side = (struct side){aligner, side->estimate, side->limit, side->start, earned, edits};
    extend_side(extender, extension, side);
}

void abelrun_extend(struct extender *extender, const struct extension *extension,
                    struct extent *extent)
{
    const struct strand *strand = extension->strand;
    const struct price price = extension->price;
    const struct estimate estimate = abelrun_estimate(strand, extension->anchor.position);
    const struct anchor anchor = extension->anchor, mirror = {strand->length - anchor.position,
                                                              -anchor.diagonal - strand->length};
    struct side sides[] = {
        {&extender->sides[0], estimate, extension->limits.to},
        {&extender->sides[1], estimate, strand->length - extension->limits.from}};
#pragma GCC unroll 2
    for (size_t i = 0; i < 2; i++) {
        const struct strand *side_strand = i ? other_strand(strand) : strand;
        const struct motif motif = i ? reversed_motif(extension->motif) : extension->motif;
        struct anchor start = i ? mirror : anchor;
        start.position +=
            fitting_length(motif, side_strand->letters + start.position,
                           start.position + start.diagonal, sides[i].limit - start.position);
        aligner_start(sides[i].aligner, side_strand, motif, sides[i].start = start);
    }
    extent->exact = (struct span){strand->length - sides[1].aligner->at, sides[0].aligner->at};
    extender->steps += (uint64_t)span_length(extent->exact) / BAND;

    /* One copy proves nothing, since the motif may have been taken from it. */
    sides[0].earned =
        extension->earned + GREATER(0, span_length(extent->exact) - extension->motif.period) *
                                GREATER(0, strand->model->uniform_bits - price.letter);
    sides[0].earned_edits = sides[1].earned_edits = extension->earned_edits;
    extend_side(extender, extension, &sides[0]);
    sides[1].earned = sides[0].earned + sides[0].score;
    extend_side(extender, extension, &sides[1]);
    for (size_t i = 0; i < 2; i++)
        resume_side(extender, extension, &sides[i], &sides[1 - i]);

    extent->best = (struct span){strand->length - sides[1].best, sides[0].best};
    extent->explored =
        clipped(strand, (struct span){strand->length - sides[1].aligner->at, sides[0].aligner->at});
    extent->leading = (struct span){strand->length - sides[1].leading, sides[0].leading};
    extent->edits = sides[0].cell.edits + sides[1].cell.edits;
    extent->leading_edits = sides[0].leading_edits + sides[1].leading_edits;
    extent->background = estimated_price(strand, estimate, extent->exact) + sides[0].score +
                         sides[1].score + extent->edits * price.edit +
                         (span_length(extent->best) - span_length(extent->exact)) * price.letter;
    extent->columns = span_length(extent->best) + sides[0].cell.diagonal - anchor.diagonal +
                      sides[1].cell.diagonal - mirror.diagonal;
    extent->is_cut = (sides[0].is_cut && extension->limits.to < strand->length) ||
                     (sides[1].is_cut && extension->limits.from > 0);
}

bool abelrun_trace(struct extender *extender, struct span span, struct alignment *alignment)
{
    struct aligner *right = &extender->sides[0], *left = &extender->sides[1];
    if (!abelrun_aligner_finish(right, span.to) ||
        !abelrun_aligner_finish(left, left->traced.strand->length - span.from))
        return false;
    *alignment = left->traced;
    return abelrun_alignment_join(alignment, &left->edits, &right->traced);
}

void abelrun_extender_free(struct extender *extender)
{
    free(extender->sides[0].edits.items);
    free(extender->sides[1].edits.items);
}
