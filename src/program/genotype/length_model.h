/* How the lengths of an allele's reads scatter around its own, in bits. */
#ifndef ABELRUN_GENOTYPE_LENGTH_MODEL_H
#define ABELRUN_GENOTYPE_LENGTH_MODEL_H

#include "program/genotype/witnesses.h"

/* The mean slips, or letters, by which accurate reads differ from their allele. */
#define LEAST_SCATTER 0.05
/* Bits, for about one read in a hundred that is misplaced, chimeric or broken. */
#define STRAY_BITS 7.0

/* What it costs to lie so many slips, or so many letters, from an allele. */
struct scatter {
    double mean, at_zero, each;
};

struct length_model {
    int64_t length, period; /* a slip is one period */
    struct scatter slips, letters;
    double stutter; /* the mean copies that PCR has left out of a read, or 0 without PCR */
    double at_length;
};

/* How far a length lies from a model's, in either direction. */
struct deviation {
    int64_t slips, letters;
};

struct deviation deviation_of(const struct length_model *model, int64_t length);

/* To the whole reads of a side, of which there is one at least. `least` has the period, and the
 * means that the model has at least. */
struct length_model fit_lengths(const struct witnesses *witnesses, bool side,
                                const struct length_model *least);
/* Lets a model scatter at least so many times as much as another. */
void widen(struct length_model *model, const struct length_model *other, double times);

bool is_stray_from(const struct length_model *model, int64_t length);
bool has_stuttered(const struct length_model *model, int64_t length);
/* Sets what each whole read costs on a side, and returns their sum. */
double price_reads(struct witnesses *witnesses, const struct length_model *model, bool side);

#endif
