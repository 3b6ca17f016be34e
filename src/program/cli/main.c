#include "program/cli/command_line.h"
#include "program/cli/execution.h"
#include "program/cli/help.h"
#include "program/cli/messages.h"
#include "program/cli/option_table.h"
#include "program/cli/signals.h"
#include "program/output/target_file.h"

enum {
    EXIT_BAD_INPUT = 1,
    EXIT_BAD_USAGE = 2
};

static const struct command *command_named(const char *name, struct diagnostics *diagnostics)
{
    for (const struct command *const *command = commands; *command; command++)
        if (strcmp(name, (*command)->name) == 0)
            return *command;
    fail_usage(diagnostics,
               "unknown command '%s'; the first argument must be loci, measure, reversals, scan, "
               "find, show or mask",
               shortened(name).text);
    return NULL;
}

static void run_command(int count, char **arguments, struct diagnostics *diagnostics)
{
    const struct command *command = command_named(arguments[0], diagnostics);
    if (!command)
        return;
    struct invocation invocation;
    if (invocation_read(&invocation, command, count, arguments, diagnostics)) {
        if (has_option(&invocation, OPTION_HELP))
            print_help(command);
        else if (has_option(&invocation, OPTION_VERSION))
            print_version();
        else
            execute(&invocation, diagnostics);
    }
    invocation_free(&invocation);
}

static void run_help(const char *topic, struct diagnostics *diagnostics)
{
    const struct command *command = topic ? command_named(topic, diagnostics) : NULL;
    if (command)
        print_help(command);
    else if (!topic)
        print_overview(stdout);
}

static int run(int count, char **arguments)
{
    if (count < 2) {
        print_overview(stderr);
        return EXIT_BAD_USAGE;
    }
    struct diagnostics diagnostics = {0};
    const char *first = arguments[1];
    if (strcmp(first, "--version") == 0 || strcmp(first, "version") == 0)
        print_version();
    else if (strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0 || strcmp(first, "help") == 0)
        run_help(arguments[2], &diagnostics);
    else
        run_command(count - 1, arguments + 1, &diagnostics);

    if (fflush(stdout) != 0 || ferror(stdout))
        fail_system(&diagnostics, "standard output", "write");
    if (!diagnostics.failed)
        return EXIT_SUCCESS;
    print_error(diagnostics.message);
    return diagnostics.fault == FAULT_USAGE ? EXIT_BAD_USAGE : EXIT_BAD_INPUT;
}

static bool is_running;

/* htslib calls exit() where a VCF record cannot grow. */
static void clean_up_early_exit(void)
{
    if (!is_running)
        return;
    remove_temporary_files();
    print_error(abelrun_status_text(ABELRUN_NO_MEMORY));
}

int main(int count, char **arguments)
{
    guard_against_signals();
    is_running = atexit(clean_up_early_exit) == 0;
    const int status = run(count, arguments);
    is_running = false;
    return status;
}
