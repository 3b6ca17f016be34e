/* The parse may end a locus and start another of the same motif, which costs the price of a locus
 * and of the motif. So an alignment that has dropped further than that below its best is of no more
 * use. The same holds against a rival, which keeps a variant of an array's motif from being aligned
 * to the whole array. */
#include "library/loci/extension.h"

struct peak {
    ptrdiff_t at;
    int64_t score;
};

struct side {
    struct peak best, own; /* against the background, and against the rival too */
    ptrdiff_t explored;
};

/* What the rival gains over these letters, in the direction of the extension. Outside its span it
 * gains nothing, as the background does. */
static int64_t rival_gain(const struct candidates *all, const struct extension *extension,
                          ptrdiff_t one, ptrdiff_t other)
{
    const struct candidate *rival = extension->rival;
    struct span span =
        span_shared((struct span){LESSER(one, other), GREATER(one, other)}, rival->span);
    if (span_length(span) <= 0)
        return 0;
    return bits_in(all, rival, span) -
           span_length(span) * (extension->price.letter + rival->letter_bits) -
           edits_in(all, rival, span) * extension->price.edit;
}

static int64_t motif_bits(const struct model *model, const struct extension *extension)
{
    return LESSER((int)extension->motif->period, TUNING.jump_reach) * model->uniform_bits;
}

/* How far an extension may drop. A repeat that has earned little has little to bridge a gap for. A
 * long noisy one has the fee of its level at stake too, as far as its edits would be cheaper there.
 */
struct leeway {
    int64_t least, most_earned;
    int64_t per_edit, most_for_edits;
};

static struct leeway leeway_of(const struct model *model, const struct extension *extension)
{
    const struct price *array = &model->levels[LONG_ARRAY];
    int64_t fee = 2 * array->section;
    return (struct leeway){TUNING.least_drop * BIT + extension->is_long_array * fee,
                           motif_bits(model, extension) + BAND * model->uniform_bits,
                           2 * (model->levels[LENIENT].edit - array->edit),
                           !extension->is_long_array * fee};
}

static int64_t allowed_drop(const struct leeway *leeway, int64_t earned, int64_t edits)
{
    return leeway->least + LESSER(earned / TUNING.drop_share, leeway->most_earned) +
           LESSER(edits * leeway->per_edit, leeway->most_for_edits);
}

/* What the letters between two positions gain, going by the profile. */
static int64_t gain_between(struct candidates *all, struct price price, ptrdiff_t one,
                            ptrdiff_t other)
{
    struct span span = {LESSER(one, other), GREATER(one, other)};
    return abelrun_window_total(&all->window, span) - span_length(span) * price.letter -
           new_edits(all, span) * price.edit;
}

ALWAYS_INLINE struct side extend_side(struct candidates *all, const struct extension *extension,
                                      const struct leeway *leeway, enum direction direction,
                                      int64_t earned)
{
    const struct model *model = all->window.model;
    const ptrdiff_t first = direction == FORWARDS ? extension->exact.to : extension->exact.from;
    const ptrdiff_t limit = direction == FORWARDS ? extension->limits.to : extension->limits.from;
    const struct price price = extension->price;
    const struct profile *profile = &all->profile;
    struct aligner aligner;
    aligner_start(&aligner, model->settings->kernels, extension->motif, all->window.letters,
                  profile, (struct anchor){first, extension->anchor.diagonal}, direction);
    struct block_prices prices = {.letter = (int16_t)price.letter, .edit = (int16_t)price.edit};

    struct side side = {{first}, {first}};
    ptrdiff_t at = first;
    for (int64_t score = 0; at != limit;) {
        ptrdiff_t from = at, count = LESSER(BAND, (limit - at) * direction);
        band_row rows[BAND];
        struct estimate estimate = estimate_at(&all->window, from);
        prices.weak = estimate.weak;
        prices.strong = estimate.strong;
        struct gains gains = aligner_advance(&aligner, direction, rows, &prices, (size_t)count);
        at += count * direction;
        all->steps += BAND;
        /* A branch here would often be mispredicted. */
        side.best.at += (from + gains.peak_letters * direction - side.best.at) &
                        -(ptrdiff_t)(score + gains.peak > side.best.score);
        side.best.score = GREATER(side.best.score, score + gains.peak);
        score += gains.total;

        int64_t drop =
            side.best.score - score + (at - side.best.at) * direction * in_units(TUNING.stall_bits);
        if (extension->rival) {
            int64_t lead = score - rival_gain(all, extension, first, at);
            side.own = lead >= side.own.score ? (struct peak){at, lead} : side.own;
            if (side.own.score - lead >
                TUNING.locus_bits * BIT +
                    LESSER(side.own.score + TUNING.change_bits * BIT, motif_bits(model, extension)))
                break;
        }
        if (earned + side.best.score >= TUNING.jump_stake * TUNING.jump_edits * price.edit &&
            at != limit && is_lost(&aligner, direction) && abelrun_aligner_jump(&aligner)) {
            score -= gain_between(all, price, aligner.banded.at, at);
            at = aligner.banded.at;
            side.best = (side.best.at - at) * direction > 0 ? (struct peak){at, score} : side.best;
            score -= (aligner.banded.top_edits - profile->edits[at]) * direction * price.edit;
        } else if (drop > allowed_drop(leeway, earned + side.best.score,
                                       profile->edits[side.best.at] * direction)) {
            break;
        }
    }
    side.explored = at;
    if (!extension->rival || (side.own.at - side.best.at) * direction > 0)
        side.own = side.best;
    return side;
}

void abelrun_extend(struct candidates *all, struct extension *extension)
{
    const struct motif *motif = extension->motif;
    const uint8_t *letters = all->window.letters;
    struct anchor anchor = extension->anchor;
    struct span limits = extension->limits;
    extension->exact = (struct span){
        anchor.position - exact_length(motif, letters, anchor.position, anchor.diagonal, BACKWARDS,
                                       anchor.position - limits.from),
        anchor.position + exact_length(motif, letters, anchor.position, anchor.diagonal, FORWARDS,
                                       limits.to - anchor.position)};
    /* One copy proves nothing, since the motif may have been taken from it. */
    int64_t earned = GREATER(0, span_length(extension->exact) - motif->period) *
                     GREATER(0, all->window.model->uniform_bits - extension->price.letter);
    const struct leeway leeway = leeway_of(all->window.model, extension);
    struct side right = extend_side(all, extension, &leeway, FORWARDS, earned);
    struct side left = extend_side(all, extension, &leeway, BACKWARDS, earned + right.best.score);
    extension->best = (struct span){left.best.at, right.best.at};
    extension->own = (struct span){left.own.at, right.own.at};
    extension->explored = (struct span){left.explored, right.explored};
    extension->is_cut = left.explored == limits.from || right.explored == limits.to;
    all->steps += (uint64_t)span_length(extension->exact) / BAND;
}

void abelrun_complete_profile(struct candidates *all, const struct extension *extension)
{
    int32_t *restrict edits = all->profile.edits, *restrict diagonals = all->profile.diagonals;
    for (ptrdiff_t at = extension->exact.from; at <= extension->exact.to; at++) {
        edits[at] = 0;
        diagonals[at] = extension->anchor.diagonal;
    }
}
