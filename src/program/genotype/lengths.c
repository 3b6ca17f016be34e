/* Three explanations compete, and the one that tells the reads' lengths in fewest bits wins:
 *
 *   one length        Reads scatter around it, and any that lie far off are strays.
 *   two lengths       The same for each, and about half of the reads are of each.
 *   one and longer    Few reads span an expansion, and their lengths vary from cell to cell. So
 *                     all that are too long for the one length, whole or not, are another allele.
 *
 * Each is tried with the stutter of PCR and without it. */
#include "program/genotype/lengths.h"

#include <math.h>

#include "program/genotype/length_model.h"

/* Letters. Even accurate reads miss by about one in a run of one letter that is so long, and the
 * scatter goes with the square of the length. These are the figures of HiFi reads. */
#define SLIPPERY_RUN 35.0
/* Letters. Each other run adds the first number for each square of its length, up to the second in
 * all. HiFi reads miss the length of ten AAAT about one time in seven. */
#define SHORT_RUN_SCATTER (1.0 / 600)
#define MOST_SHORT_RUN_SCATTER 0.3
/* Bits, for each doubling of a scatter. The rate of whole copies pays more, since it varies less:
 * it is a few in a hundred unless a polymerase has copied the sample many times. */
#define SCATTER_BITS 1.5
#define COPY_SCATTER_BITS 3.0
/* Bits, to say that there is a second allele, before its length. */
#define ALLELE_BITS 2.0
/* Bits, for a second allele that has few reads though it is hardly longer than the first. */
#define RARITY_BITS 12.0
/* Bits, to say that PCR has copied a sample that is no amplicon. With fewer, the shorter allele
 * of long reads passes for stutter. */
#define PCR_BITS 14.0
/* The most places at which the sorted reads are tried apart. */
#define MOST_CUTS 64

/* The sample at hand. */
struct scales {
    struct witnesses *witnesses;
    int64_t longest_motif; /* by which a bound can be too long */
    /* Under one length. Two lengths pay no more, or a poor fit would gain by its wide scatter. */
    double stray_bounds_bits;
    size_t least_reads;        /* of each of two lengths */
    struct length_model least; /* has the means that the reads' errors give */
};

struct explanation {
    enum lengths lengths;
    struct scales scales;
    struct length_model one; /* of all reads */
    size_t cut;              /* between two lengths, or 0 */
    double bits;
};

static struct length_model fit(const struct scales *scales, bool side)
{
    return fit_lengths(scales->witnesses, side, &scales->least);
}

/* To give one model's scatter, knowing that of another. */
static double scatter_bits(const struct length_model *model, const struct length_model *known)
{
    return (model->period > 1 ? COPY_SCATTER_BITS : SCATTER_BITS) *
               fabs(log2(model->slips.mean / known->slips.mean)) +
           SCATTER_BITS * fabs(log2(model->letters.mean / known->letters.mean));
}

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
    models[0] = fit(scales, 0);
    models[1] = fit(scales, 1);
    if (models[0].length >= models[1].length)
        return INFINITY;
    /* Scatter grows with length, but no faster than its square. Reads that a cut has picked for
     * their length would otherwise look more accurate than the rest. */
    const double ratio = (double)models[0].length / (double)models[1].length;
    widen(&models[0], &models[1], ratio * ratio);
    widen(&models[1], &models[0], 1);
    price_reads(scales->witnesses, &models[0], 0);
    price_reads(scales->witnesses, &models[1], 1);
    const struct deviation apart = deviation_of(&models[0], models[1].length);
    /* A long motif does not slip in a read, but alleles do differ by its copies. */
    const int64_t motif = scales->least.period == 1 ? GREATER(scales->longest_motif, 1) : 1,
                  steps = LESSER(apart.slips, motif + apart.slips / motif) + apart.letters;
    /* Errors of single letters follow no law so closely, and two lengths would fit them better. */
    const bool overlaps = scales->least.period > 1 && !apart.letters;
    return share_reads(scales->witnesses, scales->least_reads, overlaps) + ALLELE_BITS +
           SCATTER_BITS * log2(1 + (double)steps) + scatter_bits(&models[0], &scales->least) +
           scatter_bits(&models[1], &models[0]) +
           fmin(stray_bounds_bits(scales, &models[1]), scales->stray_bounds_bits);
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
    const size_t count = scales->witnesses->whole_count;
    size_t best = 0;
    for (size_t cut = 1, next = 0; cut < count; cut++) {
        const size_t step = whole[cut].letters.count - whole[cut - 1].letters.count;
        /* In a deep pile, only some of the small steps are tried. */
        if (!step || (cut < next && step <= (size_t)scales->least.period))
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
    /* Any read can be a stray, even one that ends too soon to show an allele, and a poor run has
     * twice the usual share. */
    if (whole + bounds < 2 + (size_t)(2 * (double)own->all.count / exp2(STRAY_BITS)))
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

/* The mean letters by which accurate reads miss a word's length, for its runs of one letter. */
static double scatter_of_runs(struct letters letters)
{
    size_t longest = 0, squares = 0;
    for (size_t i = 0, run = 0; letters.text && i < letters.count; i++) {
        run = i && letters.text[i] == letters.text[i - 1] ? run + 1 : 1;
        longest = GREATER(longest, run);
        squares += 2 * run - 1;
    }
    return pow((double)longest / SLIPPERY_RUN, 2) +
           fmin((double)(squares - longest * longest) * SHORT_RUN_SCATTER, MOST_SHORT_RUN_SCATTER);
}

static struct scales scales_of(struct witnesses *witnesses, const char *motifs, size_t errors)
{
    const size_t first_period = strcspn(motifs, ",");
    const bool slips = first_period && first_period <= LONGEST_SLIPPING_MOTIF;
    struct scales scales = {witnesses, .least.period = slips ? (int64_t)first_period : 1};
    const double runs = scatter_of_runs(witnesses->whole[(witnesses->whole_count - 1) / 2].letters);
    /* A read has half of the errors, and about half of those move its length as a random walk does.
     */
    const double letters = fmax(runs, 0.5 * sqrt((double)errors)),
                 copies = letters / (double)scales.least.period;
    scales.least.letters.mean =
        scales.least.period == 1 ? LEAST_SCATTER : fmax(LEAST_SCATTER, letters);
    scales.least.slips.mean =
        fmax(LEAST_SCATTER, scales.least.period == 1 ? letters : copies * fmin(copies, 1));
    while (*motifs) {
        const int64_t period = (int64_t)take_motif_length(&motifs);
        scales.longest_motif = GREATER(scales.longest_motif, period);
    }
    return scales;
}

static struct explanation explain(struct scales scales)
{
    struct witnesses *witnesses = scales.witnesses;
    for (size_t i = 0; i < witnesses->whole_count; i++)
        witnesses->whole[i].side = witnesses->whole[i].is_stray = false;
    /* Where reads often miss by letters, some of those add up to a copy. */
    const double letters = fit(&scales, 0).letters.mean;
    scales.least.slips.mean =
        fmax(scales.least.slips.mean, letters * letters / (double)scales.least.period);
    const struct length_model one = fit(&scales, 0);
    const double saving = longer_allele_saving(&scales, &one);
    scales.stray_bounds_bits = stray_bounds_bits(&scales, &one);
    double bits = price_reads(witnesses, &one, 0) + scatter_bits(&one, &scales.least) +
                  scales.stray_bounds_bits - GREATER(saving, 0);
    const size_t cut = find_cut(&scales, &bits);
    const enum lengths lengths = cut ? TWO_LENGTHS : saving > 0 ? ONE_AND_LONGER : ONE_LENGTH;
    return (struct explanation){lengths, scales, one, cut, bits};
}

/* Its reads start at one primer or the other, so about half start where the one before does. */
static bool is_amplicon(const struct witnesses *witnesses)
{
    size_t alike = 0;
    for (const struct witness *each = witnesses->whole + 1; each < witnesses->bounds; each++)
        alike += each->read->origin == each[-1].read->origin;
    return 4 * alike >= witnesses->whole_count;
}

static void mark_reads(const struct explanation *chosen)
{
    struct witnesses *witnesses = chosen->scales.witnesses;
    struct length_model models[2] = {chosen->one};
    if (chosen->cut)
        cut_bits(&chosen->scales, chosen->cut, models);
    for (size_t i = 0; i < witnesses->all.count; i++) {
        struct witness *each = &witnesses->all.items[i];
        const bool is_bound = i >= witnesses->whole_count;
        if (!chosen->cut || is_bound)
            each->side = chosen->lengths != ONE_LENGTH && is_beyond(&chosen->scales, models, each);
        each->is_stray = is_bound || (!chosen->cut && each->side)
                             ? !each->side
                             : is_stray_from(&models[each->side], (int64_t)each->letters.count);
    }
    if (!chosen->cut && witnesses->whole[witnesses->whole_count - 1].side)
        models[1] = fit(&chosen->scales, 1);
    for (struct witness *each = witnesses->whole; each < witnesses->bounds; each++)
        each->has_stuttered = has_stuttered(&models[each->side], (int64_t)each->letters.count);
}

enum lengths weigh_lengths(struct witnesses *witnesses, const char *motifs, size_t errors,
                           size_t least_reads)
{
    struct scales scales = scales_of(witnesses, motifs, errors);
    scales.least_reads = least_reads;
    struct explanation chosen = explain(scales);
    const size_t span = witnesses->whole[witnesses->whole_count - 1].letters.count -
                        witnesses->whole->letters.count;
    if (scales.least.period > 1 && span >= (size_t)scales.least.period) {
        scales.least.stutter = LEAST_SCATTER;
        const struct explanation with_pcr = explain(scales);
        if (with_pcr.bits + (is_amplicon(witnesses) ? 0 : PCR_BITS) < chosen.bits)
            chosen = with_pcr;
    }
    mark_reads(&chosen);
    return chosen.lengths;
}
