/* Divides the letters of an allele among its motifs. */
#ifndef ABELRUN_ALLELES_PARTS_H
#define ABELRUN_ALLELES_PARTS_H

#include "library/loci/model/candidate.h"

/* A motif that is aligned to a stretch of the letters. Any piece of it may become a part. */
struct track {
    const struct given_motif *given;
    struct alignment alignment;
    struct price price; /* a part pays that of a section */
};

typedef ARRAY(struct track) track_list;

struct part {
    const struct track *track;
    struct alignment alignment;
};

typedef ARRAY(struct part) part_list;

/* Room to work in. It starts zeroed. */
struct part_chooser {
    ARRAY(struct runner) runners;
    ARRAY(struct stop) stops;
    ARRAY(struct alignment) rests;
};

/* Adds the best parts of a span to a list. Letters in no part have a fee, except at the ends of a
 * span that `is_open`. False if out of memory. */
bool abelrun_choose_parts(struct part_chooser *chooser, const track_list *tracks, struct span span,
                          bool is_open, part_list *parts);
/* Drops the parts that lie in unrelated DNA. A locus of this length may have as many letters of its
 * own that are in no part. */
void abelrun_drop_islands(part_list *parts, struct span all, uint64_t locus_length);
void abelrun_part_chooser_free(struct part_chooser *chooser);

/* What a part saves over unique sequence, before its fee. */
int64_t abelrun_part_saving(const struct part *part);

#endif
