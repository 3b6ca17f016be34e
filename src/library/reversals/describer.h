/* Turns a reversal into a result. */
#ifndef ABELRUN_REVERSALS_DESCRIBER_H
#define ABELRUN_REVERSALS_DESCRIBER_H

#include "library/loci/describe/reporter.h"
#include "library/reversals/reversal.h"

/* Starts zeroed. */
struct reversal_describer {
    struct reporter reporter;
    struct line line;
    ARRAY(abelrun_copy) copies;
    abelrun_alignment alignment;
};

/* Also checks what both searches for reversals ask of their options. */
abelrun_status abelrun_reversal_describer_init(struct reversal_describer *describer,
                                               struct finder *finder, const struct model *model,
                                               const struct period_question *question,
                                               const abelrun_options *options);

/* Is the search for this kind? */
static inline bool is_sought(abelrun_kind kind, const struct settings *settings,
                             const abelrun_options *options)
{
    return (!options->kind || options->kind == kind) &&
           (kind == ABELRUN_KIND_MIRROR || settings->alphabet.is_dna);
}

/* The scene is on the forward strand, whose first letter is at `origin` in the record. The result
 * lasts until the next call. False if out of memory. */
bool abelrun_describe_reversal(struct reversal_describer *describer, struct scene *scene,
                               const struct reversal *reversal, uint64_t origin, abelrun_run *run);
void abelrun_reversal_describer_free(struct reversal_describer *describer);

#endif
