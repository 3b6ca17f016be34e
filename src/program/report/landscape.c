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
            uint64_t covered = track->bins[bin];
            track->bins[bin] = 0;
            track->bins[bin / 2] += covered;
        }
        track->used = (track->used + 1) / 2;
    }
}

static void cover_bins(struct track *track, uint64_t from, uint64_t to)
{
    widen_bins(track, to);
    track->covered += to - from;
    for (uint64_t next; from < to; from = next) {
        size_t bin = from >> track->shift;
        next = LESSER(to, (uint64_t)(bin + 1) << track->shift);
        track->bins[bin] += next - from;
        track->used = bin + 1;
    }
}

void landscape_add_run(struct landscape *landscape, const struct record *record,
                       const abelrun_run *run)
{
    struct interval span = wanted_span(record), part = newly_covered(&landscape->reach, run);
    part = (struct interval){GREATER(part.start, span.start), LESSER(part.end, span.end)};
    landscape->current.runs++;
    if (part.start >= part.end)
        return;
    cover_bins(&landscape->current, part.start - span.start, part.end - span.start);
    if (part.end <= SHORT_RECORD) {
        landscape->edges[landscape->edge_count++] = (uint32_t)part.start;
        landscape->edges[landscape->edge_count++] = (uint32_t)part.end;
    }
}

static void pile_up(struct landscape *landscape, uint64_t length)
{
    landscape->short_records++;
    landscape->ends[length]++;
    for (size_t i = 0; i < landscape->edge_count; i++)
        landscape->steps[landscape->edges[i]] += i % 2 ? -1 : 1;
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
    landscape->records_with_runs += current->runs > 0;
    memset(current->bins, 0, current->used * sizeof *current->bins);
    current->runs = current->covered = current->used = current->shift = 0;
    landscape->reach = landscape->edge_count = 0;
}
