/* A sample's alleles come in three stages:
 *
 *   1. The lengths of its reads show one allele or two.
 *   2. Where they show one, the letters may still show two. Where they show two, the letters decide
 *      for the reads whose length fits both, and may show that one length is only a slip.
 *   3. Each allele is the consensus of its whole reads, parsed as a read's letters would be.
 *
 * At each stage the explanation that costs fewest bits wins. */
#include "program/genotype/genotyper.h"

#include "program/genotype/lengths.h"
#include "program/genotype/variants.h"

/* Reads that show a flank. Fewer give no alleles. */
#define LEAST_WITNESSES 3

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

/* Returns how many alleles differ. */
static size_t find_alleles(struct genotyper *genotyper, const char *motifs, size_t least_reads,
                           struct support found[2])
{
    struct witnesses *witnesses = &genotyper->witnesses;
    struct polisher *polisher = &genotyper->polisher;
    struct letters alleles[2] = {{0}};
    size_t count = 2;
    if (!witnesses->whole_count) {
        for (size_t i = 0; i < witnesses->bound_count; i++)
            witnesses->bounds[i].side = 1;
    } else {
        const size_t errors = count_errors(witnesses, polisher);
        enum lengths lengths = weigh_lengths(witnesses, motifs, errors, least_reads);
        /* Errors can part the reads of one allele by length, and leave each part the same
         * consensus. */
        if (lengths == TWO_LENGTHS && !settle_by_letters(witnesses, polisher, alleles))
            lengths = weigh_lengths(witnesses, motifs, errors, SIZE_MAX);
        if (lengths == ONE_LENGTH)
            count = 1 + split_by_letters(witnesses, polisher, alleles);
        else if (lengths == ONE_AND_LONGER)
            find_both(witnesses, polisher, alleles);
        else
            prefer_letters_to_a_slip(witnesses, polisher, alleles);
    }
    for (size_t side = 0; side < count; side++)
        found[side] = support_of(witnesses, side, alleles[side]);
    return count;
}

/* One read may be a stray. So it gives way to any two alleles that the others show, and beside
 * others that agree it only leaves the second allele unknown. Nor do one or two reads show that the
 * alleles are equal. Returns how many differ, or may do. */
static size_t find_sure_alleles(struct genotyper *genotyper, const char *motifs,
                                struct support found[2])
{
    const size_t distinct = find_alleles(genotyper, motifs, 1, found);
    if (distinct == 1 && found[0].called.reads < LEAST_WITNESSES) {
        found[1] = (struct support){found[0].letters, .is_unknown = true};
        return 2;
    }
    const size_t lone = distinct == 2 && found[1].called.reads == 1;
    if (found[lone].called.reads == 1 && genotyper->witnesses.whole_count > 2) {
        struct support others[2];
        found[lone].is_unknown = true;
        if (find_alleles(genotyper, motifs, 2, others) == 2)
            memcpy(found, others, sizeof others);
    }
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
    const size_t distinct = find_sure_alleles(genotyper, motifs, found);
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
    if (!ARRAY_RESERVE(&genotyper->reads, locus->read_count + 1))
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
    polisher_release(&genotyper->polisher);
}
