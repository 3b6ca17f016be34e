#include "program/input/catalogue.h"

#include <htslib/khash.h>

#include "program/input/bed_file.h"
#include "program/support/klib.h"
#include "program/support/paths.h"
#include "program/support/text.h"

#define LAYOUTS "such as CAG,CCG or ID=HTT;MOTIFS=CAG,CCG"

struct sequence_entry {
    size_t index;
    const interval_list *picked; /* NULL for all */
};

KLIB(KHASH_MAP_INIT_STR(sequences, struct sequence_entry)) // NOLINT

struct loader {
    struct catalogue *catalogue;
    struct regions *picked;
    struct diagnostics *diagnostics;
    khash_t(sequences) * by_name;
    uint64_t rows, without_motif; /* of the file at hand */
};

/* Part of a cell. */
struct word {
    const char *text;
    size_t length;
};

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

static char *keep_text(struct loader *loader, struct word word)
{
    char *text = arena_take(&loader->catalogue->texts, word.length + 1);
    if (!allocated(loader->diagnostics, text != NULL))
        return NULL;
    text[word.length] = '\0';
    return memcpy(text, word.text, word.length);
}

/* Drops the blanks around commas. False unless all are motifs of DNA. */
static bool tidy_motifs(char *text)
{
    to_upper_case(text, strlen(text));
    char *to = text;
    for (const char *from = text;; *to++ = *from++) {
        from += strspn(from, " ");
        const size_t length = strspn(from, "ACGTUMRSVWYHKDBN");
        to = (char *)memmove(to, from, length) + length;
        from += length + strspn(from + length, " ");
        if (!length || *from != ',') {
            const bool is_whole = length && !*from;
            *to = '\0';
            return is_whole;
        }
    }
}

/* NULL on failure. */
static const char *read_motifs(struct loader *loader, const struct bed_row *row)
{
    const char *cell = row->motifs;
    if (!cell) {
        LEXER_FAIL(row->lexer, "the locus has no motif; column 4 needs motifs, " LAYOUTS);
        return NULL;
    }
    struct word word = {cell, strlen(cell)};
    if (strchr(cell, '='))
        word = value_of(cell, "MOTIFS=");
    else if (*cell == '(' && ends_with(cell, ")n"))
        word = (struct word){cell + 1, word.length - strlen("()n")};
    char *motifs = word.text ? keep_text(loader, word) : NULL;
    if (motifs && tidy_motifs(motifs))
        return motifs;
    LEXER_FAIL(row->lexer, "'%s' is not a list of motifs in DNA or IUPAC codes, " LAYOUTS,
               shortened(cell).text);
    return NULL;
}

/* NULL if out of memory. */
static const struct sequence_entry *entry_for(struct loader *loader, const char *name)
{
    struct catalogue *catalogue = loader->catalogue;
    khint_t i = kh_get(sequences, loader->by_name, name);
    if (i != kh_end(loader->by_name))
        return &kh_value(loader->by_name, i);
    const struct catalogue_sequence added = {arena_text(&catalogue->texts, name)};
    int is_new = -1;
    if (added.name && ARRAY_PUSH(&catalogue->sequences, added))
        i = kh_put(sequences, loader->by_name, added.name, &is_new);
    if (!allocated(loader->diagnostics, is_new >= 0))
        return NULL;
    kh_value(loader->by_name, i) =
        (struct sequence_entry){catalogue->sequences.count - 1,
                                loader->picked ? regions_select(loader->picked, name) : NULL};
    return &kh_value(loader->by_name, i);
}

static void take_row(const struct bed_row *row, void *context)
{
    struct loader *loader = context;
    loader->rows++;
    if (row->kind && strcmp(row->kind, "shuffled") == 0) {
        loader->without_motif++;
        return;
    }
    if (row->is_cut && !row->kind)
        LEXER_FAIL(row->lexer, "the line is too long");
    if (row->kind && (strcmp(row->kind, "mirror") == 0 || strcmp(row->kind, "inverted") == 0))
        LEXER_FAIL(row->lexer, "this is a reversal, and measure needs tandem repeats");
    struct known_locus locus = {row->interval, read_motifs(loader, row)};
    const struct sequence_entry *entry = locus.motifs ? entry_for(loader, row->name) : NULL;
    if (!entry ||
        (entry->picked && !intervals_overlap(entry->picked, locus.place.start, locus.place.end)))
        return;
    const struct word id =
        row->id ? (struct word){row->id, strlen(row->id)} : value_of(row->motifs, "ID=");
    locus.id = id.length ? keep_text(loader, id) : NULL;
    struct catalogue_sequence *sequence = &loader->catalogue->sequences.items[entry->index];
    if (locus.place.end > sequence->end) {
        sequence->end = locus.place.end;
        sequence->place = row->lexer->input->place;
    }
    allocated(loader->diagnostics, ARRAY_PUSH(&sequence->loci, locus));
}

static int compare_loci(const void *left, const void *right)
{
    const struct known_locus *one = left, *other = right;
    if (one->place.start != other->place.start)
        return COMPARE(one->place.start, other->place.start);
    if (one->place.end != other->place.end)
        return COMPARE(one->place.end, other->place.end);
    const int by_motifs = strcmp(one->motifs, other->motifs);
    return by_motifs ? by_motifs : strcmp(one->id ? one->id : "", other->id ? other->id : "");
}

bool catalogue_read(struct catalogue *catalogue, const string_list *paths, struct regions *picked,
                    struct diagnostics *diagnostics)
{
    struct loader loader = {catalogue, picked, diagnostics, kh_init(sequences)};
    allocated(diagnostics, loader.by_name != NULL);
    for (size_t i = 0; i < paths->count && !diagnostics->failed; i++) {
        const struct place file = {.file = name_of_input(paths->items[i])};
        loader.rows = loader.without_motif = 0;
        if (!read_bed_file(paths->items[i], take_row, &loader, diagnostics))
            break;
        if (loader.rows == loader.without_motif)
            fail_at(diagnostics, &file, "the catalogue has no tandem repeat");
        else if (loader.without_motif)
            warn_at(diagnostics, &file,
                    "skipped %s of %s loci, which are shuffled and have no motif",
                    with_commas(loader.without_motif).text, with_commas(loader.rows).text);
    }
    kh_destroy(sequences, loader.by_name);
    for (size_t i = 0; i < catalogue->sequences.count; i++) {
        const struct catalogue_sequence *sequence = &catalogue->sequences.items[i];
        SORT(struct known_locus, sequence->loci.items, sequence->loci.count, compare_loci);
    }
    return !diagnostics->failed;
}

/* A locus of no length lies between two bases, and a read there has both. */
struct regions *catalogue_regions(const struct catalogue *catalogue,
                                  struct diagnostics *diagnostics)
{
    struct regions *regions = regions_new(diagnostics);
    for (size_t i = 0; regions && i < catalogue->sequences.count; i++) {
        const struct catalogue_sequence *sequence = &catalogue->sequences.items[i];
        for (size_t j = 0; j < sequence->loci.count && !diagnostics->failed; j++) {
            const struct interval place = sequence->loci.items[j].place;
            regions_add_row(regions, sequence->name,
                            (struct interval){place.start, GREATER(place.end, place.start + 1)});
        }
    }
    if (regions && !diagnostics->failed && regions_prepare(regions))
        return regions;
    regions_free(regions);
    return NULL;
}

void catalogue_release(struct catalogue *catalogue)
{
    for (size_t i = 0; i < catalogue->sequences.count; i++)
        free(catalogue->sequences.items[i].loci.items);
    free(catalogue->sequences.items);
    abelrun_arena_free(&catalogue->texts);
}
