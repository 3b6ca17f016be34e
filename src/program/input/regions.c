#include "program/input/regions.h"

#include <ctype.h>
#include <stdio.h>
#include <strings.h>

#include "library/common/numbers.h"
#include "program/input/bed_file.h"
#include "program/support/text.h"

#define NAMES_TO_REMEMBER 5000
#define RANGE_HELP "expected NAME or NAME:START-END, such as chr20:1000-2000 or chr20:1.5M-1.6M"

/* One way to read a region. */
struct reading {
    char *name;
    struct interval interval;
    bool has_other;     /* the next reading is of the same text */
    bool has_bad_range; /* and so selects nothing; it only serves the error */
    bool has_fraction;
    interval_list rows; /* of a file, in place of the interval: those of one name in a row */
    struct wanted *wanted;
};

struct wanted {
    const char *name;
    interval_list intervals;
    uint64_t last_start; /* of any region, before they are merged */
    bool seen;
};

struct regions {
    struct diagnostics *diagnostics;
    ARRAY(struct reading) readings;
    ARRAY(struct wanted) wanted; /* by name */
    bool said_past_end, had_alignments;
    ARRAY(char *) first_names; /* of the input, to suggest from */
};

struct regions *regions_new(struct diagnostics *diagnostics)
{
    struct regions *regions = calloc(1, sizeof *regions);
    if (require_memory(diagnostics, regions != NULL))
        regions->diagnostics = diagnostics;
    return regions;
}

void regions_free(struct regions *regions)
{
    if (!regions)
        return;
    for (size_t i = 0; i < regions->readings.count; i++) {
        free(regions->readings.items[i].name);
        free(regions->readings.items[i].rows.items);
    }
    for (size_t i = 0; i < regions->wanted.count; i++)
        free(regions->wanted.items[i].intervals.items);
    for (size_t i = 0; i < regions->first_names.count; i++)
        free(regions->first_names.items[i]);
    free(regions->readings.items);
    free(regions->wanted.items);
    free(regions->first_names.items);
    free(regions);
}

static bool add_reading(struct regions *regions, const char *name, size_t length,
                        struct reading reading)
{
    reading.name = strndup(name, length);
    bool stored = reading.name && ARRAY_PUSH(&regions->readings, reading);
    if (!stored)
        free(reading.name);
    return require_memory(regions->diagnostics, stored);
}

bool regions_add_row(struct regions *regions, const char *name, struct interval interval)
{
    const size_t count = regions->readings.count;
    if ((!count || !regions->readings.items[count - 1].rows.count ||
         strcmp(regions->readings.items[count - 1].name, name) != 0) &&
        !add_reading(regions, name, strlen(name), (struct reading){0}))
        return false;
    interval_list *rows = &regions->readings.items[regions->readings.count - 1].rows;
    /* The rows of a file that is not sorted each start a list, which should then be small. */
    if (!rows->count)
        rows->capacity = (rows->items = malloc(sizeof interval)) != NULL;
    return require_memory(regions->diagnostics, ARRAY_PUSH(rows, interval));
}

static void take_row(const struct bed_row *row, void *regions)
{
    regions_add_row(regions, row->name, row->interval);
}

bool regions_add_file(struct regions *regions, const char *path, struct diagnostics *diagnostics)
{
    return read_bed_file(path, take_row, regions, diagnostics);
}

/* "", "start", "start-", "-end" or "start-end". */
static bool parse_range(const char *text, struct interval *interval, bool *has_fraction)
{
    struct number first = {1}, last = {UINT64_MAX};
    text += strspn(text, " \t");
    if (*text && *text != '-' && !abelrun_take_number(&text, &first))
        return false;
    if (*text == '-' && *(text += 1 + strspn(text + 1, " \t")) &&
        !abelrun_take_number(&text, &last))
        return false;
    *interval = (struct interval){first.whole ? first.whole - 1 : 0, last.whole};
    *has_fraction = first.has_fraction || last.has_fraction;
    return *text == '\0';
}

bool regions_add(struct regions *regions, const char *text)
{
    const struct reading whole = {.interval = {0, UINT64_MAX}};
    const char *brace = text[0] == '{' ? strrchr(text, '}') : NULL, *colon = strrchr(text, ':');
    struct reading part = whole;
    bool has_colon = colon && colon > text && (!brace || colon == brace + 1);
    bool has_range = has_colon && parse_range(colon + 1, &part.interval, &part.has_fraction);
    if (!*text || (brace && brace[1] && !has_range))
        return fail_usage(regions->diagnostics, "bad region '%s': " RANGE_HELP,
                          shortened(text).text);
    if (has_range && part.interval.start >= part.interval.end)
        return fail_usage(
            regions->diagnostics,
            "bad region '%s': it ends before it starts; if that is a name, put it in {braces}",
            shortened(text).text);
    if (brace)
        return add_reading(regions, text + 1, (size_t)(brace - text) - 1, part);
    if (!has_range)
        part = (struct reading){.has_bad_range = true};
    part.has_other = true;
    return (!has_colon || add_reading(regions, text, (size_t)(colon - text), part)) &&
           add_reading(regions, text, strlen(text), whole);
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

static bool add_wanted(struct wanted *wanted, struct interval interval)
{
    if (interval.start >= interval.end)
        return true;
    wanted->last_start = GREATER(wanted->last_start, interval.start);
    return ARRAY_PUSH(&wanted->intervals, interval);
}

bool regions_prepare(struct regions *regions)
{
    size_t count = regions->readings.count;
    if (count == 0)
        return true;
    if (!require_memory(regions->diagnostics, ARRAY_RESERVE(&regions->wanted, count)))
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
        bool has_memory = add_wanted(reading->wanted, reading->interval);
        for (size_t row = 0; row < reading->rows.count; row++)
            has_memory &= add_wanted(reading->wanted, reading->rows.items[row]);
        if (!require_memory(regions->diagnostics, has_memory))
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
        if (!require_memory(regions->diagnostics, copy && ARRAY_PUSH(&regions->first_names, copy)))
            free(copy);
    }
    struct wanted *wanted = find_wanted(regions, name);
    if (!wanted)
        return &nothing;
    wanted->seen = true;
    return &wanted->intervals;
}

const interval_list *regions_select_also(struct regions *regions, const interval_list *selected,
                                         const char *name)
{
    const interval_list *more = regions_select(regions, name);
    if (!selected->count || !more->count || more == selected)
        return selected->count ? selected : more;
    interval_list *both = &find_wanted(regions, name)->intervals;
    for (size_t i = 0; i < selected->count; i++)
        require_memory(regions->diagnostics, ARRAY_PUSH(both, selected->items[i]));
    intervals_merge(both);
    return both;
}

void regions_end_record(struct regions *regions, const struct place *place, uint64_t length)
{
    const struct wanted *wanted = find_wanted(regions, place->name);
    if (!wanted || wanted->last_start < GREATER(length, 1) || regions->said_past_end)
        return;
    regions->said_past_end = true;
    warn_at(regions->diagnostics, &(struct place){.file = place->file},
            "a region starts at %s, past the end of '%s', which has length %s; is it for another "
            "assembly?",
            with_commas(wanted->last_start + 1).text, shortened(place->name).text,
            with_commas(length).text);
}

/* UCSC and Ensembl name the same chromosomes chr20 and 20, chrM and MT. */
static const char *without_dialect(const char *name)
{
    name += strncasecmp(name, "chr", 3) == 0 ? 3 : 0;
    return strcasecmp(name, "MT") == 0 ? "M" : name;
}

/* chrY is no slip of the finger for chr20, nor contig_7 for contig_8. */
static bool is_mistaken_for(const char *name, const char *candidate)
{
    size_t same = 0;
    while (name[same] && name[same] == candidate[same])
        same++;
    return strcasecmp(without_dialect(name), without_dialect(candidate)) == 0 ||
           (edit_distance(name, candidate) == 1 && name[same] && candidate[same] &&
            name[same + 1] && !isdigit((uint8_t)name[same]) && (strlen(name) > 5 || same < 3));
}

struct hint {
    char text[sizeof(struct short_text) + 32];
};

static struct hint hint_for(const struct regions *regions, const char *name, bool names_first)
{
    struct hint hint = {""};
    for (size_t i = 0; i < regions->first_names.count && !hint.text[0]; i++)
        if (is_mistaken_for(name, regions->first_names.items[i]))
            (void)snprintf(hint.text, sizeof hint.text, "; did you mean '%s'?",
                           shortened(regions->first_names.items[i]).text);
    if (!hint.text[0] && names_first && regions->first_names.count)
        (void)snprintf(hint.text, sizeof hint.text, "; the first is '%s'",
                       shortened(regions->first_names.items[0]).text);
    return hint;
}

static bool fail_unknown(const struct regions *regions, const struct place *input, const char *name)
{
    if (regions->had_alignments)
        return fail_at(
            regions->diagnostics, input,
            "no read is named '%s'; regions name reads, so for a place on the reference, add "
            "--aligned",
            shortened(name).text);
    return fail_at(regions->diagnostics, input, "no sequence is named '%s'%s", shortened(name).text,
                   hint_for(regions, name, true).text);
}

/* A regions file often serves several inputs, so it may name some sequences that this one lacks. */
static bool check_rows(const struct regions *regions, const struct place *input)
{
    const char *lacking = NULL;
    size_t rows = 0, skipped = 0;
    for (size_t i = 0; i < regions->readings.count; i++) {
        const struct reading *reading = &regions->readings.items[i];
        rows += reading->rows.count;
        if (reading->wanted->seen)
            continue;
        lacking = skipped || !reading->rows.count ? lacking : reading->name;
        skipped += reading->rows.count;
    }
    if (lacking && skipped == rows)
        return fail_unknown(regions, input, lacking);
    if (lacking)
        warn_at(regions->diagnostics, input,
                "skipped %zu of %zu regions, since no sequence has their name, such as '%s'%s",
                skipped, rows, shortened(lacking).text, hint_for(regions, lacking, false).text);
    return true;
}

static bool check_text(const struct regions *regions, const struct place *input,
                       const struct reading *part, const struct reading *whole)
{
    bool has_part = part->wanted->seen && !part->has_bad_range;
    if (!has_part && !whole->wanted->seen)
        return part->wanted->seen ? fail_at(regions->diagnostics, input,
                                            "bad range in the region '%s': " RANGE_HELP,
                                            shortened(whole->name).text)
                                  : fail_unknown(regions, input, part->name);
    if (has_part && part != whole && whole->wanted->seen)
        return fail_at(regions->diagnostics, input,
                       "'%s' is both a sequence and a part of one; put the name in {braces}",
                       shortened(whole->name).text);
    if (has_part && part->has_fraction)
        warn_at(regions->diagnostics, NULL,
                "the region '%s' has a fraction of a position, which was dropped",
                shortened(whole->name).text);
    return true;
}

void regions_note_alignments(struct regions *regions)
{
    regions->had_alignments = true;
}

bool regions_check(struct regions *regions, const char *input_name)
{
    const struct place input = {.file = input_name};
    for (size_t i = 0; i < regions->readings.count; i++) {
        const struct reading *part = &regions->readings.items[i];
        if (!part->rows.count &&
            !check_text(regions, &input, part, &regions->readings.items[i += part->has_other]))
            return false;
    }
    const bool is_sound = check_rows(regions, &input);
    for (size_t i = 0; i < regions->wanted.count; i++)
        regions->wanted.items[i].seen = false;
    while (regions->first_names.count)
        free(regions->first_names.items[--regions->first_names.count]);
    return is_sound;
}
