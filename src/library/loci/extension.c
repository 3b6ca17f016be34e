/* The parse may end a locus and start another of the same motif, which costs the price of a locus
 * and of the motif. So an alignment that has dropped further than that below its best is of no more
 * use. The same holds against a rival, which keeps a variant of an array's motif from being aligned
 * to the whole array. */
#include "library/loci/extension.h"

#include "library/kernels/baseline.h"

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

/* A repeat that has earned little has little to bridge a gap for. A long noisy one has the fee of
 * its level at stake too. */
static int64_t allowed_drop(const struct model *model, const struct extension *extension,
                            int64_t earned, int64_t edits)
{
    const struct price *array = &model->levels[LONG_ARRAY];
    int64_t discount = edits * (model->levels[LENIENT].edit - array->edit);
    return TUNING.least_drop * BIT +
           LESSER(earned / TUNING.drop_share,
                  motif_bits(model, extension) + BAND * model->uniform_bits) +
           (extension->is_long_array ? 2 * array->section : 2 * LESSER(discount, array->section));
}

/* What some letters of a block gain in all, and the best that its first few gain. */
struct gains {
    int64_t total;
    struct peak peak; /* at so many letters */
};

ALWAYS_INLINE struct gains gains_of(const uint8_t *letters, struct estimate estimate,
                                    const struct block *block, ptrdiff_t count, struct price price,
                                    enum direction direction)
{
    const eight_shorts counting = {0, 1, 2, 3, 4, 5, 6, 7};
    eight_shorts halves[2];
    int16_t before = 0;
#pragma GCC unroll 2
    for (ptrdiff_t half = 0; half < 2; half++) {
        eight_shorts own = direction == FORWARDS
                               ? widened_bytes(letters + 8 * half)
                               : reversed_shorts(widened_bytes(letters - 8 * half - 8));
        own = ((own != OUTSIDE) & estimate.weak) +
              (((own & STRONG) != 0) & (int16_t)(estimate.strong - estimate.weak));
        eight_shorts taken = counting < (int16_t)(count - 8 * half);
        own = running_shorts((own & taken) - (taken & (int16_t)price.letter)) + before;
        before = own[7];
        halves[half] =
            ((own - (eight_at(block->bests + 8 * half) >> 8 & taken) * (int16_t)price.edit) &
             taken) |
            (~taken & INT16_MIN);
    }
    eight_shorts best = greater_shorts(halves[0], halves[1]);
    best = greater_shorts(best, (eight_shorts)BYTES_DOWN((sixteen_bytes)best, 8));
    best = greater_shorts(best, (eight_shorts)BYTES_DOWN((sixteen_bytes)best, 4));
    best = greater_shorts(best, (eight_shorts)BYTES_DOWN((sixteen_bytes)best, 2));
    uint32_t places = truths_to_bits((sixteen_bytes)(halves[0] == best[0])) |
                      truths_to_bits((sixteen_bytes)(halves[1] == best[0])) << 16;
    return (struct gains){before - (block->bests[count - 1] >> 8) * price.edit,
                          {__builtin_ctz(places) / 2 + 1, best[0]}};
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
                                      enum direction direction, int64_t earned)
{
    const struct model *model = all->window.model;
    const ptrdiff_t first = direction == FORWARDS ? extension->exact.to : extension->exact.from;
    const ptrdiff_t limit = direction == FORWARDS ? extension->limits.to : extension->limits.from;
    const struct price price = extension->price;
    const struct profile *profile = &all->profile;
    struct aligner aligner = {model->settings->kernels, extension->motif, all->window.letters,
                              profile, direction};
    profile->edits[first] = 0;
    profile->diagonals[first] = extension->anchor.diagonal;
    abelrun_aligner_start(&aligner, first);

    struct side side = {{first}, {first}};
    ptrdiff_t at = first;
    for (int64_t score = 0; at != limit;) {
        ptrdiff_t from = at, count = LESSER(BAND, (limit - at) * direction);
        struct block block;
        abelrun_aligner_advance(&aligner, &block);
        at += count * direction;
        all->steps += BAND;
        struct gains gains = gains_of(all->window.letters + from, estimate_at(&all->window, from),
                                      &block, count, price, direction);
        if (score + gains.peak.score > side.best.score)
            side.best = (struct peak){from + gains.peak.at * direction, score + gains.peak.score};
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
        if (earned + side.best.score >= 2 * TUNING.jump_edits * price.edit &&
            extension->motif->period > BAND && at != limit && abelrun_aligner_jump(&aligner)) {
            score -= gain_between(all, price, aligner.at, at);
            at = aligner.at;
            side.best = (side.best.at - at) * direction > 0 ? (struct peak){at, score} : side.best;
            score -= (aligner.edits - profile->edits[at]) * direction * price.edit;
        } else if (drop > allowed_drop(model, extension, earned + side.best.score,
                                       abs(profile->edits[side.best.at]))) {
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
        anchor.position - abelrun_exact_length(motif, letters, anchor.position, anchor.diagonal,
                                               BACKWARDS, anchor.position - limits.from),
        anchor.position + abelrun_exact_length(motif, letters, anchor.position, anchor.diagonal,
                                               FORWARDS, limits.to - anchor.position)};
    /* One copy proves nothing, since the motif may have been taken from it. */
    int64_t earned = GREATER(0, span_length(extension->exact) - motif->period) *
                     GREATER(0, all->window.model->uniform_bits - extension->price.letter);
    struct side right = extend_side(all, extension, FORWARDS, earned);
    struct side left = extend_side(all, extension, BACKWARDS, earned + right.best.score);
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
