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

/* Takes the part of a stretch that lies in one bin off its front. Positions count from the start of
 * the track's span. NULL when nothing is left. */
static struct coverage *next_bin(struct track *track, struct interval *rest, uint64_t *bases)
{
    if (rest->start >= rest->end)
        return NULL;
    widen_bins(track, rest->end);
    size_t bin = rest->start >> track->shift;
    *bases = LESSER(rest->end, (uint64_t)(bin + 1) << track->shift) - rest->start;
    rest->start += *bases;
    track->used = GREATER(track->used, bin + 1);
    return &track->bins[bin];
}

/* Takes the first part of a stretch that the regions want off its front, and gives it as next_bin
 * counts. False if there is none. */
static bool next_wanted(const struct record *record, struct interval *rest, struct interval *part)
{
    if (rest->start >= rest->end || !record_selects(record, rest->start, rest->end))
        return false;
    const uint64_t origin = wanted_span(record).start;
    const struct interval region =
        record->regions ? record->regions->items[intervals_after(record->regions, rest->start)]
                        : *rest;
    *part = (struct interval){GREATER(rest->start, region.start) - origin,
                              LESSER(rest->end, region.end) - origin};
    rest->start = part->end + origin;
    return true;
}

static uint64_t count_outside(const struct settings *settings, const uint8_t *letters, size_t count)
{
    return count - settings->kernels->total_weight(letters, count, &settings->alphabet.membership);
}

void landscape_add_letters(struct landscape *landscape, const struct record *record,
                           const struct settings *settings, struct interval place,
                           const uint8_t *letters)
{
    for (struct interval rest = place, part; next_wanted(record, &rest, &part);) {
        const uint8_t *at = letters + (wanted_span(record).start + part.start - place.start);
        if (!count_outside(settings, at, interval_length(part)))
            continue;
        uint64_t bases;
        for (struct coverage *bin; (bin = next_bin(&landscape->current, &part, &bases));
             at += bases)
            bin->unsearched += count_outside(settings, at, bases);
    }
}

void landscape_add_run(struct landscape *landscape, const struct record *record,
                       const abelrun_run *run)
{
    const struct interval covered = newly_covered(&landscape->reach, run);
    const size_t class = class_of_period(run->period);
    landscape->current.runs++;
    for (struct interval rest = covered, part; next_wanted(record, &rest, &part);) {
        landscape->current.covered += interval_length(part);
        uint64_t bases;
        for (struct coverage *bin; (bin = next_bin(&landscape->current, &part, &bases));)
            bin->bases[class] += bases;
    }
    if (!record->regions && covered.start < covered.end && covered.end <= SHORT_RECORD)
        landscape->early[landscape->early_count++] =
            (struct early_part){(uint16_t)covered.start, (uint16_t)covered.end, (uint16_t) class};
}

static void pile_up(struct landscape *landscape, uint64_t length)
{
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

static void leave_out_between(struct track *track, const interval_list *regions)
{
    const struct interval span = track->span;
    for (size_t i = 1; i < regions->count; i++) {
        struct interval between = {regions->items[i - 1].end - span.start,
                                   LESSER(regions->items[i].start, span.end) - span.start};
        track->wanted -= between.start < between.end ? interval_length(between) : 0;
        uint64_t bases;
        for (struct coverage *bin; (bin = next_bin(track, &between, &bases));)
            bin->unsearched += bases;
    }
}

static void keep_track(struct landscape *landscape, const struct record *record,
                       struct interval span)
{
    struct track *track = place_for(landscape, interval_length(span));
    if (!track)
        return;
    *track = landscape->current;
    track->span = span;
    track->wanted = interval_length(span);
    if (record->regions)
        leave_out_between(track, record->regions);
    escape(track->name.escaped.text, sizeof track->name.escaped.text, record->name,
           record->name_length);
    widen_bins(track, interval_length(span));
}

static void keep_record(struct landscape *landscape, const struct record *record, uint64_t length)
{
    struct interval span = wanted_span(record);
    span = (struct interval){LESSER(span.start, length), LESSER(span.end, length)};
    if (length <= SHORT_RECORD && !record->regions) {
        pile_up(landscape, length);
        landscape->short_records++;
        if (landscape->long_records)
            return;
        if (landscape->short_records >= LEAST_PILE)
            landscape->track_count = 0;
        else if (length)
            keep_track(landscape, record, span);
    } else if (span.start < span.end) {
        if (landscape->long_records++ == 0)
            landscape->track_count = 0;
        keep_track(landscape, record, span);
    }
}

void landscape_end_record(struct landscape *landscape, const struct record *record, uint64_t length)
{
    keep_record(landscape, record, length);
    struct track *current = &landscape->current;
    current->name.number++;
    landscape->covered += current->covered;
    landscape->records_with_runs += current->runs > 0;
    memset(current->bins, 0, current->used * sizeof *current->bins);
    current->runs = current->covered = current->used = current->shift = 0;
    landscape->reach = landscape->early_count = 0;
}
