#include "program/report/landscape.h"

#include "program/output/coverage.h"

/* Its end may lie past the record's. */
static struct interval wanted_span(const struct record *record)
{
    const interval_list *regions = record->regions;
    return regions
               ? (struct interval){regions->items[0].start, regions->items[regions->count - 1].end}
               : (struct interval){0, UINT64_MAX};
}

/* A record's length is not known in advance, so the bins double in width until they reach. */
static void widen_bins(struct track *track, uint64_t length)
{
    for (; length > (uint64_t)TRACK_BINS << track->shift; track->shift++) {
        for (size_t bin = 0; bin < track->used; bin++) {
            struct coverage covered = track->bins[bin];
            track->bins[bin] = (struct coverage){{0}};
            coverage_add(&track->bins[bin / 2], &covered);
        }
        track->used = (track->used + 1) / 2;
    }
}

static void cover_bins(struct track *track, uint64_t from, uint64_t to, size_t class)
{
    widen_bins(track, to);
    track->covered += to - from;
    for (uint64_t next; from < to; from = next) {
        size_t bin = from >> track->shift;
        next = LESSER(to, (uint64_t)(bin + 1) << track->shift);
        track->bins[bin].bases[class] += next - from;
        track->used = bin + 1;
    }
}

void landscape_add_run(struct landscape *landscape, const struct record *record,
                       const abelrun_run *run)
{
    struct interval part = newly_covered(&landscape->reach, run);
    const interval_list *regions = record->regions;
    uint64_t origin = wanted_span(record).start;
    size_t class = class_of_period(run->period);
    landscape->current.runs++;
    if (part.start == part.end)
        return;
    if (regions) {
        for (size_t i = intervals_after(regions, part.start);
             i < regions->count && regions->items[i].start < part.end; i++)
            cover_bins(&landscape->current, GREATER(part.start, regions->items[i].start) - origin,
                       LESSER(part.end, regions->items[i].end) - origin, class);
        return;
    }
    cover_bins(&landscape->current, part.start, part.end, class);
    if (part.end <= SHORT_RECORD)
        landscape->early[landscape->early_count++] =
            (struct early_part){(uint16_t)part.start, (uint16_t)part.end, (uint16_t) class};
}

static void pile_up(struct landscape *landscape, uint64_t length)
{
    landscape->short_records++;
    landscape->ends[length]++;
    for (size_t i = 0; i < landscape->early_count; i++) {
        landscape->steps[landscape->early[i].start][landscape->early[i].class]++;
        landscape->steps[landscape->early[i].end][landscape->early[i].class]--;
    }
}

/* NULL if every track is of a longer record. */
static struct track *place_for(struct landscape *landscape, uint64_t length)
{
    if (landscape->track_count < MOST_TRACKS)
        return &landscape->tracks[landscape->track_count++];
    struct track *shortest = landscape->tracks;
    for (size_t i = 1; i < MOST_TRACKS; i++)
        if (interval_length(landscape->tracks[i].span) <= interval_length(shortest->span))
            shortest = &landscape->tracks[i];
    return length > interval_length(shortest->span) ? shortest : NULL;
}

static void keep_track(struct landscape *landscape, const struct record *record, uint64_t length)
{
    struct interval span = wanted_span(record);
    span = (struct interval){LESSER(span.start, length), LESSER(span.end, length)};
    if (span.start == span.end)
        return;
    landscape->current.number = landscape->long_records++;
    struct track *track = place_for(landscape, interval_length(span));
    if (!track)
        return;
    *track = landscape->current;
    track->span = span;
    track->wanted = record->regions ? 0 : length;
    for (size_t i = 0; record->regions && i < record->regions->count; i++)
        track->wanted += LESSER(record->regions->items[i].end, length) -
                         LESSER(record->regions->items[i].start, length);
    escape(track->name.text, sizeof track->name.text, record->name, record->name_length);
    widen_bins(track, interval_length(span));
}

void landscape_end_record(struct landscape *landscape, const struct record *record, uint64_t length)
{
    if (length > SHORT_RECORD || record->regions)
        keep_track(landscape, record, length);
    else
        pile_up(landscape, length);
    struct track *current = &landscape->current;
    landscape->covered += current->covered;
    landscape->records_with_runs += current->runs > 0;
    memset(current->bins, 0, current->used * sizeof *current->bins);
    current->runs = current->covered = current->used = current->shift = 0;
    landscape->reach = landscape->early_count = 0;
}
