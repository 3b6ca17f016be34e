/* Tandem loci, grouped by their motifs as they come. */
#ifndef ABELRUN_FAMILIES_H
#define ABELRUN_FAMILIES_H

#include "library/common/settings.h"
#include "program/output/writer.h"

#define FAMILY_NAME_SIZE 32

struct family {
    char name[FAMILY_NAME_SIZE]; /* "(AC)n" or "178-mer.1" */
    char *motif;                 /* of its longest locus, on the family's strand */
    uint64_t loci, bases, longest;
    size_t number; /* in order of appearance */
};

struct membership {
    const struct family *family; /* lasts until the next locus joins */
    char strand;
};

struct families;

/* NULL if out of memory. */
struct families *families_new(const struct settings *settings);
void families_free(struct families *families);

/* Puts a tandem locus in its family. False if out of memory. */
bool families_join(struct families *families, const abelrun_run *locus, struct membership *joined);

/* After the last locus: puts those with most bases first. */
void families_sort(struct families *families);
/* NULL past the last. */
const struct family *families_at(const struct families *families, size_t index);

/* As FASTA. */
void write_family_library(struct writer *writer, const struct families *families);

#endif
