#include "program/output/tally.h"

#include "program/output/coverage.h"

static void count_letters(struct tally *tally, const uint8_t *letters, size_t count)
{
    tally->bases += tally->is_aligned ? 0 : count;
    tally->scanned_bases += tally->settings->kernels->total_weight(
        letters, count, &tally->settings->alphabet.membership);
}

static void add_letters(struct consumer *consumer, const struct record *record, uint64_t start,
                        const uint8_t *letters, size_t count)
{
    const interval_list *regions = record->regions;
    if (!regions) {
        count_letters((struct tally *)consumer, letters, count);
        return;
    }
    uint64_t end = start + count;
    for (size_t i = intervals_after(regions, start);
         i < regions->count && regions->items[i].start < end; i++) {
        uint64_t from = GREATER(regions->items[i].start, start),
                 to = LESSER(regions->items[i].end, end);
        count_letters((struct tally *)consumer, letters + (from - start), to - from);
    }
}

static void add_read_letters(struct consumer *consumer, const uint8_t *letters, size_t count)
{
    count_letters((struct tally *)consumer, letters, count);
}

static struct subtotal *tally_of(struct tally *tally, uint32_t period)
{
    size_t place;
    FIRST_WHERE(place, 0, tally->periods.count, tally->periods.items[place].period >= period);
    if (place < tally->periods.count && tally->periods.items[place].period == period)
        return &tally->periods.items[place];
    if (!require_memory(tally->diagnostics,
                        ARRAY_RESERVE(&tally->periods, tally->periods.count + 1)))
        return NULL;
    struct subtotal *added = array_insert_capped(tally->periods.items, &tally->periods.count,
                                                 tally->periods.capacity, place, sizeof *added);
    *added = (struct subtotal){.period = period};
    return added;
}

static uint64_t cover(uint64_t *reach, const abelrun_run *run)
{
    return interval_length(newly_covered(reach, run));
}

static void add_to_subtotal(struct subtotal *subtotal, uint64_t record, const abelrun_run *run)
{
    if (subtotal->record != record)
        subtotal->reach = 0;
    subtotal->record = record;
    subtotal->runs++;
    subtotal->covered_bases += cover(&subtotal->reach, run);
}

static void add_run(struct consumer *consumer, const struct record *record, const abelrun_run *run)
{
    (void)record;
    struct tally *tally = (struct tally *)consumer;
    tally->runs++;
    tally->covered_bases += cover(&tally->reach, run);
    add_to_subtotal(&tally->kinds[kind_of(run)], tally->records, run);
    struct subtotal *period = tally_of(tally, run->period);
    if (period)
        add_to_subtotal(period, tally->records, run);
}

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    struct tally *tally = (struct tally *)consumer;
    const interval_list *regions = record->regions;
    if (tally->is_aligned && !regions)
        tally->bases += length;
    for (size_t i = 0; tally->is_aligned && regions && i < regions->count; i++)
        tally->bases +=
            LESSER(regions->items[i].end, length) - LESSER(regions->items[i].start, length);
    tally->records++;
    tally->reach = 0;
}

static void release(struct consumer *consumer)
{
    free(((struct tally *)consumer)->periods.items);
}

struct tally *tally_new(const struct settings *settings, bool is_aligned,
                        struct diagnostics *diagnostics)
{
    struct tally *tally = malloc(sizeof *tally);
    if (tally)
        *tally = (struct tally){.consumer = {.letters = add_letters,
                                             .run = add_run,
                                             .end_record = end_record,
                                             .release = release,
                                             .read_letters = add_read_letters},
                                .is_aligned = is_aligned,
                                .settings = settings,
                                .diagnostics = diagnostics};
    return tally;
}
