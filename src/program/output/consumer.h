/* What takes the results: a format, the statistics, the report, `show` or `mask`. */
#ifndef ABELRUN_CONSUMER_H
#define ABELRUN_CONSUMER_H

#include "abelrun.h"
#include "program/support/interval.h"

/* A locus comes after so many of the letters on each side of it, where the record has them. */
#define FLANK_LETTERS 50

struct record {
    const char *name;
    size_t name_length;
    const interval_list *regions; /* NULL when the whole input is wanted */
};

/* Is any part of a record with these regions wanted? */
static inline bool wants_any(const interval_list *regions)
{
    return !regions || regions->count > 0;
}

/* Does a region overlap [start, end)? */
static inline bool record_selects(const struct record *record, uint64_t start, uint64_t end)
{
    if (!record->regions)
        return true;
    size_t index = intervals_after(record->regions, start);
    return index < record->regions->count && record->regions->items[index].start < end;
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

    /* Also gets the runs and records that no region selects. */
    bool applies_regions_itself;
};

typedef ARRAY(struct consumer *) consumer_list;

#endif
