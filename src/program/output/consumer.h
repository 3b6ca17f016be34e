/* What takes the results: a format, the statistics, the report, `show` or `mask`. */
#ifndef ABELRUN_CONSUMER_H
#define ABELRUN_CONSUMER_H

#include "abelrun.h"
#include "program/support/measured.h"
#include "program/support/placement.h"

/* A locus comes after so many of the letters on each side of it, where the record has them. */
#define FLANK_LETTERS 50

struct record {
    const char *name;
    size_t name_length;
    const interval_list *regions;      /* NULL when the whole input is wanted */
    const struct placement *placement; /* of the result at hand, if the record is a reference */
    const abelrun_details *details;    /* of the result at hand, if they are known already */
    const struct motif_library *library;
};

/* Is any part of a record with these regions wanted? */
static inline bool wants_any(const interval_list *regions)
{
    return !regions || regions->count > 0;
}

/* Does a region overlap [start, end)? */
static inline bool record_selects(const struct record *record, uint64_t start, uint64_t end)
{
    return !record->regions || intervals_overlap(record->regions, start, end);
}

/* Any function may be NULL. Failures go to the diagnostics. A consumer is one allocation that
 * starts with this struct. */
struct consumer {
    /* Letters come before the runs that lie in them, with the kernels' slack. With regions, those
     * far from any may be left out. */
    void (*letters)(struct consumer *, const struct record *, uint64_t start,
                    const uint8_t *letters, size_t count);
    /* In output order. */
    void (*run)(struct consumer *, const struct record *, const abelrun_run *run);
    /* No run still to come in this record starts before `position`. */
    void (*settle)(struct consumer *, const struct record *, uint64_t position);
    void (*end_record)(struct consumer *, const struct record *, uint64_t length);
    /* The input has ended, without error. */
    void (*finish)(struct consumer *);
    /* Frees what it holds beyond its own struct. */
    void (*release)(struct consumer *);

    /* For one that copies the input: its text, as a reader's tap gives it. Returns true when much
     * has piled up, so that the search should catch up. */
    bool (*text)(struct consumer *, const uint8_t *bytes, size_t count, bool is_sequence);
    void (*begin_file)(struct consumer *);

    /* With --aligned no letters of the record come, but those of its reads do. */
    void (*read_letters)(struct consumer *, const uint8_t *letters, size_t count);

    /* measure tells only of its loci, in output order. */
    void (*begin_loci)(struct consumer *, const struct measured_files *files);
    void (*locus)(struct consumer *, const struct record *, const struct measured_locus *locus);

    /* Also gets the runs and records that no region selects. */
    bool applies_regions_itself;
};

typedef ARRAY(struct consumer *) consumer_list;

/* Accepts NULL. */
static inline void consumer_free(struct consumer *consumer)
{
    if (consumer && consumer->release)
        consumer->release(consumer);
    free(consumer);
}

/* Calls one function of each consumer that has it and is to hear of this. */
#define TELL(consumers, is_selected, function, ...)                            \
    for (size_t each = 0; each < (consumers)->count; each++) {                 \
        struct consumer *told = (consumers)->items[each];                      \
        if (told->function && ((is_selected) || told->applies_regions_itself)) \
            told->function(told, __VA_ARGS__);                                 \
    }

#endif
