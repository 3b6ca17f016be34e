#include "program/output/short_records.h"

#include "program/support/text.h"

struct short_records {
    struct consumer consumer;
    struct diagnostics *diagnostics;
    uint64_t period, records, too_short;
};

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    (void)record;
    struct short_records *own = (struct short_records *)consumer;
    own->records += length > 0;
    own->too_short += length > 0 && length < 2 * own->period;
}

static void finish(struct consumer *consumer)
{
    const struct short_records *own = (struct short_records *)consumer;
    if (2 * own->too_short > own->records)
        warn_at(own->diagnostics, NULL,
                "%s of %s records are too short for two copies of a motif of %s letters; add "
                "--partial to find it in them",
                with_commas(own->too_short).text, with_commas(own->records).text,
                with_commas(own->period).text);
}

struct consumer *short_records_new(uint64_t period, struct diagnostics *diagnostics)
{
    struct short_records *own = malloc(sizeof *own);
    if (own)
        *own = (struct short_records){
            {.end_record = end_record, .finish = finish}, diagnostics, period};
    return (struct consumer *)own;
}
