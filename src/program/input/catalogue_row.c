#include "program/input/catalogue_row.h"

#include <math.h>
#include <strings.h>

#include "library/common/kinds.h"
#include "library/common/numbers.h"
#include "program/support/text.h"

/* Where a line of `abelrun loci` has its kind, counted from column 4. The motif is next. */
#define KIND_CELL 14
/* HipSTR's columns, counted in the same way. GangSTR has the motif in place of the copies. */
enum {
    PERIOD_CELL,
    COPIES_CELL,
    NAME_CELL,
    MOTIF_CELL
};

static struct word whole(const char *cell)
{
    return (struct word){cell, strlen(cell)};
}

/* The value of a key in KEY=VALUE;KEY=VALUE. Its text is NULL if there is none. */
static struct word value_of(const char *cell, const char *key)
{
    for (size_t length; *cell; cell += length + (cell[length] == ';')) {
        cell += strspn(cell, " ");
        length = strcspn(cell, ";");
        if (starts_with(cell, key))
            return (struct word){cell + strlen(key), length - strlen(key)};
    }
    return (struct word){0};
}

static bool is_one_of(const char *cell, const char *const *words)
{
    while (*words && strcasecmp(cell, *words) != 0)
        words++;
    return *words != NULL;
}

static bool is_missing(const char *cell)
{
    return is_one_of(cell, (const char *[]){"", ".", "-", "NA", "None", NULL});
}

static bool is_number(const char *cell)
{
    return *cell && !cell[strspn(cell, "0123456789.,+-eE")] && strpbrk(cell, "0123456789");
}

static bool is_dna(const char *cell)
{
    return *cell && !cell[strspn(cell, "ACGTNacgtn/")];
}

static bool is_name(const char *cell)
{
    return !is_missing(cell) && !is_number(cell) && strcmp(cell, "+") != 0;
}

/* False if the cell has no such keys. */
static bool take_keys(const char *cell, struct catalogue_row *found)
{
    const struct word id = value_of(cell, "ID="), several = value_of(cell, "MOTIFS="),
                      motifs = several.text ? several : value_of(cell, "MOTIF=");
    if (!motifs.text && !id.text)
        return false;
    found->motifs[found->motif_count++] = motifs.text ? motifs : whole(cell);
    found->structure = value_of(cell, "STRUC=");
    found->id = found->id.length ? found->id : id;
    return true;
}

/* The name of a line of `loci` spells its motif as (CAG)n. */
static void take_motifs(const char *cell, struct catalogue_row *found)
{
    if (!is_missing(cell) && !take_keys(cell, found))
        found->motifs[found->motif_count++] =
            *cell == '(' && ends_with(cell, ")n")
                ? (struct word){cell + 1, strlen(cell) - strlen("()n")}
                : whole(cell);
}

static bool holds(const char *text, const char *part)
{
    while (*text && strncasecmp(text, part, strlen(part)) != 0)
        text++;
    return *text != '\0';
}

static const char *cell_named(const struct bed_row *row, const char *name)
{
    for (size_t i = 0; i < row->heading.count; i++)
        if (strcasecmp(row->heading.items[i], name) == 0)
            return cell_at(row->cells, i);
    return "";
}

/* A canonical motif may be that of the other strand, and a given one of any. */
static bool heads_motifs(const char *name)
{
    return is_one_of(name, (const char *[]){"unit", "repeat_unit", NULL}) ||
           (holds(name, "motif") && !holds(name, "len") && !holds(name, "size") &&
            !holds(name, "canonical") && !holds(name, "given"));
}

/* False if the heading names no column of motifs. */
static bool read_by_heading(const struct bed_row *row, struct catalogue_row *found)
{
    bool has_column = false;
    for (size_t i = 0; i < row->heading.count; i++) {
        const char *cell = cell_at(row->cells, i);
        if (heads_motifs(row->heading.items[i]) && !is_number(cell)) {
            has_column = true;
            take_motifs(cell, found);
        }
    }
    return has_column;
}

static bool read_as_result(struct cells later, struct catalogue_row *found)
{
    for (abelrun_kind kind = ABELRUN_KIND_TANDEM; kind <= ABELRUN_KIND_INVERTED; kind++) {
        if (strcmp(cell_at(later, KIND_CELL), kind_name(kind)) == 0) {
            found->kind = kind_name(kind);
            take_motifs(cell_at(later, KIND_CELL + 1), found);
            return true;
        }
    }
    return false;
}

/* TRGT has the keys in column 4, and other tools add them after a motif of their own. */
static bool read_by_keys(struct cells later, struct catalogue_row *found)
{
    for (size_t i = 1; i < later.count; i++)
        if (strstr(later.items[i], "MOTIF") && take_keys(later.items[i], found))
            return true;
    return take_keys(cell_at(later, 0), found);
}

/* Does a period come with a motif of that length, or with copies that fill the locus? */
static bool fits_period(const struct bed_row *row)
{
    const char *next = cell_at(row->later, COPIES_CELL);
    uint64_t period;
    if (!abelrun_parse_count(cell_at(row->later, PERIOD_CELL), &period) || !period)
        return false;
    const double copies = (double)(interval_length(row->interval) + 1) / (double)period;
    return is_dna(next) ? strcspn(next, "/") == period
                        : is_number(next) && fabs(strtod(next, NULL) - copies) <= 1 + copies / 10;
}

static void read_by_period(struct cells later, struct catalogue_row *found)
{
    const char *name = cell_at(later, NAME_CELL);
    take_motifs(cell_at(later, is_number(cell_at(later, COPIES_CELL)) ? MOTIF_CELL : COPIES_CELL),
                found);
    /* GangSTR has the locus's bases there, or other regions. */
    if (!found->id.length && is_name(name) && !is_dna(name) && !strchr(name, ':'))
        found->id = whole(name);
}

static void read_plain(struct cells later, struct catalogue_row *found)
{
    take_motifs(cell_at(later, 0), found);
    for (size_t i = later.count; i-- > 1 && !found->id.length;)
        if (is_name(later.items[i]))
            found->id = whole(later.items[i]);
}

void read_catalogue_row(const struct bed_row *row, const enum layout *first,
                        struct catalogue_row *found)
{
    const char *id = cell_named(row, "id");
    found->layout = LAYOUT_MOTIFS;
    found->kind = cell_named(row, "kind");
    found->motif_count = 0;
    found->structure = (struct word){0};
    found->id = whole(strcmp(id, ".") == 0 ? "" : id);
    if (read_by_heading(row, found) || read_as_result(row->later, found) ||
        read_by_keys(row->later, found))
        return;
    if (first ? *first == LAYOUT_PERIOD && is_number(cell_at(row->later, PERIOD_CELL))
              : fits_period(row)) {
        found->layout = LAYOUT_PERIOD;
        read_by_period(row->later, found);
    } else {
        found->layout = LAYOUT_PLAIN;
        read_plain(row->later, found);
    }
}
