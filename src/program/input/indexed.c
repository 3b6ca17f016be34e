/* An index may only save time, so it is believed only as far as the file's bytes bear it out. It
 * claims that the file is headers and records, one after another, each record in lines of one
 * width. Every header is checked, with what lies between it and the record before: that finds any
 * edit that changed a length. Every line that is fetched is checked too.
 *
 * htslib's faidx is not used: it hides the offsets, and crashes on some indexes. */
#include "program/input/indexed.h"

#include <stdio.h>
#include <sys/stat.h>

#include "library/common/array.h"
#include "program/input/bytes/random_access.h"
#include "program/input/lexer.h"
#include "program/support/paths.h"
#include "program/support/text.h"

#define BUFFER_SIZE ((size_t)1 << 17)
/* Text up to this size is checked whole, in about a millisecond. */
#define SMALL_FILE ((uint64_t)1 << 22)
/* Letters of a first line that are checked. Blanks that group them come far sooner. */
#define FIRST_LETTERS 4096

struct entry {
    char *name;
    uint64_t length, offset, line_letters, line_bytes;
};

struct indexed {
    const char *path;
    const struct kernels *kernels;
    struct diagnostics *diagnostics;
    struct random_access *file;
    ARRAY(struct entry) entries;
    size_t last_asked; /* records are mostly asked for in order, so a search starts here */
    uint8_t text[BUFFER_SIZE], checked[BUFFER_SIZE + KERNEL_SLACK];
};

static bool parse_entry(char *line, uint64_t file_size, struct entry *entry)
{
    uint64_t *fields[] = {&entry->length, &entry->offset, &entry->line_letters, &entry->line_bytes};
    size_t name_length = strcspn(line, "\t");
    char *at = line + name_length;
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (*at != '\t' || !isdigit((uint8_t)at[1]) ||
            (*fields[i] = strtoull(at + 1, &at, 10)) > file_size + 2)
            return false;
    return name_length > 0 && name_length <= MAX_NAME_LENGTH &&
           (entry->line_letters || !entry->length) && (entry->name = strndup(line, name_length));
}

static bool read_entries(struct indexed *indexed, const char *index_path)
{
    FILE *index = fopen(index_path, "r");
    char *line = NULL;
    size_t size = 0;
    bool is_sound = index != NULL;
    while (is_sound && getline(&line, &size, index) > 0) {
        struct entry entry = {0};
        is_sound = parse_entry(line, random_access_size(indexed->file), &entry) &&
                   ARRAY_PUSH(&indexed->entries, entry);
        if (!is_sound)
            free(entry.name);
    }
    free(line);
    is_sound = is_sound && feof(index);
    return index && fclose(index) == 0 && is_sound;
}

static uint64_t offset_of(const struct entry *entry, uint64_t position)
{
    return entry->offset + position / entry->line_letters * entry->line_bytes +
           position % entry->line_letters;
}

/* Is the text from `from` to the entry's letters the end of a line, blank lines, and its header?
 * With no entry, only blanks may follow. */
static bool leads_to(struct indexed *indexed, uint64_t from, bool starts_line,
                     const struct entry *entry)
{
    uint64_t to = entry ? entry->offset : random_access_size(indexed->file);
    if (from > to || to - from >= BUFFER_SIZE ||
        !random_access_read(indexed->file, from, to - from, indexed->text))
        return false;
    const char *at = (const char *)indexed->text, *end = at + (to - from);
    indexed->text[to - from] = '\0';
    for (; is_blank(*at) || is_line_end(*at); at++)
        starts_line |= is_line_end(*at);
    if (!entry || !starts_line || *at != '>')
        return !entry && at == end;
    at += 1 + strspn(at + 1, " \t");
    size_t length = strcspn(at, " \t\n\v\f\r");
    if (length != strlen(entry->name) || memcmp(at, entry->name, length) != 0)
        return false;
    at += strcspn(at, "\r\n");
    return at + strspn(at, "\r\n") == end && (at < end || to == random_access_size(indexed->file));
}

/* Is a record's last letter where the index says, with only the next header after it? */
static bool ends_as_indexed(struct indexed *indexed, size_t record)
{
    const struct entry *entry = &indexed->entries.items[record],
                       *next = record + 1 < indexed->entries.count ? entry + 1 : NULL;
    return entry->length
               ? indexed_fetch(indexed, record, entry->length - 1, 1, NULL) &&
                     leads_to(indexed, offset_of(entry, entry->length - 1) + 1, false, next)
               : leads_to(indexed, entry->offset, true, next);
}

static bool fits_file(struct indexed *indexed, bool checks_all)
{
    for (size_t i = 0; i < indexed->entries.count; i++) {
        const struct entry *entry = &indexed->entries.items[i];
        const uint64_t line_end = entry->line_bytes - entry->line_letters;
        if ((entry->length > entry->line_letters && line_end != 1 && line_end != 2) ||
            (checks_all && !indexed_fetch(indexed, i, 0, entry->length, NULL)) ||
            !ends_as_indexed(indexed, i))
            return false;
    }
    return leads_to(indexed, 0, true, indexed->entries.count ? indexed->entries.items : NULL);
}

bool indexed_describes(struct indexed *indexed, const char *name)
{
    for (size_t tried = 0; tried < indexed->entries.count; tried++) {
        const size_t record = (indexed->last_asked + tried) % indexed->entries.count;
        const struct entry *entry = &indexed->entries.items[record];
        if (strcmp(entry->name, name) != 0)
            continue;
        indexed->last_asked = record;
        /* Blanks between groups of letters may leave the last line, and so the end, in place. */
        const uint64_t before_line_end = LESSER(entry->length, entry->line_letters - 1);
        return indexed_fetch(indexed, record, 0, LESSER(before_line_end, FIRST_LETTERS), NULL) &&
               ends_as_indexed(indexed, record);
    }
    return false;
}

static void warn_of_misfit(const char *path, struct diagnostics *diagnostics)
{
    warn_at(
        diagnostics, &(struct place){.file = path},
        "its index does not match the file, or cannot describe it, so the whole file is read; if "
        "the file has changed, run samtools faidx on it again");
}

void indexed_give_up(const struct indexed *indexed)
{
    warn_of_misfit(indexed->path, indexed->diagnostics);
}

struct indexed *indexed_load(const char *path, const struct kernels *kernels,
                             struct diagnostics *diagnostics)
{
    char *index_path = formatted("%s.fai", path);
    struct indexed *indexed = index_path ? calloc(1, sizeof *indexed) : NULL;
    if (require_memory(diagnostics, indexed != NULL)) {
        indexed->path = path;
        indexed->kernels = kernels;
        indexed->diagnostics = diagnostics;
        if (!(indexed->file = random_access_open(path)) || !read_entries(indexed, index_path)) {
            indexed_close(indexed);
            indexed = NULL;
        }
    }
    free(index_path);
    return indexed;
}

struct indexed *indexed_open(const char *path, const struct kernels *kernels,
                             struct diagnostics *diagnostics)
{
    struct stat file, index;
    char *index_path = formatted("%s.fai", path);
    const bool has_index = require_memory(diagnostics, index_path != NULL) &&
                           !is_standard_stream(path) && stat(path, &file) == 0 &&
                           S_ISREG(file.st_mode) && stat(index_path, &index) == 0;
    free(index_path);
    if (!has_index)
        return NULL;
    struct indexed *indexed =
        S_ISREG(index.st_mode) ? indexed_load(path, kernels, diagnostics) : NULL;
    /* A newer index proves nothing, but an older one is a reason to look closely. */
    if (indexed && fits_file(indexed, random_access_size(indexed->file) <= SMALL_FILE ||
                                          index.st_mtime < file.st_mtime))
        return indexed;
    warn_of_misfit(path, diagnostics);
    indexed_close(indexed);
    return NULL;
}

void indexed_close(struct indexed *indexed)
{
    if (!indexed)
        return;
    for (size_t i = 0; i < indexed->entries.count; i++)
        free(indexed->entries.items[i].name);
    free(indexed->entries.items);
    random_access_close(indexed->file);
    free(indexed);
}

size_t indexed_count(const struct indexed *indexed)
{
    return indexed->entries.count;
}

const char *indexed_name(const struct indexed *indexed, size_t record)
{
    return indexed->entries.items[record].name;
}

uint64_t indexed_length(const struct indexed *indexed, size_t record)
{
    return indexed->entries.items[record].length;
}

/* At the start of a line, some marks would mean a comment or a FASTQ header. */
static bool are_letters(const struct indexed *indexed, const uint8_t *letters, size_t count)
{
    for (size_t i = 0;
         (i += indexed->kernels->span_between(letters + i, count - i, 'A', 'z')) < count; i++)
        if (!is_gap_mark(letters[i]) || is_comment_mark(letters[i]) || letters[i] == '@')
            return false;
    return true;
}

static bool fetch_piece(struct indexed *indexed, const struct entry *entry, uint64_t start,
                        size_t count, uint8_t *letters)
{
    /* The line end after the last letter is read too, unless the record ends there. */
    uint64_t from = offset_of(entry, start), end = start + count;
    uint64_t to = end < entry->length ? offset_of(entry, end) : offset_of(entry, end - 1) + 1;
    if (!random_access_read(indexed->file, from, to - from, indexed->text))
        return false;
    const uint8_t *text = indexed->text;
    size_t line_end = entry->line_bytes - entry->line_letters;
    for (uint64_t done = 0, left = entry->line_letters - start % entry->line_letters; done < count;
         left = entry->line_letters) {
        size_t piece = LESSER(left, count - done);
        memcpy(letters + done, text, piece);
        done += piece;
        text += piece;
        if (piece < left || start + done == entry->length)
            break;
        if (!is_line_end(*text) || !is_line_end(text[line_end - 1]))
            return false;
        text += line_end;
    }
    return are_letters(indexed, letters, count);
}

bool indexed_fetch(struct indexed *indexed, size_t record, uint64_t start, uint64_t count,
                   uint8_t *letters)
{
    for (uint64_t done = 0, piece; done < count; done += piece) {
        piece = LESSER(count - done, BUFFER_SIZE / 4); /* a line end can follow every letter */
        if (!fetch_piece(indexed, &indexed->entries.items[record], start + done, piece,
                         letters ? letters + done : indexed->checked))
            return false;
    }
    return true;
}
