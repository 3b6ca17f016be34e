/* The files that are measured together, all open at once, with the catalogue's place in each. */
#ifndef ABELRUN_COHORT_H
#define ABELRUN_COHORT_H

#include "program/input/catalogue.h"
#include "program/measure/read_window.h"

#define NOT_IN_FILE SIZE_MAX

/* Starts zeroed. */
struct cohort {
    struct read_window *windows;
    size_t count;
    struct regions *regions; /* of the catalogue */
    string_list samples;     /* sorted, and each once */
    ARRAY(size_t) order; /* the catalogue's sequences that some file has, as the files sort them */
    struct named_sequence *sequences; /* the same, as the headers have them */
    bool *is_haploid;                 /* for each of those */
    size_t *numbers;                  /* see number_in() */
};

/* What all the files share. */
struct cohort_options {
    const struct request *request;
    const struct settings *settings;
    const char *reference;  /* or NULL */
    struct regions *picked; /* by -r, or NULL */
    struct hts_tpool *pool; /* may be NULL */
};

/* Call cohort_release() even if this fails. */
bool cohort_open(struct cohort *cohort, const struct catalogue *catalogue,
                 const struct cohort_options *options, struct diagnostics *diagnostics);
void cohort_release(struct cohort *cohort);

/* Of a locus on the sequence at this place in the order, as a measured_locus has them. For the
 * caller to free; NULL on failure. */
char *padded_bases(const struct cohort *cohort, size_t rank, struct interval place);

/* The number that a file's header gives to one of the catalogue's sequences. */
static inline size_t *number_in(const struct cohort *cohort, size_t file, size_t sequence)
{
    return &cohort->numbers[sequence * cohort->count + file];
}

#endif
