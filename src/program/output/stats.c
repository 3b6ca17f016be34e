#include "program/output/stats.h"

#include <inttypes.h>

#include "program/output/locus_text.h"

/* JSON must be UTF-8, so a byte that is not stands for the Latin-1 character of its value. */
static void write_string(struct writer *writer, const char *text)
{
    write_text(writer, "\"");
    for (size_t left = strlen(text), step; left; text += step, left -= step) {
        step = printable_length(text, left);
        if (*text == '"' || *text == '\\')
            write_text(writer, "\\");
        if (step)
            write_bytes(writer, text, step);
        else
            write_format(writer, "\\u%04x", (uint8_t)*text);
        step = GREATER(step, 1);
    }
    write_text(writer, "\"");
}

static void write_strings(struct writer *writer, const char *key, const string_list *list)
{
    write_format(writer, "%s: [", key);
    for (size_t i = 0; i < list->count; i++) {
        write_text(writer, i ? ", " : "");
        write_string(writer, list->items[i]);
    }
    write_text(writer, "],\n");
}

void write_periods(struct writer *writer, const struct request *request, size_t most)
{
    write_text(writer, request->all_periods ? "all" : "");
    for (size_t i = 0; i < LESSER(request->periods.count, most); i++) {
        abelrun_period_range range = request->periods.items[i];
        write_format(writer, "%s%" PRIu32, i ? "," : "", range.first);
        if (range.last > range.first)
            write_format(writer, "-%" PRIu32, range.last);
    }
    write_text(writer, request->periods.count > most ? ",..." : "");
}

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

static void write_settings(struct writer *writer, const struct request *request,
                           const struct alphabet *alphabet)
{
    const abelrun_options *options = &request->options;
    write_text(writer, "  \"settings\": {\n    \"vectors\": [");
    for (size_t i = 0; i < request->vectors.count; i++)
        write_format(writer, "%s\"%s\"", i ? ", " : "",
                     vector_text(&request->vectors.items[i]).text);
    write_format(writer, "],\n    \"periods\": %s", request->vectors.count ? "null" : "\"");
    write_periods(writer, request, SIZE_MAX);
    write_format(writer, "%s,\n", request->vectors.count ? "" : "\"");
    write_strings(writer, "    \"regions\"", &request->regions);
    write_strings(writer, "    \"regions_files\"", &request->region_files);
    if (request->shuffle.window)
        write_format(writer, "    \"shuffle\": %" PRIu64 ",\n", request->shuffle.window);
    if (request->control_window)
        write_format(writer, "    \"control\": %" PRIu64 ",\n", request->control_window);
    if (request->shuffle.seed)
        write_format(writer, "    \"seed\": %" PRIu64 ",\n", request->shuffle.seed);
    if (options->background)
        write_text(writer, "    \"background\": \"own\",\n");
    if (request->is_aligned)
        write_text(writer, "    \"aligned\": true,\n");
    if (request->shuffle.keeps_pairs)
        write_text(writer, "    \"keep_pairs\": true,\n");
    if (request_is_exact(request))
        write_text(writer, "    \"exact\": true,\n");
    if (request->copies_by_period) {
        write_text(writer, "    \"min_copies_by_period\": ");
        write_string(writer, request->copies_by_period);
        write_text(writer, ",\n");
    }
    if (request_is_for_loci(request))
        write_strings(writer, "    \"motifs\"", &request->motifs);
    if (request->library.path) {
        write_text(writer, "    \"library\": ");
        write_string(writer, request->library.path);
        write_text(writer, ",\n");
    }
    if (request->asks_for_ends)
        write_format(writer, "    \"reach\": %" PRIu64 ",\n", request->reach);
    if (options->partial)
        write_text(writer, "    \"partial\": true,\n");
    if (request_is_for_reversals(request))
        write_format(writer, "    \"spacer\": %" PRIu32 ",\n", options->max_spacer);
    if (options->run_kinds)
        write_format(writer, "    \"kind\": \"%s\",\n",
                     kinds_text(request->search, options->run_kinds, ",", ",").text);
    if (!request_is_for_runs(request)) {
        write_format(writer, "    \"kind\": \"%s\",\n    \"min_identity\": %.15g,\n",
                     options->kind ? kind_name(options->kind) : "both", options->min_identity);
    }
    char letters[ABELRUN_LETTERS + 1];
    alphabet_spell(alphabet, letters);
    write_format(writer, "    \"alphabet\": \"%s\",\n    \"letters\": \"%s\",\n", request->alphabet,
                 letters);
    write_format(
        writer,
        "    \"min_score\": %.15g,\n    \"min_copies\": %" PRIu64 ",\n    \"min_length\": %" PRIu64
        ",\n    \"both_strands\": %s,\n    \"all\": %s,\n    \"anchored\": %s,\n    "
        "\"skip_masked\": %s\n  },\n",
        options->min_score, options->min_copies, options->min_length, truth(options->both_strands),
        truth(options->keep_redundant), truth(options->anchored), truth(options->skip_masked));
}

static void write_by_kind(struct writer *writer, const struct request *request,
                          const struct tally *tally, const char *indent)
{
    FOR_EACH_KIND (kind, request)
        write_format(writer, "%s\"%s\": {\"runs\": %" PRIu64 ", \"covered_bases\": %" PRIu64 "},\n",
                     indent, kind_name(kind), tally->kinds[kind].runs,
                     tally->kinds[kind].covered_bases);
}

static void write_by_period(struct writer *writer, const struct tally *tally, const char *indent)
{
    write_format(writer, "%s\"by_period\": [", indent);
    for (size_t i = 0; i < tally->periods.count; i++) {
        const struct subtotal *period = &tally->periods.items[i];
        write_format(writer,
                     "%s\n%s  {\"period\": %" PRIu32 ", \"runs\": %" PRIu64
                     ", \"covered_bases\": %" PRIu64 "}",
                     i ? "," : "", indent, period->period, period->runs, period->covered_bases);
    }
    if (tally->periods.count)
        write_format(writer, "\n%s", indent);
    write_text(writer, "]\n");
}

void write_stats(struct writer *writer, const struct request *request, const struct tally *tally,
                 const struct tally *control, const struct ends *ends)
{
    write_format(writer, "{\n  \"version\": \"%s\",\n  \"command\": \"%s\",\n", abelrun_version(),
                 request->command);
    write_strings(writer, "  \"files\"", &request->files);
    write_settings(writer, request, &tally->settings->alphabet);
    write_format(
        writer,
        "  \"records\": %" PRIu64 ",\n  \"bases\": %" PRIu64 ",\n  \"scanned_bases\": %" PRIu64
        ",\n  \"runs\": %" PRIu64 ",\n  \"covered_bases\": %" PRIu64 ",\n",
        tally->records, tally->bases, tally->scanned_bases, tally->runs, tally->covered_bases);
    write_by_kind(writer, request, tally, "  ");
    if (ends)
        write_format(writer,
                     "  \"telomeres\": {\"two\": %" PRIu64 ", \"one\": %" PRIu64
                     ", \"none\": %" PRIu64 ", \"reversed_ends\": %" PRIu64 "},\n",
                     ends->records_with[2], ends->records_with[1], ends->records_with[0],
                     ends->reversed);
    if (control) {
        write_format(writer,
                     "  \"control\": {\n    \"runs\": %" PRIu64 ",\n    \"covered_bases\": %" PRIu64
                     ",\n",
                     control->runs, control->covered_bases);
        write_by_kind(writer, request, control, "    ");
        write_by_period(writer, control, "    ");
        write_text(writer, "  },\n");
    }
    write_by_period(writer, tally, "  ");
    write_text(writer, "}\n");
}
