/* A read differs from its allele by whole copies, where a polymerase slipped, and by single
 * letters. Each number falls off geometrically, at a rate that is fitted to the reads.
 *
 * PCR loses far more copies than it gains, with a small chance in each cycle. So there the lost
 * copies follow Poisson's law, and the allele lies near the top of its reads. */
#include "program/genotype/length_model.h"

#include <math.h>

#include "library/common/invariant.h"

/* Mean copies. With more than real homozygotes have, one allele would look like two that are a copy
 * apart. Each copy of an allele adds the first number over the square of its length, which gives
 * 0.4 for ten AC and 0.15 for fifteen GATA, up to the second in all. */
#define STUTTER_OF_COPY 0.16
#define MOST_STUTTER 0.7
/* Copies. Even at that mean, under one read in a thousand loses more. */
#define FURTHEST_STUTTER 4
/* The share of an allele's reads that lie below it, or at it, without PCR and with it. */
#define MIDDLE_RANK 0.5
#define STUTTERED_RANK 0.8
/* Bits, for the one read in sixteen that is a short by-product of PCR; and the most letters that it
 * lacks. Reads that lie further apart are of an expansion that varies. */
#define BY_PRODUCT_BITS 4.0
#define FURTHEST_BY_PRODUCT 60

struct deviation deviation_of(const struct length_model *model, int64_t length)
{
    INVARIANT(model->period > 0);
    const int64_t distance = llabs(length - model->length),
                  slips = (distance + (model->period - 1) / 2) / model->period;
    return (struct deviation){slips, llabs(distance - slips * model->period)};
}

/* `most` is the greatest distance that can occur, or infinite. */
static struct scatter scatter_of(double mean, double most)
{
    const double ratio = (sqrt(1 + mean * mean) - 1) / mean;
    return (struct scatter){mean, log2(1 + 2 * ratio * (1 - pow(ratio, most)) / (1 - ratio)),
                            -log2(ratio)};
}

void widen(struct length_model *model, const struct length_model *other, double times)
{
    model->slips = scatter_of(fmax(model->slips.mean, times * other->slips.mean), INFINITY);
    model->letters = scatter_of(fmax(model->letters.mean, times * other->letters.mean),
                                floor((double)model->period / 2));
    model->stutter = fmax(model->stutter, times * other->stutter);
    model->at_length =
        model->letters.at_zero +
        (model->stutter > 0 ? log2(exp(model->stutter) + (exp2(model->slips.at_zero) - 1) / 2)
                            : model->slips.at_zero);
}

static int64_t length_at_rank(const struct witnesses *witnesses, bool side, size_t rank)
{
    const struct witness *each = witnesses->whole;
    while (each->side != side || rank--)
        each++;
    return (int64_t)each->letters.count;
}

/* Places a model among a side's reads. Returns how far from there a read counts in its fit. */
static int64_t place(struct length_model *model, const struct witnesses *witnesses, bool side,
                     bool has_stutter)
{
    size_t count = 0;
    for (const struct witness *each = witnesses->whole; each < witnesses->bounds; each++)
        count += each->side == side;
    const double rank = (double)(count - 1) * (has_stutter ? STUTTERED_RANK : MIDDLE_RANK);
    model->length = length_at_rank(witnesses, side, (size_t)rank);
    if (has_stutter)
        return FURTHEST_STUTTER * model->period;
    const int64_t quartiles = length_at_rank(witnesses, side, count - 1 - (count + 1) / 4) -
                              length_at_rank(witnesses, side, (count + 1) / 4);
    return 3 * (quartiles + model->period) + model->length / 100;
}

struct length_model fit_lengths(const struct witnesses *witnesses, bool side,
                                const struct length_model *least)
{
    struct length_model model = {.period = least->period};
    const int64_t reach = place(&model, witnesses, side, least->stutter > 0);
    double near = 0, letters = 0;
    struct {
        double reads, slips;
    } shorter = {0}, longer = {0};
    for (const struct witness *each = witnesses->whole; each < witnesses->bounds; each++) {
        const int64_t length = (int64_t)each->letters.count;
        if (each->side != side || llabs(length - model.length) > reach)
            continue;
        const struct deviation deviation = deviation_of(&model, length);
        near++;
        letters += (double)deviation.letters;
        (length > model.length ? &longer : &shorter)->reads += deviation.slips > 0;
        (length > model.length ? &longer : &shorter)->slips += (double)deviation.slips;
    }
    model.letters.mean = letters / near;
    model.slips.mean = (shorter.slips + longer.slips) / near;
    if (least->stutter > 0) { /* the gains are fitted as if the losses mirrored them */
        const double most = STUTTER_OF_COPY * (double)model.length / pow((double)model.period, 3);
        model.stutter = fmin(shorter.slips / (near - longer.reads), fmin(most, MOST_STUTTER));
        model.slips.mean = 2 * longer.slips / (near - shorter.reads + longer.reads);
    }
    widen(&model, least, 1);
    return model;
}

bool has_stuttered(const struct length_model *model, int64_t length)
{
    return model->stutter > 0 && length < model->length && deviation_of(model, length).slips;
}

static double model_bits(const struct length_model *model, int64_t length)
{
    const struct deviation deviation = deviation_of(model, length);
    const double slips = (double)deviation.slips;
    return model->at_length + (double)deviation.letters * model->letters.each +
           (has_stuttered(model, length) ? log2(tgamma(slips + 1)) - slips * log2(model->stutter)
                                         : slips * model->slips.each);
}

/* A stray is as likely to be off by 10 to 20 letters as by 1,000 to 2,000. Its range is one of 16,
 * up and down, and that of a by-product one of four. */
static double stray_bits(const struct length_model *model, int64_t length)
{
    const int64_t distance = llabs(length - model->length);
    const bool is_by_product = has_stuttered(model, length) && distance <= FURTHEST_BY_PRODUCT;
    return (is_by_product ? BY_PRODUCT_BITS + 2 : STRAY_BITS + 4) + log2(4 + (double)distance);
}

bool is_stray_from(const struct length_model *model, int64_t length)
{
    const double bits = model_bits(model, length);
    return bits > STRAY_BITS && bits > stray_bits(model, length);
}

double price_reads(struct witnesses *witnesses, const struct length_model *model, bool side)
{
    double sum = 0, bits = 0;
    for (size_t i = 0; i < witnesses->whole_count; i++) {
        const int64_t length = (int64_t)witnesses->whole[i].letters.count;
        if (!i || witnesses->whole[i].letters.count != witnesses->whole[i - 1].letters.count)
            bits = is_stray_from(model, length) ? stray_bits(model, length)
                                                : model_bits(model, length);
        sum += witnesses->whole[i].bits[side] = bits;
    }
    return sum;
}
