/* Works out more about each result than the search reports. It comes before the consumers that ask
 * it. */
#ifndef ABELRUN_ANNOTATOR_H
#define ABELRUN_ANNOTATOR_H

#include "program/output/consumer.h"
#include "program/output/family_library.h"
#include "program/output/held_letters.h"
#include "program/support/request.h"

/* What a field or a format needs. */
enum need {
    NEEDS_LETTERS = 1,
    NEEDS_DETAILS = 2 | NEEDS_LETTERS,
    NEEDS_HIGHER_ORDER = 4 | NEEDS_DETAILS,
    NEEDS_FAMILIES = 8,
    NEEDS_GROUPS = 16
};

/* What joins a tandem locus to others: its record of the --library, or else its family. */
struct group {
    size_t number;
    const char *name; /* it lasts as long as the annotator */
    uint32_t period;
    char strand;
};

struct annotator {
    struct consumer consumer;

    /* Of the result at hand, as far as they are needed. */
    const abelrun_run *result; /* where its letters are, which for aligned reads is in the read */
    const uint8_t *letters;
    const abelrun_details *details;
    struct group family, group; /* of a tandem locus */
    struct family_list listed;  /* after the last result */

    struct diagnostics *diagnostics;
    unsigned needs;
    struct held_letters held; /* with FLANK_LETTERS on each side, where the record has them */
    abelrun_inspector *inspector;
    abelrun_families *families;
    const struct motif_library *library;
};

/* NULL if out of memory. */
struct annotator *annotator_new(unsigned needs, const struct request *request,
                                struct diagnostics *diagnostics);

#endif
