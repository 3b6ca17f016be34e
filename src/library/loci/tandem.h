/* Tandem candidates: from a lag to a motif and its alignment. */
#ifndef ABELRUN_TANDEM_H
#define ABELRUN_TANDEM_H

#include "library/loci/background.h"
#include "library/loci/motif.h"
#include "library/loci/trial.h"

struct tandem {
    struct extent extent; /* the score is 0 if it has under two copies */
    motif_letters motif;
    uint32_t first_column;
    struct aligner aligner;
    struct alignment alignment; /* of the extent */
};

/* Room to work in, kept from trial to trial. */
struct tandem_tools {
    struct prefix_gains gains;
    edit_list edits;
    struct ballot ballot;
    motif_letters backwards_motif;
    struct aligner backwards;
};

void abelrun_tandem_tools_free(struct tandem_tools *tools);

/* What a match earns under the background that suits the motif. */
int64_t abelrun_match_gain(const struct settings *settings, const motif_letters *motif);

/* Starts from the `lag` letters before `anchor` as the motif. */
void abelrun_tandem_try(struct tandem *tandem, struct trial *trial, struct tandem_tools *tools,
                        uint64_t anchor, uint32_t lag);
/* Aligns on, up to `goal`, and brings the extent up to date. True once the repeat has ended. */
bool abelrun_tandem_follow(struct tandem *tandem, struct trial *trial, uint64_t goal);
/* Fills in all but the coordinates, score and motif. Returns the score against the flanks. */
int64_t abelrun_tandem_describe(const struct tandem *tandem, const struct alphabet *alphabet,
                                const struct flanks *flanks, abelrun_run *run);

#endif
