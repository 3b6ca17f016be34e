/* The defaults, and the rules between options. */
#include "program/cli/command_line.h"

#include <unistd.h>

#include "library/common/vector.h"
#include "program/cli/option_parser.h"
#include "program/cli/option_table.h"

static bool check_pairs(const struct invocation *invocation, struct diagnostics *diagnostics)
{
    static const enum option_id exclusive[][2] = {
        {OPTION_VECTOR, OPTION_PERIOD},    {OPTION_MOTIF, OPTION_PERIOD},
        {OPTION_VECTOR, OPTION_ALL},       {OPTION_MOTIF, OPTION_ALL},
        {OPTION_ALPHABET, OPTION_LETTERS},
    };
    for (size_t i = 0; i < COUNT_OF(exclusive); i++)
        if (has_option(invocation, exclusive[i][0]) && has_option(invocation, exclusive[i][1]))
            return fail_usage(diagnostics, "give --%s or --%s, not both",
                              option_table[exclusive[i][0]].name,
                              option_table[exclusive[i][1]].name);

    const struct request *request = &invocation->request;
    if (request->both_strands &&
        (request->options.letters != ABELRUN_DNA || !request->vectors.count))
        return fail_usage(diagnostics, "--both-strands needs -v or -m, and the dna alphabet");
    if (request->options.engine == ABELRUN_ENGINE_PAPER && !request->vectors.count)
        return fail_usage(
            diagnostics,
            "--engine paper searches for given vectors only; use 'abelrun find' with -v or -m");
    if (has_option(invocation, OPTION_WINDOW) && !invocation->format->uses_windows)
        return fail_usage(diagnostics, "--window needs -O bedgraph");
    if (has_option(invocation, OPTION_INDEX) && !names_compressed_file(invocation->output))
        return fail_usage(diagnostics,
                          "--index needs a compressed output file, such as -o runs.bed.gz");
    return true;
}

static bool make_settings(struct invocation *invocation, struct diagnostics *diagnostics)
{
    const abelrun_options *options = &invocation->request.options;
    if (abelrun_settings_init(&invocation->settings, options) == ABELRUN_OK)
        return true;
    return fail_usage(
        diagnostics, "this CPU cannot run --engine %s; the fastest that it can run is %s",
        abelrun_engine_name(options->engine), abelrun_engine_name(abelrun_engine_best()));
}

static bool fail_foreign_vector(const struct invocation *invocation, const abelrun_vector *vector,
                                struct diagnostics *diagnostics)
{
    char letters[ABELRUN_LETTERS + 1];
    alphabet_spell(&invocation->settings.alphabet, letters);
    return fail_usage(
        diagnostics,
        "the vector %s has a letter outside the alphabet, %s; see --alphabet and --letters",
        vector_text(vector).text, letters);
}

static bool complete_vectors(struct invocation *invocation, struct diagnostics *diagnostics)
{
    struct request *request = &invocation->request;
    for (size_t i = 0, given = request->vectors.count; i < given; i++) {
        abelrun_vector *vector = &request->vectors.items[i];
        if (abelrun_vector_fit(vector, &invocation->settings.alphabet) != ABELRUN_OK)
            return fail_foreign_vector(invocation, vector, diagnostics);
        abelrun_vector complement = abelrun_vector_complement(vector);
        if (request->both_strands &&
            !allocated(diagnostics, ARRAY_PUSH(&request->vectors, complement)))
            return false;
    }
    request->vectors.count =
        abelrun_vectors_distinct(request->vectors.items, request->vectors.count);
    return true;
}

static bool complete_periods(struct request *request, struct diagnostics *diagnostics)
{
    if (request->all_periods)
        request->periods.count = 0;
    return request->all_periods || request->periods.count ||
           allocated(diagnostics,
                     ARRAY_PUSH(&request->periods,
                                ((abelrun_period_range){1, request->search->longest_period})));
}

static bool complete_files(const struct command *command, string_list *files,
                           struct diagnostics *diagnostics)
{
    if (files->count)
        return true;
    if (isatty(STDIN_FILENO))
        return fail_usage(diagnostics, "no input: name a file or pipe one in. Usage: abelrun %s %s",
                          command->name, command->synopsis);
    return allocated(diagnostics, ARRAY_PUSH(files, "-"));
}

bool invocation_read(struct invocation *invocation, const struct command *command, int count,
                     char **arguments, struct diagnostics *diagnostics)
{
    *invocation = (struct invocation){
        .command = command,
        .request = {.command = command->name, .alphabet = option_choice(OPTION_ALPHABET, 0)},
        .output = "-",
        .format = formats[0],
        .window = DEFAULT_WINDOW,
        .threads = DEFAULT_THREADS,
    };
    struct request *request = &invocation->request;
    abelrun_options_init(&request->options);
    if (!read_options(invocation, count, arguments, diagnostics))
        return false;
    if (has_option(invocation, OPTION_HELP) || has_option(invocation, OPTION_VERSION))
        return true;

    request->both_strands = has_option(invocation, OPTION_BOTH_STRANDS);
    request->options.keep_redundant = has_option(invocation, OPTION_ALL);
    request->options.anchored = has_option(invocation, OPTION_ANCHORED);
    request->options.skip_masked = has_option(invocation, OPTION_SKIP_MASKED);
    request->search = &search_kinds[request->vectors.count ? BY_VECTORS
                                    : request->all_periods ? BY_ALL_PERIODS
                                                           : BY_PERIODS];
    if (!has_option(invocation, OPTION_MIN_SCORE))
        request->options.min_score = request->search->min_score;

    return (!command->complete || command->complete(invocation, diagnostics)) &&
           check_pairs(invocation, diagnostics) && make_settings(invocation, diagnostics) &&
           (request->vectors.count ? complete_vectors(invocation, diagnostics)
                                   : complete_periods(request, diagnostics)) &&
           complete_files(command, &request->files, diagnostics);
}

void invocation_free(struct invocation *invocation)
{
    struct request *request = &invocation->request;
    free(request->files.items);
    free(request->regions.items);
    free(request->region_files.items);
    free(request->vectors.items);
    free(request->periods.items);
}
