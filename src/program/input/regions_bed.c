#include <ctype.h>
#include <errno.h>

#include "program/input/lexer.h"
#include "program/input/regions.h"

static bool read_position(struct lexer *lexer, char *word, uint64_t *position)
{
    lexer_read_name(lexer, word);
    char *end;
    errno = 0;
    *position = strtoull(word, &end, 10);
    return isdigit((uint8_t)word[0]) && !*end && !errno;
}

struct bed_reader {
    struct lexer lexer;
    char name[MAX_NAME_LENGTH + 1], number[MAX_NAME_LENGTH + 1];
};

static void read_line(struct regions *regions, struct bed_reader *reader)
{
    struct lexer *lexer = &reader->lexer;
    const char *name = reader->name;
    lexer_read_name(lexer, reader->name);
    if (*name && *name != '#' && strcmp(name, "track") != 0 && strcmp(name, "browser") != 0) {
        struct interval interval;
        if (!read_position(lexer, reader->number, &interval.start) ||
            !read_position(lexer, reader->number, &interval.end))
            LEXER_FAIL(lexer, "expected BED: a name, a start and an end; begin a heading with '#'");
        else if (interval.start > interval.end)
            LEXER_FAIL(lexer, "the region ends before it starts");
        else
            regions_add_interval(regions, name, strlen(name), interval);
    }
    lexer_skip_line(lexer);
}

bool regions_add_bed(struct regions *regions, const char *path, struct diagnostics *diagnostics)
{
    struct input input = {.diagnostics = diagnostics};
    struct bed_reader *reader = calloc(1, sizeof *reader);
    struct source *source =
        allocated(diagnostics, reader != NULL) ? source_open(path, &input) : NULL;
    if (source) {
        lexer_init(&reader->lexer, &input, abelrun_kernels(ABELRUN_ENGINE_PORTABLE), 0);
        lexer_begin(&reader->lexer, source);
        while (!diagnostics->failed && lexer_peek(&reader->lexer) != END_OF_INPUT)
            read_line(regions, reader);
    }
    source_close(source);
    free(reader);
    return !diagnostics->failed;
}
