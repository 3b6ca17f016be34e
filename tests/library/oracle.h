/* A slow, literal reading of the definitions, which shares no logic with the library. */
#ifndef ORACLE_H
#define ORACLE_H

#include "abelrun.h"
#include "library/common/run_list.h"

/* What to look for: a vector, or else every vector of the periods from `first` to `last`. */
struct question {
    const abelrun_vector *vector;
    uint32_t first, last;
    abelrun_options options;
    bool is_for_loci, is_exact, is_for_reversals;
};

/* Replaces `runs` with the runs asked for, in output order. */
void oracle_answer(const char *word, size_t length, const struct question *question,
                   run_list *runs);
uint64_t oracle_least_copies(const abelrun_options *options, uint32_t period);
void sort_runs(run_list *runs);

/* These last until forget_copies(). */
const char *lasting_copy(const char *text);
const abelrun_alignment *lasting_alignment(const abelrun_alignment *alignment);
const abelrun_copy *lasting_copy_list(const abelrun_run *reversal);
void forget_copies(void);

#endif
