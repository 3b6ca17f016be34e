#include "program/input/regions.h"

#include <stdio.h>
#include <strings.h>

#include "program/support/text.h"

#define NAMES_TO_REMEMBER 5000

/* One way to read a region. */
struct reading {
    char *name;
    struct interval interval;
    bool has_other; /* the next reading is of the same text */
    struct wanted *wanted;
};

struct wanted {
    const char *name;
    interval_list intervals;
    bool seen;
};

struct regions {
    struct diagnostics *diagnostics;
    ARRAY(struct reading) readings;
    ARRAY(struct wanted) wanted; /* by name */
    ARRAY(char *) first_names;   /* of the input, to suggest from */
};

struct regions *regions_new(struct diagnostics *diagnostics)
{
    struct regions *regions = calloc(1, sizeof *regions);
    if (allocated(diagnostics, regions != NULL))
        regions->diagnostics = diagnostics;
    return regions;
}

void regions_free(struct regions *regions)
{
    if (!regions)
        return;
    for (size_t i = 0; i < regions->readings.count; i++)
        free(regions->readings.items[i].name);
    for (size_t i = 0; i < regions->wanted.count; i++)
        free(regions->wanted.items[i].intervals.items);
    for (size_t i = 0; i < regions->first_names.count; i++)
        free(regions->first_names.items[i]);
    free(regions->readings.items);
    free(regions->wanted.items);
    free(regions->first_names.items);
    free(regions);
}

bool regions_add_interval(struct regions *regions, const char *name, size_t length,
                          struct interval interval)
{
    struct reading reading = {.name = strndup(name, length), .interval = interval};
    bool stored = reading.name && ARRAY_PUSH(&regions->readings, reading);
    if (!stored)
        free(reading.name);
    return allocated(regions->diagnostics, stored);
}

/* "start", "start-", "-end" or "start-end". */
static bool parse_range(const char *text, struct interval *interval)
{
    uint64_t first = 1, last = UINT64_MAX;
    if (*text != '-' && !parse_count(&text, &first))
        return false;
    if (*text == '-' && *++text && !parse_count(&text, &last))
        return false;
    *interval = (struct interval){first ? first - 1 : 0, last};
    return *text == '\0';
}

bool regions_add(struct regions *regions, const char *text)
{
    const struct interval whole = {0, UINT64_MAX};
    const char *brace = text[0] == '{' ? strrchr(text, '}') : NULL, *colon = strrchr(text, ':');
    struct interval range = whole;
    bool has_range =
        colon && colon > text && (!brace || colon == brace + 1) && parse_range(colon + 1, &range);
    if (!*text || (brace && brace[1] && !has_range))
        return fail_usage(
            regions->diagnostics,
            "bad region '%s': expected NAME or NAME:START-END, such as chr20:1000-2000",
            shortened(text).text);
    if (has_range && range.start >= range.end)
        return fail_usage(
            regions->diagnostics,
            "bad region '%s': it ends before it starts; if that is a name, put it in {braces}",
            shortened(text).text);
    if (brace)
        return regions_add_interval(regions, text + 1, (size_t)(brace - text) - 1, range);
    if (has_range) {
        if (!regions_add_interval(regions, text, (size_t)(colon - text), range))
            return false;
        regions->readings.items[regions->readings.count - 1].has_other = true;
    }
    return regions_add_interval(regions, text, strlen(text), whole);
}

static int compare_names(const void *left, const void *right)
{
    const struct wanted *one = left, *other = right;
    return strcmp(one->name, other->name);
}

static struct wanted *find_wanted(const struct regions *regions, const char *name)
{
    struct wanted key = {.name = name};
    return regions->wanted.count ? bsearch(&key, regions->wanted.items, regions->wanted.count,
                                           sizeof key, compare_names)
                                 : NULL;
}

bool regions_prepare(struct regions *regions)
{
    size_t count = regions->readings.count;
    if (count == 0)
        return true;
    if (!allocated(regions->diagnostics, ARRAY_RESERVE(&regions->wanted, count)))
        return false;
    struct wanted *wanted = regions->wanted.items;
    for (size_t i = 0; i < count; i++)
        wanted[i] = (struct wanted){.name = regions->readings.items[i].name};
    qsort(wanted, count, sizeof *wanted, compare_names);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || compare_names(&wanted[i], &wanted[regions->wanted.count - 1]) != 0)
            wanted[regions->wanted.count++] = wanted[i];

    for (size_t i = 0; i < count; i++) {
        struct reading *reading = &regions->readings.items[i];
        reading->wanted = find_wanted(regions, reading->name);
        if (reading->interval.start < reading->interval.end &&
            !allocated(regions->diagnostics,
                       ARRAY_PUSH(&reading->wanted->intervals, reading->interval)))
            return false;
    }
    for (size_t i = 0; i < regions->wanted.count; i++)
        intervals_merge(&wanted[i].intervals);
    return true;
}

const interval_list *regions_select(struct regions *regions, const char *name)
{
    static const interval_list nothing = {0};
    if (regions->first_names.count < NAMES_TO_REMEMBER) {
        char *copy = strndup(name, 256);
        if (!allocated(regions->diagnostics, copy && ARRAY_PUSH(&regions->first_names, copy)))
            free(copy);
    }
    struct wanted *wanted = find_wanted(regions, name);
    if (!wanted)
        return &nothing;
    wanted->seen = true;
    return &wanted->intervals;
}

/* UCSC and Ensembl name the same chromosomes chr20 and 20, chrM and MT. */
static const char *without_dialect(const char *name)
{
    name += strncasecmp(name, "chr", 3) == 0 ? 3 : 0;
    return strcasecmp(name, "MT") == 0 ? "M" : name;
}

static bool fail_unknown(const struct regions *regions, const char *input_name, const char *name)
{
    const char *nearest = NULL;
    size_t least = LESSER(strlen(name) / 2, 2) + 1;
    for (size_t i = 0; i < regions->first_names.count; i++) {
        const char *candidate = regions->first_names.items[i];
        size_t distance = edit_distance(name, candidate);
        if (strcasecmp(without_dialect(name), without_dialect(candidate)) == 0)
            distance = 0;
        if (distance < least) {
            least = distance;
            nearest = candidate;
        }
    }
    char hint[sizeof(struct short_text) + 32] = "";
    if (nearest || regions->first_names.count)
        (void)snprintf(hint, sizeof hint, nearest ? "; did you mean '%s'?" : "; the first is '%s'",
                       shortened(nearest ? nearest : regions->first_names.items[0]).text);
    return fail_at(regions->diagnostics, &(struct place){.file = input_name},
                   "no sequence is named '%s'%s", shortened(name).text, hint);
}

bool regions_check(struct regions *regions, const char *input_name)
{
    for (size_t i = 0; i < regions->readings.count; i++) {
        const struct reading *first = &regions->readings.items[i];
        const struct reading *last = first->has_other ? &regions->readings.items[++i] : first;
        if (!first->wanted->seen && !last->wanted->seen)
            return fail_unknown(regions, input_name, first->name);
        if (first != last && first->wanted->seen && last->wanted->seen)
            return fail_at(regions->diagnostics, &(struct place){.file = input_name},
                           "'%s' is both a sequence and a part of one; put the name in {braces}",
                           shortened(last->name).text);
    }
    return true;
}
