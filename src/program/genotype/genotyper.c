/* A sample's alleles come in three stages:
 *
 *   1. The lengths of its reads show one allele or two.
 *   2. Where they show one, the letters may still show two. Where they show two, the letters decide
 *      for the reads whose length fits both.
 *   3. Each allele is the consensus of its whole reads, parsed as a read's letters would be.
 *
 * At each stage the explanation that costs fewest bits wins. */
#include "program/genotype/genotyper.h"

#include <math.h>

#include "program/genotype/lengths.h"

/* Reads that show a flank. Fewer give no alleles. */
#define LEAST_WITNESSES 3
/* The least chance that a read has a given error. Real errors recur in the same places, so even the
 * best reads are trusted no further. */
#define LEAST_ERROR_RATE 0.02
/* Bits. Letters decide only for a read whose length prefers a side by less. */
#define CLEAR_BITS 8.0

/* Of the whole reads of a side that are no strays. Its text is NULL if hard clips hide all theirs.
 */
static struct letters consensus_of(struct genotyper *genotyper, bool side)
{
    const struct witnesses *witnesses = &genotyper->witnesses;
    struct letters *words = genotyper->words.items;
    size_t count = 0;
    for (int takes_hidden = 0; takes_hidden < 2 && !count; takes_hidden++)
        for (const struct witness *each = witnesses->whole; each < witnesses->bounds; each++)
            if (each->side == side && !each->is_stray && (each->letters.text || takes_hidden))
                words[count++] = each->letters;
    return !count        ? (struct letters){0}
           : words->text ? find_consensus(&genotyper->polisher, words, count)
                         : words[count / 2];
}

/* Sets each whole read's bits on a side to its edits from that allele, or to 0 if it is a stray or
 * hidden. Returns their sum. A difference in length has been weighed already, and does not count.
 */
static double count_changed_letters(struct genotyper *genotyper, struct letters allele, bool side)
{
    struct letters counted = {0};
    double edits = 0, sum = 0;
    for (struct witness *each = genotyper->witnesses.whole; each < genotyper->witnesses.bounds;
         each++) {
        const bool counts = each->letters.text && !each->is_stray;
        if (counts && !(counted.text && same_letters(counted, each->letters))) {
            counted = each->letters;
            edits = (double)(count_edits(&genotyper->polisher.aligner, allele, counted, NULL) -
                             length_difference(allele, counted));
        }
        sum += each->bits[side] = counts ? edits : 0;
    }
    return sum;
}

static double edit_bits(double edits, double letters)
{
    return -log2(fmin(0.25, fmax(LEAST_ERROR_RATE, edits / (letters + 1))));
}

/* Errors can depend on the strand, but alleles do not. So sides that the strands predict are
 * errors. This is the G-test, with a chance of about one in a thousand. */
static bool follows_strands(const struct witnesses *witnesses)
{
    double counts[2][2] = {{0}}, total = (double)witnesses->whole_count, statistic = 0;
    for (const struct witness *each = witnesses->whole; each < witnesses->bounds; each++)
        counts[each->side][each->read->strand == '-']++;
    for (int side = 0; side < 2; side++)
        for (int strand = 0; strand < 2; strand++)
            if (counts[side][strand] > 0)
                statistic +=
                    2 * counts[side][strand] *
                    log(counts[side][strand] * total / (counts[side][0] + counts[side][1]) /
                        (counts[0][strand] + counts[1][strand]));
    return statistic > 11;
}

/* Shares the reads between two words by their letters. Returns the bits that this saves over so
 * many edits from one word. */
static double saving_by_letters(struct genotyper *genotyper, const struct letters alleles[2],
                                double edits)
{
    struct witnesses *witnesses = &genotyper->witnesses;
    double fewest = 0, letters = 0;
    count_changed_letters(genotyper, alleles[0], 0);
    count_changed_letters(genotyper, alleles[1], 1);
    for (const struct witness *each = witnesses->whole; each < witnesses->bounds; each++) {
        fewest += LESSER(each->bits[0], each->bits[1]);
        letters += (double)each->letters.count;
    }
    const double price = edit_bits(fewest, letters);
    for (struct witness *each = witnesses->whole; each < witnesses->bounds; each++) {
        each->bits[0] *= price;
        each->bits[1] *= price;
    }
    /* The second word is told by the place and the kind of each edit. */
    const size_t apart = count_edits(&genotyper->polisher.aligner, alleles[0], alleles[1], NULL);
    return price * edits - share_reads(witnesses, 2) -
           (double)apart * log2(8 * (double)alleles[0].count + 8);
}

static bool find_both(struct genotyper *genotyper, struct letters alleles[2])
{
    for (int side = 0; side < 2; side++)
        alleles[side] = consensus_of(genotyper, side);
    return alleles[0].text && alleles[1].text;
}

/* For reads of one length. False if their letters show one allele too, which is then the first. */
static bool split_by_letters(struct genotyper *genotyper, struct letters alleles[2])
{
    struct witnesses *witnesses = &genotyper->witnesses;
    const struct letters one = alleles[0] = consensus_of(genotyper, 0);
    struct letters rivals[2];
    const size_t count = one.text ? find_rivals(&genotyper->polisher, one,
                                                GREATER(2, genotyper->polisher.reads / 6), rivals)
                                  : 0;
    const double edits = count ? count_changed_letters(genotyper, one, 0) : 0;
    for (size_t i = 0; i < count; i++) {
        if (!isinf(saving_by_letters(genotyper, (struct letters[]){one, rivals[i]}, edits)) &&
            find_both(genotyper, alleles) && saving_by_letters(genotyper, alleles, edits) > 0 &&
            !follows_strands(witnesses))
            return true;
    }
    for (size_t i = 0; i < witnesses->whole_count; i++)
        witnesses->whole[i].side = 0;
    alleles[0] = one;
    return false;
}

/* For reads of two lengths, which have their bits. Errors can give a read the other's length. */
static void settle_by_letters(struct genotyper *genotyper, struct letters alleles[2])
{
    if (!find_both(genotyper, alleles))
        return;
    /* A difference that the lengths alone make is no news. */
    struct word_aligner *aligner = &genotyper->polisher.aligner;
    const size_t slips = length_difference(alleles[0], alleles[1]);
    bool has_moved = false;
    for (struct witness *each = genotyper->witnesses.whole; each < genotyper->witnesses.bounds;
         each++) {
        const bool side = each->side;
        if (!each->letters.text || each->is_stray ||
            each->bits[!side] - each->bits[side] >= CLEAR_BITS)
            continue;
        const size_t own = count_edits(aligner, alleles[side], each->letters, NULL);
        if (own > slips &&
            count_edits(aligner, alleles[!side], each->letters, NULL) + slips < own) {
            each->side = !side;
            has_moved = true;
        }
    }
    struct letters settled[2];
    if (has_moved && find_both(genotyper, settled))
        memcpy(alleles, settled, sizeof settled);
}

/* The reads of an allele. */
struct support {
    struct letters letters;
    struct called_allele called;
    bool is_unknown;
};

/* An allele is partial if most of its reads are bounds that are longer than any whole one. */
static struct support support_of(const struct witnesses *witnesses, bool side,
                                 struct letters consensus)
{
    struct called_allele whole = {.low = UINT64_MAX},
                         longer = {.is_partial = true, .low = UINT64_MAX};
    struct letters longest = {0};
    size_t reads = 0;
    for (size_t i = 0; i < witnesses->all.count; i++) {
        const struct witness *each = &witnesses->all.items[i];
        if (each->side != side || each->is_stray)
            continue;
        reads++;
        if (!is_whole(each->read) && whole.reads && each->letters.count <= whole.high)
            continue;
        struct called_allele *own = is_whole(each->read) ? &whole : &longer;
        own->reads++;
        own->low = LESSER(own->low, each->letters.count);
        own->high = (longest = each->letters).count;
    }
    whole.reads = reads;
    return 2 * longer.reads > reads ? (struct support){longest, longer}
                                    : (struct support){consensus, whole, !reads};
}

/* Between two reads of one allele, less their difference in length. Of the three reads in the
 * middle, two that are neighbours are most likely of the same allele. */
static size_t count_errors(struct genotyper *genotyper)
{
    const struct witnesses *witnesses = &genotyper->witnesses;
    size_t fewest = SIZE_MAX;
    for (size_t i = GREATER(witnesses->whole_count / 2, 1);
         i < LESSER(witnesses->whole_count, witnesses->whole_count / 2 + 2) && fewest; i++) {
        const struct letters one = witnesses->whole[i - 1].letters,
                             other = witnesses->whole[i].letters;
        const size_t slips = length_difference(one, other);
        if (!one.text || !other.text || is_far_in_length(one, other))
            continue;
        const size_t errors = count_edits(&genotyper->polisher.aligner, one, other, NULL) - slips;
        fewest = LESSER(fewest, errors);
    }
    return fewest == SIZE_MAX ? 0 : fewest;
}

/* Returns how many alleles differ. */
static size_t find_alleles(struct genotyper *genotyper, const char *motifs, struct support found[2])
{
    struct witnesses *witnesses = &genotyper->witnesses;
    struct letters alleles[2] = {{0}};
    size_t count = 2;
    if (!witnesses->whole_count) {
        for (size_t i = 0; i < witnesses->bound_count; i++)
            witnesses->bounds[i].side = 1;
    } else {
        const enum lengths lengths = weigh_lengths(witnesses, motifs, count_errors(genotyper));
        if (lengths == ONE_LENGTH)
            count = 1 + split_by_letters(genotyper, alleles);
        else if (lengths == TWO_LENGTHS)
            settle_by_letters(genotyper, alleles);
        else
            find_both(genotyper, alleles);
    }
    /* Errors can part the reads of one allele by length, and leave each part the same consensus. */
    if (count == 2 && alleles[0].text && alleles[1].text && same_letters(alleles[0], alleles[1])) {
        count = 1;
        for (size_t i = 0; i < witnesses->whole_count; i++)
            witnesses->whole[i].side = 0;
    }
    for (size_t side = 0; side < count; side++)
        found[side] = support_of(witnesses, side, alleles[side]);
    return count;
}

/* One read may be a stray, so it is no allele beside others that agree. Nor do one or two show that
 * two alleles are equal. In both cases the sample keeps one allele, and the other is unknown. */
static size_t doubt_single_reads(const struct witnesses *witnesses, struct support found[2],
                                 size_t distinct)
{
    if (distinct == 1 && found[0].called.reads < LEAST_WITNESSES) {
        found[distinct++] = (struct support){found[0].letters, .is_unknown = true};
        return distinct;
    }
    for (size_t i = 0; i < distinct; i++)
        found[i].is_unknown |= found[i].called.reads == 1 && witnesses->whole_count > 2;
    return distinct;
}

static bool comes_first(const struct support *one, const struct support *other)
{
    const struct letters own = one->letters, others = other->letters;
    return own.count != others.count
               ? own.count < others.count
               : !own.text || !others.text || memcmp(own.text, others.text, own.count) <= 0;
}

static bool parse(struct genotyper *genotyper, struct allele_parser *parser,
                  struct support *support)
{
    struct measured_allele parsed = {support->letters.text, support->letters.count};
    return support->is_unknown ||
           ((!parsed.letters ||
             abelrun_parse_allele(parser, parsed.letters, parsed.length, true, &parsed.allele)) &&
            (support->called.parsed = copy_allele(&genotyper->arena, parsed)));
}

static bool call_sample(struct genotyper *genotyper, const char *motifs, bool is_haploid,
                        struct allele_parser *parser, struct genotype *genotype)
{
    struct support found[2];
    abelrun_arena_clear(&genotyper->polisher.arena);
    const size_t distinct =
        doubt_single_reads(&genotyper->witnesses, found, find_alleles(genotyper, motifs, found));
    const bool swaps = distinct == 2 && (is_haploid ? found[1].called.reads >= found[0].called.reads
                                                    : !comes_first(&found[0], &found[1]));
    for (size_t i = 0; i < LESSER(distinct, genotype->ploidy); i++) {
        if (!parse(genotyper, parser, &found[i ^ swaps]))
            return false;
        genotype->alleles[i] = found[i ^ swaps].called;
    }
    if (distinct < genotype->ploidy) {
        genotype->alleles[1] = genotype->alleles[0];
        genotype->alleles[0].reads -= genotype->alleles[1].reads /= 2;
    }
    return genotype->is_called = !genotyper->polisher.aligner.is_out_of_memory;
}

static int compare_samples(const void *left, const void *right)
{
    const struct measured_read *one = *(const struct measured_read *const *)left,
                               *other = *(const struct measured_read *const *)right;
    const int by_sample = one->sample == other->sample ? 0 : strcmp(one->sample, other->sample);
    return by_sample ? by_sample : COMPARE(one, other);
}

static bool sort_reads(struct genotyper *genotyper, const struct measured_locus *locus)
{
    if (!ARRAY_RESERVE(&genotyper->reads, locus->read_count + 1) ||
        !ARRAY_RESERVE(&genotyper->words, locus->read_count))
        return false;
    bool has_others = false;
    for (size_t i = 0; i < locus->read_count; i++) {
        genotyper->reads.items[i] = &locus->reads[i];
        has_others |= locus->reads[i].sample != locus->reads->sample;
    }
    if (has_others)
        qsort(genotyper->reads.items, locus->read_count, sizeof *genotyper->reads.items,
              compare_samples);
    return true;
}

bool call_genotypes(struct genotyper *genotyper, const struct measured_locus *locus,
                    bool is_haploid, struct allele_parser *parser)
{
    if (!sort_reads(genotyper, locus))
        return false;
    const struct measured_read **reads = genotyper->reads.items;
    const size_t count = locus->read_count;
    for (size_t first = 0, end = 0, listed = 0; first < count || listed < locus->samples->count;
         first = end) {
        const char *sample =
            next_sample(locus, &listed, first < count ? reads[first]->sample : NULL);
        while (end < count &&
               (reads[end]->sample == sample || strcmp(reads[end]->sample, sample) == 0))
            end++;
        if (!witnesses_set(&genotyper->witnesses, reads + first, end - first))
            return false;
        struct genotype genotype = {sample, genotyper->witnesses.all.count, is_haploid ? 1 : 2};
        if ((genotype.reads >= LEAST_WITNESSES &&
             !call_sample(genotyper, locus->motifs, is_haploid, parser, &genotype)) ||
            !ARRAY_PUSH(&genotyper->genotypes, genotype))
            return false;
    }
    return true;
}

void genotyper_clear(struct genotyper *genotyper)
{
    genotyper->genotypes.count = 0;
    abelrun_arena_clear(&genotyper->arena);
}

void genotyper_release(struct genotyper *genotyper)
{
    free(genotyper->genotypes.items);
    abelrun_arena_free(&genotyper->arena);
    free(genotyper->reads.items);
    witnesses_release(&genotyper->witnesses);
    free(genotyper->words.items);
    polisher_release(&genotyper->polisher);
}
