/* A command's output files and the consumers that fill them. */
#ifndef ABELRUN_OUTPUTS_H
#define ABELRUN_OUTPUTS_H

#include "program/cli/invocation.h"
#include "program/output/ends.h"

enum {
    RESULTS,
    STATS,
    REPORT,
    FAMILIES,
    OUTPUT_FILES
};

struct outputs {
    struct writer *writers[OUTPUT_FILES]; /* NULL where not asked for */
    consumer_list consumers;
    struct consumer *own; /* the command's */
    struct annotator *annotator;
    struct ends *ends;
    struct tally *tally;
    struct tally *control; /* of --control, which is not among the consumers */
    struct survey *survey;
    struct sites *sites;
    struct alleles *alleles;
    struct satellites *satellites;
    struct tabix *tabix;
};

/* `outputs` starts zeroed. Call outputs_free() even if this fails. */
bool outputs_open(struct outputs *outputs, const struct invocation *invocation,
                  struct hts_tpool *pool, struct diagnostics *diagnostics);
/* Completes every file, and only then moves them into place. */
bool outputs_publish(struct outputs *outputs, const struct invocation *invocation,
                     struct diagnostics *diagnostics);
/* Removes what was not published. */
void outputs_free(struct outputs *outputs);

#endif
