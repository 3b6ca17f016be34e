#include "program/cli/help.h"

#include <htslib/hts.h>
#include <inttypes.h>

#include "program/cli/option_table.h"
#include "program/input/bytes/codec.h"

#define HELP_COLUMN 27
#define HELP_WIDTH 84

void print_overview(FILE *stream)
{
    (void)fputs("abelrun finds abelian runs, whose blocks are anagrams of each other, such as\n"
                "CAG GCA AGC. It also finds tandem and reversed repeats, in genomes and reads.\n\n"
                "Usage: abelrun COMMAND [options] [FILE...]\n\nCommands:\n",
                stream);
    for (const struct command *const *command = commands; *command; command++)
        (void)fprintf(stream, "  %-11s%s\n", (*command)->name, (*command)->summary);
    (void)fputs("\nExample:\n  abelrun scan genome.fa.gz > runs.bed\n\n"
                "'abelrun COMMAND --help' lists a command's options; 'abelrun --version' shows\n"
                "the version. Exit status: 0 success, 1 bad input or I/O failure, 2 bad usage.\n",
                stream);
}

struct periods_text {
    char text[24];
};

static struct periods_text default_periods(const struct search_kind *search)
{
    struct periods_text said;
    (void)snprintf(said.text, sizeof said.text, "%" PRIu32 "-%" PRIu32, search->periods.first,
                   search->periods.last);
    return said;
}

static struct short_text describe_default(const struct command *command, enum option_id id)
{
    abelrun_options defaults;
    abelrun_options_init(&defaults);
    struct short_text said = {""};
    const size_t size = sizeof said.text;
    if (id == OPTION_ADD || id == OPTION_KIND)
        said = option_choices(id, command);
    else if (option_choice(id, 0))
        (void)snprintf(said.text, size, "%.200s [%s]", option_choices(id, command).text,
                       id == OPTION_FORMAT && command->bit == MEASURE ? reads_format.name
                                                                      : option_choice(id, 0));
    else if (id == OPTION_PERIOD && (command->bit & (SHOW | MASK)))
        (void)snprintf(said.text, size, " [%s; with --loci, %s; with --reversals, %s]",
                       default_periods(command->search).text,
                       default_periods(&search_kinds[FOR_LOCI]).text,
                       default_periods(&search_kinds[FOR_REVERSALS]).text);
    else if (id == OPTION_PERIOD)
        (void)snprintf(said.text, size, " [%s]", default_periods(command->search).text);
    else if (id == OPTION_MIN_SCORE && (command->bit & (SHOW | MASK)))
        (void)snprintf(said.text, size,
                       " [%g; with --loci, %g; with --reversals, %g; with only -v or -m, %g]",
                       command->search->min_score, search_kinds[FOR_LOCI].min_score,
                       search_kinds[FOR_REVERSALS].min_score, search_kinds[BY_VECTORS].min_score);
    else if (id == OPTION_MIN_SCORE)
        (void)snprintf(said.text, size, " [%g]", command->search->min_score);
    else if (id == OPTION_MIN_COPIES || id == OPTION_MIN_LENGTH)
        (void)snprintf(said.text, size, " [%" PRIu64 "]",
                       id == OPTION_MIN_COPIES ? defaults.min_copies : defaults.min_length);
    return said;
}

static void print_option(const struct command *command, enum option_id id)
{
    const struct option_entry *entry = &option_table[id];
    int width = entry->letter ? printf("  -%c, ", entry->letter) : printf("      ");
    width += printf("--%s %s", entry->name, entry->value ? entry->value : "");
    width += printf("%*s", GREATER(HELP_COLUMN - width, 2), "");
    const char *own = command->bit == LOCI        ? entry->help_for_loci
                      : command->bit == REVERSALS ? entry->help_for_reversals
                      : command->bit == MEASURE   ? entry->help_for_measure
                                                  : NULL;
    char text[2 * sizeof(struct short_text)];
    (void)snprintf(text, sizeof text, "%s%s", own ? own : entry->help,
                   describe_default(command, id).text);
    const char *rest = text;
    for (int room = HELP_WIDTH - width; (int)strlen(rest) > room; room = HELP_WIDTH - HELP_COLUMN) {
        while (rest[room] != ' ')
            room--;
        printf("%.*s\n%*s", room, rest, HELP_COLUMN, "");
        rest += room + 1;
    }
    puts(rest);
}

void print_help(const struct command *command)
{
    static const char *const headings[OPTION_COUNT] = {[OPTION_VECTOR] = "Search",
                                                       [OPTION_ALPHABET] = "Input",
                                                       [OPTION_OUTPUT] = "Output",
                                                       [OPTION_THREADS] = "General"};
    printf("Usage: abelrun %s %s\n\n%s\n", command->name, command->synopsis, command->description);
    const char *heading = NULL;
    for (enum option_id id = 0; id < OPTION_COUNT; id++) {
        heading = headings[id] ? headings[id] : heading;
        if (!(option_table[id].commands & command->bit))
            continue;
        if (heading)
            printf("\n%s:\n", heading);
        heading = NULL;
        print_option(command, id);
    }
    printf("\nExample:\n  abelrun %s\n", command->example);
}

void print_version(void)
{
    printf("abelrun %s\nhtslib %s; ", abelrun_version(), hts_version());
    for (const struct codec *const *codec = codecs; *codec; codec++)
        if ((*codec)->library)
            printf("%s by %s; ", (*codec)->name, (*codec)->library);
        else
            printf("no %s; ", (*codec)->name);
    printf("engine %s\n", abelrun_engine_name(abelrun_engine_best()));
}
