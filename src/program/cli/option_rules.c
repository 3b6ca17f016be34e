#include "program/cli/option_rules.h"

#include "library/common/mistakes.h"
#include "program/cli/option_table.h"

static bool check_exclusions(const struct invocation *invocation, struct diagnostics *diagnostics)
{
    static const struct {
        enum option_id one, other;
        bool loci_take_both;
    } pairs[] = {
        {OPTION_VECTOR, OPTION_PERIOD, false},      {OPTION_MOTIF, OPTION_PERIOD, true},
        {OPTION_VECTOR, OPTION_ALL, false},         {OPTION_MOTIF, OPTION_ALL, true},
        {OPTION_VECTOR, OPTION_LOCI, false},        {OPTION_ANCHORED, OPTION_LOCI, false},
        {OPTION_ALPHABET, OPTION_LETTERS, false},   {OPTION_CANDIDATES, OPTION_FORMAT, false},
        {OPTION_CANDIDATES, OPTION_STATS, false},   {OPTION_CANDIDATES, OPTION_REPORT, false},
        {OPTION_CANDIDATES, OPTION_EXACT, false},   {OPTION_CANDIDATES, OPTION_FAMILIES, false},
        {OPTION_CANDIDATES, OPTION_ALIGNED, false}, {OPTION_VECTOR, OPTION_EXACT, false},
        {OPTION_ANCHORED, OPTION_EXACT, false},     {OPTION_BACKGROUND, OPTION_LOCI, false},
        {OPTION_BACKGROUND, OPTION_EXACT, false},   {OPTION_SHUFFLE, OPTION_CONTROL, false},
        {OPTION_CANDIDATES, OPTION_CONTROL, false}, {OPTION_MOTIF, OPTION_LIBRARY, false},
        {OPTION_VECTOR, OPTION_LIBRARY, false},     {OPTION_CANDIDATES, OPTION_LIBRARY, false},
        {OPTION_PARTIAL, OPTION_EXACT, false},      {OPTION_UNMASK, OPTION_SKIP_MASKED, false},
        {OPTION_ANCHORED, OPTION_LIBRARY, false},   {OPTION_BACKGROUND, OPTION_LIBRARY, false},
    };
    static const enum option_id not_with_reversals[] = {OPTION_VECTOR,     OPTION_MOTIF,
                                                        OPTION_LOCI,       OPTION_ANCHORED,
                                                        OPTION_BACKGROUND, OPTION_LIBRARY};
    for (size_t i = 0; i < COUNT_OF(not_with_reversals); i++)
        if (has_option(invocation, OPTION_REVERSALS) &&
            has_option(invocation, not_with_reversals[i]))
            return fail_usage(diagnostics, "give --%s or --reversals, not both",
                              option_table[not_with_reversals[i]].name);
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (has_option(invocation, pairs[i].one) && has_option(invocation, pairs[i].other) &&
            !(pairs[i].loci_take_both && request_is_for_loci(&invocation->request)))
            return fail_usage(diagnostics, "give --%s or --%s, not both",
                              option_table[pairs[i].one].name, option_table[pairs[i].other].name);
    return true;
}

static bool check_kind(const struct invocation *invocation, struct diagnostics *diagnostics)
{
    const struct request *request = &invocation->request;
    const unsigned possible = search_kind_set(request->search), others = request->kinds & ~possible;
    if (request_is_for_runs(request) && has_option(invocation, OPTION_MIN_IDENTITY))
        return fail_usage(diagnostics, "--min-identity needs --loci or --reversals");
    if (others)
        return fail_usage(diagnostics, "%s are %s, so --kind %s would leave none",
                          request_noun(request).many,
                          kinds_text(request->search, possible, ", ", " or ").text,
                          kind_name((abelrun_kind)__builtin_ctz(others)));
    if (request->options.kind == ABELRUN_KIND_INVERTED && request->options.letters != ABELRUN_DNA)
        return fail_usage(diagnostics,
                          "--kind inverted needs the dna alphabet, which has complements");
    return !has_option(invocation, OPTION_SPACER) || request_is_for_reversals(request) ||
           fail_usage(diagnostics, "--spacer needs --reversals");
}

static bool check_needs(const struct invocation *invocation, struct diagnostics *diagnostics)
{
    const struct request *request = &invocation->request;
    bool is_for_loci = request_is_for_loci(request);
    enum conflict conflict = abelrun_find_conflict(
        &request->options, request->vectors.count + (request->library.path != NULL),
        request_is_exact(request));
    if (conflict == STRANDS_NEED_DNA_MOTIF)
        return fail_usage(diagnostics, "--both-strands needs %s-m, and the dna alphabet",
                          is_for_loci ? "" : "-v or ");
    if (!request_is_for_runs(request) && request->all_periods)
        return fail_usage(diagnostics,
                          "%s need a longest period, not -p all; give a range, such as -p 1-20000",
                          request_noun(request).many);
    if (conflict == MOTIFS_ARE_NEVER_SHUFFLED)
        return fail_usage(diagnostics,
                          "-m selects tandem loci, so --kind shuffled would leave none");
    if (conflict == EXACT_IS_NEVER_SHUFFLED)
        return fail_usage(diagnostics,
                          "--exact lists tandem repeats, so --kind shuffled would leave none");
    if (conflict == PAPER_NEEDS_VECTORS)
        return fail_usage(
            diagnostics,
            "--engine paper searches for given vectors only; use 'abelrun find' with -v or -m");
    if (request->library.path && request->options.kind == ABELRUN_KIND_SHUFFLED)
        return fail_usage(diagnostics,
                          "--library selects tandem loci, so --kind shuffled would leave none");
    if (request->options.partial && !request->options.motif_count && !request->library.path)
        return fail_usage(diagnostics, "--partial needs the loci of -m or --library");
    if (request->is_aligned && request->files.count > 1)
        return fail_usage(diagnostics, "--aligned takes one file, so that its output is sorted; "
                                       "search each alone, or join them with samtools merge");
    if ((has_option(invocation, OPTION_MIN_MAPQ) || has_option(invocation, OPTION_EXCLUDE_FLAGS)) &&
        !request->is_aligned && !request->is_measure)
        return fail_usage(diagnostics, "--min-mapq and --exclude-flags need --aligned");
    if (request->shuffle.keeps_pairs && !request->shuffle.window)
        return fail_usage(diagnostics,
                          "--keep-pairs needs --shuffle WINDOW; --control always keeps them");
    if (has_option(invocation, OPTION_SEED) && !request->shuffle.window && !request->control_window)
        return fail_usage(diagnostics, "--seed needs --shuffle WINDOW or --control WINDOW");
    return true;
}

static bool check_fields(const struct invocation *invocation, struct diagnostics *diagnostics)
{
    const struct request *request = &invocation->request;
    if (invocation->fields.count && !invocation->format->takes_fields)
        return fail_usage(diagnostics, "-O %s has no room for --add; use %s",
                          invocation->format->name,
                          request->is_measure ? "tsv or alleles" : "bed, tsv or gff3");
    for (size_t i = 0; i < invocation->fields.count; i++) {
        const struct field *field = &fields[invocation->fields.items[i]];
        const bool is_kind = invocation->fields.items[i] == FIELD_KIND;
        if (is_kind && !request_is_for_runs(request))
            return fail_usage(diagnostics, "--add kind is for the runs of scan and find%s",
                              request->is_measure ? "" : "; these results have their kind already");
        if (!is_kind && invocation->command->new_consumer)
            return fail_usage(diagnostics, "%s has no room for --add %s; it takes only --add kind",
                              request->command, field->name);
        if (request->is_measure && !is_measured(invocation->fields.items[i]))
            return fail_usage(diagnostics, "--add %s is a field of 'abelrun loci'; measure has %s",
                              field->name, option_choices(OPTION_ADD, invocation->command).text);
        if (request_is_for_runs(request)
                ? field->is_for_loci
                : field->is_for_tandem && request_is_for_reversals(request))
            return fail_usage(diagnostics, "--add %s is a field of 'abelrun loci'; %s have %s",
                              field->name, request_noun(request).many,
                              option_choices(OPTION_ADD, invocation->command).text);
    }
    return true;
}

static bool check_format(const struct invocation *invocation, struct diagnostics *diagnostics)
{
    const struct request *request = &invocation->request;
    const struct format *format = invocation->format;
    if (format->is_of_measure && !request->is_measure)
        return fail_usage(diagnostics, "-O %s is a format of 'abelrun measure'", format->name);
    if (format->needs_tandem_loci &&
        (!request_is_for_loci(request) || request->options.kind == ABELRUN_KIND_SHUFFLED ||
         (request->options.letters != ABELRUN_DNA && !format->joins_arrays)))
        return fail_usage(diagnostics, "-O %s is for the tandem loci that 'abelrun loci' finds%s",
                          format->name, format->joins_arrays ? "" : " in DNA");
    if (request->is_aligned && (format->needs || format == &ends_format))
        return fail_usage(
            diagnostics,
            "-O %s gives places in a record's own letters, so it cannot take --aligned",
            format->name);
    if (has_option(invocation, OPTION_HEADER) && !format->columns)
        return fail_usage(diagnostics, "-O %s has no place for --header", format->name);
    if (has_option(invocation, OPTION_INDEX) && format->lacks_coordinates)
        return fail_usage(diagnostics, "-O %s has no coordinates for --index", format->name);
    if (has_option(invocation, OPTION_INDEX) && format->lacks_order)
        return fail_usage(diagnostics,
                          "-O %s is not sorted where results overlap, so it cannot take --index; "
                          "use sort -k1,1 -k2,2n, bgzip and tabix",
                          format->name);
    if (has_option(invocation, OPTION_GAP) && !format->joins_runs && !request_is_for_loci(request))
        return fail_usage(diagnostics, "--gap needs -O regions");
    if (has_option(invocation, OPTION_GAP) && !format->joins_runs && !format->joins_arrays &&
        !invocation->report)
        return fail_usage(diagnostics, "--gap needs -O regions, -O arrays, -O ends or --report");
    if (has_option(invocation, OPTION_REACH) && format != &ends_format && !invocation->stats &&
        !invocation->report)
        return fail_usage(diagnostics, "--reach needs -O ends, --stats or --report");
    if (has_option(invocation, OPTION_REACH) && request->is_aligned)
        return fail_usage(diagnostics, "give --reach or --aligned, not both");
    if (has_option(invocation, OPTION_WINDOW) && !invocation->format->uses_windows)
        return fail_usage(diagnostics, "--window needs -O bedgraph");
    if (has_option(invocation, OPTION_INDEX) && !names_compressed_file(invocation->output))
        return fail_usage(diagnostics,
                          "--index needs a compressed output file, such as -o runs.bed.gz");
    return true;
}

bool check_option_rules(const struct invocation *invocation, struct diagnostics *diagnostics)
{
    return check_exclusions(invocation, diagnostics) && check_kind(invocation, diagnostics) &&
           check_needs(invocation, diagnostics) && check_format(invocation, diagnostics) &&
           check_fields(invocation, diagnostics);
}
