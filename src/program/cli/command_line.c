/* Completes a command line: the defaults, and the checks that need the alphabet. */
#include "program/cli/command_line.h"

#include <unistd.h>

#include "library/common/defaults.h"
#include "library/common/mistakes.h"
#include "library/common/vector.h"
#include "program/cli/collisions.h"
#include "program/cli/messages.h"
#include "program/cli/option_parser.h"
#include "program/cli/option_rules.h"
#include "program/cli/option_table.h"
#include "program/cli/option_values.h"
#include "program/ends/telomeres.h"
#include "program/input/library_units.h"
#include "program/input/motif_library.h"

static bool make_settings(struct invocation *invocation, struct diagnostics *diagnostics)
{
    const abelrun_options *options = &invocation->request.options;
    if (abelrun_settings_init(&invocation->settings, options) == ABELRUN_OK)
        return true;
    return fail_usage(
        diagnostics, "this CPU cannot run --engine %s; the fastest that it can run is %s",
        abelrun_engine_name(options->engine), abelrun_engine_name(abelrun_engine_best()));
}

static bool fail_foreign(const struct invocation *invocation, const char *what, const char *text,
                         struct diagnostics *diagnostics)
{
    char letters[ABELRUN_LETTERS + 1];
    alphabet_spell(&invocation->settings.alphabet, letters);
    return fail_usage(
        diagnostics,
        "the %s %s has a letter outside the alphabet, %s; see --alphabet and --letters", what, text,
        letters);
}

static bool complete_vectors(struct invocation *invocation, struct diagnostics *diagnostics)
{
    struct request *request = &invocation->request;
    for (size_t i = 0, given = request->vectors.count; i < given; i++) {
        abelrun_vector *vector = &request->vectors.items[i];
        if (abelrun_vector_fit(vector, &invocation->settings.alphabet) != ABELRUN_OK)
            return fail_foreign(invocation, "vector", vector_text(vector).text, diagnostics);
        abelrun_vector complement = abelrun_vector_complement(vector);
        if (request->options.both_strands &&
            !require_memory(diagnostics, ARRAY_PUSH(&request->vectors, complement)))
            return false;
    }
    request->vectors.count =
        abelrun_vectors_distinct(request->vectors.items, request->vectors.count);
    return true;
}

static int ignore_result(const abelrun_run *run, void *context)
{
    (void)run;
    (void)context;
    return 0;
}

/* The library is the judge of a motif's letters. */
static bool check_motif(const struct invocation *invocation, const char *motif,
                        struct diagnostics *diagnostics)
{
    const struct request *request = &invocation->request;
    abelrun_options options = request->options;
    options.motifs = &motif;
    options.motif_count = 1;
    abelrun_search *search;
    abelrun_status status = abelrun_search_new_loci(&search, &(abelrun_period_range){1, 1}, 1,
                                                    &options, ignore_result, NULL);
    abelrun_search_free(search);
    if (status == ABELRUN_NOT_IN_ALPHABET)
        return fail_foreign(invocation, "motif", shortened(motif).text, diagnostics);
    size_t period = abelrun_period_left_out(motif, options.letters == ABELRUN_DNA,
                                            request->periods.items, request->periods.count);
    return require_memory(diagnostics, status == ABELRUN_OK) &&
           (!period || fail_usage(diagnostics, "the motif %s has period %zu, which -p leaves out",
                                  shortened(motif).text, period));
}

static bool load_library(struct invocation *invocation, struct diagnostics *diagnostics)
{
    struct request *request = &invocation->request;
    if (!request->library.path)
        return true;
    if (!read_motif_library(&request->library, &invocation->settings, diagnostics) ||
        !require_memory(diagnostics, add_library_units(&request->library, &request->options)))
        return false;
    request->options.motifs = request->library.motifs.items;
    request->options.motif_count = request->library.motifs.count;
    request->options.both_strands = invocation->settings.alphabet.is_dna;
    return true;
}

static bool complete_periods(struct invocation *invocation, struct diagnostics *diagnostics)
{
    struct request *request = &invocation->request;
    abelrun_period_range range = request->search->periods;
    range.last = GREATER(range.last, longest_relative(request_longest_motif(request)));
    if (request->all_periods)
        request->periods.count = 0;
    else if (!request->periods.count)
        require_memory(diagnostics, ARRAY_PUSH(&request->periods, range));
    for (size_t i = 0; i < request->motifs.count && !diagnostics->failed; i++)
        check_motif(invocation, request->motifs.items[i], diagnostics);
    if (!diagnostics->failed && request->asks_for_ends &&
        request_longest_motif(request) > LONGEST_TELOMERIC_MOTIF)
        fail_usage(diagnostics, "a motif of %s letters is over the limit of %s for a telomere",
                   with_commas(request_longest_motif(request)).text,
                   with_commas(LONGEST_TELOMERIC_MOTIF).text);
    return !diagnostics->failed;
}

static bool choose_search(struct invocation *invocation, struct diagnostics *diagnostics)
{
    struct request *request = &invocation->request;
    const bool is_exact = has_option(invocation, OPTION_EXACT);
    request->search = invocation->command->search;
    if (has_option(invocation, OPTION_REVERSALS) || invocation->command->bit == REVERSALS)
        request->search = &search_kinds[is_exact ? FOR_EXACT_REVERSALS : FOR_REVERSALS];
    else if (is_exact || has_option(invocation, OPTION_LOCI) || request->library.path)
        request->search = &search_kinds[is_exact ? FOR_EXACT_REPEATS : FOR_LOCI];
    if (request_is_for_loci(request)) {
        request->vectors.count = 0;
        request->options.motifs = request->motifs.items;
        request->options.motif_count = request->motifs.count;
    } else if (request_is_for_runs(request) && request->vectors.count) {
        request->search = &search_kinds[BY_VECTORS];
    } else if (request_is_for_runs(request) && request->all_periods) {
        request->search = &search_kinds[BY_ALL_PERIODS];
    }
    if (!has_option(invocation, OPTION_MIN_SCORE))
        request->options.min_score = request->search->min_score;
    return has_option(invocation, OPTION_MIN_COPIES) || !request->search->copies_by_period ||
           store_value(invocation, OPTION_MIN_COPIES, request->search->copies_by_period,
                       diagnostics);
}

/* The library takes a set of kinds for runs, and one kind or none for the rest. */
static void choose_kinds(struct invocation *invocation)
{
    struct request *request = &invocation->request;
    const unsigned kinds = request->kinds;
    if (!request_is_for_runs(request))
        request->options.kind = kinds & (kinds - 1) ? 0
                                : kinds             ? (abelrun_kind)__builtin_ctz(kinds)
                                                    : 0;
    else if (has_option(invocation, OPTION_KIND) || has_field(&invocation->fields, FIELD_KIND))
        request->options.run_kinds = kinds ? kinds : ABELRUN_ALL_RUN_KINDS;
}

static bool complete_files(const struct command *command, string_list *files,
                           struct diagnostics *diagnostics)
{
    if (files->count)
        return true;
    if (isatty(STDIN_FILENO))
        return fail_usage(diagnostics, "no input: name a file or pipe one in. Usage: abelrun %s %s",
                          command->name, command->synopsis);
    return require_memory(diagnostics, ARRAY_PUSH(files, "-"));
}

unsigned invocation_needs(const struct invocation *invocation)
{
    unsigned needs = invocation->format->needs;
    for (size_t i = 0; i < invocation->fields.count; i++)
        needs |= fields[invocation->fields.items[i]].needs;
    return needs;
}

uint64_t invocation_region_gap(const struct invocation *invocation)
{
    return has_option(invocation, OPTION_GAP) ? invocation->gap : 0;
}

bool invocation_read(struct invocation *invocation, const struct command *command, int count,
                     char **arguments, struct diagnostics *diagnostics)
{
    *invocation = (struct invocation){
        .command = command,
        .request = {.command = command->name,
                    .arguments = arguments,
                    .reach = DEFAULT_REACH,
                    .alphabet = option_choice(OPTION_ALPHABET, 0)},
        .output = "-",
        .format = formats[0],
        .window = DEFAULT_WINDOW,
        .gap = DEFAULT_GAP,
        .threads = DEFAULT_THREADS,
    };
    struct request *request = &invocation->request;
    abelrun_options_init(&request->options);
    if (!read_options(invocation, count, arguments, diagnostics))
        return false;
    if (has_option(invocation, OPTION_HELP) || has_option(invocation, OPTION_VERSION))
        return true;

    diagnostics->warn = has_option(invocation, OPTION_QUIET) ? NULL : print_warning;
    request->options.partial = has_option(invocation, OPTION_PARTIAL);
    request->asks_for_ends =
        invocation->format == &ends_format || has_option(invocation, OPTION_REACH);
    request->skips_search = invocation->format == &ends_format && !invocation->stats &&
                            !invocation->report && !invocation->families &&
                            !request->control_window && !has_option(invocation, OPTION_CANDIDATES);
    request->options.both_strands = has_option(invocation, OPTION_BOTH_STRANDS);
    request->options.keep_redundant = has_option(invocation, OPTION_ALL);
    request->options.anchored = has_option(invocation, OPTION_ANCHORED);
    request->options.skip_masked = has_option(invocation, OPTION_SKIP_MASKED);
    request->options.candidates = has_option(invocation, OPTION_CANDIDATES);
    if (request->options.candidates)
        invocation->format = &candidates_format;
    request->is_aligned = has_option(invocation, OPTION_ALIGNED);
    request->shuffle.keeps_pairs = has_option(invocation, OPTION_KEEP_PAIRS);
    const unsigned needs = invocation_needs(invocation);
    request->needs_details = (needs & NEEDS_DETAILS) == NEEDS_DETAILS;
    request->needs_higher_order = (needs & NEEDS_HIGHER_ORDER) == NEEDS_HIGHER_ORDER;
    /* Alignments take memory, so they are kept only where something reads them. */
    request->options.alignments = command->bit == SHOW || request->needs_details;

    if (!choose_search(invocation, diagnostics))
        return false;
    choose_kinds(invocation);
    return (!command->complete || command->complete(invocation, diagnostics)) &&
           check_option_rules(invocation, diagnostics) && make_settings(invocation, diagnostics) &&
           complete_files(command, &request->files, diagnostics) &&
           check_collisions(invocation, diagnostics) && load_library(invocation, diagnostics) &&
           (request->vectors.count ? complete_vectors(invocation, diagnostics)
                                   : complete_periods(invocation, diagnostics));
}

void invocation_free(struct invocation *invocation)
{
    struct request *request = &invocation->request;
    free(request->files.items);
    free(request->regions.items);
    free(request->region_files.items);
    free(request->vectors.items);
    free(request->motifs.items);
    free(request->periods.items);
    free(request->library.names.items);
    free(request->library.motifs.items);
    free(request->library.records.items);
    abelrun_arena_free(&request->library.texts);
}
