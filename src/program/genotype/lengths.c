/* Three explanations compete, and the one that tells the reads' lengths in fewest bits wins:
 *
 *   one length        Reads scatter around it, and any that lie far off are strays.
 *   two lengths       The same for each, and about half of the reads are of each.
 *   one and longer    Few reads span an expansion, and their lengths vary from cell to cell. So
 *                     all that are too long for the one length, whole or not, are another allele.
 *
 * A read differs from its allele by whole copies, where a polymerase slipped, and by single
 * letters. Each number falls off geometrically, at a rate that is fitted to the reads. */
#include "program/genotype/lengths.h"

#include <math.h>

/* Letters in a motif. Longer ones do not slip. */
#define LONGEST_SLIPPING_MOTIF 6
/* The mean slips, or letters, by which accurate reads differ from their allele. */
#define LEAST_SCATTER 0.05
/* Bits, for each doubling of that. */
#define SCATTER_BITS 1.5
/* Bits, for about one read in a hundred that is misplaced, chimeric or broken. */
#define STRAY_BITS 7.0
/* Bits, to say that there is a second allele, before its length. */
#define ALLELE_BITS 2.0
/* Bits, for a second allele that has few reads though it is hardly longer than the first. */
#define RARITY_BITS 12.0
/* The most places at which the sorted reads are tried apart. */
#define MOST_CUTS 64

/* What it costs to lie so many slips, or so many letters, from an allele. */
struct scatter {
    double mean, at_zero, each;
};

struct length_model {
    int64_t length, period;
    struct scatter slips, letters;
};

struct deviation {
    int64_t slips, letters;
};

static struct deviation deviation_of(const struct length_model *model, int64_t length)
{
    const int64_t distance = llabs(length - model->length),
                  slips = (distance + (model->period - 1) / 2) / model->period;
    return (struct deviation){slips, llabs(distance - slips * model->period)};
}

/* `most` is the greatest distance that can occur, or infinite. */
static struct scatter scatter_of(double mean, double most)
{
    mean = GREATER(mean, LEAST_SCATTER);
    const double ratio = (sqrt(1 + mean * mean) - 1) / mean;
    return (struct scatter){mean, log2(1 + 2 * ratio * (1 - pow(ratio, most)) / (1 - ratio)),
                            -log2(ratio)};
}

static int64_t length_at_rank(const struct witnesses *witnesses, bool side, size_t rank)
{
    const struct witness *each = witnesses->whole;
    while (each->side != side || rank--)
        each++;
    return (int64_t)each->letters.count;
}

/* To the whole reads of a side, of which there is one at least. Far ones do not count. */
static struct length_model fit(const struct witnesses *witnesses, bool side, int64_t period)
{
    const struct witness *const end = witnesses->whole + witnesses->whole_count;
    size_t count = 0;
    for (const struct witness *each = witnesses->whole; each < end; each++)
        count += each->side == side;
    struct length_model model = {length_at_rank(witnesses, side, (count - 1) / 2), period};
    const int64_t quartiles = length_at_rank(witnesses, side, count - 1 - (count + 1) / 4) -
                              length_at_rank(witnesses, side, (count + 1) / 4);
    double near = 0, slips = 0, letters = 0;
    for (const struct witness *each = witnesses->whole; each < end; each++) {
        const int64_t length = (int64_t)each->letters.count;
        if (each->side != side ||
            llabs(length - model.length) > 3 * (quartiles + period) + model.length / 100)
            continue;
        const struct deviation deviation = deviation_of(&model, length);
        near++;
        slips += (double)deviation.slips;
        letters += (double)deviation.letters;
    }
    model.slips = scatter_of(slips / near, INFINITY);
    model.letters = scatter_of(letters / near, floor((double)period / 2));
    return model;
}

static double model_bits(const struct length_model *model, int64_t length)
{
    const struct deviation deviation = deviation_of(model, length);
    return model->slips.at_zero + (double)deviation.slips * model->slips.each +
           model->letters.at_zero + (double)deviation.letters * model->letters.each;
}

/* A stray is as likely to be off by 10 to 20 letters as by 1,000 to 2,000. */
static double stray_bits(const struct length_model *model, int64_t length)
{
    return STRAY_BITS + 4 + log2(4 + (double)llabs(length - model->length));
}

static bool is_stray_from(const struct length_model *model, int64_t length)
{
    const double bits = model_bits(model, length);
    return bits > STRAY_BITS && bits > stray_bits(model, length);
}

/* Sets what each whole read costs on a side, and returns their sum. */
static double price_reads(struct witnesses *witnesses, const struct length_model *model, bool side)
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

/* To give one model's scatter, knowing that of another, or of none. */
static double scatter_bits(const struct length_model *model, const struct length_model *known)
{
    return SCATTER_BITS *
           (fabs(log2(model->slips.mean / (known ? known->slips.mean : LEAST_SCATTER))) +
            fabs(log2(model->letters.mean / (known ? known->letters.mean : LEAST_SCATTER))));
}

/* The sample at hand. */
struct scales {
    struct witnesses *witnesses;
    int64_t period;        /* in which its lengths slip */
    int64_t longest_motif; /* by which a bound can be too long */
};

static bool is_beyond(const struct scales *scales, const struct length_model *model,
                      const struct witness *witness)
{
    const int64_t length =
        (int64_t)witness->letters.count - (is_whole(witness->read) ? 0 : scales->longest_motif);
    return length > model->length && is_stray_from(model, length);
}

/* Of the reads from `first` up to `end`, those beyond a model are the last. */
static size_t count_beyond(const struct scales *scales, const struct length_model *model,
                           const struct witness *first, size_t count)
{
    size_t beyond = 0;
    while (beyond < count && is_beyond(scales, model, &first[count - 1 - beyond]))
        beyond++;
    return beyond;
}

static double stray_bounds_bits(const struct scales *scales, const struct length_model *model)
{
    return STRAY_BITS * (double)count_beyond(scales, model, scales->witnesses->bounds,
                                             scales->witnesses->bound_count);
}

/* Fits two models to the sides as they are, and shares the reads anew. */
static double two_lengths_bits(const struct scales *scales, struct length_model models[2])
{
    for (int side = 0; side < 2; side++) {
        models[side] = fit(scales->witnesses, side, scales->period);
        price_reads(scales->witnesses, &models[side], side);
    }
    const struct deviation apart = deviation_of(&models[0], models[1].length);
    return models[0].length >= models[1].length
               ? INFINITY
               : share_reads(scales->witnesses) + ALLELE_BITS +
                     SCATTER_BITS * log2(1 + (double)(apart.slips + apart.letters)) +
                     scatter_bits(&models[0], NULL) + scatter_bits(&models[1], &models[0]) +
                     stray_bounds_bits(scales, &models[1]);
}

/* Starts from the reads before a place and those from there on. Tags may move some, so it fits
 * twice.
 */
static double cut_bits(const struct scales *scales, size_t cut, struct length_model models[2])
{
    for (size_t i = 0; i < scales->witnesses->whole_count; i++)
        scales->witnesses->whole[i].side = i >= cut;
    const double bits = two_lengths_bits(scales, models);
    return isinf(bits) || scales->witnesses->sets.count == 1 ? bits
                                                             : two_lengths_bits(scales, models);
}

/* Returns the best place, or 0 if none costs under `*bits`, which it lowers. */
static size_t find_cut(const struct scales *scales, double *bits)
{
    const struct witness *whole = scales->witnesses->whole;
    const size_t count = scales->witnesses->whole_count, least = least_reads(scales->witnesses);
    size_t best = 0;
    for (size_t cut = least, next = 0; cut + least <= count; cut++) {
        const size_t step = whole[cut].letters.count - whole[cut - 1].letters.count;
        /* In a deep pile, only some of the small steps are tried. */
        if (!step || (cut < next && step <= (size_t)scales->period))
            continue;
        next = cut + count / MOST_CUTS;
        struct length_model models[2];
        const double own = cut_bits(scales, cut, models);
        best = own < *bits ? cut : best;
        *bits = LESSER(*bits, own);
    }
    return best;
}

/* What is saved by calling the reads beyond one length an allele, and not strays. */
static double longer_allele_saving(const struct scales *scales, const struct length_model *model)
{
    const struct witnesses *own = scales->witnesses;
    const size_t whole = count_beyond(scales, model, own->whole, own->whole_count),
                 bounds = count_beyond(scales, model, own->bounds, own->bound_count);
    if (whole + bounds < 2)
        return -INFINITY;
    const struct witness *middle = whole >= bounds
                                       ? &own->whole[own->whole_count - 1 - whole / 2]
                                       : &own->bounds[own->bound_count - 1 - bounds / 2];
    /* A read needs a flank too, so a short allele is hardly easier to span than none. */
    const double flank = 20,
                 ratio = ((double)model->length + flank) / ((double)middle->letters.count + flank);
    double saving = -ALLELE_BITS - 1 - RARITY_BITS * ratio;
    for (size_t i = 0; i < whole + bounds; i++) /* less the bits to say which reads they are */
        saving += STRAY_BITS - log2((double)(own->whole_count + bounds - i) / (double)(i + 1));
    return saving;
}

enum lengths weigh_lengths(struct witnesses *witnesses, const char *motifs)
{
    const size_t first_period = strcspn(motifs, ",");
    struct scales scales = {witnesses, first_period && first_period <= LONGEST_SLIPPING_MOTIF
                                           ? (int64_t)first_period
                                           : 1};
    while (*motifs) {
        const int64_t period = (int64_t)take_motif_length(&motifs);
        scales.longest_motif = GREATER(scales.longest_motif, period);
    }
    struct length_model models[2] = {fit(witnesses, 0, scales.period)};
    const double saving = longer_allele_saving(&scales, models);
    double bits = price_reads(witnesses, models, 0) + scatter_bits(models, NULL) +
                  stray_bounds_bits(&scales, models) - GREATER(saving, 0);
    const size_t cut = find_cut(&scales, &bits);
    if (cut)
        cut_bits(&scales, cut, models);
    for (size_t i = 0; i < witnesses->all.count; i++) {
        struct witness *each = &witnesses->all.items[i];
        const bool is_bound = i >= witnesses->whole_count;
        if (!cut || is_bound)
            each->side = (cut || saving > 0) && is_beyond(&scales, models, each);
        each->is_stray = is_bound || (!cut && each->side)
                             ? !each->side
                             : is_stray_from(&models[each->side], (int64_t)each->letters.count);
    }
    return cut ? TWO_LENGTHS : saving > 0 ? ONE_AND_LONGER : ONE_LENGTH;
}
