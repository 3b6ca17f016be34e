/* Finds the options among the arguments. Long ones must be spelled out: an abbreviation that works
 * today would break a script when a later release adds an option. */
#include "program/cli/option_parser.h"

#include <getopt.h>

#include "program/cli/option_values.h"

#define OPERAND 1
#define FIRST_LONG_CODE 256

struct getopt_tables {
    char letters[2 * OPTION_COUNT + 3];
    struct option names[OPTION_COUNT + 1];
};

static struct getopt_tables make_getopt_tables(void)
{
    struct getopt_tables tables = {.letters = "-:"}; /* operands in place; no messages */
    char *letter = tables.letters + strlen(tables.letters);
    for (int id = 0; id < OPTION_COUNT; id++) {
        const struct option_entry *entry = &option_table[id];
        tables.names[id] =
            (struct option){entry->name, entry->value ? required_argument : no_argument, NULL,
                            FIRST_LONG_CODE + id};
        if (entry->letter)
            *letter++ = entry->letter;
        if (entry->letter && entry->value)
            *letter++ = ':';
    }
    return tables;
}

static struct short_text long_name_in(const char *argument)
{
    struct short_text name = shortened(argument + strspn(argument, "-"));
    name.text[strcspn(name.text, "=")] = '\0';
    return name;
}

/* OPTION_COUNT if there is none. */
static enum option_id identify(const char *argument, int letter)
{
    bool is_long = starts_with(argument, "--");
    enum option_id id = 0;
    while (id < OPTION_COUNT &&
           (is_long ? strcmp(long_name_in(argument).text, option_table[id].name) != 0
                    : letter != option_table[id].letter))
        id++;
    return id;
}

static bool fail_unknown(const struct command *command, const char *argument,
                         struct diagnostics *diagnostics)
{
    struct short_text name = long_name_in(argument);
    const char *nearest = NULL;
    size_t least = 3;
    for (enum option_id id = 0; id < OPTION_COUNT && strlen(name.text) > 2; id++) {
        const struct option_entry *entry = &option_table[id];
        size_t distance =
            strstr(entry->name, name.text) ? 1 : edit_distance(name.text, entry->name);
        if ((entry->commands & command->bit) && distance < least) {
            least = distance;
            nearest = entry->name;
        }
    }
    if (nearest)
        return fail_usage(diagnostics, "unknown option '%s'; did you mean --%s?",
                          shortened(argument).text, nearest);
    return fail_usage(diagnostics, "unknown option '%s'; 'abelrun %s --help' lists the options",
                      shortened(argument).text, command->name);
}

static bool fail_misplaced(const struct command *command, const struct option_entry *entry,
                           struct diagnostics *diagnostics)
{
    const struct command *const *owner = commands;
    while (!((*owner)->bit & entry->commands))
        owner++;
    return fail_usage(diagnostics, "--%s is an option of 'abelrun %s', not of 'abelrun %s'",
                      entry->name, (*owner)->name, command->name);
}

/* `code` is getopt's, for the option that it met in `argument`. */
static bool take_option(struct invocation *invocation, int code, const char *argument,
                        struct diagnostics *diagnostics)
{
    enum option_id id = identify(argument, code == '?' || code == ':' ? optopt : code);
    if (id == OPTION_COUNT)
        return fail_unknown(invocation->command, argument, diagnostics);
    const struct option_entry *entry = &option_table[id];
    if (!(entry->commands & invocation->command->bit))
        return fail_misplaced(invocation->command, entry, diagnostics);
    /* "-o --header" is a forgotten name far more often than a file called "--header". */
    bool took_option = code != '?' && code != ':' && entry->value && starts_with(optarg, "--") &&
                       identify(optarg, 0) != OPTION_COUNT;
    if (code == ':' || took_option)
        return fail_usage(diagnostics, "--%s needs a value: --%s %s", entry->name, entry->name,
                          entry->value);
    if (code == '?')
        return fail_usage(diagnostics, "--%s takes no value", entry->name);
    invocation->given |= (uint64_t)1 << id;
    return !entry->value || store_value(invocation, id, optarg, diagnostics);
}

bool read_options(struct invocation *invocation, int count, char **arguments,
                  struct diagnostics *diagnostics)
{
    struct getopt_tables tables = make_getopt_tables();
    string_list *operands = &invocation->request.files;
    while (optind < count && !diagnostics->failed) {
        const char *argument = arguments[optind];
        int code = getopt_long(count, arguments, tables.letters, tables.names, NULL);
        if (code == -1)
            break;
        if (code == OPERAND)
            require_memory(diagnostics, ARRAY_PUSH(operands, argument));
        else
            take_option(invocation, code, argument, diagnostics);
        if (has_option(invocation, OPTION_HELP) || has_option(invocation, OPTION_VERSION))
            return true;
    }
    for (int i = optind; i < count; i++) /* those after "--" */
        require_memory(diagnostics, ARRAY_PUSH(operands, arguments[i]));
    return !diagnostics->failed;
}
