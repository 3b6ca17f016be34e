/* The letters that lie in the tandem loci of a search by default. */
#ifndef ABELRUN_TANDEM_COVER_H
#define ABELRUN_TANDEM_COVER_H

#include "library/loci/loci.h"

struct covered {
    uint64_t start, end;
    uint32_t period;
};

struct tandem_cover {
    struct settings settings;
    struct finder *loci;
    struct interest interest;
    uint64_t origin, position; /* of the first letter that the finder has had, and of the next */

    ARRAY(struct covered) stretches; /* increasing and disjoint, from `first` on */
    size_t first;
    uint64_t known;       /* no further locus will cover a letter before this */
    uint64_t blind_reach; /* as a finder's */
};

/* `cover` starts zeroed. Of the options, only the alphabet and the engine count. */
abelrun_status abelrun_cover_init(struct tandem_cover *cover, uint32_t longest_period,
                                  struct interest interest, const abelrun_options *options);
/* A line end parts two records, so that short ones can be fed as one. */
abelrun_status abelrun_cover_feed(struct tandem_cover *cover, const char *letters, size_t count,
                                  bool began_midway);
abelrun_status abelrun_cover_finish(struct tandem_cover *cover);

/* Do loci of up to this period hold half of the run's letters or more? It must end by `known`. */
bool abelrun_covers_half(const struct tandem_cover *cover, const abelrun_run *run,
                         uint32_t longest_period);
/* No run that starts before this position will be asked about. */
void abelrun_cover_forget(struct tandem_cover *cover, uint64_t position);

void abelrun_cover_reset(struct tandem_cover *cover);
void abelrun_cover_free(struct tandem_cover *cover);

#endif
