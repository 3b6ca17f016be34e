/* Where runs lie: along each of the longest records, and along all short ones laid side by side. */
#ifndef ABELRUN_LANDSCAPE_H
#define ABELRUN_LANDSCAPE_H

#include "library/common/settings.h"
#include "program/output/format.h"
#include "program/report/labels.h"

#define TRACK_BINS 768
#define MOST_TRACKS MOST_NAMES
#define SHORT_RECORD 50000 /* and shorter */
#define LEAST_PILE 20 /* fewer short records are no picture of anything when laid side by side */

struct coverage {
    uint64_t bases[PERIOD_CLASSES]; /* by the class of the period that covers them first */
    uint64_t unsearched;            /* outside the alphabet, or between the regions */
};

static inline void coverage_add(struct coverage *sum, const struct coverage *added)
{
    for (size_t i = 0; i < PERIOD_CLASSES; i++)
        sum->bases[i] += added->bases[i];
    sum->unsearched += added->unsearched;
}

struct track {
    struct record_name name;
    struct interval span;           /* the record, or the part of it that the regions span */
    uint64_t runs, covered, wanted; /* the last two are bases in the regions */
    unsigned shift;                 /* a bin is 2^shift bases */
    size_t used;                    /* the bins after these are 0 */
    struct coverage bins[TRACK_BINS];
};

struct landscape {
    /* In no order. They are of short records if those are all, and too few for a pile. */
    struct track tracks[MOST_TRACKS];
    size_t track_count;
    uint64_t long_records, short_records, records_with_runs, covered;

    /* Of the short records, by position: how many end there, and how many more have a run there
     * than one base before. */
    uint64_t ends[SHORT_RECORD + 1];
    int64_t steps[SHORT_RECORD + 1][PERIOD_CLASSES];

    /* The record at hand. */
    struct track current;
    uint64_t reach;
    size_t early_count;
    struct early_part {
        uint16_t start, end, class;
    } early[SHORT_RECORD]; /* what is covered, as far as it could be a short record */
};

void landscape_add_letters(struct landscape *landscape, const struct record *record,
                           const struct settings *settings, struct interval place,
                           const uint8_t *letters);
void landscape_add_run(struct landscape *landscape, const struct record *record,
                       const abelrun_run *run);
void landscape_end_record(struct landscape *landscape, const struct record *record,
                          uint64_t length);

#endif
