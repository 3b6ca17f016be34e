/* People keep their BED files in R, pandas and spreadsheets, which add headings, row names and
 * quotes, change the separator, and write 1000 as 1e+03. Each is read where it can mean only one
 * thing. */
#include "program/input/bed_file.h"

#include <strings.h>

#include "library/common/numbers.h"
#include "program/input/table_row.h"
#include "program/support/text.h"

enum {
    NAME,
    START,
    END,
    COLUMNS
};

/* ExpansionHunter and Stranger keep their catalogues as JSON. A locus may have several regions, and
 * one with no repeat is left out. */
#define JSON_CONVERTER                                                                             \
    "jq -r '.[] | ([.ReferenceRegion] | flatten | map(split(\":\"))) as $r | ([$r[][1] | "         \
    "split(\"-\")[] | tonumber]) as $e | [$r[0][0], ($e | min), ($e | max), \"ID=\" + .LocusId + " \
    "\";MOTIFS=\" + ([.LocusStructure | scan(\"[(]([A-Z]+)[)][*+]\")[]] | join(\",\")) + "         \
    "\";STRUC=\" + .LocusStructure] | select(.[3] | contains(\"=;\") | not) | @tsv' FILE"

struct bed_reader {
    struct lexer lexer;
    struct table_row row, heading; /* the heading has no cells if there is none */
    size_t columns[COLUMNS];
    bool may_have_row_names;
    bool has_rows;
    void (*take)(const struct bed_row *, void *context);
    void *context;
};

/* A space of any width, between groups of digits, becomes a comma. */
static bool parse_position(const char *cell, uint64_t *position)
{
    static const char *const spaces[] = {" ", "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89"};
    char text[64];
    size_t length = 0;
    for (size_t step; *cell && length + 1 < sizeof text; cell += step ? step : 1) {
        step = 0;
        for (size_t i = 0; i < COUNT_OF(spaces); i++)
            step += starts_with(cell, spaces[i]) ? strlen(spaces[i]) : 0;
        text[length++] = (char)(step ? ',' : *cell);
    }
    text[length] = '\0';
    return !*cell && abelrun_parse_count(text, position);
}

/* With tabs, every tab ends a cell. Other separators can be part of a name, so they are tried only
 * then. */
static void split_row(struct table_row *row)
{
    char chosen = ' ';
    uint64_t number;
    table_row_split(row, '\t');
    if (row->count >= COLUMNS && !strchr(row->cells[0], ' '))
        return;
    table_row_split(row, ' ');
    if (row->count >= COLUMNS && abelrun_parse_count(row->cells[1], &number) &&
        abelrun_parse_count(row->cells[2], &number))
        return;
    /* A later cell may be a list, so the separator is the one that ends the first cell. */
    size_t shortest = SIZE_MAX;
    for (const char *separator = ",;"; *separator; separator++) {
        table_row_split(row, *separator);
        if (row->count >= COLUMNS && strlen(row->cells[0]) <= shortest) {
            chosen = *separator;
            shortest = strlen(row->cells[0]);
        }
    }
    table_row_split(row, (char)(chosen == ' ' && strchr(row->line, '\t') ? '\t' : chosen));
}

static size_t filled_cells(const struct table_row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += row->cells[i][0] != '\0';
    return count;
}

static bool is_remark(const struct table_row *row)
{
    const char *line = row->line + strspn(row->line, " \t");
    size_t word = strcspn(line, " \t");
    return *line == '#' || starts_with(line, "\"#") || !line[strspn(line, " \t,;\"")] ||
           starts_with(line, "sep=") || (word == 5 && starts_with(line, "track")) ||
           (word == 7 && starts_with(line, "browser"));
}

/* False if the line has none. A spreadsheet puts the sign inside the first cell's quotes. */
static bool drop_comment_sign(char *line)
{
    char *sign = line + strspn(line, " \t\"");
    const size_t length = *sign == '#' ? strspn(sign, "# ") : 0;
    memmove(sign, sign + length, strlen(sign + length) + 1);
    return length > 0;
}

static bool is_json(const char *line)
{
    line += strspn(line, " \t");
    return (*line == '[' || *line == '{') && strchr("{\"", line[1 + strspn(line + 1, " \t")]);
}

static size_t column_named(const struct table_row *row, const char *const *names)
{
    for (; *names; names++)
        for (size_t i = 0; i < row->count; i++)
            if (strcasecmp(row->cells[i], *names) == 0)
                return i;
    return SIZE_MAX;
}

/* A row with a misspelt number must not pass for a heading, so a heading has to be one of the
 * known. */
static bool take_heading(struct bed_reader *reader, bool is_comment)
{
    static const char *const names[COLUMNS][10] = {
        {"chrom", "chr", "chromosome", "seqnames", "seqname", "seqid", "contig", "name", "V1"},
        {"start", "chromStart", "begin", "from", "V2"},
        {"end", "chromEnd", "stop", "to", "V3"}};
    const struct table_row *row = &reader->row;
    size_t columns[COLUMNS], first = row->cells[0][0] ? 0 : 1; /* a blank heads the row names */
    for (size_t i = 0; i < COLUMNS; i++)
        columns[i] = column_named(row, names[i]);
    if (first && row->count > COLUMNS && *row->cells[1] == '0' && *row->cells[2] == '1' &&
        *row->cells[3] == '2')
        for (size_t i = 0; i < COLUMNS; i++) /* pandas numbers columns that have no names */
            columns[i] = first + i;
    /* A sentence may hold the names too, but seldom side by side. */
    if (columns[START] == SIZE_MAX || columns[END] == SIZE_MAX ||
        (is_comment && (columns[NAME] == SIZE_MAX || columns[END] != columns[START] + 1 ||
                        (columns[NAME] > 0 && !strpbrk(row->line, "\t,;")))))
        return false;
    if (columns[NAME] == SIZE_MAX)
        columns[NAME] = first;
    memcpy(reader->columns, columns, sizeof columns);
    reader->may_have_row_names = !is_comment;
    memcpy(reader->heading.line, row->line, strlen(row->line) + 1);
    split_row(&reader->heading);
    return true;
}

static bool read_position(struct lexer *lexer, const char *what, const char *cell,
                          uint64_t *position)
{
    if (parse_position(cell, position))
        return true;
    if (!*cell)
        return LEXER_FAIL(lexer, "the %s is empty", what);
    return LEXER_FAIL(lexer, "the %s, '%s', %s", what, shortened(cell).text,
                      abelrun_has_doubtful_point(cell)
                          ? "could be thousands or a fraction; write it without the point"
                      : *cell == '-' ? "is negative; BED counts from 0"
                      : isdigit((uint8_t)*cell)
                          ? "is not a whole number"
                          : "is not a number; if this line is a heading, begin it with '#'");
}

static void take_row(struct bed_reader *reader)
{
    struct lexer *lexer = &reader->lexer;
    const struct table_row *row = &reader->row;
    /* R gives its row names no heading. */
    size_t shift = reader->may_have_row_names && row->count == reader->heading.count + 1 &&
                   row->cells[row->count - 1][0];
    const char *cells[COLUMNS];
    for (size_t i = 0; i < COLUMNS; i++) {
        if (reader->columns[i] + shift >= row->count) {
            LEXER_FAIL(lexer, "expected a name, a start and an end, but found %zu column%s",
                       row->count, row->count == 1 ? "" : "s");
            return;
        }
        cells[i] = row->cells[reader->columns[i] + shift];
    }
    const size_t later = shift + reader->columns[END] + 1;
    struct bed_row found = {lexer,
                            cells[NAME],
                            .heading = {reader->heading.cells, reader->heading.count},
                            .cells = {row->cells + shift, row->count - shift},
                            .later = {row->cells + later, row->count - later},
                            .is_cut = strlen(row->line) == LONGEST_ROW};
    if (!*cells[NAME])
        LEXER_FAIL(lexer, "the name is empty");
    else if (!read_position(lexer, "start", cells[START], &found.interval.start) ||
             !read_position(lexer, "end", cells[END], &found.interval.end))
        return;
    else if (found.interval.start > found.interval.end)
        LEXER_FAIL(lexer, "the region ends before it starts");
    else
        reader->take(&found, reader->context);
}

static void read_line(struct bed_reader *reader)
{
    struct table_row *row = &reader->row;
    table_row_read(row, &reader->lexer);
    if (lexer_peek(&reader->lexer) == '\0')
        LEXER_FAIL(&reader->lexer, "a NUL byte, so this is not text; save a spreadsheet as CSV");
    if (!reader->has_rows && is_json(row->line))
        LEXER_FAIL(&reader->lexer, "this is JSON, not BED; convert a catalogue with: %s",
                   JSON_CONVERTER);
    const bool is_skipped = is_remark(row), is_comment = drop_comment_sign(row->line);
    if (is_skipped && (reader->has_rows || !is_comment))
        return;
    split_row(row);
    if ((!reader->has_rows && take_heading(reader, is_comment)) || is_skipped)
        return;
    /* A spreadsheet fills the rest of a title's row with empty cells. */
    if (!reader->has_rows && row->count >= COLUMNS && filled_cells(row) == 1 &&
        strchr(row->cells[0], ' ') && !strchr(row->cells[0], ':')) {
        warn_at(reader->lexer.input->diagnostics, &reader->lexer.input->place,
                "this line was taken for a title and skipped");
        return;
    }
    reader->has_rows = true;
    take_row(reader);
}

bool read_bed_file(const char *path, void (*take)(const struct bed_row *, void *context),
                   void *context, struct diagnostics *diagnostics)
{
    struct input input = {.diagnostics = diagnostics};
    struct bed_reader *reader = calloc(1, sizeof *reader);
    struct source *source =
        require_memory(diagnostics, reader != NULL) ? source_open(path, &input) : NULL;
    if (source) {
        reader->take = take;
        reader->context = context;
        for (size_t i = 0; i < COLUMNS; i++)
            reader->columns[i] = i;
        lexer_init(&reader->lexer, &input, abelrun_kernels(ABELRUN_ENGINE_PORTABLE), 0);
        lexer_begin(&reader->lexer, source);
        while (!diagnostics->failed && lexer_peek(&reader->lexer) != END_OF_INPUT) {
            read_line(reader);
            lexer_skip_line(&reader->lexer);
        }
    }
    source_close(source);
    free(reader);
    return !diagnostics->failed;
}
