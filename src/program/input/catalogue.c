/* Column 4 of plain BED holds motifs in one file and names in another, and the gene HTT is valid in
 * IUPAC's codes. So the rows of a file vote, and its texts are settled when it ends. */
#include "program/input/catalogue.h"

#include <htslib/khash.h>

#include "program/input/catalogue_row.h"
#include "program/support/klib.h"
#include "program/support/paths.h"
#include "program/support/text.h"

#define LAYOUTS "such as CAG,CCG or ID=HTT;MOTIFS=CAG,CCG"
#define IUPAC_CODES "ACGTUMRSVWYHKDBNacgtumrsvwyhkdbn"
#define SEPARATORS ",/"

KLIB(KHASH_MAP_INIT_STR(sequences, size_t)) // NOLINT

/* What is known of the file at hand. */
struct file {
    uint64_t rows, shuffled_rows;
    enum layout first_layout;
    bool is_plain; /* all its rows are */
    uint64_t motif_votes, name_votes;
    /* The first row that is bad unless column 4 holds names. Its line is 0 if there is none. */
    struct place doubtful;
    struct short_text doubtful_cell;
};

struct loader {
    struct catalogue *catalogue;
    const struct request *request;
    struct regions *picked;
    struct diagnostics *diagnostics;
    khash_t(sequences) * by_name;
    struct file file;
};

static bool is_motif_list(const char *text)
{
    for (;; text++) {
        text += strspn(text, " ");
        const size_t length = strspn(text, IUPAC_CODES);
        text += length + strspn(text + length, " ");
        if (!length || !*text || !strchr(SEPARATORS, *text))
            return length && !*text;
    }
}

/* Puts a list in upper case, joined by commas. A motif that comes twice is kept once. The text has
 * room for two NULs at its end. */
static void tidy_motifs(char *text)
{
    to_upper_case(text, strlen(text));
    char *to = text;
    for (const char *from = text; *(from += strspn(from, " " SEPARATORS));) {
        const size_t length = strspn(from, IUPAC_CODES);
        const char *earlier = text;
        while (earlier < to && (strncmp(earlier, from, length) != 0 || earlier[length] != ','))
            earlier = strchr(earlier, ',') + 1;
        if (earlier == to) {
            to = (char *)memmove(to, from, length) + length;
            *to++ = ',';
        }
        from += length;
    }
    to -= to > text;
    to[0] = to[1] = '\0';
}

/* Copies a structure that has spacers, as "(CAG)CAACAG(CCG)". Any other says nothing that the
 * motifs do not, and leaves the copy empty. */
static void copy_structure(struct word structure, char *copy)
{
    char *to = copy;
    bool is_valid = true, is_inside = false, has_spacer = false;
    for (size_t i = 0; i < structure.length && is_valid; i++) {
        const char sign = structure.text[i];
        const bool is_code = strchr(IUPAC_CODES, sign) != NULL;
        is_valid = is_code || (is_inside ? sign == ')' && to[-1] != '(' : sign == '(');
        has_spacer |= is_code && !is_inside;
        is_inside = is_code ? is_inside : sign == '(';
        *to++ = sign;
        i += sign == ')' && i + 1 < structure.length && strchr("n*+", structure.text[i + 1]);
    }
    to_upper_case(copy, (size_t)(to - copy));
    *(is_valid && has_spacer && !is_inside ? to : copy) = '\0';
}

/* Joins the cells, and leaves room for the structure. NULL if out of memory. */
static char *join_motifs(struct loader *loader, const struct catalogue_row *row)
{
    size_t size = row->structure.length + 2;
    for (size_t i = 0; i < row->motif_count; i++)
        size += row->motifs[i].length + (i > 0);
    char *text = arena_take(&loader->catalogue->texts, size), *to = text;
    if (!require_memory(loader->diagnostics, text != NULL))
        return NULL;
    memset(text, '\0', size);
    for (size_t i = 0; i < row->motif_count; i++) {
        if (i)
            *to++ = ',';
        to = (char *)memcpy(to, row->motifs[i].text, row->motifs[i].length) + row->motifs[i].length;
    }
    return text;
}

static void fail_motifs(struct diagnostics *diagnostics, const struct place *place,
                        const char *cell)
{
    if (*cell)
        fail_at(diagnostics, place, "'%s' is not a list of motifs in DNA or IUPAC codes, " LAYOUTS,
                cell);
    else
        fail_at(diagnostics, place, "the locus has no motif, but needs one or more, " LAYOUTS);
}

/* Motifs seldom have the codes for three bases, and genes' names often do. */
static void count_vote(struct file *file, const struct bed_row *row, const char *text)
{
    const bool is_valid = is_motif_list(text);
    file->motif_votes += is_valid && !text[strspn(text, "ACGTNacgtn " SEPARATORS)];
    file->name_votes += !is_valid || strpbrk(text, "BDHVbdhv");
    if (!is_valid && !file->doubtful.line) {
        file->doubtful = row->lexer->input->place;
        file->doubtful_cell = shortened(text);
    }
}

/* NULL on failure. */
static const char *keep_motifs(struct loader *loader, const struct bed_row *row,
                               const struct catalogue_row *found)
{
    char *text = join_motifs(loader, found);
    if (text && found->layout == LAYOUT_PLAIN) {
        count_vote(&loader->file, row, text);
    } else if (text && (is_motif_list(text) || (!*text && found->layout == LAYOUT_PERIOD))) {
        tidy_motifs(text);
        copy_structure(found->structure, text + strlen(text) + 1);
    } else if (text) {
        fail_motifs(loader->diagnostics, &row->lexer->input->place, shortened(text).text);
    }
    return loader->diagnostics->failed ? NULL : text;
}

static const char *keep_id(struct loader *loader, struct word id)
{
    char *text = id.length ? arena_take(&loader->catalogue->texts, id.length + 1) : NULL;
    if (!id.length || !require_memory(loader->diagnostics, text != NULL))
        return NULL;
    text[id.length] = '\0';
    return memcpy(text, id.text, id.length);
}

/* NULL if out of memory. */
static struct catalogue_sequence *sequence_named(struct loader *loader, const char *name)
{
    struct catalogue *catalogue = loader->catalogue;
    khint_t i = kh_get(sequences, loader->by_name, name);
    if (i != kh_end(loader->by_name))
        return &catalogue->sequences.items[kh_value(loader->by_name, i)];
    const struct catalogue_sequence added = {
        arena_text(&catalogue->texts, name),
        .picked = loader->picked ? regions_select(loader->picked, name) : NULL};
    int is_new = -1;
    if (added.name && ARRAY_PUSH(&catalogue->sequences, added))
        i = kh_put(sequences, loader->by_name, added.name, &is_new);
    if (!require_memory(loader->diagnostics, is_new >= 0))
        return NULL;
    return &catalogue->sequences
                .items[kh_value(loader->by_name, i) = catalogue->sequences.count - 1];
}

static void add_locus(struct loader *loader, const struct bed_row *row, struct known_locus locus)
{
    struct catalogue_sequence *sequence = sequence_named(loader, row->name);
    if (!sequence || (sequence->picked && !sequence->picked->count))
        return;
    sequence->has_picked |= is_picked(sequence, &locus);
    if (is_picked(sequence, &locus) && locus.place.end > sequence->end) {
        sequence->end = locus.place.end;
        sequence->place = row->lexer->input->place;
    }
    require_memory(loader->diagnostics, ARRAY_PUSH(&sequence->loci, locus));
}

static void take_row(const struct bed_row *row, void *context)
{
    struct loader *loader = context;
    struct file *file = &loader->file;
    struct catalogue_row found;
    read_catalogue_row(row, file->rows ? &file->first_layout : NULL, &found);
    file->first_layout = file->rows++ ? file->first_layout : found.layout;
    file->is_plain &= found.layout == LAYOUT_PLAIN;
    if (strcmp(found.kind, "shuffled") == 0) {
        file->shuffled_rows++;
        return;
    }
    const bool counts_from_one = loader->request->is_one_based || found.layout == LAYOUT_PERIOD;
    if (row->is_cut && !*found.kind)
        LEXER_FAIL(row->lexer, "the line is too long");
    if (strcmp(found.kind, "mirror") == 0 || strcmp(found.kind, "inverted") == 0)
        LEXER_FAIL(row->lexer, "this is a reversal, and measure needs tandem repeats");
    if (file->first_layout == LAYOUT_PERIOD && found.layout != LAYOUT_PERIOD)
        LEXER_FAIL(row->lexer, "column 4 is not a period, as it is in the first row");
    if (counts_from_one && !row->interval.start)
        LEXER_FAIL(row->lexer, "the start is 0, but this catalogue counts from 1");
    const struct known_locus locus = {{row->interval.start - counts_from_one, row->interval.end},
                                      keep_motifs(loader, row, &found),
                                      keep_id(loader, found.id)};
    if (locus.motifs)
        add_locus(loader, row, locus);
}

/* Column 4 of the plain rows since the last file becomes their motifs, or else their ids. */
static void settle_file(struct loader *loader)
{
    const struct file *file = &loader->file;
    const bool has_names = file->is_plain && file->name_votes > file->motif_votes;
    if (!has_names && file->doubtful.line)
        fail_motifs(loader->diagnostics, &file->doubtful, file->doubtful_cell.text);
    for (size_t i = 0; i < loader->catalogue->sequences.count && !loader->diagnostics->failed;
         i++) {
        struct catalogue_sequence *sequence = &loader->catalogue->sequences.items[i];
        for (; sequence->settled < sequence->loci.count; sequence->settled++) {
            struct known_locus *locus = &sequence->loci.items[sequence->settled];
            if (has_names)
                *locus = (struct known_locus){locus->place, NO_MOTIFS,
                                              *locus->motifs ? locus->motifs : locus->id};
            else if (!*structure_of(locus))
                tidy_motifs((char *)locus->motifs);
        }
    }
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

bool catalogue_read(struct catalogue *catalogue, const struct request *request,
                    struct regions *picked, struct diagnostics *diagnostics)
{
    const string_list *paths = &request->region_files;
    struct loader loader = {catalogue, request, picked, diagnostics, kh_init(sequences)};
    require_memory(diagnostics, loader.by_name != NULL);
    for (size_t i = 0; i < paths->count && !diagnostics->failed; i++) {
        const struct place file = {.file = name_of_input(paths->items[i])};
        loader.file = (struct file){.is_plain = true};
        if (!read_bed_file(paths->items[i], take_row, &loader, diagnostics))
            break;
        settle_file(&loader);
        if (loader.file.rows == loader.file.shuffled_rows)
            fail_at(diagnostics, &file, "the catalogue has no tandem repeat");
        else if (loader.file.shuffled_rows)
            warn_at(
                diagnostics, &file, "skipped %s of %s loci, which are shuffled and have no motif",
                with_commas(loader.file.shuffled_rows).text, with_commas(loader.file.rows).text);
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
            if (is_picked(sequence, &sequence->loci.items[j]))
                regions_add_row(
                    regions, sequence->name,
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
