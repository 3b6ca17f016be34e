/* What measure finds at one locus of a catalogue. */
#ifndef ABELRUN_MEASURED_H
#define ABELRUN_MEASURED_H

#include "library/alleles/makeup.h"
#include "library/common/invariant.h"
#include "program/support/interval.h"
#include "program/support/request.h"

struct known_locus {
    struct interval place;
    const char *motifs; /* in upper case and joined by commas; the structure follows their NUL */
    const char *id;     /* or NULL */
};

/* The motifs of a locus whose catalogue gives none. */
#define NO_MOTIFS "\0"

/* Such as "(CAG)CAACAG(CCG)" if the catalogue spells spacers out, and otherwise empty. Few loci
 * have one, so it takes no pointer. */
static inline const char *structure_of(const struct known_locus *locus)
{
    return locus->motifs + strlen(locus->motifs) + 1;
}

/* Reads that have the same letters share one. */
struct measured_allele {
    const char *letters; /* NULL if hard clips hide some; it then has only its length */
    uint64_t length;
    struct allele allele; /* empty in a read, if the request skips their motifs */
};

struct measured_read {
    const char *sample, *name, *haplotype;
    char strand;
    bool has_left, has_right; /* flanks */
    const struct measured_allele *parsed;
    int32_t group; /* as an alignment has these two */
    uint8_t mate;
    const void *file;   /* only to tell it from the others */
    uint64_t phase_set; /* as its alignment has it */
    int64_t origin;     /* the base of its leftmost letter, if its clip were aligned too */
    bool is_spare_mate; /* its mate has a row too, and counts for both */
};

static inline bool is_whole(const struct measured_read *read)
{
    return read->has_left && read->has_right;
}

/* A read with no flank may come from any other repeat of the motif, so its length bounds nothing.
 */
static inline bool is_bound(const struct measured_read *read)
{
    return read->has_left != read->has_right;
}

/* One of a sample's alleles. */
struct called_allele {
    const struct measured_allele *parsed; /* NULL if the reads do not tell */
    bool is_partial;                      /* then it is the longest of some bounds */
    uint64_t reads, low, high;            /* those behind it, and the range of their lengths */
};

static inline const char *span_of(const struct called_allele *allele)
{
    return allele->is_partial ? "partial" : "whole";
}

struct genotype {
    const char *sample;
    size_t reads; /* that show a flank */
    size_t ploidy;
    bool is_called;
    struct called_allele alleles[2]; /* the shorter first */
};

struct named_sequence {
    const char *name;
    uint64_t length;
};

/* What the files' headers say. */
struct measured_files {
    const string_list *samples;
    const struct named_sequence *sequences; /* those with loci, in order */
    size_t sequence_count;
};

struct measured_locus {
    const struct known_locus *known;
    const string_list *samples; /* that the files' headers name, sorted and each once */
    const struct measured_read *reads;
    size_t read_count;
    const char *motifs; /* the catalogue's, or else the one that the reads show */

    /* If the request needs them. They are sorted by sample. */
    const struct genotype *genotypes;
    size_t genotype_count;

    /* If the request needs the bases: the reference's, with one before them, or at the sequence's
     * start with any that comes after. The name is the header's. */
    const char *sequence, *bases;
};

/* Walks through the headers' samples and those of sorted reads together, since a sample without
 * reads gets a row too. `*listed` counts the first, and `of_read` is NULL past the last read. */
static inline const char *next_sample(const struct measured_locus *locus, size_t *listed,
                                      const char *of_read)
{
    const char *of_header = *listed < locus->samples->count ? locus->samples->items[*listed] : NULL;
    const int order = !of_read ? -1 : !of_header ? 1 : strcmp(of_header, of_read);
    *listed += order <= 0;
    INVARIANT(of_header || of_read);
    return order < 0 ? of_header : of_read;
}

static inline int64_t length_change(const struct measured_locus *locus,
                                    const struct measured_allele *parsed)
{
    return (int64_t)parsed->length - (int64_t)interval_length(locus->known->place);
}

/* Those without a haplotype come last. */
static inline int compare_haplotypes(const char *one, const char *other)
{
    const int by_lack = (strcmp(one, ".") == 0) - (strcmp(other, ".") == 0);
    return by_lack ? by_lack : strcmp(one, other);
}

static inline int compare_groups_of(const struct measured_read *one,
                                    const struct measured_read *other)
{
    const int by_sample = strcmp(one->sample, other->sample);
    return by_sample ? by_sample : compare_haplotypes(one->haplotype, other->haplotype);
}

/* For qsort(): by sample, haplotype, length and name. */
int compare_measured(const void *left, const void *right);

/* Copies all that it points to. NULL if out of memory. */
struct arena;
const struct measured_allele *copy_allele(struct arena *arena, struct measured_allele parsed);

#endif
