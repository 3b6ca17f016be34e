/* From seeds to tandem candidates. */
#ifndef ABELRUN_LOCI_TANDEM_H
#define ABELRUN_LOCI_TANDEM_H

#include "library/loci/propose/consensus.h"
#include "library/loci/propose/extension.h"
#include "library/loci/propose/naming.h"
#include "library/loci/propose/screen.h"

struct tandem_search {
    struct competitors *all;
    struct namer namer;

    /* Room to work in. */
    struct extender extender;
    struct consensus consensus;
    struct arena motifs;
};

/* Adds what a repeat leads to. `competitor` may be NULL. With `may_be_diverged` there may be more
 * copies than a first alignment shows. Returns the letters in which that lag led to nothing. */
struct span abelrun_try_repeat(struct tandem_search *search, const struct repeat *repeat,
                               const struct competitor *competitor, bool may_be_diverged);

/* The letters of `match` spell a given motif on this diagonal. Adds it, unless it is there already.
 */
void abelrun_try_given(struct tandem_search *search, const struct given_motif *given,
                       const struct strand *strand, struct span match, ptrdiff_t diagonal);

/* Adds the candidate that goes on with an open locus, from the start of the forward strand. */
void abelrun_continue_tandem(struct tandem_search *search, struct candidate open);

void abelrun_tandem_search_free(struct tandem_search *search);

#endif
