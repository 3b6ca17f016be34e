/* What measure finds at one locus of a catalogue. */
#ifndef ABELRUN_MEASURED_H
#define ABELRUN_MEASURED_H

#include "library/alleles/makeup.h"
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
    struct allele allele;
};

struct measured_read {
    const char *sample, *name, *haplotype;
    char strand;
    bool has_left, has_right; /* flanks */
    const struct measured_allele *parsed;
    int32_t group; /* as an alignment has these two */
    uint8_t mate;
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

struct measured_locus {
    const struct known_locus *known;
    const string_list *samples; /* that the files' headers name, sorted and each once */
    const struct measured_read *reads;
    size_t read_count;
};

static inline int64_t length_change(const struct measured_locus *locus,
                                    const struct measured_read *read)
{
    return (int64_t)read->parsed->length - (int64_t)interval_length(locus->known->place);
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
