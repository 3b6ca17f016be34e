#include "program/cli/messages.h"
#include "program/cli/option_table.h"
#include "program/show/viewer.h"

static bool complete(struct invocation *invocation, struct diagnostics *diagnostics)
{
    struct request *request = &invocation->request;
    for (size_t i = 1; i < request->files.count; i++)
        if (!require_memory(diagnostics, ARRAY_PUSH(&request->regions, request->files.items[i])))
            return false;
    request->files.count = LESSER(request->files.count, 1);
    return request_has_regions(request) ||
           fail_usage(diagnostics, "show needs a file and a region, such as: abelrun show "
                                   "genome.fa chr20:1000000-1001000");
}

static bool wants_colour(enum colouring colouring, const struct writer *writer)
{
    if (colouring != COLOUR_AUTO)
        return colouring == COLOUR_ALWAYS;
    const char *objection = getenv("NO_COLOR");
    return !(objection && *objection) && takes_escape_codes(writer->file.descriptor);
}

static struct consumer *new_consumer(const struct invocation *invocation, struct writer *writer)
{
    struct view view = {writer, &invocation->settings, wants_colour(invocation->colouring, writer),
                        has_option(invocation, OPTION_FULL)};
    return viewer_new(view, &invocation->request);
}

const struct command show_command = {
    .name = "show",
    .bit = SHOW,
    .search = &search_kinds[BY_PERIODS],
    .summary = "print the runs or loci in a region, block by block",
    .synopsis = "[options] FILE REGION...",
    .description =
        "Prints the head, blocks and tail of each result that overlaps NAME[:START-END].\n"
        "It selects as loci does with --loci, as reversals does with --reversals, as find\n"
        "does with -v or -m, and else as scan.",
    .example = "show --loci genome.fa chr20:1000000-1001000",
    .complete = complete,
    .new_consumer = new_consumer,
};
