/* Where runs lie: along each of the longest records, and along all short ones laid side by side. */
#ifndef ABELRUN_LANDSCAPE_H
#define ABELRUN_LANDSCAPE_H

#include "program/output/consumer.h"
#include "program/support/text.h"

#define TRACK_BINS 768
#define MOST_TRACKS 50
#define SHORT_RECORD 50000 /* and shorter */

struct track {
    struct short_text name;
    uint64_t number;      /* of the record in the input */
    struct interval span; /* the record, or the part of it that the regions span */
    uint64_t runs, covered;
    unsigned shift;            /* a bin is 2^shift bases */
    size_t used;               /* the bins after these are 0 */
    uint64_t bins[TRACK_BINS]; /* bases covered */
};

struct landscape {
    struct track tracks[MOST_TRACKS]; /* in no order */
    size_t track_count;
    uint64_t long_records, short_records, records_with_runs;

    /* Of the short records, by position: how many end there, and how many more have a run there
     * than one base before. */
    uint64_t ends[SHORT_RECORD + 1];
    int64_t steps[SHORT_RECORD + 1];

    /* The record at hand. */
    struct track current;
    uint64_t reach;
    size_t edge_count;
    uint32_t edges[2 * SHORT_RECORD]; /* the starts and ends of what is covered early in it */
};

void landscape_add_run(struct landscape *landscape, const struct record *record,
                       const abelrun_run *run);
void landscape_end_record(struct landscape *landscape, const struct record *record,
                          uint64_t length);

#endif
