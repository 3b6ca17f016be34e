/* Aligns letters to a motif that repeats without end. */
#ifndef ABELRUN_ALIGNER_H
#define ABELRUN_ALIGNER_H

#include "library/loci/change_watch.h"

/* The aligner reads this far past the letters that it takes, and past the motif's last column. */
#define ALIGNER_LOOKAHEAD 32

typedef ARRAY(struct edit) edit_list;

/* For eight comparisons, by their bits: the best total of a prefix, and the total of all. */
struct prefix_gains {
    int16_t best[256], total[256];
};

struct aligner {
    const struct kernels *kernels;
    const struct prefix_gains *gains;
    const uint8_t *motif;
    uint32_t period, column;
    int64_t match_gain;
    int64_t credit;   /* a score that the repeat is already known to reach */
    edit_list *edits; /* where they are listed; may be NULL */

    struct alignment now, best;
    int64_t least_score; /* below which the repeat is lost */
    bool may_jump, has_ended, is_out_of_memory;
    uint64_t gap_start, gap_end; /* the last letters outside the alphabet, as lengths */
    uint64_t next_jump;          /* the length from which one may be looked for */
    uint64_t jumps_paid;         /* each takes two periods to pay off */
    uint64_t matches_at_edit;
    struct change_watch watch;
};

void abelrun_prefix_gains_init(struct prefix_gains *gains);

/* With the fields up to `edits` set: begins at the column given there. */
void abelrun_aligner_start(struct aligner *aligner);
/* Goes on until it has ended or has taken `length` letters in all, or a few more. `next` is the
 * first letter not yet taken. */
void abelrun_align(struct aligner *aligner, const uint8_t *next, uint64_t length);

/* Where the repeat ends, if the aligner goes no further. */
static inline const struct alignment *aligner_result(const struct aligner *aligner)
{
    return aligner->watch.has_changed ? &aligner->watch.before_change : &aligner->best;
}

#endif
