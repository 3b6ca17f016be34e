#include <stdio.h>

#include "program/output/locus_text.h"
#include "program/output/stats.h"
#include "program/report/markup.h"
#include "program/report/sections.h"
#include "program/support/paths.h"

#define MOST_LISTED 24
#define MOST_ARGUMENTS 200

void write_title(const struct page *page)
{
    const string_list *files = &page->request->files;
    const char *first = name_of_input(files->items[0]);
    write_text(page->writer, page->alleles                             ? "Known repeats in "
                             : request_is_for_loci(page->request)      ? "Repeats in "
                             : request_is_for_reversals(page->request) ? "Reversals in "
                                                                       : "Abelian runs in ");
    write_html(page->writer, shortened(first + folder_length(first)).text);
    if (files->count > 1)
        write_format(page->writer, " and %s", counted(files->count - 1, "more file").text);
}

static void write_tile(struct writer *writer, const char *figure, const char *label,
                       const char *tip)
{
    write_format(writer, "<div title=\"%s\"><dt>%s</dt><dd>%s</dd></div>\n", tip, label, figure);
}

static void write_kind_tile(const struct page *page, abelrun_kind kind)
{
    const struct subtotal *total = &page->tally->kinds[kind];
    char label[64];
    (void)snprintf(label, sizeof label, "%s, in %.40s", kind_name(kind),
                   counted(total->covered_bases, "base").text);
    static const char *const tips[] = {
        [ABELRUN_KIND_TANDEM] = "Copies of one motif",
        [ABELRUN_KIND_SHUFFLED] = "Blocks with equal counts, in other orders",
        [ABELRUN_KIND_EXACT] = "Blocks that are all the same word",
        [ABELRUN_KIND_COMPOSITION] = "Their own letters explain their equal counts",
        [ABELRUN_KIND_MIRROR] = "Some copies are reversed",
        [ABELRUN_KIND_INVERTED] = "Some copies are reversed and complemented"};
    write_tile(page->writer, with_commas(total->runs).text, label, tips[kind]);
}

static void write_measured_totals(struct writer *writer, const struct alleles *alleles)
{
    write_tile(writer, with_commas(alleles->loci).text, "loci", "Of the catalogue");
    write_tile(writer, with_commas(alleles->loci_with_reads).text, "with reads",
               "Loci that some read reaches");
    write_tile(writer, with_commas(alleles->rows).text, "measurements",
               "Pairs of a read and a locus");
    write_tile(writer, percentage(alleles->whole_rows, alleles->rows).text, "whole",
               "Measurements with both flanks");
}

void write_totals(const struct page *page)
{
    if (page->alleles) {
        write_measured_totals(page->writer, page->alleles);
        return;
    }
    const struct tally *tally = page->tally;
    const struct landscape *landscape = &page->survey->landscape;
    char tip[160];
    write_tile(page->writer, with_commas(tally->runs).text, page->noun.many, "Lines of output");
    FOR_EACH_KIND (kind, page->request)
        write_kind_tile(page, kind);
    (void)snprintf(tip, sizeof tip,
                   "%.40s. Every share on this page is of all positions, gaps included",
                   counted(landscape->covered, "base").text);
    write_tile(page->writer, percentage(landscape->covered, tally->bases).text, "of bases covered",
               tip);
    write_tile(page->writer, with_commas(tally->bases).text, "bases", "All positions");
    write_tile(page->writer, with_commas(tally->scanned_bases).text, "scanned",
               "Positions that hold a letter of the alphabet");
    (void)snprintf(tip, sizeof tip, "%.30s with a %s",
                   with_commas(landscape->records_with_runs).text, page->noun.one);
    write_tile(page->writer, with_commas(tally->records).text,
               tally->records == 1 ? "record" : "records", tip);
}

static void begin_row(struct writer *writer, const char *label)
{
    write_format(writer, "<tr><th>%s</th><td>", label);
}

static void end_row(struct writer *writer, size_t items)
{
    if (items > MOST_LISTED)
        write_format(writer, " and %s more", with_commas(items - MOST_LISTED).text);
    write_text(writer, "</td></tr>\n");
}

static void write_list_row(struct writer *writer, const char *label, const string_list *list)
{
    if (list->count == 0)
        return;
    begin_row(writer, label);
    for (size_t i = 0; i < LESSER(list->count, MOST_LISTED); i++) {
        write_text(writer, i ? ", " : "");
        write_html(writer, shortened(name_of_input(list->items[i])).text);
    }
    end_row(writer, list->count);
}

static void write_search_row(struct writer *writer, const struct request *request)
{
    begin_row(writer, request->vectors.count ? "Vectors" : "Periods");
    write_periods(writer, request, MOST_LISTED);
    for (size_t i = 0; i < LESSER(request->vectors.count, MOST_LISTED); i++)
        write_format(writer, "%s%s", i ? ", " : "", vector_text(&request->vectors.items[i]).text);
    end_row(writer, request->vectors.count);
}

/* As a shell would take it. */
static void write_command_line(struct writer *writer, char *const *arguments)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";
    size_t count = 0;
    write_text(writer, "<code class=\"place\">abelrun");
    for (; arguments[count] && count < MOST_ARGUMENTS; count++) {
        char text[1024];
        escape(text, sizeof text, arguments[count], strlen(arguments[count]));
        const char *quote = *text && !text[strspn(text, plain)] ? "" : "'";
        write_format(writer, " %s", quote);
        for (const char *at = text; *at; at++)
            write_html(writer, *at == '\'' ? "'\\''" : (char[]){*at, '\0'});
        write_text(writer, quote);
    }
    write_text(writer, arguments[count] ? " &hellip;</code>" : "</code>");
}

void write_settings_table(const struct page *page)
{
    struct writer *writer = page->writer;
    const struct request *request = page->request;
    const abelrun_options *options = &request->options;
    begin_row(writer, "Command");
    write_command_line(writer, request->arguments);
    end_row(writer, 0);
    begin_row(writer, "Version");
    write_text(writer, abelrun_version());
    end_row(writer, 0);
    write_list_row(writer, "Input", &request->files);
    write_list_row(writer, "Regions", &request->regions);
    write_list_row(writer, request->is_measure ? "Catalogue" : "Regions from",
                   &request->region_files);
    if (request->is_measure)
        return;
    write_search_row(writer, request);
    if (request_is_for_loci(request))
        write_list_row(writer, "Motifs", &request->motifs);

    const char *library = request->library.path;
    write_list_row(writer, "Library", &(string_list){&library, library != NULL});
    char letters[ABELRUN_LETTERS + 1];
    alphabet_spell(&page->tally->settings->alphabet, letters);
    begin_row(writer, "Alphabet");
    write_format(writer, "%s (%s); lower case is %s", request->alphabet, letters,
                 options->skip_masked ? "skipped" : "searched");
    end_row(writer, 0);
    begin_row(writer, "Filters");
    write_format(writer, "at least %g bits and %s copies", options->min_score,
                 (request->copies_by_period ? shortened(request->copies_by_period)
                                            : with_commas(options->min_copies))
                     .text);
    write_text(writer, request->copies_by_period ? " by period" : "");
    write_text(writer, options->background ? ", with bits against a run's own letters" : "");
    if (options->min_length)
        write_format(writer, ", and %s long", counted(options->min_length, "base").text);
    end_row(writer, 0);
    begin_row(writer, "Kept");
    if (request_is_for_reversals(request)) {
        write_format(
            writer, "reversals with spacers of up to %s%s",
            counted(options->max_spacer, "letter").text,
            options->keep_redundant ? "" : ", unless a tandem repeat or composition explains them");
        end_row(writer, 0);
        return;
    }
    write_format(writer, "%s%s",
                 options->anchored ? "anchored runs"
                 : request_is_exact(request)
                     ? request_is_for_loci(request) ? "perfect repeats" : "pairs of perfect arms"
                     : page->noun.many,
                 !request->vectors.count && !request_is_exact(request) && !options->keep_redundant
                     ? " that no better one half covers"
                     : ", overlapping or not");
    end_row(writer, 0);
}
