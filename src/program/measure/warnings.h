/* What the rows say about the inputs: a wrong build, hard clips, or no reads at all. */
#ifndef ABELRUN_WARNINGS_H
#define ABELRUN_WARNINGS_H

#include "program/support/diagnostics.h"
#include "program/support/measured.h"

/* Starts zeroed. */
struct warnings {
    uint64_t loci, loci_with_rows, hidden_rows;
    /* The loci whose whole reads lack the catalogue's motifs. */
    uint64_t loci_without_motifs;
    const char *first_sequence;
    const struct known_locus *first_locus;
};

/* The name and the known locus must last until the warnings are given. */
void note_locus(struct warnings *warnings, const char *sequence,
                const struct measured_locus *locus);
void give_warnings(const struct warnings *warnings, struct diagnostics *diagnostics);

#endif
